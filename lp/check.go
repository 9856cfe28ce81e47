package lp

import (
	"fmt"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// Errors measures how far a point is from optimal. Each row and column is
// judged against its own terms, so one huge number cannot hide a fault elsewhere.
type Errors struct {
	// Primal is the largest of a row's violation over 1 + |side| + Σ|a x| and
	// a bound's violation over 1 + |bound|.
	Primal float64
	// Dual is the largest of |c − Aᵀy − z| over 1 + |c| + Σ|a y|, a z that
	// points at an infinite bound over the same, and a y that points at an
	// infinite side.
	Dual float64
	// Gap is |P − D| / (1 + |P|) for the primal and dual objectives.
	Gap float64

	// Where the two maxima are, and which place adds most to the gap.
	WorstPrimal, WorstDual, WorstGap Place
}

// Max returns the largest of the three errors.
func (e Errors) Max() float64 { return max(e.Primal, e.Dual, e.Gap) }

// worst keeps the largest of a series of errors, and its place.
type worst struct {
	value float64
	place Place
}

func (w *worst) add(v float64, row bool, index int) {
	if !(v <= w.value) {
		if math.IsNaN(v) {
			v = math.Inf(1)
		}
		w.value, w.place = v, Place{row, index}
	}
}

// Check measures a point on the model. It returns the point with its
// activities, objective and errors, and leaves the status to the caller.
func (m *Model) Check(p Point) (Solution, error) {
	if err := m.Validate(); err != nil {
		return Solution{}, err
	}
	if n := len(m.Cost); len(p.Value) != n || len(p.ReducedCost) != n || len(p.Dual) != len(m.RowLower) {
		return Solution{}, fmt.Errorf("the point has %d values, %d reduced costs and %d duals, but the model has %d columns and %d rows",
			len(p.Value), len(p.ReducedCost), len(p.Dual), n, len(m.RowLower))
	}
	activity, magnitude := m.product(p.Value)
	c := check{sign: m.Sense.Sign(), primal: worst{place: nowhere}, dual: worst{place: nowhere}, gap: worst{place: nowhere}}
	var objective sum
	objective.add(m.Offset)
	c.dualObjective.add(m.Offset)
	for j, x := range p.Value {
		objective.add(m.Cost[j] * x)
		aty, size := m.columnProduct(j, p.Dual)
		size += 1 + math.Abs(m.Cost[j])
		c.dual.add(math.Abs(m.Cost[j]-aty-p.ReducedCost[j])/size, false, j)
		c.bounds(Place{false, j}, x, m.ColLower[j], m.ColUpper[j], 0)
		c.multiplier(Place{false, j}, p.ReducedCost[j], x, m.ColLower[j], m.ColUpper[j], size)
	}
	for i, v := range activity {
		c.bounds(Place{true, i}, v, m.RowLower[i], m.RowUpper[i], magnitude[i])
		c.multiplier(Place{true, i}, p.Dual[i], v, m.RowLower[i], m.RowUpper[i], 1)
	}
	primal := objective.value()
	gap := math.Abs(primal-c.dualObjective.value()) / (1 + math.Abs(primal))
	if math.IsNaN(gap) {
		gap = math.Inf(1)
	}
	return Solution{Point: p, Activity: activity, Objective: primal, Errors: Errors{
		Primal: c.primal.value, Dual: c.dual.value, Gap: gap,
		WorstPrimal: c.primal.place, WorstDual: c.dual.place, WorstGap: c.gap.place,
	}}, nil
}

// check gathers the errors of one point.
type check struct {
	sign              float64
	primal, dual, gap worst
	dualObjective     sum
}

func (c *check) bounds(at Place, v, lower, upper, magnitude float64) {
	switch {
	case !finite(v):
		c.primal.add(math.Inf(1), at.Row, at.Index)
	case v < accuracy.Bound(lower):
		c.primal.add((lower-v)/(1+math.Abs(lower)+magnitude), at.Row, at.Index)
	case v > accuracy.Bound(upper):
		c.primal.add((v-upper)/(1+math.Abs(upper)+magnitude), at.Row, at.Index)
	}
}

func (c *check) multiplier(at Place, multiplier, v, lower, upper, size float64) {
	if multiplier == 0 {
		return
	}
	side := pointedAt(c.sign*multiplier, lower, upper)
	if !finite(side) || !finite(multiplier) {
		c.dual.add(math.Abs(multiplier)/size, at.Row, at.Index)
		return
	}
	c.dualObjective.add(multiplier * side)
	c.gap.add(math.Abs(multiplier*(v-side)), at.Row, at.Index)
}

// pointedAt returns the side that a multiplier points at, when minimising.
func pointedAt(multiplier, lower, upper float64) float64 {
	if multiplier > 0 {
		return accuracy.Bound(lower)
	}
	return accuracy.Bound(upper)
}

// product returns Ax and, for each row, Σ|a x|.
func (m *Model) product(x []float64) (activity, magnitude []float64) {
	a := m.A.RawMatrix()
	activity = make([]float64, len(m.RowLower))
	magnitude = make([]float64, len(m.RowLower))
	for j, v := range x {
		if v == 0 {
			continue
		}
		values := a.Data[a.Indptr[j]:a.Indptr[j+1]]
		for p, i := range a.Ind[a.Indptr[j]:a.Indptr[j+1]] {
			term := values[p] * v
			activity[i] += term
			magnitude[i] += math.Abs(term)
		}
	}
	return activity, magnitude
}

// columnProduct returns aᵀy and Σ|a y| for column j.
func (m *Model) columnProduct(j int, y []float64) (product, magnitude float64) {
	a := m.A.RawMatrix()
	values := a.Data[a.Indptr[j]:a.Indptr[j+1]]
	for p, i := range a.Ind[a.Indptr[j]:a.Indptr[j+1]] {
		term := values[p] * y[i]
		product += term
		magnitude += math.Abs(term)
	}
	return product, magnitude
}

// sum adds with compensation (Knuth's two-sum), since objectives are small
// differences of large terms.
type sum struct{ high, low float64 }

func (s *sum) add(v float64) {
	total := s.high + v
	part := total - s.high
	s.low += (s.high - (total - part)) + (v - part)
	s.high = total
}

func (s *sum) value() float64 { return s.high + s.low }
