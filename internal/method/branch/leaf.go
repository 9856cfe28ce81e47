package branch

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// finishLeaf takes an optimum that is whole within the tolerance. Unless its rounding is a solution that reaches the
// node's bound, the node is divided all the same: the LP's tolerances may have let something through.
func (w *worker) finishLeaf(n *node) (first, second *node, solveAgain bool) {
	j := w.violated()
	if j == none {
		w.Offer(w.X)
		if w.prunes(n.bound) || w.prove() {
			return nil, nil, false
		} else if w.enforce() { // the constraints may have learnt from the point
			return nil, nil, true
		}
		j = w.leastWhole()
	}
	first, second = w.divideOrClose(n, j, w.LP.Objective())
	return first, second, false
}

// prove tries to close a node in fractions, where rounding keeps its bound below an optimum that it has reached.
// The node would otherwise be divided until all its integers are fixed. It reports whether the node is closed.
func (w *worker) prove() bool {
	const freeTries, nodesPerTry, work = 50, 20, 1e5
	prove := w.search.task.options.Prove
	if prove == nil || w.failedProofs > freeTries+w.counted/nodesPerTry {
		return false
	}
	bound, optimum, isSolution := prove(w.givenBounds())
	w.Spend(work)
	if isSolution {
		w.find(optimum)
	}
	if isSolution || w.prunes(bound) {
		w.compare(bound, w.LP.Objective())
		return true
	}
	w.failedProofs++
	for k := 0; optimum.X != nil && k < len(w.Model.Integers); k++ { // the exact optimum shows where to divide
		j := w.Model.Integers[k]
		w.X[j] = arith.Clamp(w.search.view.valueIn(optimum.X, j), w.Domain.Lower(j), w.Domain.Upper(j))
	}
	return false
}

// branchBlindly takes a node whose LP has failed.
func (w *worker) branchBlindly(n *node) (first, second *node) {
	for j := range int32(len(w.X)) {
		w.X[j] = arith.Clamp(0, w.Domain.Lower(j), w.Domain.Upper(j))
	}
	w.Fractional = w.Fractional[:0]
	return w.divideOrClose(n, w.leastWhole(), n.bound)
}

// divideOrClose divides a node on a column. Without one, the node's integers are all fixed, and the check solves it.
// The search's own problem has the given objective there.
func (w *worker) divideOrClose(n *node, j int32, objective float64) (first, second *node) {
	if j != none && math.Abs(w.X[j]) < arith.MostWhole {
		first, second, _ = w.divide(n, j) // with a column, no brancher changes the node
		return first, second
	}
	switch p, err := w.check(w.X, false); {
	case j != none, err != nil && !errors.Is(err, ErrNoPoint):
		w.news.doubted = min(w.news.doubted, n.bound)
	case err != nil:
		w.news.refused = true
	default:
		w.compare(p.Objective, objective)
	}
	return nil, nil
}

// compare takes the objectives that the model and the search's own problem give a node.
func (w *worker) compare(given, own float64) {
	w.news.refused = w.news.refused || given-2*w.Model.Doubt > own+w.search.cutoffs.least(own)/2
}

// leastWhole returns the integer column that is furthest from a whole number and not fixed, or none.
func (w *worker) leastWhole() int32 {
	found, furthest := int32(none), -1.0
	for _, j := range w.Model.Integers {
		if distance := math.Abs(w.X[j] - math.Round(w.X[j])); distance > furthest && !w.Domain.IsFixed(j) {
			found, furthest = j, distance
		}
	}
	return found
}
