package lpabo

import (
	"cmp"

	"github.com/lpabo/lpabo/internal/accuracy"
	"github.com/lpabo/lpabo/internal/auxiliary"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
)

const (
	// longBudgets is how many ordinary work budgets the last resort gets.
	longBudgets = 50
	// With a ray in hand, only a feasible point is missing. Up to fewNonzeros, the
	// simplex method is the quickest way to one, and gives rounder numbers.
	fewNonzeros = 5000
)

// recover tries one thing after another until the model is settled. The cheap
// and decisive steps come first.
func (s *solve) recover() {
	for _, step := range [...]struct {
		name   string
		useful func() bool
		run    func()
	}{
		{"simplex", func() bool { return s.ray == nil || s.model.Size().Nonzeros <= fewNonzeros }, func() { s.pivotFromBest(s.budget()) }},
		{"feasibility", func() bool { return s.feasible == nil }, s.minimiseViolation},
		{"no_presolve", func() bool { return s.ray == nil }, func() { s.iterate(nil, true) }},
		{"ray", func() bool { return s.ray == nil && s.feasible != nil }, s.searchRay},
		{"long_simplex", func() bool { return true }, func() { s.pivotFromBest(longBudgets * s.budget()) }},
	} {
		if !s.settled() && step.useful() {
			s.recovery, s.result.Recovery = step.name, append(s.result.Recovery, step.name)
			step.run()
		}
		if !s.settled() {
			s.offerOptimum(s.doubtful) // nothing has refuted it
		}
	}
	if !s.settled() && !s.offerOptimum(s.best) {
		s.stop(lp.NumericalFailure, cmp.Or(s.cause, "the first attempt failed its check")+", and no recovery step could prove a status")
	}
}

// pivotFromBest runs the simplex method from the best point, if that is near
// enough to suggest a basis, and from scratch otherwise or if that fails.
func (s *solve) pivotFromBest(budget int64) {
	const suggestive = 1e-2
	if s.best != nil && s.best.Errors.Max() < suggestive {
		_ = s.pivot(s.best.Point, budget) // if it fails, the next step follows
	}
	if !s.settled() {
		_ = s.pivot(lp.Point{}, budget)
	}
}

// minimiseViolation solves a problem that always has an optimum. If that is 0,
// its point is feasible; otherwise its duals are a Farkas ray.
func (s *solve) minimiseViolation() {
	s.solveAuxiliary(auxiliary.Feasibility(s.model), func(p lp.Solution) bool {
		if !s.offerRowRay(p.Dual) && p.Objective <= accuracy.Acceptable*s.options.Tolerance {
			s.offerFeasible(p.Value[:len(s.model.Cost)])
		}
		return s.feasible != nil
	})
}

func (s *solve) searchRay() {
	s.solveAuxiliary(auxiliary.Ray(s.model), func(p lp.Solution) bool {
		s.offerColRay(p.Value)
		return p.Objective > -s.options.Tolerance
	})
}

// solveAuxiliary passes the optimum of an auxiliary problem to use and, unless
// that is enough, an exact vertex too.
func (s *solve) solveAuxiliary(m *lp.Model, use func(lp.Solution) (enough bool)) {
	r := s.runIPM(m, ipm.Options{Cautious: true})
	interior, err := m.Check(r.Point)
	if err != nil || s.settled() || use(interior) || s.settled() {
		return
	}
	if _, vertex, err := s.runSimplex(m, r.Point, longBudgets*s.budget()); err == nil && vertex.Status == lp.Optimal {
		use(vertex)
	}
}
