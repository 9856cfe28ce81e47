package lp

import (
	"fmt"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// maxLeak is the share of a ray's gain that its worst violation may reach.
const maxLeak = 1e-6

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
func (e RayErrors) Holds() bool {
	return finite(e.Gain) && e.Gain > accuracy.Rounding*e.Terms && e.Leak <= maxLeak*e.Gain
}

// rayCheck gathers the errors of one ray.
type rayCheck struct {
	gain            sum
	terms, backward float64
	leak            worst
}

func (c *rayCheck) addLeak(at Place, v, magnitude float64) {
	c.leak.add(math.Abs(v), at.Row, at.Index)
	c.backward = max(c.backward, math.Abs(v)/magnitude)
}

func (c *rayCheck) errors() RayErrors {
	return RayErrors{Gain: c.gain.value(), Terms: c.terms, Leak: c.leak.value, Worst: c.leak.place, Backward: c.backward}
}

func (m *Model) newRayCheck(got int, perRow bool) (*rayCheck, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	want := len(m.Cost)
	if perRow {
		want = len(m.RowLower)
	}
	if got != want {
		return nil, fmt.Errorf("the ray has %d entries, but the model needs %d", got, want)
	}
	return &rayCheck{leak: worst{place: nowhere}}, nil
}

// CheckInfeasible measures a Farkas ray y, which has an entry for each row.
// With z = −Aᵀy, and both read as when minimising, the gain is the sum of each
// multiplier times the finite side that it points at.
func (m *Model) CheckInfeasible(y []float64) (RayErrors, error) {
	c, err := m.newRayCheck(len(y), true)
	if err != nil {
		return RayErrors{}, err
	}
	add := func(at Place, multiplier, magnitude, lower, upper float64) {
		if multiplier == 0 {
			return
		}
		side := pointedAt(multiplier, lower, upper)
		if !finite(side) {
			c.addLeak(at, multiplier, magnitude)
			return
		}
		c.gain.add(multiplier * side)
		c.terms += magnitude * math.Abs(side)
	}
	for i, v := range y {
		add(Place{true, i}, v, math.Abs(v), m.RowLower[i], m.RowUpper[i])
	}
	for j := range m.Cost {
		aty, magnitude := m.columnProduct(j, y)
		add(Place{false, j}, -aty, magnitude, m.ColLower[j], m.ColUpper[j])
	}
	return c.errors(), nil
}

// CheckUnbounded measures an improving ray d, which has an entry for each
// column. It proves the model unbounded only together with a feasible point.
func (m *Model) CheckUnbounded(d []float64) (RayErrors, error) {
	c, err := m.newRayCheck(len(d), false)
	if err != nil {
		return RayErrors{}, err
	}
	add := func(at Place, move, magnitude, lower, upper float64) {
		if move != 0 && (finite(pointedAt(-move, lower, upper)) || !finite(move)) {
			c.addLeak(at, move, magnitude)
		}
	}
	for j, v := range d {
		c.gain.add(-m.Sense.Sign() * m.Cost[j] * v)
		c.terms += math.Abs(m.Cost[j] * v)
		add(Place{false, j}, v, math.Abs(v), m.ColLower[j], m.ColUpper[j])
	}
	moves, magnitude := m.product(d)
	for i, v := range moves {
		add(Place{true, i}, v, magnitude[i], m.RowLower[i], m.RowUpper[i])
	}
	return c.errors(), nil
}
