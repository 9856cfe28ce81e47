// Package memory tells how much memory a solve may use.
package memory

import (
	"math"
	"os"
	"strconv"
	"strings"
	"sync"

	"github.com/pbnjay/memory"
)

// Total returns the bytes of the machine, or of the container if that is less.
var Total = sync.OnceValue(func() int64 {
	total := int64(math.MaxInt64)
	if physical := int64(memory.TotalMemory()); physical > 0 {
		total = physical
	}
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path) // most systems have neither file
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && limit > 0 {
			total = min(total, limit)
		}
	}
	return total
})
