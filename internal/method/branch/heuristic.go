package branch

import (
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// heuristic looks for a point, from the optimum in w.x and the domain's bounds, until the worker's clock
// reaches a deadline. It may leave the LP and the domain's higher levels as it likes.
type heuristic struct {
	part   part.Set
	run    func(w *worker, deadline int64)
	guided bool // it needs a point
	when   phase

	work, wins int64
}

// newHeuristics returns the heuristics in the order in which the root tries them.
func newHeuristics() []heuristic {
	return []heuristic{
		{part: part.LengthDiving, run: diveBy(lengthRule, boldDive), when: early},
		{part: part.LockDiving, run: diveBy(lockRule, boldDive), when: early},
		{part: part.LocalSearch, run: walkBriefly, when: early},
		{part: part.RENS, run: runRENS, when: late},
		{part: part.PseudocostDiving, run: diveBy(pseudocostRule, carefulDive)},
		{part: part.RINS, run: runRINS, guided: true, when: late},
		{part: part.GuidedDiving, run: diveBy(guidedRule, carefulDive), guided: true},
	}
}

// phase says when the root runs a heuristic, if at all: before its cuts, or after them.
type phase int

const (
	early phase = iota + 1
	late
)

type heuristicState struct {
	heuristics    []heuristic
	heuristicWork int64
	lastWin       int64 // the work of the tree up to then
	foundOwn      bool  // a point, which the other workers may have done as well
	// fixingShare is how many of the integer columns a sub-MIP is to fix.
	fixingShare float64
}

func (w *worker) mayRun(h heuristic) bool {
	return w.uses(h.part) && (!h.guided || w.incumbent.X != nil)
}

// searchAtRoot runs each heuristic of a phase once, or only the first in a sub-MIP.
func (w *worker) searchAtRoot(basis simplex.Snapshot, now phase) {
	for k, h := range w.heuristics {
		if h.when != now || !w.mayRun(h) || w.isBrief() && k > 0 {
			continue
		}
		if !w.goesOn() || !w.absorb() {
			return
		}
		w.syncLP()
		w.lp.Load(basis)
		if w.solveLP(allPivots) != simplex.Optimal {
			return
		}
		w.readValues()
		w.runHeuristic(k)
	}
}

// searchAtNode runs the heuristic that has cost least for its wins, if their share of the work allows.
func (w *worker) searchAtNode() {
	// A win lets them have half of the tree's work so far, and makes that heuristic count as cheaper.
	const leastShare, winShare, winWeight = 0.1, 0.5, 3
	treeWork := float64(w.nodeWork + w.strongWork)
	allowed := leastShare*treeWork + winShare*float64(w.lastWin)
	if w.incumbent.X == nil {
		allowed = treeWork
	}
	if float64(w.heuristicWork) >= allowed || len(w.fractional) == 0 {
		return
	}
	chosen := none
	cost := func(k int) int64 { return w.heuristics[k].work / (1 + winWeight*w.heuristics[k].wins) }
	for k, h := range w.heuristics {
		if w.mayRun(h) && (chosen == none || cost(k) < cost(chosen)) {
			chosen = k
		}
	}
	if chosen != none {
		w.runHeuristic(chosen)
	}
}

// runHeuristic allows as much work as the root has had, and more as the tree grows or if there is no point yet.
func (w *worker) runHeuristic(k int) {
	const leastWork, perEntry, treeParts, withoutPoint = 2e6, 2000, 10, 3 // a tiny problem gets less than the least
	h, began, level := &w.heuristics[k], w.clock(), w.domain.Level()
	budget := min(leastWork, perEntry*int64(w.model.Size().Nonzeros+len(w.x))) + w.root.work + w.nodeWork/treeParts
	if w.incumbent.X == nil {
		budget *= withoutPoint
	}
	w.foundOwn = false
	h.run(w, began+budget)
	w.domain.Backtrack(level)
	work := w.clock() - began + leastWork/1000 // so that one with nothing to do is not chosen for ever
	w.solved, h.work, w.heuristicWork = nil, h.work+work, w.heuristicWork+work
	if w.foundOwn {
		h.wins, w.lastWin = h.wins+1, w.nodeWork+w.strongWork
	}
}
