// Package shuffle puts a model's rows and columns in a random order. That changes no answer, so what it does to a
// solver's time is chance.
package shuffle

import (
	"math/rand/v2"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// Model returns a copy in the order that a seed gives. The names go with their rows and columns.
func Model(m *lp.Model, seed uint64) *lp.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	rows, cols := random.Perm(len(m.RowLower)), random.Perm(len(m.Cost)) // the new place of each
	s := *m
	s.Cost, s.ColLower, s.ColUpper = placed(m.Cost, cols), placed(m.ColLower, cols), placed(m.ColUpper, cols)
	s.RowLower, s.RowUpper = placed(m.RowLower, rows), placed(m.RowUpper, rows)
	s.Integer, s.Threshold, s.Written = placed(m.Integer, cols), placed(m.Threshold, cols), nil
	s.RowNames, s.ColNames = make([]string, len(rows)), make([]string, len(cols))
	for i, to := range rows {
		s.RowNames[to] = m.RowName(i)
	}
	for j, to := range cols {
		s.ColNames[to] = m.ColName(j)
	}
	s.A, s.Q = matrix(m.A, rows, cols), matrix(m.Q, cols, cols)
	s.Sets, s.Then = slices.Clone(m.Sets), slices.Clone(m.Then)
	for k := range s.Sets {
		s.Sets[k].Members = renumbered(s.Sets[k].Members, cols)
	}
	s.Indicators, s.Lazy = slices.Clone(m.Indicators), nil // which no writer keeps
	for k, from := range m.Indicators {
		s.Indicators[k].Constraint, s.Indicators[k].Var = lp.Constraint(rows[from.Constraint]), lp.Var(cols[from.Var])
	}
	for k := range s.Then {
		s.Then[k].Terms = renumbered(s.Then[k].Terms, cols)
	}
	return &s
}

func placed[T float64 | bool](v []T, places []int) []T {
	moved := slices.Clone(v)
	for k, item := range v {
		moved[places[k]] = item
	}
	return moved
}

// matrix has each column's entries in the new order of the rows.
func matrix(a *sparse.CSC, rows, cols []int) *sparse.CSC {
	if a == nil {
		return nil
	}
	var byRow, byColumn csc.Triplets
	a.DoNonZero(func(i, j int, v float64) { byRow.Add(cols[j], rows[i], v) })
	byRow.Compress(len(cols), len(rows)).DoNonZero(func(j, i int, v float64) { byColumn.Add(i, j, v) })
	return byColumn.Compress(len(rows), len(cols))
}

func renumbered(terms []lp.Term, cols []int) []lp.Term {
	terms = slices.Clone(terms)
	for k := range terms {
		terms[k].Var = lp.Var(cols[terms[k].Var])
	}
	return terms
}
