package memory

import (
	"os"
	"regexp"
	"runtime"
	"testing"
)

func TestHugePagesKeepNothingAlive(t *testing.T) {
	const size = 256 << 20
	if !PreferHugePages(size) {
		t.Skip("this system does not wait for advice")
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	maps, err := os.ReadFile("/proc/self/smaps")
	if advised := regexp.MustCompile(`VmFlags:.* hg`).Match(maps); err != nil || !advised || stats.HeapAlloc > size/2 {
		t.Errorf("advised: %v, with %d bytes in use, and %v", advised, stats.HeapAlloc, err)
	}
}
