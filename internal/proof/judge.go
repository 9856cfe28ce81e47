// Package proof weighs the evidence for a status: points and rays. The methods
// only find candidates, and nothing is reported that has not passed here.
//
// The published tests of package lp are necessary, but they depend on a model's
// units. The tests here follow package accuracy, and do not.
package proof

import (
	"math"
	"sync"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// Judge weighs evidence about one model. All vectors are in its natural units.
type Judge struct {
	*units.Scaled
	Tolerance accuracy.Tolerance
	// Threads, which starts as 1, is for the passes over a large matrix. It never changes a measure.
	Threads int

	// The finest of the sides and bounds, and of the costs.
	finestSide, finestCost float64
	implied                func() box // computed when it is first needed
	coarse                 bool       // it does not ask for small fine errors
}

// NewJudge returns the judge of a scaled model.
func NewJudge(m *units.Scaled, tolerance accuracy.Tolerance) *Judge {
	j := &Judge{Threads: 1, implied: sync.OnceValue(func() box { return impliedBox(m.Model) })}
	j.reset(m, tolerance)
	return j
}

// BeforeCrossover returns the judge of an interior point that a vertex is to replace. It passes the same
// points, but does not ask for the further iterations that make their fine errors small. It asks
// for those that a point needs to show which variables are at their bounds.
func (j *Judge) BeforeCrossover() *Judge {
	coarse := *j
	coarse.coarse = true
	return &coarse
}

func (j *Judge) reset(m *units.Scaled, tolerance accuracy.Tolerance) {
	n := m.Model
	j.Scaled, j.Tolerance = m, tolerance
	j.finestSide = accuracy.Finest(n.RowLower, n.RowUpper, n.ColLower, n.ColUpper)
	j.finestCost = accuracy.Finest(n.Cost)
}

// Price returns cost − aᵀy for column j.
func Price(m *lp.Model, j int, cost float64, y []float64) arith.Sum {
	product := csc.ColumnDot(m.A, j, y)
	return arith.Sum{Value: cost - product.Value, Size: math.Abs(cost) + product.Size}
}

// gradient returns c + Qx for column k, at a point whose values have been measured.
func (j *Judge) gradient(p *Point, k int) arith.Sum {
	cost := arith.Term(j.Model.Cost[k])
	if p.qx == nil {
		return cost
	}
	return arith.Sum{Value: cost.Value + p.qx[k].Value, Size: cost.Size + p.qx[k].Size}
}

// price returns c + Qx − aᵀy for column k, at such a point.
func (j *Judge) price(p *Point, k int) arith.Sum {
	gradient, product := j.gradient(p, k), csc.ColumnDot(j.Model.A, k, p.Dual)
	return arith.Sum{Value: gradient.Value - product.Value, Size: gradient.Size + product.Size}
}
