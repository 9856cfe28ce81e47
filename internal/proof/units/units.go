// Package units brings a model to its natural scale, in which its entries and a
// typical side and cost are near 1. That scale is the same whatever units the
// model was written in, to within a few powers of two.
package units

import (
	"math"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/lp"
)

// Scaled is a model at its natural scale. All units are powers of two, so that
// converting a number rounds nothing.
type Scaled struct {
	// Model is in natural units, and Given in the user's.
	Model, Given *lp.Model
	// One natural unit of a row's activity, of a column's value and of the
	// objective is this many of the user's units.
	Row, Col  []float64
	Objective float64
}

// Natural scales a valid model. It leaves one alone whose numbers are so far
// apart that scaling could overflow.
func Natural(m *lp.Model) *Scaled { return NaturalOn(1, m) }

// NaturalOn is [Natural] on so many threads, which never change the units.
func NaturalOn(threads int, m *lp.Model) *Scaled {
	workers := team.New(threads)
	defer workers.Close()
	m = WithInfinities(m)
	s := &Scaled{Given: m}
	s.Row, s.Col, s.Objective = fit(m, workers)
	var a *sparse.CSC
	var safe, entriesSafe bool
	team.Each(workers, m.A.NNZ(), func() { a, entriesSafe = s.scaleMatrix() }, func() { safe = s.scaleRest() })
	if !safe || !entriesSafe {
		return AsGiven(m)
	}
	s.Model.A = a
	return s
}

// AsGiven takes a model's own units for its natural ones.
func AsGiven(m *lp.Model) *Scaled {
	ones := slices.Repeat([]float64{1}, max(len(m.RowLower), len(m.Cost)))
	return &Scaled{Model: m, Given: m, Row: ones[:len(m.RowLower)], Col: ones[:len(m.Cost)], Objective: 1}
}

// WithInfinities returns m with an infinity for each bound and side that stands
// for one, and without a Q of zeros. It shares what it does not change.
func WithInfinities(m *lp.Model) *lp.Model {
	plain := *m
	if !m.IsQuadratic() {
		plain.Q = nil
	}
	for _, bounds := range [...]*[]float64{&plain.ColLower, &plain.ColUpper, &plain.RowLower, &plain.RowUpper} {
		if slices.ContainsFunc(*bounds, standsForInfinity) {
			*bounds = slices.Clone(*bounds)
			for k, v := range *bounds {
				(*bounds)[k] = accuracy.Bound(v)
			}
		}
	}
	return &plain
}

func standsForInfinity(v float64) bool { return accuracy.Bound(v) != v }

// KeepsBounds reports whether no bound or side has grown so large that package lp
// would take it for infinite.
func (s *Scaled) KeepsBounds() bool {
	m := s.Model
	return !slices.ContainsFunc(slices.Concat(m.ColLower, m.ColUpper, m.RowLower, m.RowUpper), standsForInfinity)
}

// extreme bounds a scaled number and its inverse, so that the product of any two
// is still a normal number.
const extreme = 1e150

func isSafe(v float64) bool { return math.Abs(v) < extreme && math.Abs(v) > 1/extreme }

// scaleRest makes Model but for its A, and reports whether those numbers are safe.
func (s *Scaled) scaleRest() bool {
	safe := true
	times := func(v, factor float64) float64 {
		if !isSafe(v*factor) && counts(v) {
			safe = false
		}
		return v * factor
	}
	over := func(values, units []float64) []float64 {
		if !slices.ContainsFunc(values, counts) {
			return values
		}
		scaled := make([]float64, len(values))
		for k, v := range values {
			scaled[k] = times(v, 1/units[k])
		}
		return scaled
	}
	given, m := s.Given, *s.Given
	m.Indicators = nil // the methods solve the relaxation
	m.RowLower, m.RowUpper = over(given.RowLower, s.Row), over(given.RowUpper, s.Row)
	m.ColLower, m.ColUpper = over(given.ColLower, s.Col), over(given.ColUpper, s.Col)
	m.Offset, m.Cost = times(given.Offset, 1/s.Objective), make([]float64, len(s.Col))
	for j, unit := range s.Col {
		m.Cost[j] = times(given.Cost[j], unit/s.Objective)
	}
	if given.Q != nil {
		q := given.Q.RawMatrix()
		values := make([]float64, len(q.Data))
		for j, unit := range s.Col {
			for p := q.Indptr[j]; p < q.Indptr[j+1]; p++ {
				values[p] = times(q.Data[p], unit*s.Col[q.Ind[p]]/s.Objective)
			}
		}
		m.Q = sparse.NewCSC(len(s.Col), len(s.Col), q.Indptr, q.Ind, values)
	}
	s.Model = &m
	return safe
}

// scaleMatrix returns the natural A, which shares the given one's pattern, and whether its entries are safe.
func (s *Scaled) scaleMatrix() (_ *sparse.CSC, safe bool) {
	var space workspace.Space
	defer space.Close()
	a, perRow := s.Given.A.RawMatrix(), workspace.Unset[float64](&space, len(s.Row))
	for i, unit := range s.Row {
		perRow[i] = 1 / unit
	}
	values, safe := make([]float64, len(a.Data)), true
	for j, unit := range s.Col {
		for p := a.Indptr[j]; p < a.Indptr[j+1]; p++ {
			if values[p] = a.Data[p] * (unit * perRow[a.Ind[p]]); !isSafe(values[p]) && a.Data[p] != 0 {
				safe = false
			}
		}
	}
	return sparse.NewCSC(len(s.Row), len(s.Col), a.Indptr, a.Ind, values), safe
}
