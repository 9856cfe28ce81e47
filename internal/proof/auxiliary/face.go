package auxiliary

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// The optimal values of a model are one face, and its optimal multipliers another. With random
// data, the problem of a face most likely has one optimum, which is a vertex of it.

// settled is the natural size from which a multiplier, or a distance from a bound, is no mere residual.
const settled = 1e-9

// Face is the problem of a face at a complementary point.
type Face struct {
	*lp.Model
	// Point returns that point, moved to an optimum of this problem, which it changes.
	Point func(optimum lp.Point) lp.Point
}

// PrimalFace holds at its bound whatever has a multiplier. Its costs are random, and lead to a bound, so
// that there is an optimum.
func PrimalFace(m *lp.Model, p lp.Point) Face {
	hold := func(multipliers, lower, upper []float64) (newLower, newUpper []float64) {
		lower, upper = slices.Clone(lower), slices.Clone(upper)
		for k, v := range multipliers {
			bound := check.PointedAt(m.Sense.Sign()*v, lower[k], upper[k])
			if math.Abs(v) > settled && arith.Finite(bound) {
				lower[k], upper[k] = bound, bound
			}
		}
		return lower, upper
	}
	face := &lp.Model{A: m.A, Cost: make([]float64, len(m.Cost))}
	face.ColLower, face.ColUpper = hold(p.ReducedCost, m.ColLower, m.ColUpper)
	face.RowLower, face.RowUpper = hold(p.Dual, m.RowLower, m.RowUpper)
	random := rand.New(rand.NewPCG(0, 0))
	for j := range face.Cost {
		if arith.Finite(m.ColLower[j]) {
			face.Cost[j] = random.Float64()
		} else if arith.Finite(m.ColUpper[j]) {
			face.Cost[j] = -random.Float64()
		}
	}
	return Face{face, func(optimum lp.Point) lp.Point {
		p.Value = optimum.Value
		return p
	}}
}

// DualFace is about a move from the point. It keeps only the bounds at which that rests, and sets
// each of them back by a random distance. Its costs are those for which the multipliers are exact.
func DualFace(m *lp.Model, p lp.Point) Face {
	random := rand.New(rand.NewPCG(0, 0))
	relax := func(x, multiplier, lower, upper float64) (float64, float64) {
		near, pull := settled*(1+math.Abs(x)), m.Sense.Sign()*multiplier
		switch {
		case lower == upper:
			return 0, 0
		case pull > 0, pull == 0 && x-lower <= near:
			return -random.Float64(), math.Inf(1)
		case pull < 0, upper-x <= near:
			return math.Inf(-1), random.Float64()
		}
		return math.Inf(-1), math.Inf(1)
	}
	face := &lp.Model{
		A: m.A, Sense: m.Sense, Cost: slices.Clone(p.ReducedCost),
		ColLower: make([]float64, len(p.Value)), ColUpper: make([]float64, len(p.Value)),
		RowLower: make([]float64, len(p.Dual)), RowUpper: make([]float64, len(p.Dual)),
	}
	for i, activity := range csc.Times(m.A, p.Value) {
		face.RowLower[i], face.RowUpper[i] = relax(activity.Value, p.Dual[i], m.RowLower[i], m.RowUpper[i])
	}
	for j, x := range p.Value {
		face.ColLower[j], face.ColUpper[j] = relax(x, p.ReducedCost[j], m.ColLower[j], m.ColUpper[j])
		face.Cost[j] += csc.ColumnDot(m.A, j, p.Dual).Value
	}
	return Face{face, func(optimum lp.Point) lp.Point {
		optimum = complementary(face, optimum)
		optimum.Value = p.Value
		return optimum
	}}
}

// complementary takes an interior optimum. Where a variable is further from its bounds than its
// multiplier is from 0, it clears the multiplier.
func complementary(m *lp.Model, p lp.Point) lp.Point {
	clearIfInside := func(multiplier *float64, x, lower, upper float64) {
		if lower < upper && min(x-lower, upper-x) > math.Abs(*multiplier) {
			*multiplier = 0
		}
	}
	for j, x := range p.Value {
		clearIfInside(&p.ReducedCost[j], x, m.ColLower[j], m.ColUpper[j])
	}
	for i, activity := range csc.Times(m.A, p.Value) {
		clearIfInside(&p.Dual[i], activity.Value, m.RowLower[i], m.RowUpper[i])
	}
	return p
}
