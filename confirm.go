package lpabo

import (
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// textbookNonzeros is the size up to which an interior optimum is confirmed even
// without crossover. So few data give no reliable natural scale, and a basis for
// them takes about a millisecond.
const textbookNonzeros = 2000

// confirm has the simplex method check the interior optimum of a small model. The
// optimum stands if it is as good as the vertex in any units.
func (s *solve) confirm() {
	r := &s.result
	wanted := s.options.Crossover == CrossoverOff && s.model.Size().Nonzeros <= textbookNonzeros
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
