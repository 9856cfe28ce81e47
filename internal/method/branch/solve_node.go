package branch

import (
	"errors"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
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
	w.domain.SetCutoff(w.limit)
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
	if n.basis = nil; n.bound > w.limit {
		return nil, nil
	}
	for w.nodes >= w.ration && !w.halted {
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
		if n.bound > w.limit || !w.fixByReducedCosts(n) {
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
	if math.IsInf(w.limit, 1) || !w.infers() {
		return true
	}
	for l := range w.fixings(w.lp.Proof, w.domain.Bound, w.limit) {
		if !w.fix(n, l) {
			return false
		}
	}
	w.otherWork += int64(3 * len(w.integers))
	return w.propagate()
}

// finishLeaf takes an optimum that is whole within the tolerance. Unless its rounding is a solution that is as
// good, the node is divided all the same: a big-M row may have let something through.
func (w *worker) finishLeaf(n *node) (first, second *node) {
	j := w.violatedSwitch()
	var refusal error
	if j == none {
		refusal = w.offer(w.x)
		objective := w.lp.Objective()
		if w.best.Objective <= objective+w.tolerance.noise(objective) || n.bound > w.limit {
			return nil, nil
		}
		j = w.leastWhole()
	}
	return w.divideOrClose(n, j, refusal)
}

// branchBlindly takes a node whose LP has failed. Once its integers are fixed, the check solves it.
func (w *worker) branchBlindly(n *node) (first, second *node) {
	for j := range int32(len(w.x)) {
		if w.x[j] = math.NaN(); w.problem.Integer[j] {
			w.x[j] = max(w.domain.Lower(j), min(w.domain.Upper(j), 0))
		}
	}
	w.fractional = w.fractional[:0]
	var refusal error
	j := w.leastWhole()
	if j == none {
		refusal = w.offer(w.x)
	}
	return w.divideOrClose(n, j, refusal)
}

func (w *worker) divideOrClose(n *node, j int32, refusal error) (first, second *node) {
	if j != none {
		return w.divide(n, j)
	}
	if refusal != nil && !errors.Is(refusal, ErrNoPoint) {
		w.doubted = min(w.doubted, n.bound)
	}
	return nil, nil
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
