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
	if len(w.problem.Indicators) > 0 {
		return
	}
	s := local.New(w.global.Problem(), w.x, w.random)
	// The next point must be clearly better, or a walk that has met its side would stand still.
	below := func(incumbent float64) float64 {
		return min(w.ceilingFor(incumbent), incumbent-max(leastGain*math.Abs(incumbent), w.tolerance.noise(incumbent)))
	}
	cutoff := w.ceiling
	if w.incumbent.X != nil {
		cutoff = below(w.incumbent.Objective)
	}
	s.SetCutoff(cutoff)
	var incumbent []float64
	for ; cutoff >= w.Bound && w.clock() < deadline && w.goesOn(); s.Work = 0 {
		if s.Run(stride) {
			incumbent, s.Work = append(incumbent[:0], s.X...), s.Work+int64(len(incumbent))
			cutoff = below(s.Objective())
			s.SetCutoff(cutoff)
		}
		w.otherWork += s.Work + 10
	}
	if incumbent != nil {
		w.offer(incumbent)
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
	if w.uses(part.LocalSearch) && w.incumbent.X == nil {
		clear(w.x)
		walk(w, w.clock()+perEntry*int64(w.problem.Size().Nonzeros))
	}
}
