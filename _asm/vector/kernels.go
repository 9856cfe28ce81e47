package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	. "github.com/lpabo/lpabo/_asm/emit"
)

func invert() {
	k := newKernel("invert", "pInverse, dInverse, ratio, p, d", "one", "")
	k.loop(func() {
		inverse := op(VDIVPD, k.scalars["one"], k.mem("p"))
		k.store("pInverse", inverse)
		k.store("dInverse", op(VDIVPD, k.scalars["one"], k.mem("d")))
		k.store("ratio", op(VMULPD, inverse, k.mem("d")))
	})
}

func correct() {
	k := newKernel("correct", "h, dp, dd, pInverse, d", "target", "")
	k.loop(func() {
		wanted := op(VSUBPD, k.scalars["target"], op(VMULPD, k.load("dp"), k.mem("dd")))
		k.store("h", op(VSUBPD, op(VMULPD, wanted, k.mem("pInverse")), k.mem("d")))
	})
}

func centre() {
	k := newKernel("centre", "h, p, dp, d, dd, pInverse", "primal, dual, low, high", "")
	floor := op(VSUBPD, zero(), k.scalars["high"])
	k.loop(func() {
		product := op(VMULPD, k.moved("p", "dp", "primal"), k.moved("d", "dd", "dual"))
		within := op(VMINPD, op(VMAXPD, product, k.scalars["low"]), k.scalars["high"])
		change := op(VMAXPD, op(VSUBPD, within, product), floor)
		VFMADD231PD(k.mem("dp"), k.load("d"), change)
		k.store("h", op(VADDPD, op(VMULPD, change, k.mem("pInverse")), k.mem("dd")))
	})
}

func recoverDual() {
	k := newKernel("recover", "dd, ratio, dp, pInverse, dInverse", "", "primal, dual")
	primal, dual := zero(), zero()
	k.loop(func() {
		dp, dd := k.load("dp"), k.load("dd")
		VFNMADD231PD(k.mem("ratio"), dp, dd)
		k.store("dd", dd)
		VMINPD(op(VMULPD, dp, k.mem("pInverse")), primal, primal)
		VMINPD(op(VMULPD, dd, k.mem("dInverse")), dual, dual)
	})
	result(0, VMINPD, primal)
	result(1, VMINPD, dual)
}

func products() {
	k := newKernel("products", "p, dp, d, dd", "primal, dual", "sum")
	sum := zero()
	k.loop(func() { VFMADD231PD(k.moved("p", "dp", "primal"), k.moved("d", "dd", "dual"), sum) })
	result(0, VADDPD, sum)
}

func shares() {
	k := newKernel("shares", "from, to, inverse", "spacing", "first, second, third")
	least := []vec{zero(), zero(), zero()}
	k.loop(func() {
		share := op(VMULPD, k.load("from"), k.mem("inverse"))
		step := op(VMULPD, op(VSUBPD, op(VMULPD, k.load("to"), k.mem("inverse")), share), k.scalars["spacing"])
		for _, v := range least {
			share = op(VADDPD, share, step)
			VMINPD(share, v, v)
		}
	})
	for index, v := range least {
		result(index, VMINPD, v)
	}
}

func multiply() {
	k := newKernel("multiply", "out, a, b", "", "")
	k.loop(func() { k.store("out", op(VMULPD, k.load("a"), k.mem("b"))) })
}

func mulSub() {
	k := newKernel("mulSub", "v, factor, term", "", "")
	k.loop(func() { k.store("v", op(VSUBPD, op(VMULPD, k.load("v"), k.mem("factor")), k.mem("term"))) })
}

func mix() {
	k := newKernel("mix", "v, other", "own, share", "")
	k.loop(func() {
		v := op(VMULPD, k.scalars["own"], k.mem("v"))
		VFMADD231PD(k.mem("other"), k.scalars["share"], v)
		k.store("v", v)
	})
}

// dots emits the products of a sliced matrix with x. The lanes of a slice are
// loaded one by one, which beats a gather on most processors.
func dots() {
	const indexBytes = 4
	TEXT("dotsSIMD", NOSPLIT, "func(slices int, out, x, value *float64, index, depth, line *int32)")
	Pragma("noescape")
	out, x, value := IntParam("out"), IntParam("x"), IntParam("value")
	index, depth, line := IntParam("index"), IntParam("depth"), IntParam("line")
	element := func(array Mem, numbers Mem, lane int) Mem {
		number := GP64()
		MOVLQSX(numbers.Offset(lane*indexBytes), number)
		return array.Idx(number, wordBytes)
	}
	Repeat(IntParam("slices"), func() {
		sums, left := []vec{XMM(), XMM()}, GP64()
		for _, sum := range sums {
			VXORPD(sum, sum, sum)
		}
		MOVLQSX(Mem{Base: depth}, left)
		While(left, 1, func() {
			for half, sum := range sums {
				v := XMM()
				VMOVSD(element(Mem{Base: x}, Mem{Base: index}, 2*half), v)
				VMOVHPD(element(Mem{Base: x}, Mem{Base: index}, 2*half+1), v, v)
				VFMADD231PD(Mem{Base: value, Disp: 2 * half * wordBytes}, v, sum)
			}
			ADDQ(U8(lanes*indexBytes), index)
			ADDQ(U8(lanes*wordBytes), value)
		})
		for half, sum := range sums {
			VMOVSD(sum, element(Mem{Base: out}, Mem{Base: line}, 2*half))
			VMOVHPD(sum, element(Mem{Base: out}, Mem{Base: line}, 2*half+1))
		}
		ADDQ(U8(indexBytes), depth)
		ADDQ(U8(lanes*indexBytes), line)
	})
	RET()
}
