//go:build !linux

package memory

// Prefaulted returns an array of zeros, whose pages this system leaves as they are.
func Prefaulted(size, _, _ int) []byte { return make([]byte, size) }
