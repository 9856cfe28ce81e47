package branch

import (
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// divide asks the branchers, and makes a node's children unless they have changed the node. j is the column to
// branch on, or none.
func (w *worker) divide(n *node, j int32) (first, second *node, solveAgain bool) {
	b, memos := plugin.Branching{Column: j}, n.memos
	for k, brancher := range w.parts.Branchers {
		var verdict plugin.Verdict
		b.Memo = memos[k]
		w.call(brancher, func() { verdict = brancher.Branch(&w.node, &b) })
		if memos[k] = b.Memo; verdict != plugin.Divide {
			return nil, nil, verdict == plugin.SolveAgain
		}
	}
	if b.Column == none {
		b.Column = w.leastWhole()
	}
	down, up := w.children(n, b)
	down.memos, up.memos = memos, memos
	w.branched, w.fixedLiterals = w.branched+1, w.fixedLiterals+int64(cap(n.fixed))
	w.effort.Branched++
	w.news.usedDual = w.news.usedDual || b.Down != nil || b.Up != nil
	if w.X[b.Column] > 0 && w.Domain.Upper(b.Column) > accuracy.Far { // a plunge might never come back from there
		return down, up, false
	}
	return up, down, false // a column that is switched on settles more
}

func (w *worker) children(n *node, b plugin.Branching) (down, up *node) {
	j, costs, estimate := b.Column, w.node.Costs, n.bound
	for _, k := range w.Fractional {
		if k != j {
			estimate += min(costs.Gains(k, w.X[k]))
		}
	}
	child := node{parent: n, depth: n.depth + 1, bound: n.bound, objective: w.LP.Objective()}
	if !w.search.crowded {
		child.basis = w.Basis()
	}
	down, up = new(child), new(child)
	down.decision, up.decision = w.Split(j)
	down.fixed, up.fixed = b.Down, b.Up
	down.estimate, up.estimate = costs.Gains(j, w.X[j])
	for _, c := range [...]*node{down, up} {
		c.estimate += estimate
		if mip.IsFractional(w.X[j]) && c.fixed == nil { // else its gain is not the column's own
			c.move = c.decision.Value - c.decision.Side.Sign()*w.X[j]
		}
	}
	return down, up
}
