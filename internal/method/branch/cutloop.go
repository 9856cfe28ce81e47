package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/part"
)

// The root gets rounds of cuts while those raise its bound. In the tree, the node at which a plunge starts gets a
// round if the cuts' share of the work allows. That share grows with how often such a round has paid.

// cutLoop is the rounds of cuts at one node.
type cutLoop struct {
	left, patience  int // the rounds that may follow, in all and without a worthwhile gain
	deadline        int64
	rounds, stalled int
	// first is the bound that the cuts have to improve on, and last is the one before the last round.
	first, last    float64
	began          int64   // the last round
	root           *rootLP // before that round
	isRecut, ended bool
	// settles tells that the cuts have been dropped, and that the next optimum is to settle the root.
	settles bool
}

// isOpen reports whether the LP that is being solved is that of a round of cuts.
func (l *cutLoop) isOpen() bool { return l.rounds > 0 && !l.ended }

// A cut leaves the LP when it has been slack at so many optima in a row.
const longestIdleAtRoot, longestIdleInTree = 2, 10

func (w *worker) newCutLoop(n *node, startsPlunge bool) cutLoop {
	const leastShare, winShare, treeRounds = 0.01, 0.5, 10
	s, own := w.search, w.effort.Of(part.TreeCuts)
	share := leastShare + winShare*float64(own.Wins+1)/float64(own.Calls+2)
	switch settings := s.task.settings; {
	case n.depth == 0:
		return cutLoop{left: settings.cutRounds, patience: 3, deadline: math.MaxInt64, first: s.task.firstBound}
	case startsPlunge && settings.treeCuts && s.task.uses(part.TreeCuts) && s.isLong() &&
		float64(own.Work) < share*float64(w.effort.Tree-w.effort.Root):
		return cutLoop{left: treeRounds, patience: 1, deadline: math.MaxInt64, first: math.Inf(1)}
	}
	return cutLoop{ended: true}
}

func (w *worker) bookCutting(n *node, work int64) {
	if w.cutter.work += work; n.depth == 0 {
		w.effort.Root += work
	} else {
		w.effort.Of(part.TreeCuts).Work += work
	}
}

// cut takes each optimum of a node that is still fractional. It reports whether it has changed the LP.
func (w *worker) cut(n *node, l *cutLoop) (changed bool) {
	w.AgeCuts()
	if l.settles {
		w.seenRoot, l.settles = w.rootLP(), false
		w.news.root.settled = w.seenRoot
	}
	if l.ended {
		return false
	}
	began := w.Clock()
	defer func() { w.bookCutting(n, w.Clock()-began) }()
	bound := w.LP.Bound
	switch {
	case l.rounds == 0:
		l.first = min(l.first, bound)
	case bound-l.last > w.worthwhileGain(n, l):
		l.stalled = 0
	default:
		l.stalled++
	}
	if n.depth == 0 {
		l.root = w.rootLP()
		w.news.root.latest = l.root
	}
	l.last, l.began = bound, began
	if l.rounds < l.left && l.stalled < l.patience && began < l.deadline && w.cutRound(n) {
		l.rounds++
		return true
	}
	if l.ended = true; n.depth == 0 {
		return w.endRootCuts(l)
	}
	own := w.effort.Of(part.TreeCuts)
	own.Calls++
	if l.rounds > 1 {
		own.Wins++
	}
	return false
}

// worthwhileGain is the least that a round must raise a node's bound by. At the root, that is a share of what all
// rounds have gained, or of the gap if that is small by now. In the tree, it is a share of what branching would gain
// for the same work, since a branch gains in only half of the node.
func (w *worker) worthwhileGain(n *node, l *cutLoop) float64 {
	const ofGained, ofGap, least, ofBranching = 0.01, 0.02, 0.002, 0.05
	bound := w.LP.Bound
	gap := w.Ceiling - bound
	if n.depth > 0 {
		branches := float64(w.Clock()-l.began) * float64(w.effort.Branched) / float64(w.effort.Tree+1)
		return w.Noise(bound) + ofBranching*w.node.Costs.Typical()*max(1, branches)
	}
	return w.Noise(bound) + max(min(ofGained*(bound-l.first), ofGap*gap), least*min(gap, math.Abs(l.first)))
}

// likelyGap guesses how far the optimum is above a bound. A wide gap may be the fault of the incumbent.
func likelyGap(bound, ceiling float64) float64 {
	const usualShare = 0.1
	gap, usual := ceiling-bound, usualShare*math.Abs(bound)
	if math.IsInf(gap, 1) {
		return usual
	}
	return min(gap, math.Sqrt(gap*usual))
}

// endRootCuts settles the root, without its slack cuts. If the cuts have gained too little to pay for their share in
// each node's LP, it drops them all. It reports whether the LP has changed.
func (w *worker) endRootCuts(l *cutLoop) (changed bool) {
	const doublingShare, mostShare = 0.15, 0.3 // of the gap, which cuts that double the LP must gain, and any cuts
	entries := 0
	for k, c := range w.Cuts {
		if w.Idle[k] == 0 && c.Origin == none {
			entries += len(c.Index)
		}
	}
	share := min(mostShare, doublingShare*float64(entries)/float64(w.Model.Entries()))
	longestIdle := -1
	if w.LP.Bound-l.first > w.Noise(l.first)+share*likelyGap(l.first, w.Ceiling) {
		longestIdle, w.news.root.settled, w.seenRoot = 0, l.root, l.root
	} else if l.isRecut {
		return false
	}
	before := len(w.Cuts)
	w.cutter.pool.add(w.ChangeCuts(longestIdle, nil))
	l.settles = longestIdle < 0
	w.news.root.rested = true
	return len(w.Cuts) < before || l.settles
}
