package postsolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// undoTightenBound hands back the multiplier of a bound that no longer exists.
// That bound was the row plus its other columns' bounds, so its multiplier goes
// to those in the same proportions. The dual objective cannot fall, and each
// new multiplier points at a finite side.
func (r *replay) undoTightenBound() {
	z := r.z[r.Col]
	if z*float64(r.Side) > 0 {
		r.raiseDual(z / r.numbers[0])
		r.z[r.Col] = 0
	}
	if r.basis != nil && z*float64(r.Side) >= 0 {
		r.leaveBound(z)
	}
}

// leaveBound makes a column basic that rests on the bound, in place of the row. Only a
// row with other columns can be nonbasic already, or have basic columns that get a price.
func (r *replay) leaveBound(z float64) {
	bound := r.numbers[1]
	rests := !r.basis.BasicCols[r.Col] && math.Abs(r.x[r.Col]-bound) <= accuracy.Same*math.Abs(bound)
	switch {
	case rests && r.isBasic(r.Row):
		r.exchange(r.Col, r.Side.Times(r.numbers[0]))
	case rests:
		r.loosen(false, r.Col)
	case z != 0 && r.isBasic(r.Row):
		r.loosen(true, r.Row)
	}
	r.loosenPriced()
}
