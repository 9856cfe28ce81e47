// Command dense generates the AVX-512 and AVX2 kernels of package dense. Each
// kernel's contract is its Go twin in that package.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	tile      = 8 // rows in a tile
	wordBytes = 8
	tileBytes = tile * wordBytes // one column of a tile
)

// isa describes an instruction set by the shape of its vectors.
type isa struct {
	name   string
	vector func() reg.VecVirtual
	parts  int // vectors in one column of a tile
}

var (
	avx512 = isa{"AVX512", ZMM, 1}
	avx2   = isa{"AVX2", YMM, 2}
)

func main() {
	ConstraintExpr("!purego")
	for _, set := range []isa{avx512, avx2} {
		set.product()
		set.scatter()
		set.solveTiles()
		set.subMulVec()
		set.transMulVec()
	}
	prefetch()
	Generate()
}

// at addresses one vector of a column of a tile.
func (s isa) at(base reg.Register, column, part int) Mem {
	return Mem{Base: base, Disp: column*tileBytes + part*tileBytes/s.parts}
}

func (s isa) zero() reg.VecVirtual {
	v := s.vector()
	VXORPD(v, v, v)
	return v
}

func (s isa) load(from Mem) reg.VecVirtual {
	v := s.vector()
	VMOVUPD(from, v)
	return v
}

func (s isa) broadcast(from Op) reg.VecVirtual {
	v := s.vector()
	VBROADCASTSD(from, v)
	return v
}
