//go:build !purego

package isa

import "golang.org/x/sys/cpu"

// Available lists the paths that this processor runs, fastest first.
func Available() []Path {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return []Path{Go}
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return []Path{AVX512, AVX2, Go}
	}
	return []Path{AVX2, Go}
}
