package lp

import (
	"strconv"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/model/written"
)

// Sense says which way the objective is optimised.
type Sense int8

// The two senses. The zero value minimises.
const (
	Minimize Sense = iota
	Maximize
)

// String returns "minimize" or "maximize".
func (s Sense) String() string {
	if s == Maximize {
		return "maximize"
	}
	return "minimize"
}

// Sign returns the factor, 1 or −1, that turns the objective into one to minimise.
func (s Sense) Sign() float64 {
	if s == Maximize {
		return -1
	}
	return 1
}

// Model is a linear or a quadratic program. An absent bound or side is an infinity from
// [math.Inf] or, as in model files, any number of 1e20 or more in magnitude.
// No function of this module changes a model that it is given.
type Model struct {
	Name          string
	ObjectiveName string
	Sense         Sense
	Offset        float64

	Cost, ColLower, ColUpper []float64 // one for each column
	RowLower, RowUpper       []float64 // one for each row

	// A holds each entry at most once. A column's entries may be in any order.
	A *sparse.CSC
	// Q, unless it is nil, adds xᵀQx / 2 to the objective. It is symmetric, holds both triangles,
	// and is stored as A is.
	Q *sparse.CSC `json:",omitempty"`

	// Then has further objectives, in the order of their priority. Only lpabo.Solve and the writers heed them.
	Then []Objective `json:",omitempty"`

	RowNames, ColNames []string // nil, or one for each row and column
	Integer            []bool   // nil, or one for each column

	// Threshold is nil, or has one for each column. Unless that is 0, the column is semi-continuous: within
	// its bounds, it is 0 or at least its threshold, or at most a negative one. So its bounds should admit 0.
	Threshold  []float64
	Sets       []Set
	Indicators []Indicator `json:",omitempty"`
	// Lazy lists rows that are rarely tight. They are rows like any others, but the LPs of a search for integers
	// leave them out until an optimum violates them.
	Lazy []Constraint `json:",omitempty"`

	// Written is set by the readers, and is used only by an exact solve.
	Written *Written
}

// Written remembers those numbers of a model file that are not the shortest decimals of
// their float64s, such as 1/3. A number that is changed in the model is forgotten.
type Written written.Notes

// Size is the dimensions of a model.
type Size struct {
	Rows, Columns, Nonzeros int
}

// Has reports whether a model of this size has a row or a column.
func (s Size) Has(at Place) bool {
	return at.Index >= 0 && (at.Row && at.Index < s.Rows || !at.Row && at.Index < s.Columns)
}

// Size returns the dimensions of m.
func (m *Model) Size() Size {
	size := Size{Rows: len(m.RowLower), Columns: len(m.Cost)}
	if m.A != nil {
		size.Nonzeros = m.A.NNZ()
	}
	return size
}

// RowName returns the name of row i. An unnamed row 0 is called R1.
func (m *Model) RowName(i int) string { return nameOr(m.RowNames, i, "R") }

// ColName returns the name of column j. An unnamed column 0 is called C1.
func (m *Model) ColName(j int) string { return nameOr(m.ColNames, j, "C") }

// RowIndex returns the first row that [Model.RowName] gives a name, and whether there is
// one. It searches all rows, so to look up many, make a map of RowNames.
func (m *Model) RowIndex(name string) (i int, found bool) {
	return indexOf(name, len(m.RowLower), m.RowName)
}

// ColIndex is [Model.RowIndex] for a column.
func (m *Model) ColIndex(name string) (j int, found bool) {
	return indexOf(name, len(m.Cost), m.ColName)
}

func indexOf(name string, count int, nameOf func(int) string) (int, bool) {
	for k := range count {
		if nameOf(k) == name {
			return k, true
		}
	}
	return -1, false
}

func nameOr(names []string, k int, prefix string) string {
	if k >= 0 && k < len(names) && names[k] != "" {
		return names[k]
	}
	return prefix + strconv.Itoa(k+1)
}

// Place identifies a row or a column. Its Index is −1 where there is none.
type Place struct {
	Row   bool
	Index int
}

var nowhere = Place{Index: -1}

// Describe names a place for a message, as in `row "demand"`.
func (m *Model) Describe(p Place) string {
	switch {
	case p.Index < 0:
		return "no row or column"
	case p.Row:
		return "row " + strconv.Quote(m.RowName(p.Index))
	}
	return "column " + strconv.Quote(m.ColName(p.Index))
}

// Crossed returns the first column or row whose lower bound exceeds its upper
// one. Such a model is infeasible without further proof.
func (m *Model) Crossed() (Place, bool) {
	for j := range min(len(m.ColLower), len(m.ColUpper)) {
		if m.ColLower[j] > m.ColUpper[j] {
			return Place{Index: j}, true
		}
	}
	for i := range min(len(m.RowLower), len(m.RowUpper)) {
		if m.RowLower[i] > m.RowUpper[i] {
			return Place{Row: true, Index: i}, true
		}
	}
	return nowhere, false
}
