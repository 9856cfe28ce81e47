package branch

import (
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// solveNode returns a node's children, the one to go on with first, or none.
func (w *worker) solveNode(n *node, startsPlunge bool) (first, second *node) {
	basis := n.basis
	if n.basis = (plugin.Basis{}); w.prunes(n.bound) || !w.count(n) {
		return nil, nil
	}
	began, cutting := w.Clock(), w.cutter.work
	w.solving, w.node.Depth = true, n.depth
	defer func() { w.solving, w.effort.Tree = false, w.effort.Tree+w.Clock()-began-(w.cutter.work-cutting) }()
	if !w.enter(n) {
		return nil, nil
	}
	if basis.States != nil && (w.solved == nil || w.solved != n.parent && w.solved.parent != n.parent) {
		w.load(basis)
	}
	w.solved, w.passes = n, 0
	for loop := w.newCutLoop(n, startsPlunge); ; {
		switch outcome := w.relax(n, &loop); {
		case outcome == simplex.CutOff, outcome == simplex.Stopped:
			return nil, nil
		case outcome != simplex.Optimal:
			return w.branchBlindly(n)
		case len(w.Fractional) == 0:
			if first, second, again := w.finishLeaf(n); !again {
				return first, second
			}
			continue
		case w.cut(n, &loop):
			continue
		}
		if first, second, again := w.divide(n, none); !again {
			return first, second
		}
	}
}

// count waits until the node limit allows another node, and reports whether the search goes on. The roots of all
// searches count as one node, which is always allowed.
func (w *worker) count(n *node) bool {
	for n.depth > 0 && w.news.nodes >= w.nodeBudget && !w.halted {
		w.rest()
	}
	if !w.halted && (n.depth > 0 || w.search.task.Nodes == 0) {
		w.news.nodes, w.counted = w.news.nodes+1, w.counted+1
	}
	return !w.halted
}

// enter gives the domain a node's bounds, and reports whether they leave a point.
func (w *worker) enter(n *node) bool {
	w.descent = w.descent[:0]
	for ; n.depth > len(w.path) || n.depth > 0 && w.path[n.depth-1] != n; n = n.parent {
		w.descent = append(w.descent, n)
	}
	w.Domain.Backtrack(n.depth)
	w.path = w.path[:n.depth]
	for _, clause := range w.inbox {
		if len(clause) > 1 {
			w.Domain.Add(clause)
		}
	}
	w.inbox = w.inbox[:0]
	w.Domain.SetCutoff(w.Ceiling)
	if len(w.descent) == 0 {
		return w.Propagate()
	}
	for _, n := range slices.Backward(w.descent) {
		feasible := w.Decide(n.decision)
		for _, l := range n.fixed {
			feasible = feasible && w.Domain.Assume(l)
		}
		if !feasible || !w.Propagate() {
			return false
		}
		w.path = append(w.path, n)
	}
	return true
}

// Fix adds a literal to the current node.
func (w *worker) Fix(l mip.Literal) bool {
	if w.node.Depth == 0 {
		w.Learn([]mip.Literal{l})
	} else {
		w.current.fixed = append(w.current.fixed, l)
	}
	return w.Domain.Assume(l)
}

// relax solves a node's LP and draws its conclusions, until those leave the optimum as it is. Any node
// that is pruned counts as cut off.
func (w *worker) relax(n *node, loop *cutLoop) simplex.Outcome {
	for {
		if n.depth == 0 && !w.Leave() {
			return simplex.CutOff
		}
		work, pivots := w.Clock(), w.LP.Pivots()
		outcome := w.solveEnforced()
		w.bookLP(n, loop, w.Clock()-work, w.LP.Pivots()-pivots)
		w.trace.outcome, w.trace.hasLP = outcome, true
		if n.move > 0 && (outcome == simplex.Optimal || outcome == simplex.CutOff) {
			w.node.Costs.Observe(n.decision.Side, (w.LP.Objective()-n.objective)/n.move)
		}
		if n.move, w.halted = 0, w.halted || outcome == simplex.Stopped; w.IsPruned(outcome) {
			return simplex.CutOff
		} else if outcome != simplex.Optimal {
			return outcome
		}
		n.bound = max(n.bound, w.LP.Bound)
		w.Read()
		if len(w.Fractional) == 0 {
			return outcome
		}
		w.searchAtLP()
		if w.prunes(n.bound) || !w.fixByReducedCosts() {
			return simplex.CutOff
		} else if !w.Sync() {
			return outcome
		}
	}
}

func (w *worker) bookLP(n *node, loop *cutLoop, work, pivots int64) {
	if loop.isOpen() {
		w.bookCutting(n, work)
	} else {
		w.effort.LP, w.effort.Pivots = w.effort.LP+work, w.effort.Pivots+pivots
	}
}
