package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/domain"
)

// A worker takes the open node of least bound, and plunges from it, depth first, while the bounds stay near
// the least. That keeps the LP's factors, and finds points (Achterberg, Constraint Integer Programming, chapter 6).

// frontier is a worker's share of the open nodes, and its place among them.
type frontier struct {
	open     queue
	siblings []*node // that the plunge has passed
	current  *node
	path     []*node // the node of each of the domain's levels from 1 on
	descent  []*node
	solved   *node // whose optimum, or one next to it, the LP has

	solving    bool  // the current node
	nodeBudget int64 // of nodes, in this round

	counted, branched, fixedLiterals, failedProofs int64
}

// bytesPerNode estimates the memory of an open node.
func (w *worker) bytesPerNode() int64 {
	return nodeBytes + int64(2*len(w.search.root.latest.basis.States)) + literalBytes*w.fixedLiterals/(w.branched+1)
}

func (w *worker) plunge() {
	if w.current == nil {
		w.current = w.open.pop()
	}
	// The clauses may cost a node a small share of its work.
	const workPerClause, fewestClauses = 200, 100
	perNode := w.effort.LP / (w.effort.Branched + 1)
	w.Domain.MostLearnt = int(min(domain.UsualLearnt, fewestClauses+perNode/workPerClause))
	for isFirst := true; w.current != nil && w.GoesOn(); isFirst = false {
		first, second := w.visit(w.current, isFirst)
		if w.halted {
			return
		}
		if w.current = first; first != nil {
			w.siblings = append(w.siblings, second)
			w.searchAtNode()
		}
		for w.current == nil && len(w.siblings) > 0 || w.current != nil && !w.isPromising(w.current) {
			if w.current != nil && !w.prunes(w.current.bound) {
				w.open.push(w.current)
			}
			if w.current = nil; len(w.siblings) > 0 {
				last := len(w.siblings) - 1
				w.current, w.siblings = w.siblings[last], w.siblings[:last]
			}
		}
	}
}

// isPromising reports whether a plunge goes on to a node.
func (w *worker) isPromising(n *node) bool {
	const share = 0.5 // of the gap
	s := w.search
	if w.errand != nil && !s.crowded {
		return false
	} else if math.IsInf(w.Ceiling, 1) {
		const patience = 100 // siblings that are left behind before the first point
		return n.parent == w.solved || s.crowded || w.node.Random.IntN(patience) > 0
	}
	return n.bound <= w.cutoff && (s.crowded || n.bound <= s.leastBound+share*(w.Ceiling-s.leastBound))
}
