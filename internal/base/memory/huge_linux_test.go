package memory

import (
	"bytes"
	"os"
	"regexp"
	"runtime"
	"testing"
	"time"
)

func TestHugePagesKeepNothingAlive(t *testing.T) {
	const size = 256 << 20
	if !PreferHugePages(size, 0) {
		t.Skip("this system does not wait for advice")
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	maps, err := os.ReadFile("/proc/self/smaps")
	if advised := regexp.MustCompile(`VmFlags:.* hg`).Match(maps); err != nil || !advised || stats.HeapAlloc > size/2 {
		t.Errorf("advised: %v, with %d bytes in use, and %v", advised, stats.HeapAlloc, err)
	}
}

func TestTouchingEndsAtTheFirstDearPage(t *testing.T) {
	for tooLong, want := range map[time.Duration]struct{ end, touched int }{
		0: {0, 1}, time.Hour: {3 * hugePage, 3},
	} {
		block := bytes.Repeat([]byte{1}, 3*hugePage)
		end := touchWhileCheap(block, tooLong)
		if touched := bytes.Count(block, []byte{0}); int(end) != want.end || touched != want.touched {
			t.Errorf("within %v: ended at %d after %d pages, want %v", tooLong, end, touched, want)
		}
	}
}
