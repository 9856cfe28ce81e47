//go:build !linux

package memory

// PreferHugePages does nothing on this system.
func PreferHugePages(int64) bool { return false }
