package lp

import (
	"fmt"

	"github.com/lpabo/lpabo/internal/model/check"
)

// RayErrors measures a certificate of infeasibility or unboundedness.
type RayErrors struct {
	// Gain is the sum that a Farkas ray makes positive, or the improvement of
	// the objective along an improving ray.
	Gain float64
	// Terms is the sum of the magnitudes that make up Gain. A column's
	// multiplier counts with the magnitudes that it is itself the sum of.
	Terms float64
	// Leak is the largest multiplier that points at an infinite side, or the
	// largest move toward a finite one. Worst is its place.
	Leak  float64
	Worst Place
	// Backward is the largest leak as a share of the terms that it is the sum
	// of: the relative change in A that would make the ray exact.
	Backward float64
}

// Holds reports whether the ray is a proof: its gain is positive beyond
// rounding, and its leak is at most 1e-6 of the gain.
func (e RayErrors) Holds() bool { return check.Holds(e.Gain, e.Terms, e.Leak) }

// CheckInfeasible measures a Farkas ray y, which has an entry for each row.
// With z = −Aᵀy, and both read as when minimising, the gain is the sum of each
// multiplier times the finite side that it points at.
func (m *Model) CheckInfeasible(y []float64) (RayErrors, error) {
	if err := m.Validate(); err != nil {
		return RayErrors{}, err
	}
	return measureRay(y, len(m.RowLower), m.numbers().Farkas)
}

// CheckUnbounded measures an improving ray d, which has an entry for each
// column. An entry of Qd is a leak too. The ray proves the model unbounded only together with a feasible point.
func (m *Model) CheckUnbounded(d []float64) (RayErrors, error) {
	if err := m.Validate(); err != nil {
		return RayErrors{}, err
	}
	return measureRay(d, len(m.Cost), m.numbers().Improving)
}

func measureRay(ray []float64, length int, measure func([]float64) check.Ray) (RayErrors, error) {
	if len(ray) != length {
		return RayErrors{}, fmt.Errorf("the ray has %d entries, but the model needs %d", len(ray), length)
	}
	r := measure(ray)
	return RayErrors{
		Gain: r.Gain, Terms: r.Terms, Leak: r.Leak.Value, Worst: Place(r.Leak.At), Backward: r.Backward,
	}, nil
}
