//go:build !unix

package benchmarks

import (
	"os"

	"github.com/lpabo/lpabo/internal/face/report"
)

// peakMiB is unknown here, where an ended process leaves no such figure.
func peakMiB(*os.ProcessState) report.Number { return report.Absent }
