package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	. "github.com/lpabo/lpabo/_asm/emit"
)

// product emits C = ABᵀ or C −= ABᵀ. AVX-512 keeps 3 tiles by 8 columns of C in
// registers, or by 4 where that is enough; AVX2 keeps 1 tile by 4 columns.
func (s isa) product() {
	TEXT("product"+s.name, NOSPLIT,
		"func(c, a, b *float64, depth, tiles, cols, aTile, cTile, cColumn int, subtract bool)")
	Pragma("noescape")
	p := productArgs{isa: s, c: IntParam("c"), a: IntParam("a"), tiles: IntParam("tiles"), aTile: ByteParam("aTile")}
	if s.parts == 1 {
		narrow := NewLabel("narrow")
		CMPQ(IntParam("cols"), U8(4))
		JLE(LabelRef(narrow))
		p.sweep(8)
		Label(narrow)
		p.sweep(4)
		return
	}
	Repeat(p.tiles, func() {
		next := NewLabel("next")
		p.block(1, 0, 4)
		CMPQ(IntParam("cols"), U8(4))
		JLE(LabelRef(next))
		p.block(1, 4, 4)
		Label(next)
		p.advance(1)
	})
	Finish()
}

type productArgs struct {
	isa
	c, a, tiles, aTile reg.Register
}

func (p productArgs) sweep(cols int) {
	for height := 3; height > 0; height-- {
		While(p.tiles, height, func() {
			p.block(height, 0, cols)
			p.advance(height)
		})
	}
	Finish()
}

func (p productArgs) advance(height int) {
	cTile := ByteParam("cTile")
	for range height {
		ADDQ(p.aTile, p.a)
		ADDQ(cTile, p.c)
	}
}

// block computes height tiles by cols columns, from column first on.
func (p productArgs) block(height, first, cols int) {
	sums := make([][]reg.VecVirtual, cols)
	for j := range sums {
		for range height * p.parts {
			sums[j] = append(sums[j], p.zero())
		}
	}
	a, b := CopyOf(p.a), IntParam("b")
	step := func(k int) {
		var column []reg.VecVirtual
		for v := range height * p.parts {
			column = append(column, p.load(strided(p.at(a, k, v%p.parts), p.aTile, v/p.parts)))
		}
		for j := range sums {
			factor := p.broadcast(Mem{Base: b, Disp: k*tileBytes + (first+j)*wordBytes})
			for v, sum := range sums[j] {
				VFMADD231PD(factor, column[v], sum)
			}
		}
	}
	depth := IntParam("depth")
	for _, steps := range p.unrolling() {
		While(depth, steps, func() {
			for k := range steps {
				step(k)
			}
			ADDQ(U32(steps*tileBytes), a)
			ADDQ(U32(steps*tileBytes), b)
		})
	}
	p.store(sums, first)
}

// unrolling lists the steps of depth that one turn of each loop takes. AVX2's
// step is too short to hide the loop's own instructions.
func (p productArgs) unrolling() []int {
	if p.parts == 1 {
		return []int{1}
	}
	return []int{4, 1}
}

func strided(m Mem, stride reg.Register, times int) Mem {
	if times == 0 {
		return m
	}
	return m.Idx(stride, uint8(times))
}

func (p productArgs) store(sums [][]reg.VecVirtual, first int) {
	c, cTile, cColumn, cols := CopyOf(p.c), ByteParam("cTile"), ByteParam("cColumn"), IntParam("cols")
	if first > 0 {
		LEAQ(Mem{Base: c}.Idx(cColumn, uint8(first)), c)
		SUBQ(U8(first), cols)
	}
	each := func(write func(sum reg.VecVirtual, to Mem)) {
		Unrolled(cols, len(sums), func(j int) {
			for v, sum := range sums[j] {
				write(sum, strided(p.at(c, 0, v%p.parts), cTile, v/p.parts))
			}
			ADDQ(cColumn, c)
		})
	}
	overwrite, end := NewLabel("overwrite"), NewLabel("stored")
	CMPB(Load(Param("subtract"), GP8()), U8(0))
	JEQ(LabelRef(overwrite))
	each(func(sum reg.VecVirtual, to Mem) {
		old := p.load(to)
		VSUBPD(sum, old, old)
		VMOVUPD(old, to)
	})
	JMP(LabelRef(end))
	Label(overwrite)
	each(func(sum reg.VecVirtual, to Mem) { VMOVUPD(sum, to) })
	Label(end)
}
