package pipe

import (
	"cmp"
	"math/big"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/lp"
)

// A column's integrality is the sum of these, as in SciPy. A semi-continuous column is 0 or within its bounds.
const integer, semiContinuous = 1, 2

// model is a model as Python has it.
type model struct {
	Name, ObjectiveName                    string
	Maximize                               bool
	Offset                                 float64
	Cost, Lower, Upper, RowLower, RowUpper []float64
	Integrality                            []int32
	ColumnNames, RowNames                  []string
	A, Q                                   []block
	Sets                                   []set
	Indicators                             []indicator
	Then                                   []objective
	Fractions                              []fraction // the numbers that float64 rounds
}

type set struct {
	Name    string
	Type    int
	Columns []int32
	Weights []float64
}

// indicator names a row that has its sides, as in a file.
type indicator struct{ Row, Column, Value int32 }

type objective struct {
	Name                       string
	Maximize                   bool
	Offset, Absolute, Relative float64
	Cost                       []float64
}

type fraction struct {
	Part, Row, Column int
	Value             *big.Rat
}

func senseOf(maximize bool) lp.Sense { return map[bool]lp.Sense{true: lp.Maximize}[maximize] }

func (r *request) model(from *model) *lp.Model {
	rows, cols := len(from.RowLower), len(from.Cost)
	m := &lp.Model{
		Name: from.Name, ObjectiveName: from.ObjectiveName, Sense: senseOf(from.Maximize), Offset: from.Offset,
		Cost: from.Cost, ColLower: sized(r, from.Lower, cols), ColUpper: sized(r, from.Upper, cols),
		RowLower: from.RowLower, RowUpper: sized(r, from.RowUpper, rows), ColNames: from.ColumnNames,
		RowNames: from.RowNames, A: r.matrix(from.A, rows, cols), Q: r.symmetric(from.Q, cols),
	}
	if from.Integrality != nil {
		m.Integer = make([]bool, cols)
		for j, kind := range sized(r, from.Integrality, cols) {
			if m.Integer[j] = kind&integer != 0; kind&semiContinuous != 0 {
				discrete.MakeSemiContinuous(m, j)
			}
		}
	}
	for _, s := range from.Sets {
		set := lp.Set{Name: s.Name, Type: s.Type}
		for k, j := range r.indices(s.Columns, len(s.Weights), cols) {
			set.Members = append(set.Members, lp.Var(j).Times(s.Weights[k]))
		}
		m.Sets = append(m.Sets, set)
	}
	for _, s := range from.Indicators {
		r.indices([]int32{s.Row}, 1, rows)
		m.Indicators = append(m.Indicators,
			lp.Indicator{Constraint: lp.Constraint(s.Row), Var: lp.Var(s.Column), Value: int(s.Value)})
	}
	for _, o := range from.Then {
		next := lp.Objective{
			Name: o.Name, Sense: senseOf(o.Maximize), Offset: o.Offset, Absolute: o.Absolute, Relative: o.Relative,
		}
		for j, cost := range sized(r, o.Cost, cols) {
			if cost != 0 {
				next.Terms = append(next.Terms, lp.Var(j).Times(cost))
			}
		}
		m.Then = append(m.Then, next)
	}
	var notes written.Notes
	for _, f := range from.Fractions {
		notes.Keep(written.Place{Part: written.Part(f.Part), Row: f.Row, Col: f.Column},
			written.Fraction(cmp.Or(f.Value, new(big.Rat))))
	}
	m.Written = (*lp.Written)(notes.IfAny())
	r.noteModel(m)
	if r.err == nil {
		discrete.MakeConditional(m)
	}
	return m
}

func allNames(m *lp.Model) (columns, rows []string) {
	columns, rows = make([]string, len(m.Cost)), make([]string, len(m.RowLower))
	for j := range columns {
		columns[j] = m.ColName(j)
	}
	for i := range rows {
		rows[i] = m.RowName(i)
	}
	return columns, rows
}

// describe is the inverse of [request.model].
func describe(m *lp.Model) *model {
	m, cols := discrete.AsWritten(m), len(m.Cost)
	to := &model{
		Name: m.Name, ObjectiveName: m.ObjectiveName, Maximize: m.Sense == lp.Maximize, Offset: m.Offset,
		Cost: m.Cost, Lower: make([]float64, cols), Upper: make([]float64, cols), Integrality: make([]int32, cols),
		RowLower: m.RowLower, RowUpper: m.RowUpper, A: blocksOf(m.A), Q: blocksOf(m.Q),
	}
	to.ColumnNames, to.RowNames = allNames(m)
	for j := range cols {
		lower, upper, semi := discrete.FileBounds(m, j)
		if to.Lower[j], to.Upper[j] = accuracy.Bound(lower), accuracy.Bound(upper); semi {
			to.Integrality[j] = semiContinuous
		}
		if discrete.IsInteger(m, j) {
			to.Integrality[j] += integer
		}
	}
	for _, s := range m.Sets {
		next := set{Name: s.Name, Type: s.Type}
		for _, t := range s.Members {
			next.Columns, next.Weights = append(next.Columns, int32(t.Var)), append(next.Weights, t.Coefficient)
		}
		to.Sets = append(to.Sets, next)
	}
	for _, s := range m.Indicators {
		to.Indicators = append(to.Indicators, indicator{int32(s.Constraint), int32(s.Var), int32(s.Value)})
	}
	for _, o := range m.Then {
		next := objective{o.Name, o.Sense == lp.Maximize, o.Offset, o.Absolute, o.Relative, make([]float64, cols)}
		for _, t := range o.Terms {
			next.Cost[t.Var] += t.Coefficient
		}
		to.Then = append(to.Then, next)
	}
	for at, number := range (*written.Notes)(m.Written).All() {
		if exact := number.Rat(); exact != nil {
			to.Fractions = append(to.Fractions, fraction{int(at.Part), at.Row, at.Col, exact})
		}
	}
	return to
}
