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
	first := p.impliedDuals(&space, signs, true)
	second := p.impliedDuals(&space, first, false)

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
		if !witness[j+1] && p.cols[j].len() > 0 && !p.cols[j].quadratic && !p.stopped() {
			p.fixIfDominated(j, second)
		}
	}
	p.pinRows(second)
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
			if r.isEquation() || !arith.Finite(r.at(side)) ||
				float64(side)*duals[i].at(side) <= 0 || relied[duals[i].from(side)] {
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

// impliedDuals tightens the duals' bounds by the singleton columns, or by the others.
func (p *presolver) impliedDuals(space *workspace.Space, duals []evidence, singletons bool) []evidence {
	tighter := workspace.Clone(space, duals)
	for j := range p.cols {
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

func (p *presolver) fixIfDominated(j int32, duals []evidence) {
	c := &p.cols[j]
	a, ok := p.dualActivity(c, duals, 0)
	for _, side := range bothSides {
		worst := a.toward(-side)
		if ok && worst.infinite == 0 && arith.Finite(c.at(side)) && float64(side)*worst.shortOf(c.cost) >= 0 {
			p.apply(record.DualBounds)
			p.fixColumn(j, c.at(side))
			return
		}
	}
}
