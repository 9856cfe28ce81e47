package simplex

import "math"

// Progress describes a solve under way.
type Progress struct {
	// Objective is the objective of the basis, in the model's terms. It is NaN in the first phase.
	Objective float64
	// The largest violation of a bound, and the largest reduced cost of the wrong sign, as scaled.
	Primal, Dual float64
	// Left counts crossover's pushes to come, and after those the variables that are infeasible in either way.
	Left int
}

// Progress may be called by [Options.Watch], and after a solve.
func (s *Solver) Progress() Progress {
	if s.hasValues {
		s.storeBasics()
		s.hasValues = true
	}
	p := Progress{Objective: s.model.Offset}
	for j := range int32(len(s.x)) {
		p.Objective += s.original.cost[j] * s.costScale * s.x[j]
		by, bound := s.violation(j)
		if by != 0 && math.Abs(by) > s.primalTolerance(j, bound) {
			p.Primal, p.Left = max(p.Primal, math.Abs(by)), p.Left+1
		} else if s.dualInfeasible(j) {
			p.Dual, p.Left = max(p.Dual, s.wrongSign(j)), p.Left+1
		}
	}
	if s.firstPhase || s.improving != nil {
		p.Objective = math.NaN()
	}
	if s.pushes > 0 {
		p.Left = s.pushes
	}
	return p
}
