package memory

import (
	"bytes"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"
)

// PreferHugePages asks Linux to back the heap's next bytes with huge pages, and
// reports whether it has. On small pages, the faults of fresh memory are up to a
// third of a short solve in a virtual machine.
//
// Go has no setting for that. But it reuses the addresses of a block that it has
// collected, and the advice stays with them. Only the bytes that the caller is sure to
// need are touched. This is for a command: a library leaves its host's heap alone.
func PreferHugePages(size, sure int64) bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // without the file, there are none
	if !bytes.Contains(mode, []byte("[madvise]")) || !math.IsInf(addressRoom(), 1) {
		return false
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // or the block would start a collection of its own
	block := make([]byte, size)
	err := syscall.Madvise(block, syscall.MADV_HUGEPAGE)
	if err == nil {
		if dear := touchWhileCheap(block[:min(sure, size)], dearFault); dear < min(sure, size) {
			err = syscall.Madvise(block[dear:min(dear+smallStretch, size)], syscall.MADV_NOHUGEPAGE)
		}
	}
	runtime.GC()
	return err == nil
}

// A virtual machine's host may take back whole free huge pages within seconds, and then one
// costs fifteen times as much to touch. It leaves the fragments, from which small pages come.
const (
	hugePage = 2 << 20
	// dearFault is about what the small pages of a huge one take.
	dearFault = time.Millisecond
	// After a dear fault, so many bytes are on small pages. The fragments last about that long.
	smallStretch = 128 << 20
)

// touchWhileCheap touches a block's huge pages in turn. It returns the offset of the first
// that has taken too long, or else the block's length.
func touchWhileCheap(block []byte, tooLong time.Duration) int64 {
	for at := 0; at < len(block); at += hugePage {
		began := time.Now()
		block[at] = 0
		if time.Since(began) >= tooLong {
			return int64(at)
		}
	}
	return int64(len(block))
}
