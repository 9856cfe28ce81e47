//go:build !(amd64 || arm64) || purego

package isa

// Available lists the paths that this processor runs, fastest first.
func Available() []Path { return []Path{Go} }
