package presolve

import (
	"fmt"
	"math"

	"github.com/lpabo/lpabo/internal/record"
)

// useActivity compares a row's least and greatest activity with its sides, and
// reports whether that settled the row.
func (p *presolver) useActivity(i int32) bool {
	r := &p.rows[i]
	for _, side := range bothSides {
		best := r.activity.toward(-side)
		if best.infinite > 0 || !finite(r.at(side)) {
			continue
		}
		if r.beyondReach(side, best.sum) {
			why := fmt.Sprintf("its columns' bounds leave it %.6g short of its %s side", -r.excess(side, best.sum), side)
			p.infeasible(why, entry{index: i, value: float64(side)})
			return true
		}
		if p.forces(r, r.excess(side, best.sum), r.at(side)) {
			p.apply(record.ForcingRow)
			p.forceRow(i, side)
			return true
		}
	}
	return p.dropImpliedSides(i, &r.activity, record.RedundantRow)
}

// forces reports whether the room that a row has left at a side is nothing, even
// for the column with the smallest coefficient.
func (p *presolver) forces(r *row, room, side float64) bool {
	if room > margin(tight, side) {
		return false
	}
	for _, e := range r.entries {
		if room > tight*math.Abs(e.value)+cancelled*math.Abs(side) {
			return false
		}
	}
	return true
}

// dropImpliedSides removes the sides of a row that no activity within a can
// violate, and reports whether the row is gone. An equation keeps both or none.
func (p *presolver) dropImpliedSides(i int32, a *activity, rule record.Rule) bool {
	r := &p.rows[i]
	implied := func(side record.Side) bool {
		worst := a.toward(side)
		return !finite(r.at(side)) || worst.infinite == 0 && r.excess(side, worst.sum) >= -margin(parallel, r.at(side))
	}
	if implied(record.Lower) && implied(record.Upper) {
		p.apply(rule)
		p.dropRow(i)
		return true
	}
	for _, side := range bothSides {
		if finite(r.at(side)) && !r.isEquation() && implied(side) {
			p.apply(rule)
			p.relaxSide(i, side)
		}
	}
	return false
}
