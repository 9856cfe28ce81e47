package kkt

import (
	"context"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/base/clock"
)

const (
	// PCG is tried if a factorisation takes as long as leastSteps of its steps, or if it can afford
	// a spanning tree. It may take stepShare of a factorisation in each iteration.
	leastSteps, stepShare = 250, 0.5
	// The factor gets its best ordering once an iteration has taken lateShare of that budget, or
	// the first system as long as slowStart steps. There θ is even, so only small separators hold
	// the steps up, and those are what a dissection finds.
	lateShare, slowStart = 0.6, 60
)

// hybrid solves by PCG until that first exceeds its budget, and by the factor from then on.
type hybrid struct {
	*direct
	pcg     *pcg            // nil once the factor has taken over
	draft   *cholesky.Draft // nil once the factor has its best ordering
	systems int             // how often θ has been set
}

// pcgMayPay takes the predicted nanoseconds of a factorisation and of a step, and the size of M.
func pcgMayPay(factorTime, stepTime float64, entries, unknowns int) bool {
	return factorTime >= leastSteps*stepTime || choiceTime(entries, unknowns) <= treeShare*stepShare*factorTime
}

func newHybrid(d *direct, draft *cholesky.Draft, by side) *hybrid {
	h := &hybrid{direct: d, pcg: newPCG(by, d.workers, passesTime(d.A)), draft: draft}
	h.setBudget()
	return h
}

// setBudget compares PCG with the factor, and drops it if it cannot win.
func (h *hybrid) setBudget() {
	c, factorTime := h.pcg, h.factor.Stats().FactorTime
	if c != nil && pcgMayPay(factorTime, c.stepTime, len(c.matrix.Index), c.matrix.Rows) {
		c.budget = stepShare * factorTime
	} else {
		h.pcg = nil
	}
}

// improveOrdering replaces the draft's ordering, unless that fails.
func (h *hybrid) improveOrdering(ctx context.Context) {
	began := clock.Now()
	if factor, err := h.draft.Analyze(ctx); err == nil {
		h.factor = factor
		h.setBudget()
	}
	h.draft, h.ordering = nil, h.ordering+clock.Since(began)
}

func (h *hybrid) Stats() Stats {
	s := h.direct.Stats()
	if h.pcg != nil {
		s.Iterative, s.IterativeTime = true, h.pcg.forecast()
	}
	return s
}

func (h *hybrid) Factor(ctx context.Context) error {
	h.systems++
	if h.draft != nil && (h.pcg == nil || h.pcg.spent >= lateShare*h.pcg.budget) {
		h.improveOrdering(ctx)
	}
	if h.pcg == nil {
		return h.direct.Factor(ctx)
	}
	h.pcg.precondition(ctx)
	return context.Cause(ctx)
}

func (h *hybrid) Solve(ctx context.Context, dx, dy, r []float64, tolerance Tolerance) {
	if h.pcg == nil {
		h.direct.Solve(ctx, dx, dy, r, tolerance)
		return
	}
	solved := h.pcg.solve(ctx, dx, dy, r, tolerance)
	if !solved {
		h.pcg = nil
	} else if h.draft != nil && h.systems == 1 && h.pcg.spent > slowStart*h.pcg.stepTime {
		h.improveOrdering(ctx)
	}
	if h.pcg == nil {
		_ = h.Factor(ctx) // only the end of the context stops it, which the caller sees
	}
	if !solved {
		h.direct.Solve(ctx, dx, dy, r, tolerance)
	}
}
