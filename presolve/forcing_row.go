package presolve

import (
	"fmt"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
)

// useActivity compares a row's least and greatest activity with its sides, and
// reports whether that settled the row.
func (p *presolver) useActivity(i int32) bool {
	r := &p.rows[i]
	for _, side := range bothSides {
		best := r.activity.toward(-side)
		if best.infinite > 0 || !arith.Finite(r.at(side)) {
			continue
		}
		if p.beyondReach(r, side, best.sum(), best.size()) {
			p.infeasible(fmt.Sprintf("its columns' bounds leave it short of its %s side", side),
				entry{index: i, value: float64(side)})
			return true
		}
		if r.forcedBy(best, side) && p.uses(record.ForcingRow) {
			p.apply(record.ForcingRow)
			p.forceRow(i, side)
			return true
		}
	}
	return p.uses(record.RedundantRow) && p.dropImpliedSides(i, &r.activity, record.RedundantRow)
}

// forcedBy reports whether an activity at its best leaves no room at a finite side.
func (r *row) forcedBy(best *extreme, side record.Side) bool {
	return float64(side)*best.shortOf(r.at(side)) >= 0
}

// isImplied reports whether no activity within a can violate a side.
func (r *row) isImplied(side record.Side, a *activity) bool {
	worst := a.toward(side)
	return !arith.Finite(r.at(side)) || worst.infinite == 0 && float64(side)*worst.shortOf(r.at(side)) <= 0
}

// dropImpliedSides removes the sides of a row that no activity within a can
// violate, and reports whether the row is gone. An equation keeps both or none.
func (p *presolver) dropImpliedSides(i int32, a *activity, rule record.Rule) bool {
	r := &p.rows[i]
	if r.isImplied(record.Lower, a) && r.isImplied(record.Upper, a) {
		p.apply(rule)
		p.dropRow(i)
		return true
	}
	for _, side := range bothSides {
		if arith.Finite(r.at(side)) && !r.isEquation() && r.isImplied(side, a) {
			p.apply(rule)
			p.relaxSide(i, side)
		}
	}
	return false
}
