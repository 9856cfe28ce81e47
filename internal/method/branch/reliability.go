package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// Reliability branching (Achterberg, Koch and Martin, Branching rules revisited) takes the column with the
// largest product of its two children's gains. Pseudocosts estimate those once they rest on enough
// observations. Until then, strong branching tries each child for a few pivots.

type branchingState struct {
	candidates []candidate
	strongWork int64
	// inferences is how many bounds a decision has changed, on average.
	inferences sideMeans
}

type candidate struct {
	column int32
	score  float64
}

type verdict int

const (
	divide verdict = iota
	solveAgain
	prune
)

// score puts gains first, and lets conflicts and inferences decide where those are level, as they all are on a
// degenerate problem (Achterberg and Berthold, Hybrid branching). Each counts beside its mean.
func (w *worker) score(j int32, down, up float64) float64 {
	const leastGain, tiny, tieWeight = 1e-6, 1e-30, 0.01
	const clearGain = 1000 // times the noise, so that gains which are all noise count as level
	typical := w.costs.all.value + clearGain*w.tolerance.noise(w.lp.Objective())
	product := max(down/typical, leastGain) * max(up/typical, leastGain)
	d, means := w.domain, &w.inferences
	conflicts := (d.Conflicts[2*j] + d.Conflicts[2*j+1]) * float64(len(w.integers)) / (d.ConflictTotal + tiny)
	inferences := means.of(mip.LowerOf(j)) * means.of(mip.UpperOf(j)) / (means.all.value*means.all.value + tiny)
	return product/(1+product) + tieWeight*(conflicts/(1+conflicts)+inferences/(1+inferences))
}

// chooseBranch returns a column, unless strong branching has changed the node.
func (w *worker) chooseBranch(n *node) (int32, verdict) {
	// The observations that a pseudocost needs, and the candidates in a row that may fail to be the best.
	const reliable, lookahead = 4, 6
	w.candidates = w.candidates[:0]
	best := candidate{score: -1}
	mayProbe := w.uses(part.StrongBranching) && w.affordsStrongBranching()
	for _, j := range w.fractional {
		down, up := w.costs.gains(j, w.x[j])
		c := candidate{j, w.score(j, down, up)}
		if mayProbe && w.costs.observations(j) < reliable {
			w.candidates = append(w.candidates, c)
		} else if c.score > best.score {
			best = c
		}
	}
	w.otherWork += int64(20 * len(w.fractional))
	if len(w.candidates) > 0 {
		slices.SortStableFunc(w.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
		w.lp.Save()
	}
	for k, misses := 0, 0; k < len(w.candidates) && misses < lookahead; k++ {
		if best.score >= 0 && (!w.affordsStrongBranching() || !w.goesOn()) {
			break
		}
		j := w.candidates[k].column
		var gains [2]float64
		for way, l := range [...]mip.Literal{mip.AtMost(j, math.Floor(w.x[j])), mip.AtLeast(j, math.Ceil(w.x[j]))} {
			if gains[way] = w.probe(l); !math.IsInf(gains[way], 1) {
				continue
			}
			if w.fix(n, l.Negated()) && w.propagate() {
				return none, solveAgain
			}
			return none, prune
		}
		misses++
		if score := w.score(j, gains[0], gains[1]); score > best.score {
			best, misses = candidate{j, score}, 0
		}
	}
	return best.column, divide
}

// affordsStrongBranching holds strong branching to half of the nodes' work, after a start in proportion to the root's.
func (w *worker) affordsStrongBranching() bool {
	start := 2 * w.root.work
	if w.isBrief() {
		start = w.root.work / 2
	}
	return w.strongWork < start+w.nodeWork/2
}

// probe returns what a child gains at least, by estimate. That is infinite if it has no wanted point.
func (w *worker) probe(l mip.Literal) (gain float64) {
	const leastPivots, mostPivots = 20, 200 // around twice those of a node
	began, level, objective := w.clock(), w.domain.Level(), w.lp.Objective()
	gain = math.Inf(1)
	if w.decide(l) {
		w.syncLP()
		outcome := w.lp.Estimate(w.ceiling, int(min(mostPivots, leastPivots+2*w.nodePivots/(w.branched+1))))
		reached := max(0, w.lp.Objective()-objective)
		if outcome != simplex.Infeasible && arith.Finite(reached) {
			w.costs.observe(l.Side, reached/(l.Value-l.Side.Sign()*w.x[l.Side.Column()]))
		}
		if !w.isPruned(outcome) {
			gain = min(reached, math.MaxFloat32)
		}
	}
	w.domain.Backtrack(level)
	w.syncLP()
	w.lp.Restore()
	w.strongWork += w.clock() - began
	return gain
}
