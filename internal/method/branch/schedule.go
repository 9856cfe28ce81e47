package branch

import (
	"cmp"

	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// errand is a job that starts from the root's optimum: the run of the heuristic with that number, or [recut]. A
// worker takes it up before any node, so one worker looks for points while another cuts the root.
type errand int

// takeRoot takes a worker's news of the root. The first optimum and the first that is settled give an errand for each
// heuristic.
func (s *search) takeRoot(news roots, heuristics []plugin.Heuristic) {
	var now plugin.Timing
	if news.latest != nil && s.root.latest.proof.Price == nil {
		now = plugin.BeforeCuts
	}
	if news.settled != nil && s.root.settled == nil {
		now |= plugin.AfterCuts
	}
	s.root.latest, s.root.settled = cmp.Or(news.latest, s.root.latest), cmp.Or(news.settled, s.root.settled)
	s.root.rested = s.root.rested || news.rested
	for k, h := range heuristics {
		if now&h.Timing()&s.task.settings.timings != 0 {
			s.errands = append(s.errands, errand(k))
		}
	}
}

func (w *worker) runErrand() {
	defer func() { w.errand = nil }()
	if w.node.Depth, w.solved = 0, nil; *w.errand == recut {
		w.recut()
		return
	}
	h, root := w.parts.Heuristics[*w.errand], &w.search.root
	if !h.Suits(&w.node) || !w.Leave() {
		return
	}
	w.load(cmp.Or(root.settled, root.latest).basis)
	if w.Solve(plugin.AllPivots) == simplex.Optimal {
		w.Read()
		work := w.runHeuristic(h, w.heuristicBudget())
		w.effort.Heuristics -= work // an errand takes nothing from the heuristics' share of the tree
	}
}

func (w *worker) mayRun(h plugin.Heuristic, now plugin.Timing) bool {
	return now&h.Timing()&w.search.task.settings.timings != 0 && h.Suits(&w.node)
}

// searchAtLP runs the heuristics that are cheap enough for every optimum.
func (w *worker) searchAtLP() {
	for _, h := range w.parts.Heuristics {
		if w.mayRun(h, plugin.EveryLP) {
			h.Run(&w.node, w.Clock())
		}
	}
}

// searchAtNode runs the heuristic that has cost least for its wins, if their share of the work allows. The workers
// take turns to start one, or they would all start the same one in the same round.
func (w *worker) searchAtNode() {
	// A win lets them have half of the tree's work so far, and makes that heuristic count as cheaper.
	const leastShare, winShare, winWeight, stuckShare = 0.1, 0.5, 3, 0.01
	s, e := w.search, &w.effort
	allowed := leastShare*float64(e.Tree) + winShare*float64(e.LastWin)
	// While branching does not raise the bound, the points are all that can close the gap.
	if root := s.root.settled; w.incumbent.X == nil ||
		root != nil && s.leastBound <= root.proof.Bound+stuckShare*(w.Ceiling-root.proof.Bound) {
		allowed = float64(e.Tree)
	}
	if float64(e.Heuristics) >= allowed || len(w.Fractional) == 0 || s.number%len(s.workers) != w.number {
		return
	}
	var chosen plugin.Heuristic
	cost := func(h plugin.Heuristic) int64 { return e.Of(h.Part()).Work / (1 + winWeight*e.Of(h.Part()).Wins) }
	for _, h := range w.parts.Heuristics {
		if w.mayRun(h, plugin.InTree) && (chosen == nil || cost(h) < cost(chosen)) {
			chosen = h
		}
	}
	if chosen != nil {
		w.runHeuristic(chosen, w.heuristicBudget())
	}
}

// heuristicBudget is half of the work that the root has had, and more as the tree grows or if there is no point yet.
func (w *worker) heuristicBudget() int64 {
	const leastWork, perEntry = 2e6, 2000 // a tiny problem gets less than the least
	const rootParts, treeParts, withoutPoint = 2, 20, 4
	budget := min(leastWork, perEntry*w.Model.Entries()) + w.effort.Root/rootParts + w.effort.LP/treeParts
	if w.incumbent.X == nil {
		budget *= withoutPoint
	}
	return budget
}

// runHeuristic books the whole budget until the run has ended, so that the other workers allow for it.
func (w *worker) runHeuristic(h plugin.Heuristic, budget int64) (work int64) {
	const leastWork = 2000 // so that one with nothing to do is not chosen for ever
	e, own, found := &w.effort, w.effort.Of(h.Part()), w.found
	e.Heuristics, own.Work = e.Heuristics+budget, own.Work+budget
	work = w.call(h, func() {
		w.Spend(leastWork)
		h.Run(&w.node, w.Clock()+budget)
		w.Domain.Backtrack(len(w.path))
	})
	w.solved, e.Heuristics, own.Work = nil, e.Heuristics-budget+work, own.Work-budget
	if w.found > found {
		own.Wins, e.LastWin = own.Wins+1, e.Tree
	}
	return work
}
