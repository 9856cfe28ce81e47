//go:build unix

package benchmarks

import (
	"os"
	"runtime"
	"syscall"

	"github.com/lpabo/lpabo/internal/face/report"
)

// peakMiB returns a process's largest resident size.
func peakMiB(state *os.ProcessState) report.Number {
	if state == nil {
		return report.Absent
	}
	usage, ok := state.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return report.Absent
	case runtime.GOOS == "darwin":
		return report.Number(usage.Maxrss) / (1 << 20) // bytes
	}
	return report.Number(usage.Maxrss) / (1 << 10) // KiB
}
