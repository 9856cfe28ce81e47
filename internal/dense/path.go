package dense

import (
	"os"
	"slices"
)

// path is a set of kernels.
type path string

const (
	pathGo     path = "go"
	pathAVX2   path = "avx2"
	pathAVX512 path = "avx512"
)

// active is the path in use. Only tests change it.
var active = choose(os.Getenv("LPABO_KERNEL"))

// choose returns the path asked for if the processor runs it, else the fastest.
func choose(wanted string) path {
	paths := available()
	if slices.Contains(paths, path(wanted)) {
		return path(wanted)
	}
	return paths[0]
}

// Kernel names the kernels in use: "avx512", "avx2" or "go".
func Kernel() string { return string(active) }
