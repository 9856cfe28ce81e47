package rule

import (
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// Pseudocost branching takes the column with the largest product of its two children's expected gains.

func newPseudocost() brancher {
	return func(n *plugin.Node, b *plugin.Branching) plugin.Verdict {
		if b.Column != plugin.None {
			return plugin.Divide
		}
		best, scores := -1.0, newScorer(n)
		for _, j := range n.Fractional {
			if score := scores.expected(j); score > best {
				b.Column, best = j, score
			}
		}
		return plugin.Divide
	}
}

// scorer puts gains first, and lets conflicts and inferences decide where those are level, as they all are on a
// degenerate problem (Achterberg and Berthold, Hybrid branching). Each counts beside its mean.
type scorer struct {
	*plugin.Node
	gain, conflicts, inferences float64 // the means
}

func newScorer(n *plugin.Node) scorer {
	const tiny = 1e-30
	const clearGain = 1000 // times the noise, so that gains which are all noise count as level
	n.Spend(int64(20 * len(n.Fractional)))
	return scorer{
		Node: n, gain: n.Costs.Typical() + clearGain*n.Noise(n.LP.Objective()),
		conflicts:  (n.Domain.ConflictTotal + tiny) / float64(len(n.Model.Integers)),
		inferences: n.Inferences.Typical()*n.Inferences.Typical() + tiny,
	}
}

// expected returns a column's score by its pseudocosts.
func (s *scorer) expected(j int32) float64 {
	down, up := s.Costs.Gains(j, s.X[j])
	return s.score(j, down, up)
}

func (s *scorer) score(j int32, down, up float64) float64 {
	const leastGain, tieWeight = 1e-6, 0.01
	lower, upper := mip.LowerOf(j), mip.UpperOf(j)
	product := max(down/s.gain, leastGain) * max(up/s.gain, leastGain)
	conflicts := (s.Domain.Conflicts[lower] + s.Domain.Conflicts[upper]) / s.conflicts
	inferences := s.Inferences.Of(lower) * s.Inferences.Of(upper) / s.inferences
	return product/(1+product) + tieWeight*(conflicts/(1+conflicts)+inferences/(1+inferences))
}
