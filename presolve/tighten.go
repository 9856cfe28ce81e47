package presolve

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/method/record"
)

// tightenBounds finds the tightest bounds that single rows imply. Left in the
// model they would only add barrier terms, so they serve as evidence: a row
// that they imply is dropped, and they are written only where they fix columns.
func (p *presolver) tightenBounds() {
	var space workspace.Space
	defer space.Close()
	examined := p.rowsToExamine(&space)
	if !slices.Contains(examined, true) {
		return
	}
	known, informed := p.gatherEvidence(&space, examined)
	// A row that goes may take evidence with it, so each is looked at again in its turn.
	promising := workspace.Make[bool](&space, len(p.rows))
	p.share(len(p.rows), func(i int32) {
		if r := &p.rows[i]; informed[i].Load() {
			a, bounded := p.evidentActivity(i, known)
			promising[i] = bounded && r.isTouchedBy(&a)
		}
	})
	for i, worthALook := range promising {
		if worthALook && !p.stopped() {
			p.useEvidence(int32(i), known)
		}
	}
}

// rowsToExamine leaves out a large model's equations. Evidence can never drop one, and hardly ever makes one forcing.
func (p *presolver) rowsToExamine(space *workspace.Space) []bool {
	examined, isLarge := workspace.Unset[bool](space, len(p.rows)), p.size.Columns >= manyColumns
	for i := range p.rows {
		r := &p.rows[i]
		examined[i] = r.len() > 1 && (!isLarge || !r.isEquation())
	}
	return examined
}

// gatherEvidence returns the tightest bounds of the columns in the examined rows, and marks those rows to
// which another row has told something. The cheap rules have seen all there is to see in the rest.
func (p *presolver) gatherEvidence(space *workspace.Space, examined []bool) (known []evidence, informed []atomic.Bool) {
	slacks := p.slacks(space)
	known, informed = workspace.Unset[evidence](space, len(p.cols)), workspace.Make[atomic.Bool](space, len(p.rows))
	p.share(len(p.cols), func(j int32) {
		c, v := &p.cols[j], &known[j]
		*v = ownBounds(c.interval)
		if c.unannounced || !slices.ContainsFunc(p.entries(c.line), func(e entry) bool { return examined[e.index] }) {
			return
		}
		width := c.upper - c.lower
		for _, e := range p.entries(c.line) {
			if r := &p.rows[e.index]; math.Abs(e.value)*width >= slacks[e.index] {
				v.tighten(r.activity.implied(r.interval, e.value, c.interval), e.index)
			}
		}
		if v.interval == c.interval {
			return
		}
		for _, e := range p.entries(c.line) {
			if mark := &informed[e.index]; examined[e.index] && !mark.Load() {
				mark.Store(true)
			}
		}
	})
	return known, informed
}

// slacks returns how far a term of each row must be able to move for that row to bound its column. That
// is NaN if the row bounds none. A scan of the columns finds these numbers in the cache, where it would
// miss the rows.
func (p *presolver) slacks(space *workspace.Space) []float64 {
	slacks := workspace.Filled(space, len(p.rows), math.NaN())
	for i := range int32(len(p.rows)) {
		r := &p.rows[i]
		if r.length == 0 || r.changes > 0 && !p.measure(i) {
			continue
		}
		for _, side := range bothSides {
			best, target, slack := r.activity.toward(-side), r.at(side), infinity
			if best.infinite > 1 || !arith.Finite(target) {
				continue
			} else if best.infinite == 0 {
				slack = float64(side)*(best.sum()-target) - accuracy.Same*(best.size()+math.Abs(target))
			}
			if !(slack >= slacks[i]) {
				slacks[i] = slack
			}
		}
	}
	return slacks
}

// usable returns the bounds of column j that hold without row i.
func (p *presolver) usable(j, i int32, known *evidence) interval {
	bounds := p.cols[j].interval
	// A row that is gone or has lost a side may have relied on row i.
	holds := func(from int32) bool { return from != none && from != i && !p.rows[from].removed }
	if holds(known.lowerFrom) {
		bounds.lower = max(bounds.lower, known.lower)
	}
	if holds(known.upperFrom) {
		bounds.upper = min(bounds.upper, known.upper)
	}
	return bounds
}

// evidentActivity returns row i's activity within the known bounds. It gives up, with false,
// once both extremes are infinite.
func (p *presolver) evidentActivity(i int32, known []evidence) (a activity, bounded bool) {
	for _, e := range p.entries(p.rows[i].line) {
		a.add(e.value, p.usable(e.index, i, &known[e.index]))
		if a.isWiderThan(0) {
			return a, false
		}
	}
	return a, true
}

// isTouchedBy reports whether an activity makes a finite side forcing or needless.
func (r *row) isTouchedBy(a *activity) bool {
	return slices.ContainsFunc(bothSides[:], func(side record.Side) bool {
		best := a.toward(-side)
		return arith.Finite(r.at(side)) && (best.infinite == 0 && r.forcedBy(best, side) || r.isImplied(side, a))
	})
}

func (p *presolver) useEvidence(i int32, known []evidence) {
	r := &p.rows[i]
	a, bounded := p.evidentActivity(i, known)
	if !bounded {
		return
	}
	for _, side := range bothSides {
		if best := a.toward(-side); best.infinite == 0 && arith.Finite(r.at(side)) && r.forcedBy(best, side) {
			p.writeBounds(i, side, known)
			return
		}
	}
	before := r.interval
	if !p.dropImpliedSides(i, &a, record.BoundTightening) && r.interval != before {
		for _, e := range p.entries(r.line) {
			if v := &known[e.index]; v.lowerFrom == i || v.upperFrom == i {
				*v = ownBounds(p.cols[e.index].interval)
			}
		}
	}
}

// writeBounds tightens the bounds that make row i forcing, or infeasible, at a
// side. The cheap rules take it from there.
func (p *presolver) writeBounds(i int32, rowSide record.Side, known []evidence) {
	for _, e := range p.entries(p.rows[i].line) {
		j, side := e.index, -rowSide.Times(e.value)
		bound, from := p.usable(j, i, &known[j]).at(side), known[j].from(side)
		// Each bound stores its row, so those from long rows stay unwritten.
		if bound != p.cols[j].at(side) && p.rows[from].len() <= long {
			p.apply(record.BoundTightening)
			p.tightenBound(from, p.entries(p.rows[from].line)[p.find(from, j)], side, bound)
		}
	}
}

// dropImpliedBounds removes the bound of a boxed column that is further from 0,
// if its rows imply it. That saves the solver a barrier term.
func (p *presolver) dropImpliedBounds() {
	if !p.hasManyBoxes() {
		return
	}
	var space workspace.Space
	defer space.Close()
	slacks := p.slacks(&space) // which fewer bounds can only lengthen
	for j := int32(0); int(j) < len(p.cols) && !p.stopped(); j++ {
		c := &p.cols[j]
		if !c.isBoxed() {
			continue
		}
		far := record.Upper.Times(c.lower + c.upper)
		implies := func(e entry) bool {
			return math.Abs(e.value)*(c.upper-c.lower) >= slacks[e.index] && p.implies(j, e, far)
		}
		if slices.ContainsFunc(p.entries(c.line), implies) {
			p.apply(record.ImpliedBound)
			p.relaxBound(j, far)
		}
	}
}

// hasManyBoxes reports whether the second bounds of columns are a fair share of the barrier
// terms. Dropping fewer makes no step cheaper. It only changes the path, as often for the worse.
func (p *presolver) hasManyBoxes() bool {
	const fairShare = 0.1
	boxes, terms := 0, p.size.Columns
	for j := range p.cols {
		if p.cols[j].isBoxed() {
			boxes++
		}
	}
	for i := range p.rows {
		if r := &p.rows[i]; !r.removed && !r.isEquation() {
			terms++
		}
	}
	return float64(boxes) >= fairShare*float64(terms+boxes)
}
