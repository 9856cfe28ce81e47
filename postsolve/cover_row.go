package postsolve

import (
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
)

// undoCoverRow moves the column until the row holds. That direction costs
// nothing and harms no other row, and the row's dual stays 0.
func (r *replay) undoCoverRow() {
	a, rest := r.numbers[0], r.dot(r.x)
	lower, upper := r.interval(1)
	activity := rest + a*r.x[r.Col]
	within := arith.Clamp(activity, lower, upper)
	if within == activity {
		return
	}
	r.x[r.Col] = (within - rest) / a
	if r.basis != nil {
		if r.basis.BasicCols[r.Col] { // it has moved away from the row that held it
			r.basis.RowSides[r.covering] = record.Neither
		}
		r.exchange(r.Col, record.Lower.Times(within-activity))
		r.covering = r.Row
	}
}
