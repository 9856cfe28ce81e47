package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	. "github.com/lpabo/lpabo/_asm/emit"
)

// solveTiles emits X = X L⁻ᵀ for the tiles below one diagonal tile.
func (s isa) solveTiles() {
	TEXT("solveTiles"+s.name, NOSPLIT, "func(x, diagonal *float64, tiles, cols, stride int)")
	Pragma("noescape")
	x, diagonal, cols, stride := IntParam("x"), IntParam("diagonal"), IntParam("cols"), ByteParam("stride")
	entry := func(i, j int) reg.VecVirtual {
		return s.broadcast(Mem{Base: diagonal, Disp: j*tileBytes + i*wordBytes})
	}
	Repeat(IntParam("tiles"), func() {
		for part := range s.parts {
			var solved []reg.VecVirtual
			Unrolled(cols, tile, func(j int) {
				v := s.load(s.at(x, j, part))
				for k, earlier := range solved {
					VFNMADD231PD(entry(j, k), earlier, v)
				}
				VMULPD(entry(j, j), v, v)
				VMOVUPD(v, s.at(x, j, part))
				solved = append(solved, v)
			})
		}
		ADDQ(stride, x)
	})
	Finish()
}

// subMulVec emits y −= Ax, with four sums in flight to hide their latency.
func (s isa) subMulVec() {
	const chains = 4
	TEXT("subMulVec"+s.name, NOSPLIT, "func(y, a, x *float64, depth, tiles, stride int)")
	Pragma("noescape")
	y, first, stride := IntParam("y"), IntParam("a"), ByteParam("stride")
	Repeat(IntParam("tiles"), func() {
		a, x, depth := CopyOf(first), IntParam("x"), IntParam("depth")
		var sums [chains][]reg.VecVirtual
		for k := range sums {
			for range s.parts {
				sums[k] = append(sums[k], s.zero())
			}
		}
		for _, steps := range []int{chains, 1} {
			While(depth, steps, func() {
				for k := range steps {
					factor := s.broadcast(Mem{Base: x, Disp: k * wordBytes})
					for part, sum := range sums[k] {
						VFMADD231PD(s.at(a, k, part), factor, sum)
					}
				}
				ADDQ(U32(steps*tileBytes), a)
				ADDQ(U8(steps*wordBytes), x)
			})
		}
		for part := range s.parts {
			VADDPD(sums[1][part], sums[0][part], sums[0][part])
			VADDPD(sums[3][part], sums[2][part], sums[2][part])
			VADDPD(sums[2][part], sums[0][part], sums[0][part])
			old := s.load(s.at(y, 0, part))
			VSUBPD(sums[0][part], old, old)
			VMOVUPD(old, s.at(y, 0, part))
		}
		ADDQ(stride, first)
		ADDQ(U8(tileBytes), y)
	})
	Finish()
}

// transMulVec emits y = Aᵀx for eight columns.
func (s isa) transMulVec() {
	TEXT("transMulVec"+s.name, NOSPLIT, "func(y *[8]float64, a, x *float64, tiles, stride int)")
	Pragma("noescape")
	a, x, stride := IntParam("a"), IntParam("x"), ByteParam("stride")
	var sums [tile]reg.VecVirtual
	for j := range sums {
		sums[j] = s.zero()
	}
	Repeat(IntParam("tiles"), func() {
		for part := range s.parts {
			v := s.load(s.at(x, 0, part))
			for j, sum := range sums {
				VFMADD231PD(s.at(a, j, part), v, sum)
			}
		}
		ADDQ(stride, a)
		ADDQ(U8(tileBytes), x)
	})
	y := IntParam("y")
	for j := 0; j < tile; j += 4 {
		VMOVUPD(s.totals(sums[j:j+4]), Mem{Base: y, Disp: j * wordBytes})
	}
	Finish()
}

// totals returns the totals of four vectors, as one vector of four.
func (s isa) totals(sums []reg.VecVirtual) reg.Register {
	var v [4]reg.Register
	for k, sum := range sums {
		v[k] = sum.AsY()
		if s.parts == 1 {
			high := YMM()
			VEXTRACTF64X4(U8(1), sum, high)
			VADDPD(high, v[k], v[k])
		}
	}
	const swapHalves, highFromSecond = 0x21, 0b1100
	VHADDPD(v[1], v[0], v[0])
	VHADDPD(v[3], v[2], v[2])
	VPERM2F128(U8(swapHalves), v[2], v[0], v[1])
	VBLENDPD(U8(highFromSecond), v[2], v[0], v[0])
	VADDPD(v[1], v[0], v[0])
	return v[0]
}

// prefetch emits a request for some cache lines, which any amd64 understands.
func prefetch() {
	TEXT("prefetchLines", NOSPLIT, "func(first *float64, lines int)")
	Pragma("noescape")
	line := IntParam("first")
	Repeat(IntParam("lines"), func() {
		PREFETCHT1(Mem{Base: line})
		ADDQ(U8(tileBytes), line)
	})
	RET()
}
