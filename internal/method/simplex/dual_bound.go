package simplex

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// For any multipliers y and z = c − Aᵀy, every point with Ax = 0 has cᵀx = zᵀx. So the least zᵀx
// within the bounds is a lower bound, however y was found (Neumaier and Shcherbina). With c = 0,
// a positive bound shows that there is no such point.

// Proof is such a bound. If a column is a distance t from the bound that its price points at,
// the objective is at least Bound + t |Price|.
type Proof struct {
	Bound float64
	Price []float64
}

// price ends all shifts of the costs, computes the reduced costs, and the proof that they give.
func (r *Relaxation) price() {
	s := r.s
	copy(s.cost, s.original.cost)
	y := s.multipliers(s.cost, plain)
	for j := range s.d {
		index, value := s.a.Column(j)
		s.d[j] = s.cost[j] - csc.Dot(index, value, y)
	}
	s.spend(len(s.a.Index) + 5*len(s.x))
	const tolerances = 2 // since these reduced costs round otherwise than the updated ones
	bound := r.leastProduct(s.d, tolerances*s.dualTol.floor, s.costScale)
	r.Bound = (bound.Value-accuracy.Rounding*bound.Size)*s.costScale + s.model.Offset
	for _, j := range s.basis {
		s.d[j] = 0
	}
	r.priced, r.objective = true, floats.Dot(s.cost, s.x)
}

// leastProduct returns the least zᵀx, and sets the prices. A variable whose z is negligible, and
// points at a far bound, counts with its value.
func (r *Relaxation) leastProduct(z []float64, negligible, unit float64) (sum arith.Sum) {
	s := r.s
	r.Price = arith.Resized(r.Price, s.cols)
	bounds := [...][]float64{s.lower, s.upper}
	for j, price := range z {
		at := bounds[math.Float64bits(price)>>63][j]
		if !(math.Abs(at-s.x[j]) <= accuracy.Far) && math.Abs(price) <= negligible {
			sum.Add(price * s.x[j])
			price = 0
		} else {
			sum.Add(price * at)
		}
		if j < s.cols {
			r.Price[j] = price * unit / s.scale[j]
		}
	}
	return sum
}

// thinShare is the margin of a ray, as a share of its terms, that the rounding of data and of cuts can make.
const thinShare = 1e-9

// measureRay takes the loaded row of B⁻¹ for a Farkas ray. It reports whether that is one at all. If the
// bound is then not positive, its margin is too thin to exclude a point.
func (r *Relaxation) measureRay(direction float64) bool {
	s, largest := r.s, 0.0
	z := s.scratch()
	for _, i := range s.inverseRow.Index {
		y := direction * s.inverseRow.Value[i]
		index, value := s.byRow.whole(i)
		csc.AddScaled(z, -y, index, value)
		largest = max(largest, math.Abs(y))
		s.spend(len(index))
	}
	s.spend(3 * len(z))
	margin := r.leastProduct(z, accuracy.FaintShare*largest, 1)
	noise := thinShare * (margin.Size + largest)
	r.Bound = margin.Value - noise
	return margin.Value > -noise
}
