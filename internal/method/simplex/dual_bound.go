package simplex

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// For any multipliers y and z = c − Aᵀy, every point with Ax = 0 has cᵀx = zᵀx. So the least zᵀx
// within the bounds is a lower bound, however y was found (Neumaier and Shcherbina). With c = 0,
// a positive bound shows that there is no such point.

// Each z is a rounded sum, so the bound is lowered by its error times the variable's magnitude. That cannot be done
// for a variable without a near bound, whose z is 0 in theory and rounding in practice. Such a z counts as 0 if it is
// within the rounding of its own terms, or as small as the basis's own residuals. But a basis that is nearly singular
// has huge terms and residuals, so such a z must also be small beside the costs. Any other z counts in full.

// Proof is such a bound. If a column is a distance t from the bound that its price points at,
// the objective is at least Bound + t |Price|.
type Proof struct {
	Bound float64
	Price []float64
}

// PriceError is the share of a price by which it may be off. The bound makes up for any price that is less exact.
const PriceError = 1e-6

// nearBound is the distance up to which a bound is charged with the error of a z that is only rounding.
const nearBound = 1e3

// mostNoise is the largest z that may count as 0, for a variable with a far bound and for one with none.
type mostNoise struct{ far, none float64 }

// boundNoise is in units of a typical cost. Without a bound, it is what any simplex method neglects.
var boundNoise = mostNoise{1e-11, 1e-7}

// RowLeeway tells how far the points that must not be excluded may violate the rows.
type RowLeeway struct {
	// Doubt has the violation of each row that a bound allows for.
	Doubt []float64
	// At returns the violation that a ray allows for, among terms of some size. A cut has none of its own.
	At func(row int32, size float64) (leeway float64, isCut bool)
}

// price ends all shifts of the costs, computes the reduced costs, and the proof that they give.
func (r *Relaxation) price() {
	s := r.s
	copy(s.cost, s.original.cost)
	y := s.multipliers(s.cost, plain)
	r.sizes = arith.Resized(r.sizes, len(s.d))
	for j, cost := range s.cost {
		index, value := s.a.Column(j)
		product := csc.SizedDot(index, value, y)
		s.d[j], r.sizes[j] = cost-product.Value, math.Abs(cost)+product.Size
	}
	s.spend(len(s.a.Index) + 5*len(s.x))
	bound := r.leastProduct(s.d, vector.Largest(y), s.costScale, boundNoise)
	for i, doubt := range r.Leeway.Doubt {
		bound -= math.Abs(y[i]) * doubt / s.scale[s.cols+i]
	}
	r.Bound = -arith.Ball{Value: -bound * s.costScale}.Minus(arith.Ball{Value: s.model.Offset}).Upper()
	for _, j := range s.basis {
		s.d[j] = 0
	}
	r.priced, r.objective = true, floats.Dot(s.cost, s.x)
}

// noiseOf returns the magnitude up to which an entry of z may be the error of the multipliers.
func (r *Relaxation) noiseOf(z []float64, largestMultiplier float64) (noise float64) {
	const spread = 10 // of the errors, beyond those that the basic variables show
	for _, j := range r.s.basis {
		if size := math.Abs(z[j]); size > noise && size <= accuracy.Default*largestMultiplier {
			noise = size
		}
	}
	return spread * noise
}

// leastProduct returns the least zᵀx less its error, where r.sizes has the terms of each z. It sets the prices,
// and r.wrongSigns.
func (r *Relaxation) leastProduct(z []float64, largestMultiplier, unit float64, most mostNoise) float64 {
	s, noise := r.s, r.noiseOf(z, largestMultiplier)
	r.Price, r.wrongSigns = arith.Resized(r.Price, s.cols), wrongSigns{least: math.Inf(1)}
	bounds := [...][]float64{s.lower, s.upper}
	var sum, doubt, terms float64
	for j, price := range z {
		size := r.sizes[j]
		if size == 0 {
			if j < s.cols {
				r.Price[j] = 0
			}
			continue
		}
		x, at, magnitude := s.x[j], bounds[math.Float64bits(price)>>63][j], math.Abs(price)
		distance, isNoise := math.Abs(at-x), magnitude <= noise+accuracy.Zero*size
		if math.IsInf(at, 0) {
			isNoise = (isNoise || magnitude <= accuracy.Rounding*largestMultiplier) && magnitude <= most.none
		}
		switch {
		case isNoise && !(distance <= nearBound) && (magnitude <= most.far || math.IsInf(at, 0)):
			doubt += magnitude * math.Abs(x)
			sum, at, price = sum+price*x, x, 0
		case !isNoise && distance > 0 && s.position[j] == nonbasic:
			r.wrongSigns = wrongSigns{r.wrongSigns.loss + magnitude*distance, min(r.wrongSigns.least, magnitude)}
			fallthrough
		default:
			sum += price * at
		}
		terms += size * math.Abs(at)
		if j < s.cols {
			if r.Price[j] = price * unit / s.scale[j]; magnitude*PriceError < accuracy.Rounding*size &&
				(r.reach[j]*s.scale[j] <= nearBound || accuracy.Rounding*size > most.far) {
				terms += size * r.reach[j]
			}
		}
	}
	return sum - doubt - accuracy.Rounding*terms
}

// wrongSigns is what the reduced costs that point away from their variables' bounds take from a bound, and the least
// of those reduced costs.
type wrongSigns struct{ loss, least float64 }

// measureRay takes some rows' multipliers, times a direction, for a Farkas ray. It reports whether that is one at
// all. If the bound is then not positive, its margin is too thin to exclude a point.
func (r *Relaxation) measureRay(rows []int32, multipliers []float64, direction float64) bool {
	// Cuts are not exact, and may be passed by this share of their terms and of their unit.
	const cutShare = 1e-9
	s, largest, leeway := r.s, 0.0, 0.0
	z := s.scratch()
	r.sizes = arith.Zeroed(r.sizes, len(z))
	for _, i := range rows {
		y, terms := direction*multipliers[i], 0.0
		index, value := s.byRow.whole(i)
		for k, j := range index {
			z[j] -= y * value[k]
			r.sizes[j] += math.Abs(y * value[k])
			terms += math.Abs(value[k] * s.x[j])
		}
		unit, own, isCut := s.scale[s.cols+int(i)], 0.0, true
		if r.Leeway.At != nil {
			own, isCut = r.Leeway.At(i, terms*unit)
		}
		if isCut {
			own = unit * cutShare * (1 + terms)
		}
		leeway += math.Abs(y) * own / unit
		largest = max(largest, math.Abs(y))
		s.spend(len(index))
	}
	s.spend(3 * len(z))
	// A ray need not be tight, so it can afford to count nearly every z whose variable has a bound.
	margin := r.leastProduct(z, largest, 1, mostNoise{accuracy.Rounding * largest, math.Inf(1)})
	r.Bound = margin - leeway
	return margin > -leeway-nodeTolerance*largest
}

// provesInfeasible measures a ray of the whole method, which is in the model's units.
func (r *Relaxation) provesInfeasible(ray []float64) bool {
	var rows []int32
	scaled := make([]float64, len(ray))
	for i, y := range ray {
		if y != 0 {
			rows, scaled[i] = append(rows, int32(i)), y*r.s.scale[r.s.cols+i]
		}
	}
	return r.measureRay(rows, scaled, 1) && r.Bound > 0
}
