package branch

import (
	"errors"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// enter gives the domain a node's bounds, and reports whether they leave a point.
func (w *worker) enter(n *node) bool {
	w.descent = w.descent[:0]
	for ; n.depth > len(w.path) || n.depth > 0 && w.path[n.depth-1] != n; n = n.parent {
		w.descent = append(w.descent, n)
	}
	w.domain.Backtrack(n.depth)
	w.path = w.path[:n.depth]
	for _, clause := range w.inbox {
		if len(clause) > 1 {
			w.domain.Add(clause)
		}
	}
	w.inbox = w.inbox[:0]
	w.domain.SetCutoff(w.ceiling)
	if len(w.descent) == 0 {
		return w.propagate()
	}
	for _, n := range slices.Backward(w.descent) {
		feasible := w.decide(n.decision)
		for _, l := range n.fixed {
			feasible = feasible && w.domain.Assume(l)
		}
		if !feasible || !w.propagate() {
			return false
		}
		w.path = append(w.path, n)
	}
	return true
}

// fix adds a literal that holds at a node and below it. It reports whether the bounds allow it.
func (w *worker) fix(n *node, l mip.Literal) bool {
	if n.depth == 0 {
		w.learn([]mip.Literal{l})
	} else {
		n.fixed = append(n.fixed, l)
	}
	return w.domain.Assume(l)
}

// solveNode returns its children, the one to go on with first, or none.
func (w *worker) solveNode(n *node) (first, second *node) {
	basis := n.basis
	if n.basis = nil; w.prunes(n.bound) {
		return nil, nil
	}
	for w.nodes >= w.nodeBudget && !w.halted {
		w.halted = !w.pause()
	}
	if w.halted {
		return nil, nil
	}
	w.nodes, w.counted, w.solving = w.nodes+1, w.counted+1, true
	defer func() { w.solving = false }()
	if !w.enter(n) {
		return nil, nil
	}
	w.takeRootLP()
	isNext := w.solved != nil && (w.solved == n.parent || w.solved.parent == n.parent)
	if basis != nil && n.edition == w.edition && !isNext {
		w.syncLP()
		w.lp.Load(basis)
	}
	for w.solved = n; ; {
		work, pivots := w.lp.Work(), w.lp.Pivots()
		outcome := w.solveLP(allPivots)
		w.nodeWork, w.nodePivots = w.nodeWork+w.lp.Work()-work, w.nodePivots+w.lp.Pivots()-pivots
		w.outcome, w.hasLP = outcome, true
		if n.move > 0 && (outcome == simplex.Optimal || outcome == simplex.CutOff) {
			w.costs.observe(n.decision.Side, (w.lp.Objective()-n.objective)/n.move)
		}
		switch n.move = 0; {
		case outcome == simplex.Stopped:
			w.halted = true
			return nil, nil
		case w.isPruned(outcome):
			return nil, nil
		case outcome != simplex.Optimal:
			return w.branchBlindly(n)
		}
		n.bound = max(n.bound, w.lp.Bound)
		w.readValues()
		if len(w.fractional) == 0 {
			return w.finishLeaf(n)
		}
		w.round()
		if w.prunes(n.bound) || !w.fixByReducedCosts(n) {
			return nil, nil
		} else if w.syncLP() {
			continue
		}
		switch j, verdict := w.chooseBranch(n); verdict {
		case divide:
			return w.divide(n, j)
		case prune:
			return nil, nil
		}
	}
}

func (w *worker) fixByReducedCosts(n *node) bool {
	if math.IsInf(w.ceiling, 1) || !w.infers() {
		return true
	}
	for l := range w.fixings(w.lp.Proof, w.domain.Bound, w.ceiling) {
		if !w.fix(n, l) {
			return false
		}
	}
	w.otherWork += int64(3 * len(w.integers))
	return w.propagate()
}

// finishLeaf takes an optimum that is whole within the tolerance. Unless its rounding is a solution that reaches the
// node's bound, the node is divided all the same: the LP's tolerances may have let something through.
func (w *worker) finishLeaf(n *node) (first, second *node) {
	j := w.violatedSwitch()
	if j == none {
		w.offer(w.x)
		if w.prunes(n.bound) || w.prove() {
			return nil, nil
		}
		j = w.leastWhole()
	}
	return w.divideOrClose(n, j, w.lp.Objective())
}

// prove tries to close a node in fractions, where rounding keeps its bound below an optimum that it has reached.
// The node would otherwise be divided until all its integers are fixed. It reports whether the node is closed.
func (w *worker) prove() bool {
	const freeTries, nodesPerTry, work = 50, 20, 1e5
	if w.Prove == nil || w.failedProofs > freeTries+w.counted/nodesPerTry {
		return false
	}
	bound, optimum, isSolution := w.Prove(w.givenBounds())
	if w.otherWork += work; isSolution && optimum.beats(w.incumbent) {
		w.take(optimum)
	}
	if isSolution || w.prunes(bound) {
		w.compare(bound, w.lp.Objective())
		return true
	}
	w.failedProofs++
	for k := 0; optimum.X != nil && k < len(w.integers); k++ { // the exact optimum shows where to divide
		j := w.integers[k]
		w.x[j] = arith.Clamp(w.valueIn(optimum.X, j), w.domain.Lower(j), w.domain.Upper(j))
	}
	return false
}

// branchBlindly takes a node whose LP has failed.
func (w *worker) branchBlindly(n *node) (first, second *node) {
	for j := range int32(len(w.x)) {
		w.x[j] = arith.Clamp(0, w.domain.Lower(j), w.domain.Upper(j))
	}
	w.fractional = w.fractional[:0]
	return w.divideOrClose(n, w.leastWhole(), n.bound)
}

// divideOrClose divides a node on a column. Without one, the node's integers are all fixed, and the check solves it.
// The search's own problem has the given objective there.
func (w *worker) divideOrClose(n *node, j int32, objective float64) (first, second *node) {
	if j != none && math.Abs(w.x[j]) < arith.MostWhole {
		return w.divide(n, j)
	}
	switch p, err := w.check(w.x, false); {
	case j != none, err != nil && !errors.Is(err, ErrNoPoint):
		w.doubted = min(w.doubted, n.bound)
	case err != nil:
		w.refused = true
	default:
		w.compare(p.Objective, objective)
	}
	return nil, nil
}

// compare takes the objectives that the model and the search's own problem give a node.
func (w *worker) compare(given, own float64) {
	w.refused = w.refused || given-2*w.problem.Doubt > own+w.tolerance.least(own)/2
}

// leastWhole returns the integer column that is furthest from a whole number and not fixed, or none.
func (w *worker) leastWhole() int32 {
	found, furthest := int32(none), -1.0
	for _, j := range w.integers {
		if distance := math.Abs(w.x[j] - math.Round(w.x[j])); distance > furthest && !w.domain.IsFixed(j) {
			found, furthest = j, distance
		}
	}
	return found
}

// divide makes a node's children. The upper one comes first, since a column that is switched on settles more.
func (w *worker) divide(n *node, j int32) (first, second *node) {
	w.lookForSymmetry(n)
	estimate := n.bound
	for _, k := range w.fractional {
		if k != j {
			estimate += min(w.costs.gains(k, w.x[k]))
		}
	}
	below := min(math.Floor(w.x[j]), w.domain.Upper(j)-1)
	child := node{parent: n, depth: n.depth + 1, asymmetric: n.asymmetric, bound: n.bound, objective: w.lp.Objective()}
	if !w.crowded {
		child.basis, child.edition = w.lp.Snapshot(), w.edition
	}
	down, up := child, child
	down.decision, up.decision = mip.AtMost(j, below), mip.AtLeast(j, below+1)
	if mip.IsFractional(w.x[j]) {
		down.move, up.move = w.x[j]-below, below+1-w.x[j]
	}
	down.estimate, up.estimate = w.costs.gains(j, w.x[j])
	down.estimate, up.estimate = estimate+down.estimate, estimate+up.estimate
	w.branchOnOrbit(&down, &up)
	w.branched, w.fixedLiterals = w.branched+1, w.fixedLiterals+int64(cap(n.fixed))
	if w.x[j] > 0 && w.domain.Upper(j) > accuracy.Far { // a plunge might never come back from there
		return &down, &up
	}
	return &up, &down
}
