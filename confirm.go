package lpabo

import (
	"slices"

	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// textbookNonzeros is the size up to which an interior optimum is confirmed even
// without crossover. So few data give no reliable natural scale, and a basis for
// them takes about a millisecond.
const textbookNonzeros = 2000

func (s *solve) isTextbook() bool { return s.model.Size().Nonzeros <= textbookNonzeros }

// confirm has the simplex method check the interior optimum of a small model. The
// optimum stands if it is as good as the vertex in any units.
func (s *solve) confirm() {
	r := &s.result
	wanted := s.options.Crossover == CrossoverOff && s.isTextbook()
	if !wanted || r.Status != lp.Optimal || r.ColBasis != nil {
		return
	}
	before, interior := *r, s.optimum
	_ = s.crossOver(s.budget()) // if it fails, the optimum still has its own proof
	if r.Status != lp.Optimal || !s.judge.Agrees(interior, s.optimum) {
		if !slices.Contains(r.Recovery, "simplex") {
			r.Recovery = append(r.Recovery, "simplex")
		}
		return
	}
	r.Times.Check += r.Times.Crossover - before.Times.Crossover
	r.Times.Crossover, r.Pivots, r.ColBasis, r.RowBasis = before.Times.Crossover, before.Pivots, nil, nil
	if confirmed := s.judge.Confirmed(interior, s.optimum); confirmed != nil {
		s.offerOptimum(confirmed, sharpBasis)
	}
}

// addUpFaults looks for a clear ray among faults that are each too slight for one. The
// optima of the auxiliary problems are the rays of the largest margin in the user's units.
func (s *solve) addUpFaults() {
	p := s.optimum
	if s.result.Status == lp.Unbounded {
		p = s.feasible
	} else if s.result.Status != lp.Optimal {
		return
	}
	optimumOf := func(m *lp.Model) lp.Point {
		scaled := units.Natural(m)
		found, _ := s.solveBySimplex(scaled.Model, lp.Point{}, s.budget()) // a failure leaves no ray
		return scaled.GivenPoint(found.Point)
	}
	if p.Rows.Doubt > 1 {
		y := optimumOf(auxiliary.Feasibility(s.judge.Given)).Dual
		if s.offerRowRay(s.judge.NaturalRowRay(y)) {
			return
		}
	}
	if s.result.Status == lp.Optimal && p.Columns.Doubt > 1 {
		s.offerColRay(s.judge.NaturalValues(optimumOf(auxiliary.Ray(s.judge.Given)).Value))
		s.offerFeasible(p.Value, sharpBasis)
	}
}
