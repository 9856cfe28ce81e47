package memory

import (
	"bytes"
	"slices"
	"syscall"
	"testing"
	"time"
	"unsafe"
)

// fresh returns pages that nothing has touched, from the start of a huge one.
func fresh(t *testing.T, size int) []byte {
	pages, err := syscall.Mmap(-1, 0, size+hugePage, syscall.PROT_READ|syscall.PROT_WRITE,
		syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = syscall.Munmap(pages) })
	return pages[-uintptr(unsafe.Pointer(&pages[0]))%hugePage:][:size]
}

func TestHugePagesEndAtTheFirstDearOne(t *testing.T) {
	if !waitsForAdvice() {
		t.Skip("this system does not wait for advice")
	}
	for tooLong, want := range map[time.Duration]uintptr{0: hugePage, time.Hour: 3 * hugePage} {
		all := pagesOf(fresh(t, 5*hugePage))
		if end := prefault(all, 3*hugePage, tooLong) - all.from; end != want {
			t.Errorf("within %v: they end at %d, want %d", tooLong, end, want)
		}
	}
}

func TestPrefaultingChangesNoByte(t *testing.T) {
	block := fresh(t, 3*hugePage)
	block[0], block[hugePage] = 1, 2
	want := slices.Clone(block)
	prefault(pagesOf(block), len(block), 0)
	if !bytes.Equal(block, want) {
		t.Error("the block has changed")
	}
}

// The guess at the heap's free pages may name any address.
func TestAdviceOnUnmappedPagesIsHarmless(t *testing.T) {
	if end := prefault(pages{hugePage / 2, hugePage}, hugePage, 0); end != hugePage {
		t.Errorf("the huge pages end at %d", end)
	}
}
