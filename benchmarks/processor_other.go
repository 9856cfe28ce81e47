//go:build !darwin

package benchmarks

import (
	"os"
	"strings"
)

// processorName asks Linux, and then Windows.
func processorName() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		key, value, _ := strings.Cut(line, ":")
		if key = strings.TrimSpace(key); key == "model name" {
			return strings.TrimSpace(value)
		} else if key == "CPU part" { // all that ARM tells
			return "ARM part " + strings.TrimSpace(value)
		}
	}
	return os.Getenv("PROCESSOR_IDENTIFIER")
}
