// Package rational holds a model and its solution in fractions.
package rational

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/lp"
)

// Model is a model as it was written. Its variables are the columns, and then the rows'
// activities. Equal numbers may be one [big.Rat], so none is ever changed.
type Model struct {
	Rounded      *lp.Model // which has the sense and the names
	Offset       *big.Rat
	Cost         []*big.Rat
	Columns      [][]Entry
	Lower, Upper []*big.Rat // of each variable; nil is infinite
}

// Entry is a coefficient of a column. It is not 0.
type Entry struct {
	Row   int
	Value *big.Rat
}

// Solution is a status with its proof. What does not apply to the status is nil.
type Solution struct {
	Status             lp.Status
	Objective          *big.Rat
	Value, ReducedCost []*big.Rat
	Activity, Dual     []*big.Rat
	RowRay, ColRay     []*big.Rat
}

// Place returns the row or column that is a variable.
func (m *Model) Place(variable int) lp.Place {
	if variable >= len(m.Cost) {
		return lp.Place{Row: true, Index: variable - len(m.Cost)}
	}
	return lp.Place{Index: variable}
}

// Limits returns the sides of a row or the bounds of a column.
func (m *Model) Limits(at lp.Place) (lower, upper *big.Rat) {
	if at.Row {
		at.Index += len(m.Cost)
	}
	return m.Lower[at.Index], m.Upper[at.Index]
}

// Of converts a valid model. It fails only for a number of absurd length.
func Of(m *lp.Model) (*Model, error) {
	c := newConverter(m)
	r := c.withoutMatrix(m)
	r.Columns = c.columns(m)
	if c.tooLong {
		return nil, fmt.Errorf("a number of the model has more than %d digits", written.MaxDigits)
	}
	return r, nil
}

// WithoutMatrix is quicker than Of, for a model that has passed that.
func WithoutMatrix(m *lp.Model) *Model { return newConverter(m).withoutMatrix(m) }

type converter struct {
	notes   *written.Notes
	known   map[written.Number]*big.Rat // most models have few different numbers
	tooLong bool
}

func newConverter(m *lp.Model) *converter {
	return &converter{notes: (*written.Notes)(m.Written), known: map[written.Number]*big.Rat{}}
}

func (c *converter) withoutMatrix(m *lp.Model) *Model {
	r := &Model{Rounded: m, Offset: c.number(written.Place{Part: written.Offset}, m.Offset)}
	for j, cost := range m.Cost {
		r.Cost = append(r.Cost, c.number(written.Place{Part: written.Cost, Col: j}, cost))
		r.Lower = append(r.Lower, c.bound(written.Place{Part: written.ColLower, Col: j}, m.ColLower[j]))
		r.Upper = append(r.Upper, c.bound(written.Place{Part: written.ColUpper, Col: j}, m.ColUpper[j]))
	}
	for i := range m.RowLower {
		r.Lower = append(r.Lower, c.bound(written.Place{Part: written.RowLower, Row: i}, m.RowLower[i]))
		r.Upper = append(r.Upper, c.bound(written.Place{Part: written.RowUpper, Row: i}, m.RowUpper[i]))
	}
	return r
}

func (c *converter) number(at written.Place, v float64) *big.Rat {
	n := c.notes.At(at, v)
	r := c.known[n]
	if r != nil {
		return r
	}
	r = n.Rat()
	if r == nil {
		r, c.tooLong = new(big.Rat), true
	}
	c.known[n] = r
	return r
}

func (c *converter) bound(at written.Place, v float64) *big.Rat {
	if math.IsInf(accuracy.Bound(v), 0) && !c.notes.At(at, v).IsBeyond() {
		return nil
	}
	return c.number(at, v)
}

func (c *converter) columns(m *lp.Model) [][]Entry {
	a, columns := m.A.RawMatrix(), make([][]Entry, len(m.Cost))
	all := make([]Entry, 0, len(a.Ind))
	for j := range columns {
		first := len(all)
		for p := a.Indptr[j]; p < a.Indptr[j+1]; p++ {
			if v := a.Data[p]; v != 0 {
				all = append(all, Entry{a.Ind[p], c.number(written.Place{Row: a.Ind[p], Col: j}, v)})
			}
		}
		columns[j] = slices.Clip(all[first:])
	}
	for at := range c.notes.Vanished() {
		if at.Row < len(m.RowLower) && at.Col < len(columns) && m.A.At(at.Row, at.Col) == 0 {
			columns[at.Col] = append(columns[at.Col], Entry{at.Row, c.number(at, 0)})
			slices.SortFunc(columns[at.Col], func(e, f Entry) int { return e.Row - f.Row }) // a map has no order
		}
	}
	if c.notes != nil { // terms may cancel that their float64s do not
		for j, column := range columns {
			columns[j] = slices.DeleteFunc(column, func(e Entry) bool { return e.Value.Sign() == 0 })
		}
	}
	return columns
}

// Round returns the nearest float64s. It keeps nil as nil.
func Round(exact []*big.Rat) []float64 {
	if exact == nil {
		return nil
	}
	rounded := make([]float64, len(exact))
	for k, r := range exact {
		if r.Sign() != 0 {
			rounded[k], _ = r.Float64()
		}
	}
	return rounded
}
