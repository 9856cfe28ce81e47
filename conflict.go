package lpabo

import (
	"math"

	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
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
	ray := s.farkas.Ray
	switch {
	case s.options.IIS:
		ray, r.Irreducible = s.reduceRay(iisBudget)
		if !r.Irreducible {
			s.note("the conflict is not yet irreducible: the search for a smaller one gave up")
		}
	case s.isTextbook() && !proof.HasDust(s.model, ray):
		ray, _ = s.reduceRay(s.budget()) // an interior ray has every member that can take part
	case proof.HasDust(s.model, ray):
		var reduced bool
		ray, reduced = s.withoutDust()
		if !reduced {
			s.note("some members of the conflict have very small multipliers; --iis tells whether they are needed")
		}
	}
	if s.judge.Grade(ray) >= s.farkas.grade {
		s.farkas.Ray, r.RowRay = ray, s.judge.GivenRay(ray)
	}
	add := func(row bool, multipliers, lower, upper []float64) {
		for k, v := range multipliers {
			if v > 0 && !math.IsInf(lower[k], 0) || v < 0 && !math.IsInf(upper[k], 0) {
				r.Conflict = append(r.Conflict, Limit{lp.Place{Row: row, Index: k}, v < 0})
			}
		}
	}
	add(true, ray.Entries, s.model.RowLower, s.model.RowUpper)
	add(false, proof.BoundMultipliers(s.model, ray.Entries), s.model.ColLower, s.model.ColUpper)
}

// withoutDust returns a ray without the needless small multipliers that an
// interior point leaves, or else the present one and false.
func (s *solve) withoutDust() (*proof.Ray, bool) {
	if ray := proof.WithoutDust(s.model, s.farkas.Ray); ray != nil {
		return ray, true
	}
	return s.reduceRay(s.budget())
}

// reduceRay returns a ray from a basis, or else the present one and false.
// That ray writes one violated limit as a combination of nonbasic ones, which are
// linearly independent. So any proper subset of its limits is independent too, and
// can be met: the conflict is irreducible without a test of each member.
func (s *solve) reduceRay(budget int64) (*proof.Ray, bool) {
	part, rows := auxiliary.Support(s.model, s.farkas.Entries)
	found, err := s.solveBySimplex(part, lp.Point{}, budget)
	if err != nil || found.Status != lp.Infeasible {
		return s.farkas.Ray, false
	}
	y := make([]float64, len(s.model.RowLower))
	for k, i := range rows {
		y[i] = found.RowRay[k]
	}
	return proof.MeasureFarkas(s.model, y), true
}
