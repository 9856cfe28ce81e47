package postsolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// A replay can carry a basis back too. A row comes back basic and a column nonbasic,
// so the count is right. Where that does not suit the point, the undo exchanges the two.

// exchange makes column j basic in place of the record's row, which is at a side.
func (r *replay) exchange(j int32, side record.Side) {
	r.basis.BasicCols[j], r.basis.RowSides[r.Row], r.z[j] = true, side, 0
}

func (r *replay) isBasic(row int32) bool { return r.basis.RowSides[row] == record.Neither }

func (r *replay) loosen(row bool, k int32) { r.basis.Loose[lp.Place{Row: row, Index: int(k)}] = true }

// loosenPriced takes the basic columns of the record's row, whose dual has changed.
func (r *replay) loosenPriced() {
	for _, j := range r.index {
		if r.basis.BasicCols[j] && r.z[j] != 0 {
			r.loosen(false, j)
		}
	}
}

// settled returns a value, or 0 if it is only the rounding of terms of the given size
// and a basis is carried. There, signs choose states, and zeros show degeneracy.
func (r *replay) settled(v, size float64) float64 {
	if r.basis != nil && accuracy.Cancelled(v, size) {
		return 0
	}
	return v
}

// size returns the magnitude of the terms of [cursor.dot], if a basis is carried.
func (r *replay) size(v []float64) (size float64) {
	if r.basis == nil {
		return 0
	}
	for k, i := range r.index {
		size += math.Abs(r.value[k] * v[i])
	}
	return size
}

// snap puts a basic value at a bound or at 0, if it is off by the rounding of terms of a size.
func (s span) snap(x, size float64) float64 {
	for _, round := range [...]float64{s.lower, s.upper, 0} {
		if accuracy.Cancelled(x-round, size) {
			return round
		}
	}
	return x
}

// span is a column's bounds or a row's sides.
type span struct{ lower, upper float64 }

func (r *replay) span(k int) span { return span{r.numbers[k], r.numbers[k+1]} }

func (s span) at(side record.Side) float64 {
	if side == record.Lower {
		return s.lower
	}
	return s.upper
}

// corner returns the least x within its bounds at which either x or the sum rest + a x is
// at a limit. side is the sum's, or Neither if that may be basic.
func corner(rest, a float64, sum, bounds span) (x float64, side record.Side) {
	leastMiss := math.Inf(1)
	offer := func(candidate, miss float64, at record.Side) {
		if miss < leastMiss || miss == leastMiss && math.Abs(candidate) < math.Abs(x) {
			x, leastMiss, side = candidate, miss, at
		}
	}
	for _, at := range [...]record.Side{record.Lower, record.Upper} {
		// An equation is left nonbasic, since a later undo may give it a dual.
		v := rest + a*bounds.at(at)
		if arith.Finite(v) && sum.lower < sum.upper {
			offer(bounds.at(at), math.Abs((v-arith.Clamp(v, sum.lower, sum.upper))/a), record.Neither)
		}
		if wanted := (sum.at(at) - rest) / a; arith.Finite(wanted) {
			within := arith.Clamp(wanted, bounds.lower, bounds.upper)
			offer(within, math.Abs(wanted-within), at)
		}
	}
	return x, side
}
