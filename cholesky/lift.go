package cholesky

import (
	"math"
)

// Each pivot is lifted by a share of the magnitudes that it is the sum of. That
// share follows the rounding that the factorisations show: a negative pivot is
// all rounding, and one far below its lift has spoilt the columns after it.
const (
	leastLift = 3e-16 // about one rounding
	mostLift  = 1e-8  // beyond that, refinement could not make up for it
	// A pivot this many lifts below 0 calls for a larger lift next time, or now.
	mildlyNegative, badlyNegative = 1, 100
	mildGrowth, badGrowth, decay  = 4, 10, 0.5
)

// adaptLift reports whether the factorisation has to be repeated.
func (f *Factor) adaptLift() (again bool) {
	worst := 0.0
	for _, p := range f.pivots {
		if p.Found >= 0 {
			continue
		}
		lifts := -p.Found / p.Lift
		if math.IsNaN(lifts) {
			lifts = math.Inf(1)
		}
		worst = max(worst, lifts)
	}
	switch {
	case worst >= badlyNegative:
		again, f.lift = f.lift < mostLift, min(mostLift, badGrowth*f.lift)
	case worst > mildlyNegative:
		f.lift = min(mostLift, mildGrowth*f.lift)
	case worst == 0:
		f.lift = max(leastLift, decay*f.lift)
	}
	return again
}
