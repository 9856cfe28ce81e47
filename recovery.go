package lpabo

import (
	"cmp"

	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
)

const (
	// longBudgets is how many ordinary work budgets the last resort gets.
	longBudgets = 25
	// With a ray in hand, only a feasible point is missing. Up to fewNonzeros, the
	// simplex method is the quickest way to one, and gives rounder numbers.
	fewNonzeros = 5000
)

// recover tries one thing after another until the model is settled. The cheap
// and decisive steps come first.
func (s *solve) recover() {
	s.step("simplex", !s.hasImprovingRay() || s.model.Size().Nonzeros <= fewNonzeros, func() { s.pivotFromBest(1) })
	s.step("feasibility", s.feasible == nil, s.minimiseViolation)
	// No later step finds a better Farkas ray, but one may find an optimum.
	if !s.settled() && !s.concludeInfeasible(proof.Blurred) && !s.hasDoubtfulOptimum() {
		s.concludeInfeasible(proof.Thin)
	}
	s.step("no_presolve", !s.hasImprovingRay(), func() { s.iterate(nil, true) })
	s.step("ray", !s.hasImprovingRay() && s.feasible != nil, s.searchRay)
	s.step("long_simplex", true, func() { s.pivotFromBest(longBudgets) })
	s.settleForLess()
}

func (s *solve) step(name string, useful bool, run func()) {
	if useful && !s.settled() {
		s.recovery, s.result.Recovery = name, append(s.result.Recovery, name)
		run()
	}
}

// hasDoubtfulOptimum reports whether a point passes the published tests, though
// its violations could hide a clear fault.
func (s *solve) hasDoubtfulOptimum() bool { return s.best != nil && s.acceptable(s.best.Error()) }

// settleForLess ends a solve that no step has settled. A doubt that none could
// resolve is a failure, however good the point looks.
func (s *solve) settleForLess() {
	if s.settled() || s.concludeInfeasible(proof.Blurred) || s.offerOptimum(s.best, onItsOwn) {
		return
	}
	if s.concludeInfeasible(proof.Thin) {
		return
	}
	s.concludeUnbounded(proof.Thin)
	if s.hasDoubtfulOptimum() {
		s.cause = "the best point's violations are large enough to hide a fault"
	}
	if !s.settled() {
		cause := cmp.Or(s.cause, "the first attempt failed its check")
		s.stop(lp.NumericalFailure, cause+", and no recovery step could prove a status")
	}
}

// pivotFromBest runs the simplex method for some budgets: from the best point, if
// that is near enough to suggest a basis, and from scratch otherwise or if that fails.
func (s *solve) pivotFromBest(budgets int64) {
	const suggestive = 1e-2
	if s.best != nil && max(s.best.Rows.Error, s.best.Columns.Error) < suggestive {
		_ = s.pivotFrom(s.best.Point, budgets*s.budget()) // if it fails, the next step follows
		s.comeNearer()
	}
	if !s.settled() {
		_ = s.pivot(simplex.Start{NearZero: s.isTextbook()}, budgets*s.budget())
	}
}

// minimiseViolation solves a problem that always has an optimum. If that is 0,
// its point is feasible; otherwise its duals are a Farkas ray.
func (s *solve) minimiseViolation() {
	s.solveAuxiliary(auxiliary.Feasibility(s.model), func(p lp.Point) bool {
		if !s.offerRowRay(p.Dual) {
			s.offerFeasible(p.Value[:len(s.model.Cost)], onItsOwn)
		}
		return s.feasible != nil || s.farkas.grade >= proof.Blurred
	})
}

func (s *solve) searchRay() {
	s.solveAuxiliary(auxiliary.Ray(s.model), func(p lp.Point) bool {
		s.offerColRay(p.Value)
		return proof.MeasureImproving(s.model, p.Value).Margin < s.options.Tolerance
	})
}

// solveAuxiliary passes the optimum of an auxiliary problem to use and, unless
// that is enough, an exact vertex too.
func (s *solve) solveAuxiliary(m *lp.Model, use func(lp.Point) (enough bool)) {
	var from lp.Point
	if s.options.Method != MethodSimplex {
		from = s.runIPM(m, ipm.Options{Cautious: true}).Point
		if from.Value == nil || s.settled() || use(from) || s.settled() {
			return
		}
	}
	if vertex, err := s.solveBySimplex(m, from, longBudgets*s.budget()); err == nil && vertex.Status == lp.Optimal {
		use(vertex.Point)
	}
}
