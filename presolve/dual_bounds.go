package presolve

import (
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
)

// useDualBounds is bound tightening on the dual problem. A column without an
// upper bound demands aᵀy ≤ c, and one without a lower bound aᵀy ≥ c, which
// bounds the duals. Those bounds may fix the sign of another column's reduced
// cost, so that it is dominated, or of a row's dual, so that it is an equation.
func (p *presolver) useDualBounds() {
	signs := make([]evidence, len(p.rows))
	for i := range p.rows {
		signs[i] = ownBounds(p.rows[i].dualSigns())
	}
	first := p.impliedDuals(signs, true)
	second := p.impliedDuals(first, false)

	// The columns that gave a bound stay, so that the duals of the reduced
	// problem obey it.
	witness := make([]bool, len(p.cols)+1)
	for i := range p.rows {
		for _, j := range [...]int32{first[i].lowerFrom, first[i].upperFrom, second[i].lowerFrom, second[i].upperFrom} {
			witness[j+1] = true
		}
		if add(second[i].lower, -second[i].upper) > 0 {
			return // the dual is infeasible, which the solver will prove
		}
	}
	for j := range int32(len(p.cols)) {
		if !witness[j+1] && len(p.cols[j].entries) > 0 && !p.cols[j].quadratic && !p.stopped() {
			p.fixIfDominated(j, second)
		}
	}
	p.pinRows(second)
}

// pinRows makes equations of the rows whose duals cannot be 0. That frees the
// dual's sign, so no other row is pinned on the word of a column that relied on it.
func (p *presolver) pinRows(duals []evidence) {
	relied := make([]bool, len(p.cols))
	for i := range int32(len(p.rows)) {
		r := &p.rows[i]
		for _, side := range bothSides {
			if r.isEquation() || !arith.Finite(r.at(side)) ||
				float64(side)*duals[i].at(side) <= 0 || relied[duals[i].from(side)] {
				continue
			}
			p.apply(record.DualBounds)
			p.pinRow(i, side)
			for _, e := range r.entries {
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
func (c *column) dualActivity(duals []evidence, infinite int32) (a activity, ok bool) {
	for _, e := range c.entries {
		a.add(e.value, duals[e.index].interval)
		if min(a.least.infinite, a.greatest.infinite) > infinite {
			return a, false
		}
	}
	return a, true
}

// impliedDuals tightens the duals' bounds by the singleton columns, or by the others.
func (p *presolver) impliedDuals(duals []evidence, singletons bool) []evidence {
	tighter := slices.Clone(duals)
	for j := range p.cols {
		c := &p.cols[j]
		if (len(c.entries) == 1) != singletons || c.isBoxed() || c.quadratic {
			continue
		}
		if a, ok := c.dualActivity(duals, 1); ok {
			signs := c.dualSigns()
			sides := interval{c.cost - signs.upper, c.cost - signs.lower}
			for _, e := range c.entries {
				tighter[e.index].tighten(a.implied(sides, e.value, duals[e.index].interval), int32(j))
			}
		}
	}
	return tighter
}

func (p *presolver) fixIfDominated(j int32, duals []evidence) {
	c := &p.cols[j]
	a, ok := c.dualActivity(duals, 0)
	for _, side := range bothSides {
		worst := a.toward(-side)
		if ok && worst.infinite == 0 && arith.Finite(c.at(side)) && float64(side)*worst.shortOf(c.cost) >= 0 {
			p.apply(record.DualBounds)
			p.fixColumn(j, c.at(side))
			return
		}
	}
}
