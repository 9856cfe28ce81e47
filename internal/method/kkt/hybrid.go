package kkt

import (
	"context"
	"math"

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

const (
	// A basis may pay if a factorisation takes as long as basisSteps steps. It is tried once an iteration of
	// PCG takes tryShare of a factorisation, or as long as trySteps steps.
	basisSteps, tryShare, trySteps = 800, 0.2, 3000
	// An iteration with it may take basisShare of a factorisation, since the later ones get cheaper. To find
	// the basis may take as long again, but no more than mostSearch iterations of PCG.
	basisShare, mostSearch = 1.3, 20
	// It gets better as θ spreads. So it waits for this many systems at the start and after a failure, and
	// for twice as many after each further one.
	firstWait = 2
	// Without a factor, an iteration may take so many steps that PCG has plainly failed.
	hopelessSteps = 1e5
)

// hybrid solves by PCG until that first exceeds its budget, and by the factor from then on. A basis
// takes the place of either for as long as it is cheaper than the factor.
type hybrid struct {
	*direct                 // without a factor, if that would not fit
	refusal error           // of such a factor
	draft   *cholesky.Draft // nil once the factor has its best ordering
	pcg     *pcg            // nil once it has given up
	basis   *basisPCG       // nil unless it is in use
	memory  int64           // the limit, if positive

	systems         int // how often θ has been set
	nextBasis, wait int // the system from which a basis may be tried, and the last wait for that
}

// pcgMayPay takes the predicted nanoseconds of a factorisation and of a step, and the size of M.
func pcgMayPay(factorTime, stepTime float64, entries, unknowns int) bool {
	return factorTime >= leastSteps*stepTime || choiceTime(entries, unknowns) <= treeShare*stepShare*factorTime
}

func newHybrid(d *direct, draft *cholesky.Draft, refusal error, by side, memory int64) *hybrid {
	h := &hybrid{direct: d, draft: draft, refusal: refusal, memory: memory, nextBasis: firstWait}
	h.pcg = newPCG(by, d.workers, passesTime(d.A), memory)
	h.setBudget()
	return h
}

func (h *hybrid) factorTime() float64 {
	if h.factor == nil {
		return hopelessSteps * passesTime(h.A)
	}
	return h.factor.Stats().FactorTime
}

// setBudget compares PCG with the factor, and drops it if it cannot win.
func (h *hybrid) setBudget() {
	if c := h.pcg; c != nil && pcgMayPay(h.factorTime(), c.stepTime, len(c.matrix.Index), c.matrix.Rows) {
		c.budget = stepShare * h.factorTime()
	} else {
		h.pcg = nil
	}
}

// improveOrdering replaces the draft's ordering, unless that fails.
func (h *hybrid) improveOrdering(ctx context.Context) {
	if h.draft == nil {
		return
	}
	began := clock.Now()
	if factor, err := h.draft.Analyze(ctx); err == nil {
		h.factor = factor
		h.setBudget()
	}
	h.draft, h.ordering = nil, h.ordering+clock.Since(began)
}

func (h *hybrid) Stats() Stats {
	s := Stats{Ordering: h.ordering, DirectionTime: passesTime(h.A), IterativeTime: math.Inf(1)}
	s.FactorTime = h.factorTime()
	if h.factor != nil {
		s = h.direct.Stats()
	}
	s.Iterative = h.pcg != nil || h.basis != nil || h.factor == nil
	if h.pcg != nil {
		s.IterativeTime = h.pcg.forecast()
	}
	return s
}

func (h *hybrid) Factor(ctx context.Context) error {
	h.systems++
	if h.basis != nil && !h.basis.precondition(ctx, basisShare*h.factorTime()) {
		h.dropBasis()
	}
	return h.prepare(ctx)
}

// prepare readies the first method that is still open, unless a basis is ready.
func (h *hybrid) prepare(ctx context.Context) error {
	if h.basis == nil && h.wantsBasis() {
		h.beginBasis(ctx)
	}
	if h.basis == nil && (h.pcg == nil || h.pcg.spent >= lateShare*h.pcg.budget) {
		h.improveOrdering(ctx)
	}
	switch {
	case h.basis != nil:
	case h.pcg != nil:
		h.pcg.precondition(ctx)
	case h.factor == nil:
		return h.refusal
	default:
		return h.direct.Factor(ctx)
	}
	return context.Cause(ctx)
}

func (h *hybrid) wantsBasis() bool {
	factorTime, stepTime := h.factorTime(), passesTime(h.A)
	return h.systems >= h.nextBasis && factorTime >= basisSteps*stepTime &&
		(h.pcg == nil || h.pcg.spent >= min(tryShare*factorTime, trySteps*stepTime))
}

func (h *hybrid) beginBasis(ctx context.Context) {
	budget := basisShare * h.factorTime()
	search := budget
	if h.pcg != nil {
		search = min(budget, mostSearch*h.pcg.spent)
	}
	h.basis = newBasisPCG(h.System, h.memory)
	if h.basis.precondition(ctx, search) {
		h.basis.budget = h.basis.spent() + budget
		return
	}
	h.dropBasis()
	if search == budget { // its factors fill in, and will go on doing so
		h.nextBasis = math.MaxInt
	}
}

func (h *hybrid) dropBasis() {
	h.wait = max(firstWait, 2*h.wait)
	h.basis, h.nextBasis = nil, h.systems+h.wait
}

func (h *hybrid) Solve(ctx context.Context, dx, dy, r []float64, tolerance Tolerance) {
	h.Changed = h.Changed[:0]
	for !h.solve(ctx, dx, dy, r, tolerance) {
		if h.prepare(ctx) != nil { // which the next Factor reports
			clear(dx)
			clear(dy)
			return
		}
	}
	if h.draft != nil && h.systems == 1 && h.pcg != nil && h.pcg.spent > slowStart*h.pcg.stepTime {
		h.improveOrdering(ctx)
		if h.pcg == nil {
			_ = h.prepare(ctx) // only the end of the context stops it, which the caller sees
		}
	}
}

// solve uses the method that is ready, and drops it if it fails.
func (h *hybrid) solve(ctx context.Context, dx, dy, r []float64, tolerance Tolerance) (solved bool) {
	switch {
	case h.basis != nil:
		if solved = h.basis.solve(ctx, dx, dy, r, tolerance); !solved {
			h.dropBasis()
		}
	case h.pcg != nil:
		if solved = h.pcg.solve(ctx, dx, dy, r, tolerance); !solved {
			h.pcg = nil
		}
	case h.factor != nil:
		h.direct.Solve(ctx, dx, dy, r, tolerance)
		return true
	}
	return solved
}
