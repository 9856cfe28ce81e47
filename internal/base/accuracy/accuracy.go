// Package accuracy decides what counts as zero, as a violation and as a proof.
// Presolve, the iteration, the simplex method and the checks all take that from
// here, so that they cannot come to disagree.
//
// Each threshold is a share of the magnitudes that went into a number. So none
// depends on a model's units, apart from [ClearAmount].
package accuracy

import "math"

const (
	// Rounding is the share of its terms that one sum of products may be off by:
	// a few units in the last place.
	Rounding = 1e-15
	// Zero is the share of its terms within which the result of several such sums,
	// or of a refined solve, stands for 0.
	Zero = 1e-14
	// Same is the relative difference within which two coefficients are one number.
	// A ray may be exact only for a matrix that differs from the model's by this much.
	Same = 1e-12
)

// Cancelled reports whether a sum is only the rounding of its terms, whose
// magnitudes add up to size.
func Cancelled(sum, size float64) bool { return math.Abs(sum) <= Zero*size }

// Finest returns the least magnitude among some data's nonzeros, if that is below
// 1. A ray that shows a fault may be no larger than that.
func Finest(data ...[]float64) float64 {
	least := 1.0
	for _, values := range data {
		for _, v := range values {
			if size := math.Abs(v); size < least && size > 0 {
				least = size
			}
		}
	}
	return least
}

// Tolerance is the error that a solve aims at.
type Tolerance float64

// Default is the tolerance unless the user gives another.
const Default = 1e-8

// Acceptable returns the error above which no point is optimal.
func (t Tolerance) Acceptable() float64 {
	const times = 100
	return times * float64(t)
}

// Negligible returns the relative violation that a method may leave alone while
// it works. A loose tolerance does not raise it, or it would hide clear faults.
func (t Tolerance) Negligible() float64 {
	const share = 0.1
	return share * min(float64(t), Default)
}

// A fault is clear if a ray's margin is over ClearShare of its size, or over both
// FaintShare of its size and ClearAmount in the user's units. A smaller one may
// be put down to the rounding of the model's data.
const (
	FaintShare  = 1e-11
	ClearAmount = 1e-5
)

// ClearShare returns 1e-7, or less for a tolerance below the default.
func (t Tolerance) ClearShare() float64 {
	const times = 10
	return times * min(float64(t), Default)
}

// Clear reports whether a ray shows a fault that must not be forgiven. amount is
// its margin in the user's units, with its largest entry at 1.
func (t Tolerance) Clear(margin, size, amount float64) bool {
	return margin > max(t.ClearShare(), Zero)*size || margin > FaintShare*size && amount > ClearAmount
}

// Far is the distance, in natural units, from which a variable does not go to a bound unless the rows
// ask for it. There, it would drown the others in rounding.
const Far = 1e6

// Infinity is the magnitude from which a bound, side or range is infinite.
const Infinity = 1e20

// Bound returns v, or an infinity if v stands for one.
func Bound(v float64) float64 {
	if math.Abs(v) >= Infinity {
		return math.Copysign(math.Inf(1), v)
	}
	return v
}
