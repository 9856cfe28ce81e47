package proof

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// objectives returns cᵀx, and each multiplier times the finite side that it points at. The first
// gains xᵀQx / 2, and the second loses that.
func (j *Judge) objectives(p *Point) (primal, dual arith.LongSum) {
	m, sign := j.Model, j.Model.Sense.Sign()
	for k, x := range p.Value {
		if term := m.Cost[k] * x; term != 0 {
			primal.Add(term)
		}
	}
	for k, qx := range p.qx {
		check.AddCurvature(&primal, &dual, p.Value[k], qx)
	}
	add := func(multipliers, lower, upper []float64) {
		for k, v := range multipliers {
			if side := check.PointedAt(sign*v, lower[k], upper[k]); v*side != 0 && arith.Finite(side) {
				dual.Add(v * side)
			}
		}
	}
	add(p.ReducedCost, m.ColLower, m.ColUpper)
	add(p.Dual, m.RowLower, m.RowUpper)
	return primal, dual
}

// measureGap doubts a gap that is not small beside the objective itself, with and
// without its constant, or beside the finest product of a cost and a side.
func (j *Judge) measureGap(p *Point) Measure {
	primal, dual := j.objectives(p)
	gap := j.gapOf(p, primal, dual)
	for i, y := range p.Dual {
		p.Terms += math.Abs(y) * p.Activities[i].Size
	}
	return gap
}

// gapOf also sets a point's objective, and starts its terms with those of that.
func (j *Judge) gapOf(p *Point, primal, dual arith.LongSum) Measure {
	p.Objective = arith.Sum{Value: j.Model.Offset + primal.Value(), Size: primal.Size + dual.Size}
	p.Terms = p.Objective.Size
	gap, objective := math.Abs(primal.Value()-dual.Value()), math.Abs(p.Objective.Value)
	beyondRounding := max(0, gap-accuracy.Zero*p.Objective.Size)
	own := min(objective, math.Abs(primal.Value())) + j.finestSide*j.finestCost
	return Measure{
		Error: max(gap/(1/j.Objective+objective), beyondRounding/(1+objective)),
		Fine:  (gap + accuracy.Rounding*p.Objective.Size) / j.ownSize(objective),
		Doubt: (beyondRounding + p.unseen) / (caution * j.Tolerance.Acceptable() * own),
	}.orWorst()
}

// ownSize returns the magnitude of an objective, with a floor for one that is 0.
func (j *Judge) ownSize(objective float64) float64 {
	return math.Abs(objective) + fineFloor*min(j.finestSide*j.finestCost, accuracy.Finest([]float64{j.Model.Offset}))
}

// Vague reports whether the rounding of a point's terms may have spoilt its objective.
func (j *Judge) Vague(p *Point) bool {
	return accuracy.Rounding*p.Terms > float64(j.Tolerance)*j.ownSize(p.Objective.Value)
}

// Agrees reports whether a point surely has the objective of a better one, as far
// as the tolerance asks and the better one's rounding can tell.
func (j *Judge) Agrees(p, better *Point) bool {
	want := better.Objective
	allowed := caution*j.Tolerance.Acceptable()*j.ownSize(want.Value) + accuracy.Zero*better.Terms
	return math.Abs(p.Objective.Value-want.Value)+accuracy.Rounding*p.Terms <= allowed
}

// Near is a lenient [Judge.Agrees], for a point from elsewhere.
func (j *Judge) Near(p, better *Point) bool {
	want := better.Objective
	allowed := j.Tolerance.Acceptable()*(math.Abs(want.Value)+j.finestSide*j.finestCost) +
		accuracy.Zero*max(want.Size, p.Objective.Size)
	return math.Abs(p.Objective.Value-want.Value) <= allowed
}

// Spoilt reports whether a point misses another point's objective by its own rounding.
func (j *Judge) Spoilt(p, other *Point) bool {
	difference := math.Abs(p.Objective.Value - other.Objective.Value)
	return j.Vague(p) && j.Agrees(other, p) && !j.Agrees(p, other) &&
		difference > float64(j.Tolerance)*j.ownSize(other.Objective.Value)
}

// withoutGap returns a point whose gap is only rounding, with that moved into its
// multipliers. Where the objective is a small difference of huge terms, the
// correctly rounded optimum fails the published test, and one a few units in the
// last place away passes it.
func (j *Judge) withoutGap(p *Point) lp.Point {
	m, sign := j.Model, j.Model.Sense.Sign()
	y, z := slices.Clone(p.Dual), slices.Clone(p.ReducedCost)
	primal, dual := j.objectives(p)
	gap := (primal.High - dual.High) + (primal.Low - dual.Low)
	absorb := func(multiplier *float64, size, lower, upper float64) {
		for _, side := range [...]float64{lower, upper} {
			old, moved := *multiplier, *multiplier+gap/side
			pointsThere := func(v float64) bool { return v == 0 || check.PointedAt(sign*v, lower, upper) == side }
			slight := math.Abs(moved-old) <= float64(j.Tolerance)*size
			if arith.Finite(side) && arith.Finite(moved) && slight && pointsThere(old) && pointsThere(moved) {
				*multiplier, gap = moved, gap-(float64(moved*side)-float64(old*side))
			}
		}
	}
	// A dual is measured against the columns whose prices it changes.
	colSize, rowSize := make([]float64, len(z)), slices.Repeat([]float64{math.Inf(1)}, len(y))
	for k, cost := range m.Cost {
		colSize[k] = Price(m, k, cost, y).Size
	}
	m.A.DoNonZero(func(i, k int, a float64) { rowSize[i] = min(rowSize[i], colSize[k]/math.Abs(a)) })
	for range 2 { // the first round may leave a gap of the other sign
		for i := range y {
			if arith.Finite(rowSize[i]) {
				absorb(&y[i], rowSize[i], m.RowLower[i], m.RowUpper[i])
			}
		}
		for k := range z {
			absorb(&z[k], colSize[k], m.ColLower[k], m.ColUpper[k])
		}
	}
	return lp.Point{Value: p.Value, Dual: y, ReducedCost: z}
}
