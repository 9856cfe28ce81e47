package units

import (
	"math"
	"slices"

	"github.com/james-bowman/sparse/blas"
	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/lp"
)

// The units are Curtis and Reid's least-squares fit, extended to all of the data.
// With r, s and o the logarithms of the units of the rows, the columns and the
// objective, they minimise
//
//	Σ (log|aᵢⱼ| + sⱼ − rᵢ)² + w Σ (log|cⱼ| + sⱼ − o)² + w Σ (log|sideᵢ| − rᵢ)² + w Σ (log|boundⱼ| − sⱼ)²
//
// over the finite nonzeros. A quadratic objective adds w/2 Σ (log|qⱼⱼ| + 2sⱼ − o)², since the diagonal
// of a convex one bounds the rest. A change of the user's units only shifts r, s and o
// by the same amounts. Each sⱼ is a weighted mean of its column's terms, so they
// are eliminated, and conjugate gradients solve for r and o.

const (
	// dataWeight is w. It keeps the units of a long chain from drifting away from
	// its bounds, and is small because a bound is often far from any value.
	dataWeight = 1.0 / 8
	// The fit ends when no row asks to move by more than settled powers of two, or
	// after mostSteps, which only long chains without sides or costs reach.
	settled   = 0.25
	mostSteps = 100
)

// fitter holds the normal equations. Their unknowns are r, and then o.
type fitter struct {
	start, index []int // the pattern of A
	columns      []fitColumn
	// Each unknown's total weight, and the weighted sum of its logarithms.
	weight, logs []float64

	workers    *team.Team
	secondHalf []float64 // what the second half of the columns adds to each equation
}

// fitColumn has single precision, which is ample for a logarithm.
type fitColumn struct {
	inverseWeight, costWeight float32
	pull                      float32 // s is inverseWeight · (pull + Σ r + costWeight · o)
}

// counts reports whether a side or a bound says anything about a unit.
func counts(v float64) bool { return v != 0 && math.Abs(v) <= math.MaxFloat64 }

// log2 returns the logarithm of |v| to within 0.09, and exactly for a power of two.
func log2(v float64) float64 {
	const mantissaBits, bias = 52, 1023
	return float64(int64(math.Float64bits(math.Abs(v))))/(1<<mantissaBits) - bias
}

// meanLog returns the mean logarithm of an interval's ends, and its weight in the fit.
func meanLog(lower, upper float64) (mean, weight float64) {
	switch {
	case counts(lower) && counts(upper):
		return (log2(lower) + log2(upper)) / 2, dataWeight
	case counts(lower):
		return log2(lower), dataWeight
	case counts(upper):
		return log2(upper), dataWeight
	}
	return 0, 0
}

// withoutZeros returns the model's matrix, or a copy if it has explicit zeros.
func withoutZeros(m *lp.Model) *blas.SparseMatrix {
	if a := m.A.RawMatrix(); !slices.Contains(a.Data, 0) {
		return a
	}
	var entries csc.Triplets
	m.A.DoNonZero(entries.Add)
	return entries.Compress(len(m.RowLower), len(m.Cost)).RawMatrix()
}

// newFitter takes the diagonal of Q, or nil.
func newFitter(space *workspace.Space, m *lp.Model, squares []float64, workers *team.Team) *fitter {
	a, objective := withoutZeros(m), len(m.RowLower)
	f := &fitter{
		start: a.Indptr, index: a.Ind, columns: workspace.Make[fitColumn](space, len(m.Cost)),
		weight: workspace.Make[float64](space, objective+1), logs: workspace.Make[float64](space, objective+1),
		workers: workers, secondHalf: workspace.Unset[float64](space, objective+1),
	}
	for i, lower := range m.RowLower {
		mean, weight := meanLog(lower, m.RowUpper[i])
		f.weight[i], f.logs[i] = weight, weight*mean
	}
	for j, cost := range m.Cost {
		mean, weight := meanLog(m.ColLower[j], m.ColUpper[j])
		pull, costWeight := weight*mean, 0.0
		values := a.Data[a.Indptr[j]:a.Indptr[j+1]]
		for p, i := range f.rowsOf(j) {
			log := log2(values[p])
			pull -= log
			f.logs[i] += log
			f.weight[i]++
		}
		if cost != 0 {
			costWeight = dataWeight
			pull -= dataWeight * log2(cost)
			f.logs[objective] += dataWeight * log2(cost)
			f.weight[objective] += dataWeight
		}
		weight += costWeight + float64(len(values))
		if squares != nil && squares[j] != 0 {
			log := log2(squares[j])
			weight, costWeight, pull = weight+2*dataWeight, costWeight+dataWeight, pull-dataWeight*log
			f.logs[objective] += dataWeight / 2 * log
			f.weight[objective] += dataWeight / 2
		}
		if weight > 0 {
			f.columns[j] = fitColumn{float32(1 / weight), float32(costWeight), float32(pull)}
		}
	}
	return f
}

func (f *fitter) rowsOf(j int) []int { return f.index[f.start[j]:f.start[j+1]] }

// best returns the best s for column j at v, which is r and o. data is 1, or 0 for
// the change of s with a change of v.
func (f *fitter) best(j int, v []float64, data float64) float64 {
	c := f.columns[j]
	sum := data*float64(c.pull) + float64(c.costWeight)*v[len(v)-1]
	for _, i := range f.rowsOf(j) {
		sum += v[i]
	}
	return sum * float64(c.inverseWeight)
}

// excess sets out to the left-hand sides of the equations at v, less data times
// their right-hand sides.
func (f *fitter) excess(out, v []float64, data float64) {
	for i, weight := range f.weight {
		out[i] = weight*v[i] - data*f.logs[i]
	}
	if !team.Worthwhile(len(f.index)) {
		f.subtractColumns(out, v, data, 0, len(f.columns))
		return
	}
	middle, _ := slices.BinarySearch(f.start, len(f.index)/2)
	team.Each(f.workers, len(f.index), func() { f.subtractColumns(out, v, data, 0, middle) }, func() {
		clear(f.secondHalf)
		f.subtractColumns(f.secondHalf, v, data, middle, len(f.columns))
	})
	floats.Add(out, f.secondHalf)
}

// subtractColumns takes the best s of the columns [from, to) from the equations of their rows and of the objective.
func (f *fitter) subtractColumns(out, v []float64, data float64, from, to int) {
	costs := 0.0
	for j := from; j < to; j++ {
		s := f.best(j, v, data)
		for _, i := range f.rowsOf(j) {
			out[i] -= s
		}
		costs += float64(f.columns[j].costWeight) * s
	}
	out[len(out)-1] -= costs
}

// solve improves v, which is r and o. The weights are the preconditioner.
func (f *fitter) solve(space *workspace.Space, v []float64) {
	zeros := func() []float64 { return workspace.Make[float64](space, len(v)) }
	gradient, direction, work := zeros(), zeros(), zeros()
	f.excess(gradient, v, 1)
	before := math.Inf(1)
	for range mostSteps {
		wish := work
		for i, weight := range f.weight {
			wish[i] = 0
			if weight > 0 {
				wish[i] = -gradient[i] / weight
			}
		}
		if vector.Largest(wish) <= settled {
			return
		}
		now := -floats.Dot(gradient, wish)
		floats.AddScaledTo(direction, wish, now/before, direction)
		change := work
		f.excess(change, direction, 0)
		length := now / floats.Dot(direction, change)
		floats.AddScaled(v, length, direction)
		floats.AddScaled(gradient, length, change)
		before = now
	}
}

// fit returns the natural units of a model.
func fit(m *lp.Model, workers *team.Team) (row, col []float64, objective float64) {
	rows := len(m.RowLower)
	// The fit is slow to move all units at once, so it starts at the right level.
	r, s := make([]float64, rows+1), make([]float64, len(m.Cost))
	var squares []float64
	if m.Q != nil {
		squares = csc.Diagonal(m.Q)
	}
	var space workspace.Space
	defer space.Close()
	var f *fitter
	team.Each(workers, m.A.NNZ(),
		func() { f = newFitter(&space, m, squares, workers) },
		func() { level(m, squares, r, s) })
	f.solve(&space, r)
	team.Spans(workers, len(s), m.A.NNZ(), func(from, to, _ int) {
		for j := from; j < to; j++ {
			s[j] = f.best(j, r, 1)
		}
	})
	level(m, squares, r, s)
	return powers(r[:rows]), powers(s), powers(r[rows:])[0]
}

// powers replaces each logarithm with the nearest power of two.
func powers(logs []float64) []float64 {
	const mantissaBits, bias, farthest = 52, 1023, 300 // three such units can be multiplied
	for k, log := range logs {
		exponent := min(max(int(math.Floor(log+0.5)), -farthest), farthest)
		logs[k] = math.Float64frombits(uint64(exponent+bias) << mantissaBits)
	}
	return logs
}
