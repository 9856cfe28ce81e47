package heur

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/heur/local"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// walk is a local search (package local) from the rounding of the optimum, within the bounds of the whole tree.
// It has only its last point checked, since each is better than the one before.
func walk(n *plugin.Node, deadline int64) {
	const share = 0.3      // of a heuristic's work, since a walk never ends early as a dive does
	const stride = 1e5     // the work between two looks at the clock
	const leastGain = 1e-4 // of the objective, or continuous columns would creep
	if len(n.Model.Indicators) > 0 {
		return
	}
	deadline = n.Clock() + int64(share*float64(deadline-n.Clock()))
	s := local.New(n.Domain.RootProblem(), n.X, n.Random)
	// The next point must be clearly better, or a walk that has met its side would stand still.
	below := func(objective float64) float64 {
		return min(n.CeilingFor(objective), objective-max(leastGain*math.Abs(objective), n.Noise(objective)))
	}
	cutoff := n.Ceiling
	if x, objective := n.Incumbent(); x != nil {
		cutoff = below(objective)
	}
	s.SetCutoff(cutoff)
	var best []float64
	for ; cutoff >= n.Bound() && n.Clock() < deadline && n.GoesOn(); s.Work = 0 {
		if s.Run(stride) {
			best, s.Work = append(best[:0], s.X...), s.Work+int64(len(best))
			cutoff = below(s.Objective())
			s.SetCutoff(cutoff)
		}
		n.Spend(s.Work + 10)
	}
	if best != nil {
		n.Offer(best)
	}
}
