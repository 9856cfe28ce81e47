package ipm

import "github.com/lpabo/lpabo/internal/base/accuracy"

// The residuals are often smallest a few steps before the end, while the Newton
// system is still well conditioned. Those iterates show best that the model and
// its dual are feasible, so a judge that refuses the optimum gets to see them.

// witness joins the primal part of one iterate to the dual part of another.
type witness struct {
	mostFeasible           *vectors
	leastRb, leastRc       float64
	primalAt, dualAt       int // the iterations that gave the parts, counted from 1
	shownPrimal, shownDual int
}

func (s *solver) keepMostFeasible(now Iteration) {
	if s.primalAt == 0 || now.PrimalResidual < s.leastRb {
		s.leastRb, s.primalAt = now.PrimalResidual, now.Number+1
		if s.leastRb <= accuracy.Default {
			copy(s.mostFeasible.value, s.it.value)
		}
	}
	if s.dualAt == 0 || now.DualResidual < s.leastRc {
		s.leastRc, s.dualAt = now.DualResidual, now.Number+1
		if s.leastRc <= accuracy.Default {
			copy(s.mostFeasible.y, s.it.y)
			copy(s.mostFeasible.dual, s.it.dual)
		}
	}
}

// showMostFeasible has the witness judged, and reports whether it was news.
func (s *solver) showMostFeasible() bool {
	present := s.result.Iterations + 1
	isNews := func(at, shown int) bool { return at != shown && at != present }
	news := isNews(s.primalAt, s.shownPrimal) || isNews(s.dualAt, s.shownDual)
	s.shownPrimal, s.shownDual = s.primalAt, s.dualAt
	if news {
		s.judge(s.mostFeasible)
	}
	return news
}
