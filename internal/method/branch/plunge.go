package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/simplex"
)

// A worker takes the open node of least bound, and plunges from it, depth first, while the bounds stay near
// the least. That keeps the LP's factors, and finds points (Achterberg, Constraint Integer Programming, chapter 6).

type plunging struct {
	open     queue
	siblings []*node // that the plunge has passed
	current  *node
	path     []*node // the node of each of the domain's levels from 1 on
	descent  []*node
	// waiting tells that the helper has done all that it can before the cuts are there.
	waiting, inTree bool
	solved          *node // whose optimum, or one next to it, the LP has

	solving    bool  // the current node
	nodeBudget int64 // of nodes, in this round

	counted, branched, fixedLiterals int64
	failedProofs                     int64
	nodeWork, nodePivots             int64 // of the nodes' LPs
	branchingState
	orbitalState
	tracing
}

// help is the second worker's life. It looks for points while the first cuts the root, and then
// while that one branches there.
func (w *worker) help(uncut simplex.Snapshot) {
	w.searchAtRoot(uncut, early)
	for w.waiting = true; w.root.problem == nil && !w.halted; {
		w.halted = !w.pause()
	}
	if !w.halted {
		w.waiting = false
		w.takeRootLP()
		w.searchAtRoot(w.root.basis, late)
		w.run()
	}
}

func (w *worker) run() {
	w.inTree = true
	for w.goesOn() {
		if w.finished || len(w.open) == 0 {
			w.halted = !w.pause()
		} else if w.current = w.open.pop(); w.seenGlobal == w.global.Changes() || w.absorb() {
			w.plunge()
		}
	}
}

func (w *worker) plunge() {
	for w.current != nil && w.goesOn() {
		first, second := w.visit(w.current)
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
	if math.IsInf(w.ceiling, 1) {
		const patience = 100 // siblings that are left behind before the first point
		return n.parent == w.solved || w.crowded || w.random.IntN(patience) > 0
	}
	return n.bound <= w.cutoff && (w.crowded || n.bound <= w.leastBound+share*(w.ceiling-w.leastBound))
}
