package proof

import (
	"math"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/check"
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

	curved bool    // Qd is more than rounding
	leak   float64 // the largest multiplier of an infinite side, or move toward a finite one
}

// Exact reports whether the ray leaks no more than rounding explains. The
// published test bounds the leak by the margin instead, which a feasible model
// passes too if all of its points are large.
func (r *Ray) Exact() bool { return r.Backward <= accuracy.Same && !r.curved }

// Sound reports whether the ray is exact, and its margin is beyond what the
// rounding of the data and of the ray itself could make.
func (r *Ray) Sound() bool {
	const room = 10
	return r.Exact() && arith.Finite(r.Margin) && r.Margin > max(accuracy.Zero, room*r.Backward)*r.Size
}

func (r *Ray) addLeak(v arith.Sum) {
	r.leak, r.Backward = max(r.leak, math.Abs(v.Value)), max(r.Backward, math.Abs(v.Value)/v.Size)
}

// MeasureFarkas measures y as a Farkas ray, with z = −Aᵀy. A z that cancels or
// leaks adds nothing to the margin, and takes from it what it would at least be
// multiplied by.
func MeasureFarkas(m *lp.Model, y []float64) *Ray {
	r := &Ray{Entries: y, Farkas: true}
	var margin arith.LongSum
	add := func(multiplier arith.Sum, lower, upper float64) {
		if multiplier.Value == 0 {
			return
		}
		side := check.PointedAt(multiplier.Value, lower, upper)
		if arith.Finite(side) && !accuracy.Cancelled(multiplier.Value, multiplier.Size) {
			margin.Add(multiplier.Value * side)
			r.Size += multiplier.Size * math.Abs(side)
			return
		}
		margin.Add(-math.Abs(multiplier.Value * arith.Clamp(0, lower, upper)))
		r.addLeak(multiplier)
	}
	for i, v := range y {
		add(arith.Term(v), m.RowLower[i], m.RowUpper[i])
	}
	for j := range m.Cost {
		add(Price(m, j, 0, y), m.ColLower[j], m.ColUpper[j])
	}
	r.Margin = margin.Value()
	return r
}

// MeasureImproving measures d as an improving ray. An entry of Qd is a leak too.
func MeasureImproving(m *lp.Model, d []float64) *Ray {
	r := &Ray{Entries: d}
	add := func(move arith.Sum, lower, upper float64) {
		if move.Value != 0 && (arith.Finite(check.PointedAt(-move.Value, lower, upper)) || !arith.Finite(move.Value)) {
			r.addLeak(move)
		}
	}
	var margin arith.LongSum
	for j, v := range d {
		margin.Add(-m.Sense.Sign() * m.Cost[j] * v)
		add(arith.Term(v), m.ColLower[j], m.ColUpper[j])
	}
	for i, move := range csc.Times(m.A, d) {
		add(move, m.RowLower[i], m.RowUpper[i])
	}
	if m.Q != nil {
		r.measureCurvature(m.Q)
	}
	r.Margin, r.Size = margin.Value(), margin.Size
	return r
}

// measureCurvature tests Qd = 0. Any curvature at all bounds the objective, so dᵀQd must be no more than the
// rounding of Q's own entries. The errors of d enter that only squared.
func (r *Ray) measureCurvature(q *sparse.CSC) {
	const roundings = 4 // in an entry that is the product of a few numbers
	curvature, rounding := 0.0, 0.0
	for j, move := range r.Entries {
		var slope arith.LongSum
		rows, values := csc.Entries(q, j)
		for p, i := range rows {
			slope.AddProduct(values[p], r.Entries[i])
			rounding += roundings * arith.Datum(values[p]).Error * math.Abs(move*r.Entries[i])
		}
		if slope.Value() != 0 {
			r.addLeak(arith.Sum{Value: slope.Value(), Size: slope.Size})
			r.curved = r.curved || !accuracy.Cancelled(slope.Value(), slope.Size)
		}
		curvature += move * slope.Value()
		rounding += accuracy.Same * accuracy.Same * math.Abs(move) * slope.Size
	}
	r.curved = r.curved || math.Abs(curvature) > rounding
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
