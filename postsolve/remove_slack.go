package postsolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// undoRemoveSlack moves the column from 0 just far enough to satisfy the row,
// within its bounds. Each side of the widened row was a side of the row plus a
// bound of the column, so z = −a y points at that bound.
func (r *replay) undoRemoveSlack() {
	a, rest := r.numbers[0], r.dot(r.x)
	rowLower, rowUpper := r.interval(1)
	lower, upper := r.interval(3)
	activity := arith.Clamp(rest+a*arith.Clamp(0, lower, upper), rowLower, rowUpper)
	r.x[r.Col] = arith.Clamp((activity-rest)/a, lower, upper)
	r.z[r.Col] = -a * r.y[r.Row]
	switch {
	case r.basis == nil:
	case r.basis.Loose[lp.Place{Row: true, Index: int(r.Row)}]:
		r.loosen(false, r.Col)
	case !r.isBasic(r.Row):
		r.x[r.Col] = r.span(3).at(-r.basis.RowSides[r.Row].Times(a))
	default:
		x, side := corner(rest, a, r.span(1), r.span(3))
		r.x[r.Col] = r.span(3).snap(x, r.size(r.x)/math.Abs(a))
		if side != record.Neither {
			r.exchange(r.Col, side)
		}
	}
}
