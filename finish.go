package lpabo

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// finish completes the result. One without a proof gets the best point.
func (s *solve) finish() {
	r := &s.result
	switch r.Status {
	case lp.Optimal:
		s.forgive(s.judge.Violations(s.optimum, r.ColBasis != nil, true))
	case lp.Unbounded:
		s.forgive(s.judge.Violations(s.feasible, false, false))
		s.noteRay(s.improving)
	case lp.Infeasible:
		r.clearObjective()
		s.noteRay(s.farkas)
	default:
		if s.best == nil { // callers may index the vectors, but nothing has been found
			s.best = s.judge.Measure(s.judge.WithoutDuals(make([]float64, len(s.model.Cost))))
			defer r.clearObjective()
		}
		best := s.inGivenUnits(s.best)
		r.Point, r.Activity, r.Objective, r.Errors = best.Point, best.Activity, best.Objective, best.Errors
	}
	s.notePostsolveCheck()
}

func (r *Result) clearObjective() {
	r.Objective, r.Errors = math.NaN(), lp.Errors{Primal: math.NaN(), Dual: math.NaN(), Gap: math.NaN()}
}

func (s *solve) forgive(violations []proof.Violation) {
	for _, v := range violations {
		s.result.Forgiven = append(s.result.Forgiven, Violation(v))
	}
}

func (s *solve) note(text string) { s.result.Notes = append(s.result.Notes, text) }

// noteUnused tells of an option that had no effect. Unlike the notes on a proof, that
// stays true when an exact one takes its place.
func (s *solve) noteUnused(text string) {
	s.result.Notes = slices.Insert(s.result.Notes, s.lastingNotes, text)
	s.lastingNotes++
}

// noteRay tells where the ray that settled the model is less than decisive.
func (s *solve) noteRay(r gradedRay) {
	if r.Ray == nil { // bounds cross
		return
	}
	if s.judge.Slight(r.Ray) {
		s.note("the ray's margin is so thin that the rounding of the model's data may be its cause")
	}
	if !s.judge.Published(r.Ray) {
		s.note("in these units, the ray passes its test only once the sums that cancel to rounding are taken as 0")
	}
}

func (s *solve) notePostsolveCheck() {
	if !s.options.CheckPostsolve || s.postsolveChecked {
		return
	}
	why := "the presolved model gave no optimum to restore"
	if s.options.NoPresolve || s.options.Start != nil {
		why = "presolve is off"
	}
	s.noteUnused("the postsolve check did not run: " + why)
}
