package plugin

import (
	"sync"

	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/method/part"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Model is a presolved problem with what is known of it. The workers share it, and none changes it.
type Model struct {
	*mip.Problem
	Matrix       *csc.Matrix // by columns
	Integers     []int32     // without the implied ones
	Locks        []int32     // of each side
	FinestCost   float64
	Implications []mip.Implication
	Cliques      func() *mip.Cliques
	// Optional has the last rows, which an LP has only while it needs them (optional.go).
	Optional []*Cut

	// The LP is told of the bounds of the integer columns, and of those that an indicator switches.
	bounded []int32
	inLP    []bool
	leeways []mip.Leeway // of each row
	// The first coreRows are in each LP, with the matrix core. The others come and go, as in [Model.Optional].
	coreRows int
	core     *csc.Matrix
}

// NewModel takes a problem with what probing has found.
func NewModel(p *mip.Problem, implications []mip.Implication, without part.Set) *Model {
	coreRows := len(p.Rows)
	if !without.Has(part.OptionalRows) {
		p, coreRows = withOptionalRowsLast(p)
	}
	m := &Model{
		Problem: p, Matrix: p.Columns(), Locks: p.Locks(), FinestCost: accuracy.Finest(p.Cost),
		Implications: implications, inLP: make([]bool, len(p.Cost)), coreRows: coreRows,
		Cliques: sync.OnceValue(func() *mip.Cliques { return mip.NewCliques(p, implications) }),
	}
	for i := range p.Rows {
		if m.leeways = append(m.leeways, p.LeewayOf(&p.Rows[i])); i >= coreRows {
			row := p.Rows[i]
			m.Optional = append(m.Optional, &Cut{Row: row, Norm: vector.Largest(row.Value), Origin: int32(i)})
		}
	}
	if m.core = m.Matrix; m.Optional != nil {
		m.core = m.coreProblem().Columns()
	}
	for _, indicator := range p.Indicators {
		m.inLP[indicator.Column] = true
	}
	for j := range p.Integer {
		if p.IsBranchedOn(int32(j)) {
			m.Integers, m.inLP[j] = append(m.Integers, int32(j)), true
		}
		if m.inLP[j] {
			m.bounded = append(m.bounded, int32(j))
		}
	}
	return m
}

// Entries returns the count of the nonzeros, the rows and the columns, in proportion to which a pass takes work.
func (m *Model) Entries() int64 { return int64(len(m.Matrix.Index) + len(m.Rows) + len(m.Cost)) }

func (m *Model) coreProblem() *mip.Problem {
	p := *m.Problem
	p.Rows = p.Rows[:m.coreRows]
	return &p
}
