package presolve

import (
	"fmt"
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// beyondReach reports whether the activity that comes nearest to a row's side, a
// sum of the given size, violates it by too much to be forgiven. The solver's
// check has the last word on what is forgiven here.
func (p *presolver) beyondReach(r *row, side record.Side, nearest, size float64) bool {
	shortfall := -r.excess(side, nearest)
	if !(shortfall > 0) {
		return false
	}
	size += math.Abs(r.at(side)) + r.bulk
	for _, e := range p.entries(r.line) {
		size += math.Abs(e.value) * p.cols[e.index].bulk
	}
	return p.tolerance.Clear(shortfall, size, shortfall)
}

// dropEmptyRow removes a row without entries, whose activity is 0.
func (p *presolver) dropEmptyRow(i int32) {
	for _, side := range bothSides {
		if p.beyondReach(&p.rows[i], side, 0, 0) {
			p.infeasible(fmt.Sprintf("no column is left in it to meet its %s side", side),
				entry{index: i, value: float64(side)})
			return
		}
	}
	p.apply(record.EmptyRow)
	p.dropRow(i)
}

// dropSingletonRow turns a row with one entry into bounds on its column.
func (p *presolver) dropSingletonRow(i int32) {
	r := &p.rows[i]
	e := p.entries(r.line)[0]
	reach := p.cols[e.index].times(e.value)
	for _, side := range bothSides {
		if nearest := reach.at(-side); p.beyondReach(r, side, nearest, math.Abs(nearest)) {
			column := p.original.Describe(lp.Place{Index: int(e.index)})
			p.infeasible(fmt.Sprintf("its %s side contradicts the bounds of %s", side, column),
				entry{index: i, value: float64(side)})
			return
		}
	}
	p.apply(record.SingletonRow)
	p.turnIntoBounds(i)
}

func (p *presolver) turnIntoBounds(i int32) {
	r := &p.rows[i]
	e := p.entries(r.line)[0]
	for _, side := range bothSides {
		bound := r.at(side.Times(e.value)) / e.value
		if arith.Finite(bound) && p.cols[e.index].excess(side, bound) > 0 {
			p.tightenBound(i, e, side, bound)
		}
	}
	p.dropRow(i)
}
