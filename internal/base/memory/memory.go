// Package memory tells how much memory a solve may use.
package memory

import (
	"sync"

	"github.com/pbnjay/memory"

	"github.com/lpabo/lpabo/internal/base/cgroup"
)

// Total returns the bytes of the machine, or what a control group or ulimit leaves of them.
var Total = sync.OnceValue(func() int64 {
	const unknown = 1 << 62
	total := min(cgroup.Memory(), addressRoom(), unknown)
	if physical := float64(memory.TotalMemory()); physical > 0 {
		total = min(total, physical)
	}
	return int64(total)
})
