package proof

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// noiseLevels are the shares of the largest entry below which entries are tried as 0.
var noiseLevels = [...]float64{accuracy.Zero, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4}

// Farkas returns a version of y that is a sound Farkas ray of m, or nil.
func Farkas(m *lp.Model, y []float64) *Ray {
	if len(y) != len(m.RowLower) {
		return nil
	}
	allowed := func(i int, v float64) bool { return arith.Finite(check.PointedAt(v, m.RowLower[i], m.RowUpper[i])) }
	return clean(y, allowed, func(y []float64) *Ray { return MeasureFarkas(m, y) })
}

// Improving returns a version of d that is a sound improving ray of m, or nil.
func Improving(m *lp.Model, d []float64) *Ray {
	if len(d) != len(m.Cost) {
		return nil
	}
	allowed := func(j int, v float64) bool { return !arith.Finite(check.PointedAt(-v, m.ColLower[j], m.ColUpper[j])) }
	return clean(d, allowed, func(d []float64) *Ray { return MeasureImproving(m, d) })
}

// clean scales a ray to about 1, by a power of two so that nothing is rounded,
// and removes entries of the wrong sign and more and more of the small ones.
//
// Entries that are mere rounding beside the largest stay only if the ray is not
// exact without them. Otherwise all that they do is to carry some other sum's
// rounding error to a large side, which proves nothing.
func clean(v []float64, allowed func(int, float64) bool, measure func([]float64) *Ray) *Ray {
	largest := 0.0
	for k, x := range v {
		if allowed(k, x) {
			largest = max(largest, math.Abs(x))
		}
	}
	if largest == 0 || !arith.Finite(largest) {
		return nil
	}
	_, exponent := math.Frexp(largest)
	entries, kept := make([]float64, len(v)), 0
	keepAbove := func(noise float64) (changed bool) {
		before := kept
		kept = 0
		for k, x := range v {
			entries[k] = 0
			if math.Abs(x) > noise*largest && allowed(k, x) {
				entries[k] = math.Ldexp(x, 1-exponent)
				kept++
			}
		}
		return kept != before
	}
	for level, noise := range noiseLevels {
		if !keepAbove(noise) {
			continue
		}
		r := measure(entries)
		if level == 0 && !r.Exact() && keepAbove(0) {
			r = measure(entries)
		}
		if r.Sound() {
			return r
		}
		if !(r.leak <= max(r.Margin, accuracy.Same)) {
			return nil // too far off for noise to be the cause
		}
	}
	return nil
}

// smallMultiplier is the share of a ray's largest entry, or of its own terms, below which a
// multiplier is likely to be what an interior point leaves of a 0.
const smallMultiplier = 1e-4

// HasNoise reports whether a Farkas ray has such a multiplier for a row or a bound.
// Its largest entry is about 1.
func HasNoise(m *lp.Model, r *Ray) bool {
	if slices.ContainsFunc(r.Entries, func(y float64) bool { return y != 0 && math.Abs(y) < smallMultiplier }) {
		return true
	}
	for j := range m.Cost {
		z := Price(m, j, 0, r.Entries)
		if !accuracy.Cancelled(z.Value, z.Size) && math.Abs(z.Value) < smallMultiplier*z.Size {
			return true
		}
	}
	return false
}

// WithoutNoise returns a Farkas ray without its small entries, or nil unless that
// is sound and free of noise.
func WithoutNoise(m *lp.Model, r *Ray) *Ray {
	if swept := MeasureFarkas(m, withoutNoise(r.Entries, smallMultiplier)); swept.Sound() && !HasNoise(m, swept) {
		return swept
	}
	return nil
}
