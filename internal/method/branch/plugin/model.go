package plugin

import (
	"sync"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/simplex"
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

	// The LP is told of the bounds of the integer columns, and of those that an indicator switches.
	bounded []int32
	inLP    []bool
	leeway  simplex.RowLeeway
}

// NewModel takes a problem with what probing has found.
func NewModel(p *mip.Problem, implications []mip.Implication) *Model {
	m := &Model{
		Problem: p, Matrix: p.Columns(), Locks: p.Locks(), FinestCost: accuracy.Finest(p.Cost),
		Implications: implications, inLP: make([]bool, len(p.Cost)), leeway: leewayOf(p),
		Cliques: sync.OnceValue(func() *mip.Cliques { return mip.NewCliques(p, implications) }),
	}
	for _, indicator := range p.Indicators {
		m.inLP[indicator.Column] = true
	}
	for j, integer := range p.Integer {
		if integer && !p.IsImplied(int32(j)) {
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

// leewayOf tells an LP of the leeway of a problem's rows.
func leewayOf(p *mip.Problem) simplex.RowLeeway {
	leeways, doubts := make([]mip.Leeway, len(p.Rows)), make([]float64, len(p.Rows))
	for i := range p.Rows {
		leeways[i], doubts[i] = p.LeewayOf(&p.Rows[i]), p.Rows[i].Doubt
	}
	return simplex.RowLeeway{Doubt: doubts, At: func(i int32, size float64) float64 { return leeways[i].At(size) }}
}
