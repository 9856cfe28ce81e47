// Package ray turns an approximate ray into a proof.
//
// The published test of a ray bounds its leak by its gain, which a feasible
// model passes too if all of its points are large. The solver asks for more: the
// ray must be exact for a matrix that differs from A only by rounding.
package ray

import (
	"math"

	"github.com/lpabo/lpabo/lp"
)

// maxBackward is the relative change in A that a ray may need: what the
// rounding in a long sum, or in a basis of modest condition, leaves.
const maxBackward = 1e-10

// noiseLevels are the shares of the largest entry below which entries are tried as 0.
var noiseLevels = [...]float64{0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4}

// Farkas returns a version of y that proves m infeasible, if it finds one.
func Farkas(m *lp.Model, y []float64) ([]float64, bool) {
	allowed := func(i int, v float64) bool {
		return v > 0 && !math.IsInf(m.RowLower[i], 0) || v < 0 && !math.IsInf(m.RowUpper[i], 0)
	}
	return clean(y, allowed, m.CheckInfeasible)
}

// Improving returns a version of d that is an improving ray of m, if it finds one.
func Improving(m *lp.Model, d []float64) ([]float64, bool) {
	allowed := func(j int, v float64) bool {
		return v > 0 && math.IsInf(m.ColUpper[j], 0) || v < 0 && math.IsInf(m.ColLower[j], 0)
	}
	return clean(d, allowed, m.CheckUnbounded)
}

// clean scales the ray to about 1, by a power of two so that nothing is rounded,
// and removes entries of the wrong sign and more and more of the small ones.
func clean(v []float64, allowed func(int, float64) bool, check func([]float64) (lp.RayErrors, error)) ([]float64, bool) {
	largest := 0.0
	for k, x := range v {
		if allowed(k, x) {
			largest = max(largest, math.Abs(x))
		}
	}
	if largest == 0 || math.IsInf(largest, 0) {
		return nil, false
	}
	_, exponent := math.Frexp(largest)
	ray, kept := make([]float64, len(v)), len(v)+1
	for _, noise := range noiseLevels {
		before := kept
		kept = 0
		for k, x := range v {
			if ray[k] = 0; allowed(k, x) && math.Abs(x) > noise*largest {
				ray[k] = math.Ldexp(x, 1-exponent)
				kept++
			}
		}
		if kept == before {
			continue
		}
		switch e, err := check(ray); {
		case err != nil || !(e.Leak <= e.Gain): // too far off for noise to be the cause
			return nil, false
		case e.Holds() && e.Backward <= maxBackward:
			return ray, true
		}
	}
	return nil, false
}

// BoundMultipliers returns z = −Aᵀy for a Farkas ray y, with 0 where the terms cancel.
func BoundMultipliers(m *lp.Model, y []float64) []float64 {
	const cancelled = 1e-13 // of the terms: the rounding of y and of the sum
	a := m.A.RawMatrix()
	z := make([]float64, len(m.Cost))
	for j := range z {
		sum, magnitude := 0.0, 0.0
		for p := a.Indptr[j]; p < a.Indptr[j+1]; p++ {
			sum -= a.Data[p] * y[a.Ind[p]]
			magnitude += math.Abs(a.Data[p] * y[a.Ind[p]])
		}
		if math.Abs(sum) > cancelled*magnitude {
			z[j] = sum
		}
	}
	return z
}
