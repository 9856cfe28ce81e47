package memory

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// addressRoom returns the bytes of heap that fit under ulimit -v and -d.
func addressRoom() float64 {
	const (
		// Go takes addresses in arenas, of which the first is taken already and the last
		// may not fit. It never gives any back, so lists that have grown leave holes.
		arena, usable = 64 << 20, 0.8
		least         = 24 << 20 // of the first arena
	)
	space, data := resourceLimit(syscall.RLIMIT_AS), resourceLimit(syscall.RLIMIT_DATA)
	if math.IsInf(min(space, data), 1) {
		return space
	}
	var pages [6]float64 // all, resident, shared, code, unused, data
	text, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(text), &pages[0], &pages[1], &pages[2], &pages[3], &pages[4], &pages[5]) // or none count
	page := float64(os.Getpagesize())
	return max(least, usable*(min(space-pages[0]*page, data-pages[5]*page)-arena))
}

// resourceLimit is infinite where there is none.
func resourceLimit(resource int) float64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || limit.Cur == math.MaxUint64 {
		return math.Inf(1)
	}
	return float64(limit.Cur)
}
