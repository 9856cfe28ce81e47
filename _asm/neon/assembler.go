package main

import (
	"fmt"
	"log"
	"strings"
)

const (
	wordBytes   = 8
	vectorBytes = 16
)

// A general register, and a vector register of two numbers.
type (
	register int
	vector   int
)

// assembler writes functions in Go's assembly language, and their declarations.
type assembler struct {
	code, stubs strings.Builder
	labels      int

	slots              map[string]int // the offsets of the parameters and the results
	registers, vectors int            // in use
}

// line writes an instruction, with its operands in the place of the question marks.
func (a *assembler) line(format string, operands ...operand) {
	for _, o := range operands {
		format = strings.Replace(format, "?", o.String(), 1)
	}
	a.code.WriteString("\t" + format + "\n")
}

type (
	operand = fmt.Stringer
	number  int
	word    string
)

func (r register) String() string { return fmt.Sprintf("R%d", int(r)) }
func (v vector) String() string   { return fmt.Sprint(int(v)) }
func (n number) String() string   { return fmt.Sprint(int(n)) }
func (w word) String() string     { return string(w) }

// function opens a function. All of its parameters take a word, but for a last one of type bool.
func (a *assembler) function(name, parameters, results string) {
	a.slots, a.registers, a.vectors = map[string]int{}, 0, 0
	size, signature := 0, "("+parameters+")"
	if results != "" {
		parameters, signature = parameters+", "+results, signature+" ("+results+" float64)"
	}
	for parameter := range strings.SplitSeq(parameters, ", ") {
		name, kind, _ := strings.Cut(parameter, " ")
		a.slots[name], size = size, size+wordBytes
		if kind == "bool" {
			size -= wordBytes - 1
		}
	}
	fmt.Fprintf(&a.stubs, "\n//go:noescape\nfunc %s%s\n", name, signature)
	fmt.Fprintf(&a.code, "\n// func %s%s\nTEXT ·%[1]s(SB), NOSPLIT, $0-%[3]d\n", name, signature, size)
}

func (a *assembler) slot(name string) word {
	return word(fmt.Sprintf("%s+%d(FP)", name, a.slots[name]))
}

// scope frees the registers that body takes.
func (a *assembler) scope(body func()) {
	registers, vectors := a.registers, a.vectors
	body()
	a.registers, a.vectors = registers, vectors
}

func (a *assembler) newRegister() register {
	const platform = 18 // which Apple and Windows reserve
	if a.registers == platform {
		log.Fatal("out of general registers")
	}
	a.registers++
	return register(a.registers - 1)
}

func (a *assembler) newVectors(n int) (vs []vector) {
	const all = 32
	for range n {
		vs, a.vectors = append(vs, vector(a.vectors)), a.vectors+1
	}
	if a.vectors > all {
		log.Fatal("out of vector registers")
	}
	return vs
}

func (a *assembler) newVector() vector { return a.newVectors(1)[0] }

func (a *assembler) copyOf(source operand) register {
	r := a.newRegister()
	a.line("MOVD ?, ?", source, r)
	return r
}

func (a *assembler) parameter(name string) register { return a.copyOf(a.slot(name)) }

// bytes loads a parameter that counts numbers, as a count of bytes.
func (a *assembler) bytes(name string) register {
	r := a.parameter(name)
	a.line("LSL $3, ?", r)
	return r
}

// scalar loads a parameter into both lanes.
func (a *assembler) scalar(name string) vector {
	v := a.newVector()
	a.line("FMOVD ?, F?", a.slot(name), v)
	a.line("VDUP V?.D[0], V?.D2", v, v)
	return v
}

func (a *assembler) zeros(n int) []vector {
	vs := a.newVectors(n)
	for _, v := range vs {
		a.line("VEOR V?.B16, V?.B16, V?.B16", v, v, v)
	}
	return vs
}

// load takes an even number of vectors from memory, in pairs.
func (a *assembler) load(n int, base register, offset int) []vector {
	vs := a.newVectors(n)
	for k := 0; k < n; k += 2 {
		a.line("FLDPQ ?(?), (F?, F?)", number(offset+k*vectorBytes), base, vs[k], vs[k+1])
	}
	return vs
}

func (a *assembler) store(vs []vector, base register, offset int) {
	for k := 0; k < len(vs); k += 2 {
		a.line("FSTPQ (F?, F?), ?(?)", vs[k], vs[k+1], number(offset+k*vectorBytes), base)
	}
}

func (a *assembler) advance(r register, bytes int) { a.line("ADD $?, ?", number(bytes), r) }

func (a *assembler) newLabel(name string) word {
	a.labels++
	return word(fmt.Sprint(name, a.labels))
}

func (a *assembler) label(name word) { a.code.WriteString(string(name) + ":\n") }

// repeat runs body as long as count is at least step, taking step off each time.
func (a *assembler) repeat(count register, step int, body func()) {
	top, end := a.newLabel("repeat"), a.newLabel("repeated")
	test := func(branch string, to word) {
		a.line("CMP $?, ?", number(step), count)
		a.line(branch+" ?", to)
	}
	test("BLT", end)
	a.label(top)
	a.scope(body)
	a.line("SUB $?, ?", number(step), count)
	test("BGE", top)
	a.label(end)
}

// unrolled runs body(from), body(from+1) and so on, below both count and most. count is above from.
func (a *assembler) unrolled(count register, from, most int, body func(int)) {
	end := a.newLabel("unrolled")
	for k := from; k < most; k++ {
		if k > from {
			a.line("CMP $?, ?", number(k), count)
			a.line("BLE ?", end)
		}
		a.scope(func() { body(k) })
	}
	a.label(end)
}

// instruction is arithmetic on vectors, most of which Go's assembler has no name for. The
// codes are the opcodes in the Arm Architecture Reference Manual, for two 64-bit lanes.
type instruction struct {
	name         string
	code, byLane uint32
}

var (
	add         = instruction{"fadd", 0x4e60d400, 0}
	addPairs    = instruction{"faddp", 0x6e60d400, 0}
	subtract    = instruction{"fsub", 0x4ee0d400, 0}
	multiply    = instruction{"fmul", 0x6e60dc00, 0x4fc09000}
	divide      = instruction{"fdiv", 0x6e60fc00, 0}
	mulAdd      = instruction{"fmla", 0x4e60cc00, 0x4fc01000}
	mulSubtract = instruction{"fmls", 0x4ee0cc00, 0x4fc05000}
	greater     = instruction{"fmaxnm", 0x4e60c400, 0}
	lesser      = instruction{"fminnm", 0x4ee0c400, 0}
	lesserPairs = instruction{"fminnmp", 0x6ee0c400, 0}
)

// do sets out to "x instruction y".
func (a *assembler) do(i instruction, out, x, y vector) { a.encode(i.name, i.code, out, x, y, ".2d") }

// doByLane takes one number, counted through ys, for both lanes of the second operand.
func (a *assembler) doByLane(i instruction, out, x vector, ys []vector, lane int) {
	const laneBit = 11
	a.encode(i.name, i.byLane|uint32(lane%2)<<laneBit, out, x, ys[lane/2], fmt.Sprintf(".d[%d]", lane%2))
}

func (a *assembler) encode(name string, code uint32, out, x, y vector, shape string) {
	a.line(fmt.Sprintf("WORD $%#08x // %s v?.2d, v?.2d, v?%s", code|uint32(y<<16|x<<5|out), name, shape), out, x, y)
}
