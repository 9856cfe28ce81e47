package presolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
)

// removeSingletonColumn removes a column with one entry, in two cases. Without
// a cost it is a slack, which only widens its row. If it is free, or its row
// implies its bounds, the row can go too, since z = 0 fixes the dual at c/a.
func (p *presolver) removeSingletonColumn(j int32) {
	c := &p.cols[j]
	e := p.entries(c.line)[0]
	r := &p.rows[e.index]
	if r.len() == 1 || !p.uses(record.SingletonColumn) { // a singleton row's turn is still to come
		return
	}
	if !p.isImpliedFree(j) || !p.stablePivot(e.index, e.value, singletonPivot) {
		// Each slack stores its row, so a long row must not lose many this way.
		if c.cost == 0 && (r.len() <= long || r.isEquation()) {
			p.apply(record.SingletonColumn)
			p.removeSlack(j)
		}
		return
	}
	side := record.Lower.Times(c.cost / e.value)
	if c.cost != 0 && !arith.Finite(r.at(side)) {
		return // the cost's sign has the column run away, which that rule reports
	}
	p.apply(record.SingletonColumn)
	if c.cost != 0 && !r.isEquation() {
		p.relaxBound(j, record.Lower)
		p.relaxBound(j, record.Upper)
		p.pinRow(e.index, side)
	}
	p.substitute(j, e, true)
}

// A pivot must be this share of the largest entry of its row, or errors in the
// other columns grow too much in the one that is computed from them. A singleton
// may be smaller, since no other row is changed by it.
const (
	singletonPivot = 1e-4
	pivotShare     = 1e-2
)

func (p *presolver) stablePivot(i int32, pivot, share float64) bool {
	r := &p.rows[i]
	if r.changes > 0 && !p.measure(i) {
		return false
	}
	if r.largest == 0 {
		for _, e := range p.entries(r.line) {
			r.largest = max(r.largest, math.Abs(e.value))
		}
	}
	return math.Abs(pivot) >= share*r.largest
}
