// Command vector generates the AVX2 kernels of package vector. Each kernel's
// contract is its Go twin in that package. The passes are bound by memory, so
// AVX-512 would gain nothing.
package main

import (
	"fmt"
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	. "github.com/lpabo/lpabo/_asm/emit"
)

const (
	lanes     = 4
	wordBytes = 8
)

type vec = reg.VecVirtual

// kernel is a loop over n elements of some arrays, a positive multiple of four.
type kernel struct {
	arrays  map[string]reg.Register
	scalars map[string]vec
	at      reg.Register
}

func newKernel(name, arrays, scalars, results string) kernel {
	signature := fmt.Sprintf("func(n int, %s *float64", arrays)
	if scalars != "" {
		signature += ", " + scalars + " float64"
	}
	signature += ")"
	if results != "" {
		signature += " (" + results + " float64)"
	}
	TEXT(name+"SIMD", NOSPLIT, signature)
	Pragma("noescape")
	k := kernel{map[string]reg.Register{}, map[string]vec{}, GP64()}
	for array := range strings.SplitSeq(arrays, ", ") {
		k.arrays[array] = IntParam(array)
	}
	for _, scalar := range strings.Fields(strings.ReplaceAll(scalars, ",", "")) {
		k.scalars[scalar] = YMM()
		VBROADCASTSD(Load(Param(scalar), XMM()), k.scalars[scalar])
	}
	return k
}

func (k kernel) loop(body func()) {
	n, top := IntParam("n"), NewLabel("loop")
	XORQ(k.at, k.at)
	Label(top)
	body()
	ADDQ(U8(lanes), k.at)
	CMPQ(k.at, n)
	JLT(LabelRef(top))
}

func (k kernel) mem(array string) Mem { return Mem{Base: k.arrays[array]}.Idx(k.at, wordBytes) }

func (k kernel) load(array string) vec {
	v := YMM()
	VMOVUPD(k.mem(array), v)
	return v
}

func (k kernel) store(array string, v vec) { VMOVUPD(v, k.mem(array)) }

// moved returns base + length · direction.
func (k kernel) moved(base, direction, length string) vec {
	v := k.load(base)
	VFMADD231PD(k.mem(direction), k.scalars[length], v)
	return v
}

// op returns "a operation b".
func op(operation func(...Op), a vec, b Op) vec {
	v := YMM()
	operation(b, a, v)
	return v
}

func zero() vec {
	v := YMM()
	VXORPD(v, v, v)
	return v
}

// result folds the lanes of v into a result.
func result(index int, fold func(...Op), v vec) {
	low, high := v.AsX(), XMM()
	VEXTRACTF128(U8(1), v, high)
	fold(high, low, low)
	VUNPCKHPD(low, low, high)
	fold(high, low, low)
	Store(low, ReturnIndex(index))
}

func main() {
	ConstraintExpr("!purego")
	for _, generate := range []func(){invert, correct, centre, recoverDual, products, shares, multiply, mulSub, mix} {
		generate()
		Finish()
	}
	dots()
	Generate()
}
