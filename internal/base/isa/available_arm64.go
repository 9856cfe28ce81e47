//go:build !purego

package isa

// Available lists the paths that this processor runs, fastest first. Every arm64 has NEON.
func Available() []Path { return []Path{NEON, Go} }
