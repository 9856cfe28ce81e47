// Package goal takes the objectives of a model apart, and puts them together in another order.
package goal

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/lp"
)

// Goal is an objective with its numbers as they were written.
type Goal struct {
	Name   string
	Sense  lp.Sense
	Offset written.Number
	Terms  []Term
	// It may fall short of its own optimum by the larger of these, as [lp.Objective] has them.
	Absolute, Relative float64
}

// Term is a coefficient of a column.
type Term struct {
	Column int
	written.Number
}

// All returns a model's objectives, in the order of their priority. Each has a name.
func All(m *lp.Model) []Goal {
	notes := (*written.Notes)(m.Written)
	own := Goal{Name: m.ObjectiveName, Sense: m.Sense, Offset: notes.At(written.Place{Part: written.Offset}, m.Offset)}
	for j, c := range m.Cost {
		if n := notes.At(written.Place{Part: written.Cost, Col: j}, c); n != (written.Number{}) {
			own.Terms = append(own.Terms, Term{j, n})
		}
	}
	goals := []Goal{own}
	for k, o := range m.Then {
		goals[k].Absolute, goals[k].Relative = o.Absolute, o.Relative
		g := Goal{Name: o.Name, Sense: o.Sense}
		g.Offset = notes.At(written.Place{Part: written.LaterOffset, Row: k}, o.Offset)
		for _, t := range o.Terms {
			at := written.Place{Part: written.LaterCost, Row: k, Col: int(t.Var)}
			g.Terms = append(g.Terms, Term{at.Col, notes.At(at, t.Coefficient)})
		}
		g.Terms = merged(g.Terms)
		goals = append(goals, g)
	}
	for k := range goals {
		goals[k].Name = cmp.Or(goals[k].Name, fmt.Sprint("objective", k+1))
	}
	return goals
}

// merged adds up the terms of each column.
func merged(terms []Term) (sums []Term) {
	slices.SortStableFunc(terms, func(a, b Term) int { return a.Column - b.Column })
	for _, t := range terms {
		if last := len(sums) - 1; last >= 0 && sums[last].Column == t.Column {
			sums[last].Number = new(written.Notes).Sum(sums[last].Number, t.Number)
		} else {
			sums = append(sums, t)
		}
	}
	return sums
}

// OfRow returns a row's activity as a goal in the model's sense.
func OfRow(m *lp.Model, row int) Goal {
	g := Goal{Name: m.RowName(row), Sense: m.Sense}
	m.A.DoNonZero(func(i, j int, v float64) {
		if i == row {
			g.Terms = append(g.Terms, Term{j, (*written.Notes)(m.Written).At(written.Place{Row: i, Col: j}, v)})
		}
	})
	return g
}

// With returns the model with other objectives, of which there is at least one. It shares the rest.
func With(m *lp.Model, goals []Goal) *lp.Model {
	with, notes := *m, (*written.Notes)(m.Written).Copy()
	own := goals[0]
	with.ObjectiveName, with.Sense, with.Then = own.Name, own.Sense, nil
	with.Offset, with.Cost = notes.Keep(written.Place{Part: written.Offset}, own.Offset), make([]float64, len(m.Cost))
	for j := range with.Cost {
		notes.Keep(written.Place{Part: written.Cost, Col: j}, written.Number{})
	}
	for _, t := range own.Terms {
		with.Cost[t.Column] = notes.Keep(written.Place{Part: written.Cost, Col: t.Column}, t.Number)
	}
	for k, g := range goals[1:] {
		o := lp.Objective{Name: g.Name, Sense: g.Sense, Absolute: goals[k].Absolute, Relative: goals[k].Relative}
		o.Offset = notes.Keep(written.Place{Part: written.LaterOffset, Row: k}, g.Offset)
		for _, t := range g.Terms {
			at := written.Place{Part: written.LaterCost, Row: k, Col: t.Column}
			o.Terms = append(o.Terms, lp.Var(t.Column).Times(notes.Keep(at, t.Number)))
		}
		with.Then = append(with.Then, o)
	}
	with.Written = (*lp.Written)(notes.IfAny())
	return &with
}

// At returns its value at a point.
func (g Goal) At(x []float64) float64 {
	sum := arith.LongSum{High: g.Offset.Value}
	for _, t := range g.Terms {
		sum.AddProduct(t.Value, x[t.Column])
	}
	return sum.Value() + 0
}

// ExactlyAt is for numbers that have passed an exact solve.
func (g Goal) ExactlyAt(x []*big.Rat) *big.Rat {
	sum := g.Offset.Rat()
	for _, t := range g.Terms {
		term := t.Rat()
		sum.Add(sum, term.Mul(term, x[t.Column]))
	}
	return sum
}
