package presolve

import (
	"fmt"

	"github.com/lpabo/lpabo/internal/record"
	"github.com/lpabo/lpabo/lp"
)

// beyondReach reports whether the value that comes nearest to a row's side
// still violates it clearly.
func (r *row) beyondReach(side record.Side, nearest float64) bool {
	return r.excess(side, nearest) < -margin(violated, r.at(side))
}

// dropEmptyRow removes a row without entries, whose activity is 0.
func (p *presolver) dropEmptyRow(i int32) {
	for _, side := range bothSides {
		if p.rows[i].beyondReach(side, 0) {
			p.infeasible(fmt.Sprintf("no column is left in it to meet its %s side", side), entry{index: i, value: float64(side)})
			return
		}
	}
	p.apply(record.EmptyRow)
	p.dropRow(i)
}

// dropSingletonRow turns a row with one entry into bounds on its column.
func (p *presolver) dropSingletonRow(i int32) {
	r := &p.rows[i]
	e := r.entries[0]
	reach := p.cols[e.index].times(e.value)
	for _, side := range bothSides {
		if r.beyondReach(side, reach.at(-side)) {
			column := p.original.Describe(lp.Place{Index: int(e.index)})
			p.infeasible(fmt.Sprintf("its %s side contradicts the bounds of %s", side, column), entry{index: i, value: float64(side)})
			return
		}
	}
	p.apply(record.SingletonRow)
	p.turnIntoBounds(i)
}

func (p *presolver) turnIntoBounds(i int32) {
	r := &p.rows[i]
	e := r.entries[0]
	for _, side := range bothSides {
		bound := r.at(side.Times(e.value)) / e.value
		if finite(bound) && p.cols[e.index].excess(side, bound) > 0 {
			p.tightenBound(i, e, side, bound)
		}
	}
	p.dropRow(i)
}
