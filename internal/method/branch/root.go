package branch

import (
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// rootLP is an optimum of the root. It does not change, and a later one takes its place.
type rootLP struct {
	basis  plugin.Basis
	proof  simplex.Proof
	bounds []float64 // that the proof has used
}

func (w *worker) rootLP() *rootLP {
	proof := simplex.Proof{Bound: w.LP.Bound, Price: slices.Clone(w.LP.Price)}
	return &rootLP{w.Basis(), proof, slices.Clone(w.Domain.Bound)}
}

// roots is what a search knows of its root, or what a worker has to tell of it.
type roots struct {
	// latest has all cuts so far. settled is the last whose cuts were worth their rows in each node's LP.
	latest, settled *rootLP
	// rested tells that the rounds of cuts have come to an end for now.
	rested bool
}

// solveFirstLP comes before the rounds, so that the barrier can have all threads. The first worker is then at the root.
func (s *search) solveFirstLP() ending {
	t := s.task
	if !s.tightenGlobally() {
		return exhausted
	}
	w := s.addWorker()
	w.prepare()
	w.pause = func() bool {
		s.collect(w)
		return t.Stop == nil
	}
	w.ChangeCuts(0, slices.Concat(s.model.Optional, s.root.latest.basis.Cuts))
	root := &node{bound: t.Bound}
	switch outcome := s.solveFromScratch(w); outcome {
	case simplex.Infeasible, simplex.CutOff:
		s.traceRoot(outcome)
		return exhausted
	case simplex.Unbounded:
		s.traceRoot(outcome)
		t.Stop = ErrUnbounded
		return stopped
	case simplex.Stopped:
		return stopped
	case simplex.Optimal:
		w.Read()
		if s.farCentre(w.X) != nil {
			return recentring
		}
		w.DropSlackRows()
		if w.Solve(plugin.AllPivots) != simplex.Optimal {
			break // the root deals with that
		}
		if root.bound = max(root.bound, w.LP.Bound); s.searches == 0 {
			t.firstBound = w.LP.Bound
		}
		w.news.root.latest = w.rootLP()
	}
	w.current, w.effort.Root = root, w.Clock()
	return goingOn
}

// solveFromScratch leaves a large LP to the barrier, unless a few pivots solve it.
func (s *search) solveFromScratch(w *worker) simplex.Outcome {
	const fewPivots, largeLP = 1000, 20_000
	const heuristicWork = 1000 // for each entry: a few iterations of the barrier
	t := s.task
	if t.Stop != nil {
		return simplex.Stopped
	}
	if t.options.Basis != nil && w.Linear().Size().Nonzeros >= largeLP {
		if outcome := w.Solve(fewPivots); outcome != simplex.OutOfPivots {
			return outcome
		}
		for _, h := range w.parts.Heuristics {
			if w.incumbent.X == nil && w.mayRun(h, plugin.BeforeLP) {
				w.runHeuristic(h, heuristicWork*s.model.Entries())
			}
		}
		if !w.pause() {
			return simplex.Stopped
		} else if w.news.finished || !w.Leave() || w.Solve(0) == simplex.CutOff {
			return simplex.CutOff
		}
		states, work := t.options.Basis(w.Linear())
		w.Spend(work)
		if states != nil {
			w.LP.Load(simplex.NewSnapshot(states))
		}
	}
	return w.Solve(plugin.AllPivots)
}
