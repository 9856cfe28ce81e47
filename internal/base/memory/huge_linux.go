package memory

import (
	"bytes"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
)

// PreferHugePages asks Linux to back the heap's next bytes with huge pages, and
// reports whether it has. On small pages, the faults of fresh memory are up to a
// third of a short solve in a virtual machine.
//
// Go has no setting for that. But it reuses the addresses of a block that it has
// collected, and the advice stays with them. The block is never touched, so it
// costs no memory. This is for a command: a library leaves its host's heap alone.
func PreferHugePages(size int64) bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // without the file, there are none
	if !bytes.Contains(mode, []byte("[madvise]")) || !math.IsInf(addressRoom(), 1) {
		return false
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // or the block would start a collection of its own
	err := syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
	runtime.GC()
	return err == nil
}
