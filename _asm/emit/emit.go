// Package emit has the loops that both generators of kernels use.
package emit

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// IntParam loads an integer or pointer parameter.
func IntParam(name string) reg.Register { return Load(Param(name), GP64()) }

// ByteParam loads a parameter that counts numbers, as a count of bytes.
func ByteParam(name string) reg.Register {
	r := IntParam(name)
	SHLQ(U8(3), r)
	return r
}

// CopyOf returns a new register with the value of r.
func CopyOf(r reg.Register) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

var labels int

// NewLabel returns a label that is not in use.
func NewLabel(name string) string {
	labels++
	return fmt.Sprintf("%s%d", name, labels)
}

// Repeat runs body count times, which must be positive, and uses count up.
func Repeat(count reg.Register, body func()) {
	top := NewLabel("repeat")
	Label(top)
	body()
	DECQ(count)
	JNZ(LabelRef(top))
}

// While runs body as long as count is at least step, taking step off each time.
func While(count reg.Register, step int, body func()) {
	top, end := NewLabel("while"), NewLabel("wend")
	CMPQ(count, U8(step))
	JLT(LabelRef(end))
	Label(top)
	body()
	SUBQ(U8(step), count)
	CMPQ(count, U8(step))
	JGE(LabelRef(top))
	Label(end)
}

// Unrolled runs body(0), body(1) and so on, for count between 1 and most.
func Unrolled(count Op, most int, body func(int)) {
	end := NewLabel("unrolled")
	for k := range most {
		if k > 0 {
			CMPQ(count, U8(k))
			JLE(LabelRef(end))
		}
		body(k)
	}
	Label(end)
}

// Finish returns from a kernel.
func Finish() {
	VZEROUPPER()
	RET()
}
