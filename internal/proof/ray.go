package proof

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// Ray is a Farkas ray or an improving ray, with its measures. None of those but
// the leak depends on the model's units.
type Ray struct {
	Entries []float64
	// Farkas tells a ray of the rows from one of the columns.
	Farkas bool
	// Margin is the sum that a Farkas ray makes positive, or the improvement along
	// an improving ray. Size is the sum of the magnitudes that went into that.
	Margin, Size float64
	// Backward is the relative change in A that would make the ray exact.
	Backward float64

	leak float64 // the largest multiplier of an infinite side, or move toward a finite one
}

// Exact reports whether the ray leaks no more than rounding explains. The
// published test bounds the leak by the margin instead, which a feasible model
// passes too if all of its points are large.
func (r *Ray) Exact() bool { return r.Backward <= accuracy.Same }

// Sound reports whether the ray is exact, and its margin is beyond what the
// rounding of the data and of the ray itself could make.
func (r *Ray) Sound() bool {
	const room = 10
	return r.Exact() && finite(r.Margin) && r.Margin > max(accuracy.Zero, room*r.Backward)*r.Size
}

func (r *Ray) addLeak(v Sum) {
	r.leak, r.Backward = max(r.leak, math.Abs(v.Value)), max(r.Backward, math.Abs(v.Value)/v.Size)
}

// MeasureFarkas measures y as a Farkas ray, with z = −Aᵀy. A z that cancels or
// leaks adds nothing to the margin, and takes from it what it would at least be
// multiplied by.
func MeasureFarkas(m *lp.Model, y []float64) *Ray {
	r := &Ray{Entries: y, Farkas: true}
	var margin longSum
	add := func(multiplier Sum, lower, upper float64) {
		if multiplier.Value == 0 {
			return
		}
		side := pointedAt(multiplier.Value, lower, upper)
		if finite(side) && !accuracy.Cancelled(multiplier.Value, multiplier.Size) {
			margin.add(multiplier.Value * side)
			r.Size += multiplier.Size * math.Abs(side)
			return
		}
		margin.add(-math.Abs(multiplier.Value * nearest(0, lower, upper)))
		r.addLeak(multiplier)
	}
	for i, v := range y {
		add(Sum{v, math.Abs(v)}, m.RowLower[i], m.RowUpper[i])
	}
	for j := range m.Cost {
		add(Price(m, j, 0, y), m.ColLower[j], m.ColUpper[j])
	}
	r.Margin = margin.value()
	return r
}

// MeasureImproving measures d as an improving ray.
func MeasureImproving(m *lp.Model, d []float64) *Ray {
	r := &Ray{Entries: d}
	add := func(move Sum, lower, upper float64) {
		if move.Value != 0 && (finite(pointedAt(-move.Value, lower, upper)) || !finite(move.Value)) {
			r.addLeak(move)
		}
	}
	var margin longSum
	for j, v := range d {
		margin.add(-m.Sense.Sign() * m.Cost[j] * v)
		add(Sum{v, math.Abs(v)}, m.ColLower[j], m.ColUpper[j])
	}
	for i, move := range Activities(m, d) {
		add(move, m.RowLower[i], m.RowUpper[i])
	}
	r.Margin, r.Size = margin.value(), margin.size
	return r
}

// BoundMultipliers returns z = −Aᵀy for a Farkas ray y, with 0 where the terms cancel.
func BoundMultipliers(m *lp.Model, y []float64) []float64 {
	z := make([]float64, len(m.Cost))
	for j := range z {
		if price := Price(m, j, 0, y); !accuracy.Cancelled(price.Value, price.Size) {
			z[j] = price.Value
		}
	}
	return z
}
