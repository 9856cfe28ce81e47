package postsolve

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// Check restores a point and tests it after every undo, on that intermediate
// problem, in the rows and columns that the undo touched. Its error names the
// first record after which an error is above the tolerance. The history must
// come from a presolve with the option Checkable.
func (h *History) Check(ctx context.Context, original *lp.Model, reduced lp.Point, tolerance float64) error {
	if err := h.fits(original); err != nil {
		return err
	}
	if ctx == nil || h.tape().Edits == nil {
		return errors.New("the check needs a context, and a history made with the option Checkable")
	}
	plain := *h // a basis is carried back only once
	plain.tape().Basis = nil
	restored, err := plain.Restore(reduced)
	if err != nil {
		return err
	}
	final, err := original.Check(restored)
	if err != nil {
		return err
	}
	r, _ := h.start(reduced, false) // Restore has accepted the same point
	p := newProblem(original)
	p.basis = r.basis
	edits := make([]record.Edit, len(h.tape().Edits))
	for k, e := range h.tape().Edits {
		edits[k] = p.apply(e)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	for j := range int32(len(r.x)) {
		p.setColumn(j, r.x[j], r.z[j])
	}
	for i := range int32(len(r.y)) {
		p.setDual(i, r.y[i])
	}
	gapScale := 1 + math.Abs(final.Objective)
	if fault := p.firstFault(tolerance, gapScale); fault != nil {
		return fmt.Errorf("before any undo: %s", fault.describe(original))
	}
	for ctx.Err() == nil && r.previous() {
		for ; len(edits) > 0 && int(edits[len(edits)-1].Record) == r.at; edits = edits[:len(edits)-1] {
			p.apply(edits[len(edits)-1])
		}
		covering := r.covering
		r.undo()
		p.follow(r, covering)
		if fault := p.firstFault(tolerance, gapScale); fault != nil {
			return fmt.Errorf("after undoing record %d of %d (%s): %s",
				r.at+1, len(r.tape.Records), r.describe(original), fault.describe(original))
		}
	}
	return context.Cause(ctx)
}

// follow copies what the undo under r's cursor may have changed.
// covering is the row that covered a column before it.
func (p *problem) follow(r *replay, covering int32) {
	shape := record.Shapes[r.Kind]
	each := func(axis record.Axis, indices ...int32) {
		for _, k := range indices {
			switch axis {
			case record.Rows:
				p.setDual(k, r.y[k])
			case record.Columns:
				p.setColumn(k, r.x[k], r.z[k])
			}
		}
	}
	if r.Kind == record.CoverRow {
		each(record.Rows, covering)
	}
	if shape.Row {
		each(record.Rows, r.Row)
	}
	if shape.Col {
		each(record.Columns, r.Col)
	}
	each(shape.Other, r.Other)
	each(shape.Entries, r.index...)
}

// fault is a broken optimality condition.
type fault struct {
	at    lp.Place
	what  string
	error float64
}

func (f *fault) describe(m *lp.Model) string {
	if f.at.Index < 0 {
		return fmt.Sprintf("the basis has %+v members beside the number of rows", f.error)
	}
	return fmt.Sprintf("%s has a %s error of %.2g", m.Describe(f.at), f.what, f.error)
}

// firstFault tests the touched rows and columns, and forgets them.
func (p *problem) firstFault(tolerance, gapScale float64) *fault {
	for _, at := range p.touched {
		l := p.line(at)
		l.touched = false
		p.readState(at)
		if l.fault(at, tolerance, gapScale) == nil {
			continue
		}
		p.recompute(at) // the running sums may have drifted
		if f := l.fault(at, tolerance, gapScale); f != nil {
			return f
		}
	}
	if p.basis != nil && p.basics != len(p.rows) {
		return &fault{lp.Place{Index: -1}, "count", float64(p.basics - len(p.rows))}
	}
	p.touched = p.touched[:0]
	return nil
}

// readState copies a row's or a column's state from the basis, if there is one.
func (p *problem) readState(at lp.Place) {
	if p.basis == nil {
		return
	}
	l := p.line(at)
	if l.basic {
		p.basics--
	}
	if at.Row {
		l.basic = p.basis.RowSides[at.Index] == record.Neither
	} else {
		l.basic = p.basis.BasicCols[at.Index]
	}
	if l.basic {
		p.basics++
	}
	l.inBasis = !p.basis.Loose[at]
}

// fault applies the measures of [lp.Errors] to one row or column. Its part of
// the gap is its multiplier times its distance from the side pointed at.
func (l *line) fault(at lp.Place, tolerance, gapScale float64) *fault {
	value, magnitude, dualScale, dual := l.product, l.magnitude, 1.0, 0.0
	if !at.Row {
		value, magnitude, dualScale = l.value, 0, 1+math.Abs(l.cost)+l.magnitude
		// Terms that an undo has cancelled leave their rounding behind.
		l.bulk = max(l.bulk, l.magnitude)
		dual = max(0, math.Abs(l.cost-l.product-l.multiplier)-accuracy.Zero*l.bulk)
	}
	nearest, side, gap := arith.Clamp(value, l.lower, l.upper), l.upper, 0.0
	if l.multiplier > 0 {
		side = l.lower
	}
	if math.IsInf(side, 0) {
		dual = max(dual, math.Abs(l.multiplier))
	} else {
		gap = math.Abs(l.multiplier * (nearest - side))
	}
	misfit := 0.0
	if l.inBasis && l.basic {
		misfit = math.Abs(l.multiplier) / dualScale
	} else if l.inBasis { // a column may also rest at 0, from where crossover pushes it
		misfit = min(value-l.lower, l.upper-value, math.Abs(value)) / (1 + math.Abs(value) + magnitude)
	}
	for _, f := range [...]fault{
		{at, "primal", math.Abs(value-nearest) / (1 + math.Abs(nearest) + magnitude)},
		{at, "dual", dual / dualScale},
		{at, "complementarity", gap / gapScale},
		{at, "basis", misfit},
	} {
		if !(f.error <= tolerance) {
			return &fault{at, f.what, f.error}
		}
	}
	return nil
}
