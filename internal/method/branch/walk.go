package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/local"
)

// walk is a local search (package local) from the rounding of w.x, within the bounds of the whole tree.
// It has only its last point checked, since each is better than the one before.
func walk(w *worker, deadline int64) {
	const stride = 1e5     // the work between two looks at the clock
	const leastGain = 1e-4 // of the objective, or continuous columns would creep
	if len(w.problem.Switches) > 0 {
		return
	}
	s := local.New(w.global.Problem(), w.x, w.random)
	s.SetCutoff(w.limit)
	var best []float64
	for limit := w.limit; limit >= w.Bound && w.clock() < deadline && w.goesOn(); s.Work = 0 {
		if s.Run(stride) {
			best, s.Work = append(best[:0], s.X...), s.Work+int64(len(best))
			limit = min(w.cutoff(s.Objective()), s.Objective()-leastGain*math.Abs(s.Objective()))
			s.SetCutoff(limit)
		}
		w.otherWork += s.Work + 10
	}
	if best != nil {
		_ = w.offer(best) // a refusal costs only its work
	}
}

// walkBriefly takes a part of a heuristic's work. Unlike a dive, a walk never ends early.
func walkBriefly(w *worker, deadline int64) {
	const share = 0.3
	walk(w, w.clock()+int64(share*float64(deadline-w.clock())))
}

// walkFromZero does without an LP's optimum. It gives a large problem a point before its first LP is solved.
func (w *worker) walkFromZero() {
	const perEntry = 300 // a few iterations of the barrier
	if w.uses(LocalSearch) && w.best.X == nil {
		clear(w.x)
		walk(w, w.clock()+perEntry*int64(w.problem.Size().Nonzeros))
	}
}
