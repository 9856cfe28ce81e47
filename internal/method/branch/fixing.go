package branch

import (
	"iter"
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// tightenGlobally draws on the ceiling and the root's reduced costs. It reports whether a wanted point may be left.
func (s *search) tightenGlobally() bool {
	if r := s.root.latest; r.proof.Price != nil && !s.task.settings.passive {
		if s.workers[0].prunes(r.proof.Bound) {
			return false
		}
		for l := range fixings(s.model, r.proof, r.bounds, s.ceiling()) {
			if !s.global.Assume(l) {
				return false
			}
		}
	}
	s.global.SetCutoff(s.ceiling())
	defer s.auditBounds()
	return s.global.Propagate()
}

// fixings yields the bounds beyond which an integer column's reduced cost alone would pass the ceiling.
// bounds are the bounds that the proof has used.
func fixings(m *plugin.Model, proof simplex.Proof, bounds []float64, ceiling float64) iter.Seq[mip.Literal] {
	return func(yield func(mip.Literal) bool) {
		room := (ceiling - proof.Bound) * (1 + 2*simplex.PriceError)
		for _, j := range m.Integers {
			side, price := mip.SideOf(j, proof.Price[j]), math.Abs(proof.Price[j])
			if !(price*(-bounds[side.Opposite()]-bounds[side]) > room) {
				continue
			}
			most := bounds[side] + math.Floor(room/price+mip.Integrality)
			if most < min(mip.Huge, -bounds[side.Opposite()]) &&
				!yield(mip.Literal{Side: side.Opposite(), Value: -most}) {
				return
			}
		}
	}
}

func (w *worker) fixByReducedCosts() bool {
	if math.IsInf(w.Ceiling, 1) || w.Domain.Passive {
		return true
	}
	for l := range fixings(w.Model, w.LP.Proof, w.Domain.Bound, w.Ceiling) {
		if !w.Fix(l) {
			return false
		}
	}
	w.Spend(int64(3 * len(w.Model.Integers)))
	return w.Propagate()
}
