package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// Nothing tells beforehand how many rounds of cuts a problem repays: on a degenerate one the bound may rest for
// ten rounds, and then jump. So the root stops early. Each time that the tree has outgrown the root's work, a worker
// goes back to cut the root for as long again.

// recut is that errand.
const recut errand = -1

// recuts is the search's record of those errands.
type recuts struct {
	from     *rootLP // that was settled when the last one began
	failures int     // in a row, which have gained little
	underWay bool
}

// planRecut gives out the errand when it is due. It reports whether the last one has gained more than all branching,
// so that the tree is worth nothing.
func (s *search) planRecut() (outdated bool) {
	// A restart may lose some cuts and win them again, so only the first searches end that way.
	const firstSearches = 10
	const usefulShare, outdatingShare = 0.05, 0.2 // of the gap
	const treeOverRoot, afterFailure = 2, 3       // which multiplies that ratio
	t, r := s.task, &s.recuts
	if !s.root.rested || s.root.settled == nil || !t.settings.treeCuts || !t.uses(part.Recutting) {
		return false
	}
	if r.underWay {
		gain := s.root.settled.proof.Bound - r.from.proof.Bound
		if r.underWay, r.failures = false, r.failures+1; gain > usefulShare*likelyGap(r.from.proof.Bound, s.ceiling()) {
			r.failures = 0
			return s.mayRestart() && s.searches < firstSearches &&
				s.leastBound > s.treeBound+outdatingShare*likelyGap(s.treeBound, s.ceiling())
		}
	}
	ratio := treeOverRoot * math.Pow(afterFailure, float64(r.failures))
	if s.isLong() && float64(s.effort.Tree) > ratio*float64(s.effort.Root) {
		s.errands, s.root.rested, r.from, r.underWay = append(s.errands, recut), false, s.root.settled, true
	}
	return false
}

func (w *worker) recut() {
	s, root := w.search, &node{bound: math.Inf(-1)}
	defer func() { w.news.root.rested = true }()
	if !w.Leave() {
		return
	}
	w.load(s.root.latest.basis)
	w.passes = 0
	loop := cutLoop{
		left: s.task.settings.cutRounds, patience: s.task.settings.cutRounds, deadline: w.Clock() + w.effort.Root,
		first: s.root.settled.proof.Bound, isRecut: true,
	}
	outcome := w.relax(root, &loop)
	for outcome == simplex.Optimal && len(w.Fractional) > 0 && w.cut(root, &loop) {
		outcome = w.relax(root, &loop)
	}
	if outcome == simplex.CutOff {
		w.Finish()
	} else if outcome == simplex.Optimal && len(w.Fractional) == 0 {
		w.news.root.latest = w.rootLP()
		w.OfferOptimum()
	}
}
