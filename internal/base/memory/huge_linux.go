package memory

import (
	"bytes"
	"math"
	"os"
	"syscall"
	"time"
	"unsafe"
)

// Prefaulted returns an array of at least so many zeros, or nil under a limit on addresses. Another goroutine
// asks Linux to back it with huge pages, and faults in the first bytes, which the caller is sure to need. It
// then does the same for the bytes that the program is sure to allocate next. In a virtual machine, the faults
// of small pages are otherwise up to a fifth of a short solve.
// This is for a command: a library leaves its host's pages alone.
func Prefaulted(size, sure, sureNext int) []byte {
	if !math.IsInf(addressRoom(), 1) {
		return nil
	}
	// Go maps its heap in steps, and fills it from the lowest address. So an array that is a little
	// over a whole number of steps leaves nearly two of them mapped and free, right after itself.
	const heapStep, heapPage = 4 << 20, 8 << 10
	block := make([]byte, (size+heapStep-1)&^(heapStep-1)+heapPage)
	own := pagesOf(block)
	go func() {
		prefault(own, sure, dearFault)
		prefault(pages{own.to, own.to + 2*heapStep - hugePage}, sureNext, dearFault)
	}()
	return block
}

// pages is the addresses [from, to). They are numbers, since a pointer to free memory would upset the collector.
// Advice on them never changes a byte, so a wrong guess only costs time.
type pages struct{ from, to uintptr }

func pagesOf(block []byte) pages {
	from := uintptr(unsafe.Pointer(unsafe.SliceData(block)))
	return pages{from, from + uintptr(len(block))}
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
func prefault(all pages, sure int, tooLong time.Duration) (hugeEnd uintptr) {
	aligned, sureEnd := (all.from+hugePage-1)&^(hugePage-1), min(all.from+uintptr(sure), all.to)
	hugeEnd = aligned
	if sure >= leastHuge && waitsForAdvice() {
		cheap := true
		for ; cheap && hugeEnd < sureEnd && hugeEnd+hugePage <= all.to; hugeEnd += hugePage {
			pages{hugeEnd, hugeEnd + hugePage}.advise(syscall.MADV_HUGEPAGE)
			began := time.Now()
			pages{hugeEnd, hugeEnd + 1}.populate()
			cheap = time.Since(began) < tooLong
		}
		if cheap && hugeEnd > aligned {
			pages{hugeEnd, all.to}.advise(syscall.MADV_HUGEPAGE)
		} else {
			pages{hugeEnd + smallStretch, all.to}.advise(syscall.MADV_HUGEPAGE)
		}
	}
	pages{all.from, min(aligned, sureEnd)}.populate()
	pages{hugeEnd, sureEnd}.populate()
	return hugeEnd
}

// waitsForAdvice reports whether Linux gives huge pages only where it is asked to.
func waitsForAdvice() bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // without the file, there are none
	return bytes.Contains(mode, []byte("[madvise]"))
}

// populate faults pages in without a write, since the caller may be using them already. Each call
// holds a lock that the heap's growth waits for, so it goes in short steps.
func (p pages) populate() {
	const populateWrite, step = 23, 128 << 10 // MADV_POPULATE_WRITE, from Linux 5.14
	for at := p.from; at < p.to; at += step {
		pages{at, min(at+step, p.to)}.advise(populateWrite)
	}
}

// advise ignores a refusal, which only costs time.
func (p pages) advise(advice uintptr) {
	if p.from < p.to {
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, p.from, p.to-p.from, advice)
	}
}
