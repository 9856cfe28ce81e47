// Package isa chooses the instruction set of the kernels.
package isa

import (
	"os"
	"slices"
)

// Path is a set of kernels.
type Path int

// The paths.
const (
	Go Path = iota
	AVX2
	AVX512
	NEON
)

func (p Path) String() string { return [...]string{"go", "avx2", "avx512", "neon"}[p] }

// Active is the path in use: the one that LPABO_KERNEL names, if the processor
// runs it, and otherwise the fastest. Only tests change it.
var Active = choose(Available(), os.Getenv("LPABO_KERNEL"))

// choose takes the paths with the fastest first.
func choose(paths []Path, wanted string) Path {
	return paths[max(0, slices.IndexFunc(paths, func(p Path) bool { return p.String() == wanted }))]
}
