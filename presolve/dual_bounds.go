package presolve

import (
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/method/record"
)

// useDualBounds is bound tightening on the dual problem. A column without an
// upper bound demands aᵀy ≤ c, and one without a lower bound aᵀy ≥ c, which
// bounds the duals. Those bounds may fix the sign of another column's reduced
// cost, so that it is dominated, or of a row's dual, so that it is an equation.
func (p *presolver) useDualBounds() {
	var space workspace.Space
	defer space.Close()
	signs := workspace.Unset[evidence](&space, len(p.rows))
	for i := range p.rows {
		signs[i] = ownBounds(p.rows[i].dualSigns())
	}
	first := p.impliedDuals(&space, signs, true, 1)
	if p.size.Columns >= manyColumns && !p.showsInSample(&space, first) {
		return
	}
	second := p.impliedDuals(&space, first, false, 1)

	// The columns that gave a bound stay, so that the duals of the reduced
	// problem obey it.
	witness := workspace.Make[bool](&space, len(p.cols)+1)
	for i := range p.rows {
		for _, j := range [...]int32{first[i].lowerFrom, first[i].upperFrom, second[i].lowerFrom, second[i].upperFrom} {
			witness[j+1] = true
		}
		if add(second[i].lower, -second[i].upper) > 0 {
			return // the dual is infeasible, which the solver will prove
		}
	}
	for j := range int32(len(p.cols)) {
		if witness[j+1] || p.stopped() {
			continue
		}
		if side, dominated := p.dominatedAt(j, second); dominated {
			p.apply(record.DualBounds)
			p.fixColumn(j, p.cols[j].at(side))
		}
	}
	p.pinRows(second)
}

// The rule rarely applies, and takes as long as one that often does. So on a large model, it is first
// tried on one column in sampleStride. That is a prime, so that it falls in with no period of the model.
const sampleStride = 11

// showsInSample reports whether the rule would apply with the singletons and a sample of the other columns.
func (p *presolver) showsInSample(space *workspace.Space, bySingletons []evidence) bool {
	duals := p.impliedDuals(space, bySingletons, false, sampleStride)
	for j := int32(sampleStride / 2); int(j) < len(p.cols); j += sampleStride {
		if _, dominated := p.dominatedAt(j, duals); dominated && p.cols[j].length > 1 {
			return true
		}
	}
	for i := range p.rows {
		if r := &p.rows[i]; r.isPinned(duals[i], record.Lower) || r.isPinned(duals[i], record.Upper) {
			return true
		}
	}
	return false
}

// isPinned reports whether the bounds of an inequality's dual keep it at a side.
func (r *row) isPinned(dual evidence, side record.Side) bool {
	return float64(side)*dual.at(side) > 0 && !r.isEquation() && arith.Finite(r.at(side))
}

// pinRows makes equations of the rows whose duals cannot be 0. That frees the
// dual's sign, so no other row is pinned on the word of a column that relied on it.
func (p *presolver) pinRows(duals []evidence) {
	var space workspace.Space
	defer space.Close()
	relied := workspace.Make[bool](&space, len(p.cols))
	for i := range int32(len(p.rows)) {
		r := &p.rows[i]
		for _, side := range bothSides {
			if !r.isPinned(duals[i], side) || relied[duals[i].from(side)] {
				continue
			}
			p.apply(record.DualBounds)
			p.pinRow(i, side)
			for _, e := range p.entries(r.line) {
				relied[e.index] = true
			}
		}
	}
}

// dualSigns returns the values that a multiplier of these bounds may take.
func (v interval) dualSigns() interval {
	var signs interval
	if arith.Finite(v.lower) {
		signs.upper = infinity
	}
	if arith.Finite(v.upper) {
		signs.lower = -infinity
	}
	return signs
}

// dualActivity returns the range of aᵀy for a column. It gives up, with false,
// once both extremes have more than the given number of infinite terms.
func (p *presolver) dualActivity(c *column, duals []evidence, infinite int32) (a activity, ok bool) {
	for _, e := range p.entries(c.line) {
		a.add(e.value, duals[e.index].interval)
		if a.isWiderThan(infinite) {
			return a, false
		}
	}
	return a, true
}

// impliedDuals tightens the duals' bounds by the singleton columns, or by the others. It
// looks at one column in a stride.
func (p *presolver) impliedDuals(space *workspace.Space, duals []evidence, singletons bool, stride int) []evidence {
	tighter := workspace.Clone(space, duals)
	for j := 0; j < len(p.cols); j += stride {
		c := &p.cols[j]
		if (c.len() == 1) != singletons || c.isBoxed() || c.quadratic {
			continue
		}
		if a, ok := p.dualActivity(c, duals, 1); ok {
			signs := c.dualSigns()
			sides := interval{c.cost - signs.upper, c.cost - signs.lower}
			for _, e := range p.entries(c.line) {
				tighter[e.index].tighten(a.implied(sides, e.value, duals[e.index].interval), int32(j))
			}
		}
	}
	return tighter
}

// dominatedAt returns the bound at which the duals' bounds hold a column, if they do.
func (p *presolver) dominatedAt(j int32, duals []evidence) (_ record.Side, dominated bool) {
	c := &p.cols[j]
	if c.length == 0 || c.quadratic {
		return 0, false
	}
	a, ok := p.dualActivity(c, duals, 0)
	for _, side := range bothSides {
		worst := a.toward(-side)
		if ok && worst.infinite == 0 && arith.Finite(c.at(side)) && float64(side)*worst.shortOf(c.cost) >= 0 {
			return side, true
		}
	}
	return 0, false
}
