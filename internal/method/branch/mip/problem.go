// Package mip is the form in which the parts of the search see a model: a minimisation with integer
// columns, stored by rows.
package mip

import (
	"math"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// Problem is a minimisation. Its integer columns have whole bounds once it is presolved, and its
// other columns and its costs are in units that make them about 1.
type Problem struct {
	Offset float64
	// Doubt is the most by which presolve's rounding can have raised a point's objective.
	Doubt float64
	// Step, unless it is 0, divides the difference of any two points' objectives exactly.
	Step               float64
	Cost, Lower, Upper []float64
	Integer            []bool
	// Implied, unless it is nil, marks the integer columns that are whole by themselves once the others are. The search
	// does not branch on them: to round the bound of a minimax would leave the LP with nothing to steer by.
	Implied []bool
	// Held, unless it is nil, marks the columns that presolve must keep, since a constraint will have cuts on them.
	Held       []bool
	Rows       []Row
	Indicators []Indicator
}

// Row is Lower ≤ Σ Value x[Index] ≤ Upper. Problems share their rows' entries, and never change them.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
	Drift
	// Lazy keeps the row out of an LP that does not need it.
	Lazy bool
}

// Activity returns the row's activity at a point.
func (r *Row) Activity(x []float64) float64 { return csc.Dot(r.Index, r.Value, x) }

// Indicator says that a column is 0 if a literal of a binary column holds. It stands where a
// row could not, since the column has no bound.
type Indicator struct {
	Off    Side
	Column int32
}

// Objective returns the objective of a point, in doubled arithmetic.
func (p *Problem) Objective(x []float64) (sum arith.LongSum) {
	sum.Add(p.Offset)
	for j, cost := range p.Cost {
		if cost != 0 && x[j] != 0 {
			sum.AddProduct(cost, x[j])
		}
	}
	return sum
}

// IsBranchedOn reports whether a column is integer, and not implied.
func (p *Problem) IsBranchedOn(j int32) bool {
	return p.Integer[j] && (p.Implied == nil || !p.Implied[j])
}

// IsBinary reports whether a column is integer, from 0 to 1.
func (p *Problem) IsBinary(j int32) bool {
	return p.IsBranchedOn(j) && p.Lower[j] == 0 && p.Upper[j] == 1
}

// Size returns the dimensions.
func (p *Problem) Size() lp.Size {
	size := lp.Size{Rows: len(p.Rows), Columns: len(p.Cost)}
	for i := range p.Rows {
		size.Nonzeros += len(p.Rows[i].Index)
	}
	return size
}

// Copy returns a problem whose bounds and list of rows are its own.
func (p *Problem) Copy() *Problem {
	c := *p
	c.Lower, c.Upper, c.Rows = slices.Clone(p.Lower), slices.Clone(p.Upper), slices.Clip(p.Rows)
	return &c
}

// Columns returns the matrix by columns.
func (p *Problem) Columns() *csc.Matrix {
	byRow := csc.New(nil, len(p.Cost), len(p.Rows), p.Size().Nonzeros)
	for i := range p.Rows {
		byRow.Append(p.Rows[i].Index, p.Rows[i].Value)
	}
	return byRow.Transpose(nil)
}

// Relaxed returns the LP without integrality and switches. It shares only the costs.
func (p *Problem) Relaxed() *lp.Model { return p.RelaxedWith(p.Columns()) }

// RelaxedWith is [Problem.Relaxed] for a caller that has the matrix by columns.
func (p *Problem) RelaxedWith(a *csc.Matrix) *lp.Model {
	m := &lp.Model{Cost: p.Cost, ColLower: slices.Clone(p.Lower), ColUpper: slices.Clone(p.Upper)}
	m.Offset = -arith.Ball{Value: -p.Offset, Error: p.Doubt}.Upper() + 0
	m.RowLower, m.RowUpper = make([]float64, len(p.Rows)), make([]float64, len(p.Rows))
	for i, row := range p.Rows {
		m.RowLower[i], m.RowUpper[i] = row.Lower, row.Upper
	}
	widened := func(from []int32) []int {
		to := make([]int, len(from))
		for k, v := range from {
			to[k] = int(v)
		}
		return to
	}
	m.A = sparse.NewCSC(len(p.Rows), len(p.Cost), widened(a.Start), widened(a.Index), slices.Clone(a.Value))
	return m
}

// Locks counts for each side the rows that a move of its column toward that bound can violate.
func (p *Problem) Locks() []int32 {
	locks := make([]int32, 2*len(p.Cost))
	for i := range p.Rows {
		row := &p.Rows[i]
		for k, j := range row.Index {
			side := SideOf(j, row.Value[k])
			if !math.IsInf(row.Lower, 0) {
				locks[side]++
			}
			if !math.IsInf(row.Upper, 0) {
				locks[side.Opposite()]++
			}
		}
	}
	return locks
}

// Translated returns the problem in the columns x − centre. The centre is whole, and 0 in each column that is
// continuous or in a switch.
func (p *Problem) Translated(centre []float64) *Problem {
	t := p.Copy()
	t.Rows = TranslatedRows(p.Rows, centre)
	offset := arith.Ball{Value: p.Offset, Error: p.Doubt}
	for j, c := range centre {
		offset = offset.Plus(arith.Datum(p.Cost[j]).Times(arith.Datum(c)))
		t.Upper[j] = arith.Ball{Value: p.Upper[j]}.Minus(arith.Ball{Value: c}).Upper()
		t.Lower[j] = 0 - arith.Ball{Value: c}.Minus(arith.Ball{Value: p.Lower[j]}).Upper()
	}
	t.Offset, t.Doubt = offset.Value, offset.Error
	return t
}

// TranslatedRows is [Problem.Translated] for rows alone.
func TranslatedRows(rows []Row, centre []float64) []Row {
	rows = slices.Clone(rows)
	for i := range rows {
		row := &rows[i]
		for k, j := range row.Index {
			row.Shift(&row.Lower, &row.Upper, arith.Datum(row.Value[k]).Times(arith.Datum(centre[j])))
		}
	}
	return rows
}
