package postsolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// undoMergeColumns splits x = x₁ + s x₂ within both columns' bounds. Each merged
// bound was a sum of one bound of each, so z and s z point at those.
func (r *replay) undoMergeColumns() {
	s, merged := r.numbers[0], r.x[r.Col]
	lower, upper := r.interval(1)
	otherLower, otherUpper := r.interval(3)
	other := arith.Clamp(0, otherLower, otherUpper)
	own := merged - s*other
	if within := arith.Clamp(own, lower, upper); within != own {
		own, other = within, arith.Clamp((merged-within)/s, otherLower, otherUpper)
	}
	r.x[r.Col], r.x[r.Other] = own, other
	r.z[r.Other] = s * r.z[r.Col]
	if r.basis != nil {
		r.splitAtCorner(merged)
	}
}

// splitAtCorner leaves one of the two columns basic if the merged one was, and else none.
func (r *replay) splitAtCorner(merged float64) {
	s, own, other := r.numbers[0], r.span(1), r.span(3)
	if r.basis.Loose[lp.Place{Index: int(r.Col)}] {
		r.loosen(false, r.Other)
		return
	}
	if r.basis.BasicCols[r.Col] {
		x, side := corner(merged, -s, own, other)
		r.x[r.Col] = own.snap(arith.Clamp(merged-s*x, own.lower, own.upper), math.Abs(merged))
		r.x[r.Other] = other.snap(x, math.Abs(merged/s))
		if side != record.Neither {
			r.x[r.Col], r.basis.BasicCols[r.Col], r.basis.BasicCols[r.Other] = own.at(side), false, true
		}
		return
	}
	for _, side := range [...]record.Side{record.Lower, record.Upper} {
		a, b := own.at(side), other.at(side.Times(s))
		if miss := a + s*b - merged; arith.Finite(miss) && accuracy.Cancelled(miss, math.Abs(a)+math.Abs(s*b)) {
			r.x[r.Col], r.x[r.Other] = a, b
			return
		}
	}
	r.loosen(false, r.Col)
	r.loosen(false, r.Other)
}
