package proof

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// The tests here have no floor under their denominators. So they hold in any units
// at all, however little a model's data say about its natural scale.

// Strict returns the largest residual of a point, as a share of its own terms.
func (j *Judge) Strict(p *Point) float64 { return max(j.StrictRows(p), p.strictColumns) }

// StrictRows is [Judge.Strict] for the rows alone.
func (j *Judge) StrictRows(p *Point) (share float64) {
	m := j.Model
	for i, activity := range p.Activities {
		side := arith.Clamp(activity.Value, m.RowLower[i], m.RowUpper[i])
		share = max(share, shareOf(activity.Value-side, activity.Size))
	}
	return share
}

// MayHide reports whether a clear fault could hide in a point's rows, and in its columns, in some units. It
// cannot where each violation is only rounding, and that of the largest terms is small beside the finest data.
func (j *Judge) MayHide(p *Point) (inRows, inColumns bool) {
	m, most := j.Model, caution*j.Tolerance.ClearShare()/accuracy.Rounding
	inRows = j.StrictRows(p) > accuracy.FaintShare ||
		slices.ContainsFunc(p.Activities, func(a arith.Sum) bool { return a.Size > most*j.finestSide })
	for k := 0; k < len(m.Cost) && !inColumns; k++ {
		price := j.price(p, k)
		bounded := arith.Finite(check.PointedAt(m.Sense.Sign()*price.Value, m.ColLower[k], m.ColUpper[k]))
		inColumns = price.Size > most*j.finestCost || !bounded && shareOf(price.Value, price.Size) > accuracy.FaintShare
	}
	return inRows, inColumns
}

func shareOf(residual, size float64) float64 {
	if residual == 0 {
		return 0
	}
	return math.Abs(residual) / size
}

// Loose reports whether a vertex is further from its basis's own activities, or
// from optimal, than a share of each row's and column's terms. Then the rounding
// of large data has landed among small ones.
func (j *Judge) Loose(p *Point, activities []float64, share float64) bool {
	for i, exact := range activities {
		if shareOf(p.Activities[i].Value-exact, p.Activities[i].Size) > share {
			return true
		}
	}
	return j.Strict(p) > share
}

// Confirmed returns a version of an interior optimum that is strictly as good as
// a vertex, to within the tolerance, or nil if there is none.
func (j *Judge) Confirmed(interior, vertex *Point) *Point {
	// Where the vertex has 0, noise is dropped.
	like := func(v, pattern []float64) []float64 {
		v = slices.Clone(v)
		for k, x := range v {
			if pattern[k] == 0 && math.Abs(x) < interiorNoise {
				v[k] = 0
			}
		}
		return v
	}
	swept := lp.Point{
		Value: like(interior.Value, vertex.Value), Dual: like(interior.Dual, vertex.Dual),
		ReducedCost: slices.Clone(interior.ReducedCost),
	}
	allowed, want := caution*j.Tolerance.Acceptable(), vertex.Objective.Value
	for _, p := range [...]*Point{interior, j.measure(swept, repriceAll)} {
		primal, dual := j.objectives(p)
		difference := max(math.Abs(p.Objective.Value-want), math.Abs(primal.Value()-dual.Value()))
		if j.Strict(p) <= allowed && difference+accuracy.Rounding*p.Objective.Size <= allowed*math.Abs(want) {
			return p
		}
	}
	return nil
}

// interiorNoise is the most that an interior point leaves of a 0, in natural units.
const interiorNoise = 1e-6
