// Command _asm generates the AVX-512 and AVX2 kernels of package dense. Each
// kernel's contract is its Go twin in that package.
package main

import (
	"fmt"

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

func param(name string) reg.Register { return Load(Param(name), GP64()) }

// byteParam loads a parameter that counts numbers, as a count of bytes.
func byteParam(name string) reg.Register {
	r := param(name)
	SHLQ(U8(3), r)
	return r
}

func copyOf(r reg.Register) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

var labels int

func newLabel(name string) string {
	labels++
	return fmt.Sprintf("%s%d", name, labels)
}

// repeat runs body count times, which must be positive, and uses count up.
func repeat(count reg.Register, body func()) {
	top := newLabel("repeat")
	Label(top)
	body()
	DECQ(count)
	JNZ(LabelRef(top))
}

// while runs body as long as count is at least step, taking step off each time.
func while(count reg.Register, step int, body func()) {
	top, end := newLabel("while"), newLabel("wend")
	CMPQ(count, U8(step))
	JLT(LabelRef(end))
	Label(top)
	body()
	SUBQ(U8(step), count)
	CMPQ(count, U8(step))
	JGE(LabelRef(top))
	Label(end)
}

// unrolled runs body(0), body(1) and so on, for count between 1 and most.
func unrolled(count Op, most int, body func(int)) {
	end := newLabel("unrolled")
	for k := range most {
		if k > 0 {
			CMPQ(count, U8(k))
			JLE(LabelRef(end))
		}
		body(k)
	}
	Label(end)
}

func finish() {
	VZEROUPPER()
	RET()
}
