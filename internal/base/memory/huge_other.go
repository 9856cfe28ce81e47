//go:build !linux

package memory

// PreferHugePages does nothing on this system.
func PreferHugePages(_, _ int64) bool { return false }
