//go:build !linux

package team

// yieldCore needs cgo here, or has no effect. A helper still notices that it has lost
// its core, only later.
func yieldCore() {}
