package lpabo

import (
	"math"

	"github.com/lpabo/lpabo/internal/auxiliary"
	"github.com/lpabo/lpabo/internal/ray"
	"github.com/lpabo/lpabo/lp"
)

// iisBudget is the work allowed for an irreducible conflict: about half a minute.
const iisBudget = 7e9

// findConflict lists the sides and bounds that the Farkas ray points at.
func (s *solve) findConflict() {
	r := &s.result
	if r.Status != lp.Infeasible {
		return
	}
	if at, crossed := s.model.Crossed(); crossed {
		r.Conflict, r.Irreducible = []Limit{{at, false}, {at, true}}, true
		return
	}
	if s.options.IIS {
		if r.Irreducible = s.reduceRay(); !r.Irreducible {
			r.Notes = append(r.Notes, "the conflict is not yet irreducible: the search for a smaller one gave up")
		}
	}
	add := func(row bool, multipliers, lower, upper []float64) {
		for k, v := range multipliers {
			if v > 0 && !math.IsInf(lower[k], 0) || v < 0 && !math.IsInf(upper[k], 0) {
				r.Conflict = append(r.Conflict, Limit{lp.Place{Row: row, Index: k}, v < 0})
			}
		}
	}
	add(true, r.RowRay, s.model.RowLower, s.model.RowUpper)
	add(false, ray.BoundMultipliers(s.model, r.RowRay), s.model.ColLower, s.model.ColUpper)
}

// reduceRay replaces the ray with one from a basis. That ray writes one violated
// limit as a combination of nonbasic ones, which are linearly independent. So any
// proper subset of its limits is independent too, and can be met: the conflict
// is irreducible without a test of each member.
func (s *solve) reduceRay() bool {
	part, rows := auxiliary.Support(s.model, s.result.RowRay)
	_, found, err := s.runSimplex(part, lp.Point{}, iisBudget)
	if err != nil || found.Status != lp.Infeasible {
		return false
	}
	y := make([]float64, len(s.model.RowLower))
	for k, i := range rows {
		y[i] = found.RowRay[k]
	}
	return s.offerRowRay(y)
}
