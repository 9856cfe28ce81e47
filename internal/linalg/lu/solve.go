package lu

import "slices"

// A solve is a forward substitution with one triangle and a backward one with the
// other: L and then U for B⁻¹, and Uᵀ and then Lᵀ for B⁻ᵀ.

const (
	// From these densities of the result, visiting all slots is quicker than marking.
	denseForward, denseBackward = 0.3, 0.12
	// densityMemory is the weight of the earlier solves in the predicted density.
	densityMemory = 0.8

	markedWork = 2 // of an update's entry that is marked too
	// What a nonzero slot, a solve, and so many entries of the dense block cost, in entries.
	slotWork, solveWork, blockEntriesPerWork = 8, 60, 6
)

// FTRAN replaces v, which is indexed by row, with B⁻¹v, indexed by position.
func (f *Factors) FTRAN(v *Vector) {
	marked := f.forward(&f.lower, v, f.slotOfRow)
	f.backward(&f.upper, v, marked)
}

// BTRAN replaces v, indexed by position, with B⁻ᵀv, indexed by row.
func (f *Factors) BTRAN(v *Vector) {
	marked := f.forward(&f.upper, v, f.slotAt)
	f.backward(&f.lower, v, marked)
}

// FTRANColumn is [Factors.FTRAN] for a column that may enter the basis.
func (f *Factors) FTRANColumn(v *Vector) {
	marked := f.forward(&f.lower, v, f.slotOfRow)
	f.keep(&f.spike)
	f.backward(&f.upper, v, marked)
}

// BTRANRow sets v to the row of B⁻¹ at a position whose column may leave.
func (f *Factors) BTRANRow(position int32, v *Vector) {
	v.Clear()
	v.Set(position, 1)
	marked := f.forward(&f.upper, v, f.slotAt)
	f.keep(&f.inverseRow)
	f.backward(&f.lower, v, marked)
}

// PrepareColumn is the half of [Factors.FTRANColumn] that an update needs. It clears v.
func (f *Factors) PrepareColumn(v *Vector) {
	f.forward(&f.lower, v, f.slotOfRow)
	f.keep(&f.spike)
	f.abandon(v)
}

// PrepareRow is the half of [Factors.BTRANRow] that an update needs. It clears v.
func (f *Factors) PrepareRow(position int32, v *Vector) {
	v.Clear()
	v.Set(position, 1)
	f.forward(&f.upper, v, f.slotAt)
	f.keep(&f.inverseRow)
	f.abandon(v)
}

func (f *Factors) keep(p *packed) {
	s := &f.sweep
	p.index = append(p.index[:0], s.reached...)
	p.value = slices.Grow(p.value[:0], len(p.index))[:len(p.index)]
	for at, k := range p.index {
		p.value[at] = s.value[k]
	}
}

func (f *Factors) abandon(v *Vector) {
	s := &f.sweep
	for _, k := range s.reached {
		s.value[k] = 0
	}
	s.unmarkAll()
	f.account(v, len(s.reached))
}

func (f *Factors) account(v *Vector, nonzeros int) {
	s := &f.sweep
	v.density = densityMemory*v.density + (1-densityMemory)*float64(nonzeros)/float64(f.rows+1)
	f.Work += int64(solveWork + len(s.groups) + s.entries + s.updated + slotWork*(len(s.reached)+len(v.Index)))
	f.updateWork += int64(s.updated)
}

// forward moves v into the sweep and substitutes. It reports whether the marks are kept.
func (f *Factors) forward(t *triangle, v *Vector, slotOf []int32) (marked bool) {
	s := &f.sweep
	s.drop, s.reached, s.entries, s.updated = v.Drop, s.reached[:0], 0, 0
	marked = v.density < denseForward && float64(len(v.Index)) < denseBackward*float64(f.rows)
	for _, k := range v.Index {
		s.value[slotOf[k]] = v.Value[k]
		if marked {
			s.mark(slotOf[k])
		}
	}
	v.Clear()
	if marked {
		s.entries += slotWork * t.link(f.Space)
		s.forwardMarked(t, t.inverse, 0, f.blockFrom)
		f.solveBlock(t, forward, true)
		s.forwardMarked(t, f.lower.inverse, f.blockFrom, f.rows)
		s.forwardMarked(t, t.inverse, f.rows, len(t.inverse))
		s.updated *= markedWork
		return true
	}
	s.forwardAll(t, t.inverse, 0, f.blockFrom)
	f.solveBlock(t, forward, false)
	s.forwardAll(t, f.lower.inverse, f.blockFrom, f.rows)
	s.forwardUpdates(t, f.rows)
	s.entries += f.rows
	s.updated += len(t.lines.Index) - int(t.lines.Start[f.rows]) + slotWork*f.Updates()
	return false
}

// backward substitutes, and moves the sweep into v. The dense block divides by its own
// pivots, so its slots go on with L's, which are 1.
func (f *Factors) backward(t *triangle, v *Vector, marked bool) {
	s := &f.sweep
	if marked && max(v.density, float64(len(s.reached))/float64(f.rows)) >= denseBackward {
		s.unmarkAll()
		marked = false
	}
	substitute := s.backwardAll
	if marked {
		substitute = s.backwardMarked
	} else {
		s.entries += f.rows
	}
	before := s.entries
	substitute(t, t.inverse, f.rows, len(t.inverse), v)
	s.entries, s.updated = before, s.updated+s.entries-before
	f.solveBlock(t, backward, marked)
	substitute(t, f.lower.inverse, f.blockFrom, f.rows, v)
	substitute(t, t.inverse, 0, f.blockFrom, v)
	clear(s.groups)
	f.account(v, len(v.Index))
}

type direction bool

const forward, backward direction = true, false

// solveBlock substitutes with a triangle's part of the dense block.
func (f *Factors) solveBlock(t *triangle, way direction, marked bool) {
	s := &f.sweep
	part, inverse := s.value[f.blockFrom:f.rows], f.upper.inverse[f.blockFrom:]
	if !slices.ContainsFunc(part, func(v float64) bool { return v != 0 }) {
		return
	}
	x := f.blockVector
	clear(x[copy(x, part):])
	switch lower := t == &f.lower; {
	case lower && way == forward:
		f.block.Lower(x)
	case lower:
		f.block.LowerTransposed(x)
	case way == forward:
		f.block.UpperTransposed(x, inverse)
	default:
		f.block.Upper(x, inverse)
	}
	copy(part, x)
	for k := f.blockFrom; marked && k < f.rows; k++ {
		s.mark(int32(k))
	}
	s.entries += len(x) * (slotWork + len(x)/2/blockEntriesPerWork)
}
