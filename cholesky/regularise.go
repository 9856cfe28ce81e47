package cholesky

import (
	"cmp"
	"math"
)

// Each pivot is regularised: raised by a share of the magnitudes that it is the sum of. That
// share follows the rounding that the factorisations show: a negative pivot is
// all rounding, and one far below 0 has spoilt the columns after it.
const (
	leastShare = 3e-16 // about one rounding
	mostShare  = 1e-8  // beyond that, refinement could not make up for it
	// A pivot this many times its regularisation below 0 calls for a larger share next time, or now.
	mildlyNegative, badlyNegative = 1, 100
	mildGrowth, badGrowth, decay  = 4, 10, 0.5
)

// adaptRegularisation reports whether the factorisation has to be repeated.
func (f *Factor) adaptRegularisation() (again bool) {
	worst := 0.0
	for k, p := range f.pivots {
		if p.Found >= 0 {
			continue
		}
		f.upToWrongPivot = cmp.Or(f.upToWrongPivot, k+1)
		times := -p.Found / p.Regularisation
		if math.IsNaN(times) {
			times = math.Inf(1)
		}
		worst = max(worst, times)
	}
	switch {
	case worst >= badlyNegative:
		again, f.pivotShare = f.pivotShare < mostShare, min(mostShare, badGrowth*f.pivotShare)
	case worst > mildlyNegative:
		f.pivotShare = min(mostShare, mildGrowth*f.pivotShare)
	case worst == 0:
		f.pivotShare = max(leastShare, decay*f.pivotShare)
	}
	return again
}
