// Package dense holds the kernels of the supernodal factorisation and of a dense
// [LU], in AVX-512, in AVX2, in NEON and in Go.
//
// They work on a [Panel], a dense block stored in tiles of eight rows. A tile's
// column is one cache line and one AVX-512 vector, and a tile's columns follow
// each other. That is the order in which a matrix product reads both of its
// operands, so nothing is ever packed or copied.
package dense

//go:generate go -C ../../../_asm run ./dense -out ../internal/linalg/dense/kernels_amd64.s -stubs ../internal/linalg/dense/kernels_amd64.go -pkg dense
//go:generate go -C ../../../_asm run ./neon ../internal/linalg/dense
