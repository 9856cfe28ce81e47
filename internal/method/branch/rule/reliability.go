package rule

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// Reliability branching (Achterberg, Koch and Martin, Branching rules revisited) trusts a column's pseudocosts once
// they rest on enough observations. Until then, strong branching tries each child for a few pivots.

type candidate struct {
	column int32
	score  float64
}

func newStrong() brancher {
	// The observations that a pseudocost needs, and the candidates in a row that may fail to be the best.
	const reliable, lookahead = 4, 6
	var unreliable []candidate
	return func(n *plugin.Node, b *plugin.Branching) plugin.Verdict {
		began := n.Clock()
		affords := func() bool { return n.Clock()-began < strongAllowance(n) }
		if b.Column != plugin.None || !affords() {
			return plugin.Divide
		}
		best, scores := candidate{plugin.None, -1}, newScorer(n)
		unreliable = unreliable[:0]
		for _, j := range n.Fractional {
			if c := (candidate{j, scores.expected(j)}); n.Costs.Observations(j) < reliable {
				unreliable = append(unreliable, c)
			} else if c.score > best.score {
				best = c
			}
		}
		if len(unreliable) > 0 {
			slices.SortStableFunc(unreliable, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
			n.LP.Save()
		}
		for k, misses := 0, 0; k < len(unreliable) && misses < lookahead && affords() && n.GoesOn(); k++ {
			j := unreliable[k].column
			gains, verdict := probeBoth(n, j)
			n.Own.Level++
			if verdict != plugin.Divide || min(gains[0], gains[1]) > n.Noise(n.LP.Objective()) {
				n.Own.Wins++
			}
			if verdict != plugin.Divide {
				return verdict
			}
			misses++
			if score := scores.score(j, gains[0], gains[1]); score > best.score {
				best, misses = candidate{j, score}, 0
			}
		}
		b.Column = best.column
		return plugin.Divide
	}
}

// strongAllowance holds strong branching to half of the nodes' work, after a start in proportion to the root's. On a
// degenerate problem it gets less, since most trials gain nothing. The record's level counts the columns that have
// been tried, and its wins those with a gain both ways.
func strongAllowance(n *plugin.Node) int64 {
	const leastShare, usualWins = 0.1, 0.3
	start := n.Effort.Root
	if n.Nesting > 0 {
		start = n.Effort.Root / 2
	}
	share := arith.Clamp(float64(n.Own.Wins+1)/float64(n.Own.Level+1)/usualWins, leastShare, 1)
	return int64(share*float64(start+n.Effort.LP/2)) - n.Own.Work
}

// probeBoth tries both children of a column. If one has no wanted point, the node becomes the other.
func probeBoth(n *plugin.Node, j int32) (gains [2]float64, _ plugin.Verdict) {
	down, up := n.Split(j)
	for way, l := range [...]mip.Literal{down, up} {
		if gains[way] = probe(n, l); !math.IsInf(gains[way], 1) {
			continue
		} else if n.Fix(l.Negated()) && n.Propagate() {
			return gains, plugin.SolveAgain
		}
		return gains, plugin.Prune
	}
	return gains, plugin.Divide
}

// probe returns what a child gains at least, by estimate. That is infinite if it has no wanted point.
func probe(n *plugin.Node, l mip.Literal) (gain float64) {
	const leastPivots, mostPivots = 20, 200 // around twice those of a node
	level, objective := n.Domain.Level(), n.LP.Objective()
	gain = math.Inf(1)
	if n.Decide(l) {
		n.Sync()
		outcome := n.LP.Estimate(n.Ceiling, int(min(mostPivots, leastPivots+2*n.Effort.Pivots/(n.Effort.Branched+1))))
		reached := max(0, n.LP.Objective()-objective)
		if outcome != simplex.Infeasible && arith.Finite(reached) {
			n.Costs.Observe(l.Side, reached/(l.Value-l.Side.Sign()*n.X[l.Side.Column()]))
		}
		if !n.IsPruned(outcome) {
			gain = min(reached, math.MaxFloat32)
		}
	}
	n.Domain.Backtrack(level)
	n.Sync()
	n.LP.Restore()
	return gain
}
