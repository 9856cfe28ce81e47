package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/local"
	"github.com/lpabo/lpabo/internal/method/part"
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
	// The next point must be clearly better, or a walk that has met its side would stand still.
	below := func(best float64) float64 {
		return min(w.ceilingFor(best), best-max(leastGain*math.Abs(best), w.tolerance.noise(best)))
	}
	limit := w.ceiling
	if w.best.X != nil {
		limit = below(w.best.Objective)
	}
	s.SetCutoff(limit)
	var best []float64
	for ; limit >= w.Bound && w.clock() < deadline && w.goesOn(); s.Work = 0 {
		if s.Run(stride) {
			best, s.Work = append(best[:0], s.X...), s.Work+int64(len(best))
			limit = below(s.Objective())
			s.SetCutoff(limit)
		}
		w.otherWork += s.Work + 10
	}
	if best != nil {
		w.offer(best)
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
	if w.uses(part.LocalSearch) && w.best.X == nil {
		clear(w.x)
		walk(w, w.clock()+perEntry*int64(w.problem.Size().Nonzeros))
	}
}
