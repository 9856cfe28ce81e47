package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	. "github.com/lpabo/lpabo/_asm/emit"
)

// The layout of dense.segment, and the distance between a strip's columns.
const (
	segmentSource = 0
	segmentTarget = 4
	segmentLanes  = 8
	segmentBytes  = 12
	stripBytes    = 25 * tileBytes
)

// scatter emits the addition of a strip to the rows and columns of a panel.
func (s isa) scatter() {
	TEXT("scatter"+s.name, NOSPLIT,
		"func(panel, strip *float64, segments *int32, count int, columns *int, cols int, scale float64)")
	Pragma("noescape")
	panel, strip, segments := IntParam("panel"), IntParam("strip"), IntParam("segments")
	columns, cols := IntParam("columns"), IntParam("cols")
	scale := s.broadcast(Load(Param("scale"), XMM()))
	Repeat(IntParam("count"), func() {
		from, to, lanes := GP64(), GP64(), GP64()
		MOVLQSX(Mem{Base: segments, Disp: segmentSource}, from)
		MOVLQSX(Mem{Base: segments, Disp: segmentTarget}, to)
		MOVLQSX(Mem{Base: segments, Disp: segmentLanes}, lanes)
		LEAQ(Mem{Base: strip}.Idx(from, wordBytes), from)
		LEAQ(Mem{Base: panel}.Idx(to, wordBytes), to)
		each := func(to reg.Register, add func(from, to Mem)) {
			Unrolled(cols, tile, func(j int) {
				offset := GP64()
				MOVQ(Mem{Base: columns, Disp: j * wordBytes}, offset)
				add(Mem{Base: from, Disp: j * stripBytes}, Mem{Base: to}.Idx(offset, wordBytes))
			})
		}
		if s.parts == 1 {
			mask := K()
			KMOVW(lanes.As32(), mask)
			each(to, func(from, to Mem) {
				v := s.load(from)
				VEXPANDPD_Z(v, mask, v)
				VFMADD213PD(to, scale, v)
				VMOVUPD(v, to)
			})
		} else {
			s.scatterLanes(from, to, lanes, scale, each)
		}
		ADDQ(U8(segmentBytes), segments)
	})
	Finish()
}

// scatterLanes adds one segment without masks: a full tile as vectors, any
// other row by row.
func (s isa) scatterLanes(
	from, to, lanes reg.Register, scale reg.VecVirtual, each func(reg.Register, func(from, to Mem)),
) {
	partial, end := NewLabel("partial"), NewLabel("scattered")
	CMPQ(lanes, U32(1<<tile-1))
	JNE(LabelRef(partial))
	each(to, func(from, to Mem) {
		for part := range s.parts {
			shift := part * tileBytes / s.parts
			v := s.load(from.Offset(shift))
			VFMADD213PD(to.Offset(shift), scale, v)
			VMOVUPD(v, to.Offset(shift))
		}
	})
	JMP(LabelRef(end))

	Label(partial)
	row := GP64()
	BSFQ(lanes, row)
	LEAQ(Mem{Base: to}.Idx(row, wordBytes), row)
	each(row, func(from, to Mem) {
		v := XMM()
		VMOVSD(from, v)
		VFMADD213SD(to, scale.AsX(), v)
		VMOVSD(v, to)
	})
	ADDQ(U8(wordBytes), from)
	LEAQ(Mem{Base: lanes, Disp: -1}, row)
	ANDQ(row, lanes)
	JNZ(LabelRef(partial))
	Label(end)
}
