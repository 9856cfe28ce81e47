package memory

import (
	"bytes"
	"math"
	"os"
	"syscall"
	"time"
	"unsafe"
)

// Prefaulted returns an array of zeros, or nil under a limit on addresses. Another goroutine asks Linux
// to back it with huge pages, and faults in the first bytes, which the caller is sure to need. In a
// virtual machine, the faults of small pages are otherwise up to a fifth of a short solve.
// This is for a command: a library leaves its host's pages alone.
func Prefaulted(size, sure int) []byte {
	if !math.IsInf(addressRoom(), 1) {
		return nil
	}
	block := make([]byte, size)
	go prefault(block, min(sure, size), dearFault)
	return block
}

// A virtual machine's host may take back whole free huge pages within seconds, and then one
// costs fifteen times as much to touch. It leaves the fragments, from which small pages come.
const (
	hugePage = 2 << 20
	// Below leastHuge bytes, huge pages save no time, and the last one wastes much of the memory.
	leastHuge = 2 * hugePage
	// dearFault is about what the small pages of a huge one take.
	dearFault = time.Millisecond
	// After a dear fault, so many bytes are on small pages. The fragments last about that long.
	smallStretch = 128 << 20
)

// prefault takes huge pages for as long as each is cheaper than tooLong, and small ones from then on.
// It returns where the huge ones of the sure bytes end.
func prefault(block []byte, sure int, tooLong time.Duration) (hugeEnd int) {
	aligned := min(int(-uintptr(unsafe.Pointer(unsafe.SliceData(block)))%hugePage), len(block))
	hugeEnd = aligned
	if sure >= leastHuge && waitsForAdvice() {
		cheap := true
		for ; cheap && hugeEnd < sure && hugeEnd+hugePage <= len(block); hugeEnd += hugePage {
			advise(block[hugeEnd:][:hugePage], syscall.MADV_HUGEPAGE)
			began := time.Now()
			populate(block[hugeEnd:][:1])
			cheap = time.Since(began) < tooLong
		}
		if rest := block[hugeEnd:]; cheap && hugeEnd > aligned {
			advise(rest, syscall.MADV_HUGEPAGE)
		} else if len(rest) > smallStretch {
			advise(rest[smallStretch:], syscall.MADV_HUGEPAGE)
		}
	}
	populate(block[:min(aligned, sure)])
	populate(block[min(hugeEnd, sure):sure])
	return hugeEnd
}

// waitsForAdvice reports whether Linux gives huge pages only where it is asked to.
func waitsForAdvice() bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // without the file, there are none
	return bytes.Contains(mode, []byte("[madvise]"))
}

// populate faults pages in without a write, since the caller may be using them already. Each call
// holds a lock that the heap's growth waits for, so it goes in short steps.
func populate(pages []byte) {
	const populateWrite, step = 23, 128 << 10 // MADV_POPULATE_WRITE, from Linux 5.14
	for at := 0; at < len(pages); at += step {
		advise(pages[at:min(at+step, len(pages))], populateWrite)
	}
}

// advise ignores a refusal, which only costs time.
func advise(pages []byte, advice int) { _ = syscall.Madvise(pages, advice) }
