package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// root is the LP that all nodes share, and its optimum.
type root struct {
	cuts   []mip.Row
	idle   []int // the rounds for which each cut has been slack
	x      []float64
	proof  simplex.Proof
	bounds []float64 // of that proof
	// The LP of the tree, which is set after the first rounds of cuts, and again for each later edition.
	basis   simplex.Snapshot
	problem *mip.Problem
	edition int
	work    int64
}

// withCuts returns the problem of the root's LP.
func (s *search) withCuts() *mip.Problem {
	p := s.global.Problem()
	p.Rows = append(p.Rows, s.root.cuts...)
	return p
}

// solveRoot solves the LP and cuts it. The first worker does that, outside the rounds.
func (s *search) solveRoot() ending {
	if !s.tightenGlobally() {
		return exhausted
	}
	w := s.addLead(s.withCuts())
	outcome := s.solveFirstLP()
	end := s.afterRootLP(w, outcome)
	if end == exhausted || outcome == simplex.Unbounded {
		s.tellRoot(outcome)
	}
	if end != goingOn {
		return end
	}
	if !s.isBrief() {
		helper := s.newWorker(s.withCuts())
		s.workers = append(s.workers, helper)
		basis := w.lp.Snapshot()
		helper.start(func() { helper.help(basis) })
	}
	if s.cutter = s.newCutter(w); s.root.x != nil {
		end = s.cutter.cut()
	}
	s.cutter.publish()
	w.edition, s.root.work = s.root.edition, w.clock()
	return end
}

// addLead adds a worker that runs on the search's own goroutine.
func (s *search) addLead(p *mip.Problem) *worker {
	w := s.newWorker(p)
	s.workers, w.pause = append(s.workers, w), func() bool { return s.collect(w) == nil }
	return w
}

// solveFirstLP leaves a large LP to the barrier, unless a few pivots solve it.
func (s *search) solveFirstLP() simplex.Outcome {
	const fewPivots, largeLP = 1000, 20_000
	w := s.workers[0]
	if s.Stop != nil {
		return simplex.Stopped
	}
	if s.Basis != nil && w.model.Size().Nonzeros >= largeLP {
		if outcome := w.solveLP(fewPivots); outcome != simplex.OutOfPivots {
			return outcome
		}
		w.walkFromZero()
		if s.collect(w) != nil {
			return simplex.Stopped
		}
		if states := s.Basis(w.model); states != nil {
			w.lp.Load(simplex.NewSnapshot(states))
		}
	}
	return w.solveLP(allPivots)
}

// afterRootLP draws the conclusions from a solve, and solves again if they have changed the optimum.
func (s *search) afterRootLP(w *worker, outcome simplex.Outcome) ending {
	r := &s.root
	for ; outcome == simplex.Optimal; outcome = w.solveLP(allPivots) {
		w.readValues()
		r.x, r.bounds = append(r.x[:0], w.x...), append(r.bounds[:0], w.domain.Bound...)
		r.proof = simplex.Proof{Bound: w.lp.Bound, Price: append(r.proof.Price[:0], w.lp.Price...)}
		s.raiseBound(w.lp.Bound)
		if r.problem == nil {
			r.work = w.clock()
		}
		if s.cutter == nil && s.farCentre() != nil {
			return recentring
		}
		if len(w.fractional) == 0 && w.violatedSwitch() == none {
			w.offer(w.x) // the tree deals with a refusal
		} else {
			w.round()
		}
		switch {
		case !s.share() || !s.tightenGlobally() || !w.absorb():
			return exhausted
		case s.Stop != nil:
			return stopped
		case r.problem == nil && s.isWorthRestarting(0):
			return restarting
		case !w.syncLP():
			return goingOn
		}
	}
	switch outcome {
	case simplex.Infeasible, simplex.CutOff:
		return exhausted
	case simplex.Unbounded:
		s.Stop = ErrUnbounded
	case simplex.Failed:
		r.x = nil
		return goingOn
	}
	return stopped
}

const allPivots = math.MaxInt32
