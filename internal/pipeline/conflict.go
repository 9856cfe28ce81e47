package pipeline

import (
	"cmp"
	"math"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/lp"
)

// iisBudget is the work allowed for an irreducible conflict: about half a minute.
const iisBudget = 7e9

// reportConflict gives the Farkas ray of an infeasible model, and the sides and bounds that it points at.
func reportConflict(j job, s state) (r Report) {
	m, ray := j.model, s.farkas.Ray
	if at, crossed := m.Crossed(); crossed {
		r.Conflict, r.Irreducible = []api.Limit{{Place: at}, {Place: at, Upper: true}}, true
		return r
	}
	var smaller *proof.Ray
	switch {
	case s.farkas.basic:
		r.Irreducible = j.IIS
	case j.IIS:
		smaller = irreducibleRay(j, ray, iisBudget)
		if r.Irreducible = smaller != nil; !r.Irreducible {
			r.Notes = []string{"the conflict is not yet irreducible: the search for a smaller one gave up"}
		}
	case proof.HasNoise(m, ray):
		if smaller = proof.WithoutNoise(m, ray); smaller == nil {
			smaller = irreducibleRay(j, ray, j.budget())
		}
		if smaller == nil {
			r.Notes = []string{"some members of the conflict have very small multipliers; " +
				"--iis tells whether they are needed"}
		}
	case j.reducesConflict: // an interior ray has every member that can take part
		smaller = irreducibleRay(j, ray, j.budget())
	}
	smaller = cmp.Or(smaller, ray)
	if j.judge.Grade(smaller) >= s.farkas.grade {
		ray = smaller
	}
	r.Message, r.RowRay = cmp.Or(s.farkas.message, infeasibleMessage), j.judge.GivenRay(ray)
	r.Notes = append(r.Notes, rayNotes(j, ray)...)
	add := func(row bool, multipliers, lower, upper []float64) {
		for k, v := range multipliers {
			if v > 0 && !math.IsInf(lower[k], 0) || v < 0 && !math.IsInf(upper[k], 0) {
				r.Conflict = append(r.Conflict, api.Limit{Place: lp.Place{Row: row, Index: k}, Upper: v < 0})
			}
		}
	}
	add(true, smaller.Entries, m.RowLower, m.RowUpper)
	add(false, proof.BoundMultipliers(m, smaller.Entries), m.ColLower, m.ColUpper)
	return r
}

// irreducibleRay returns a ray from a basis of a Farkas ray's rows, or nil.
// That ray writes one violated limit as a combination of nonbasic ones, which are
// linearly independent. So any proper subset of its limits is independent too, and
// can be met: the conflict is irreducible without a test of each member.
func irreducibleRay(j job, farkas *proof.Ray, budget int64) *proof.Ray {
	part, rows := auxiliary.Support(j.model, farkas.Entries)
	found, err := pivot(j, pivoting{model: part, Options: simplex.Options{Budget: budget}})
	if err != nil || found.Status != lp.Infeasible {
		return nil
	}
	y := make([]float64, len(j.model.RowLower))
	for k, i := range rows {
		y[i] = found.RowRay[k]
	}
	return proof.MeasureFarkas(j.model, y)
}
