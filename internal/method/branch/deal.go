package branch

import (
	"math"
	"slices"
)

// deal gives an errand to each worker that is between two jobs, and shares out the best open nodes.
func (s *search) deal() {
	const perWorker = 8 // about what one can take up in a round
	var takers []*worker
	hungry := false
	for _, w := range slices.Backward(s.workers) {
		if w.errand == nil && len(s.errands) > 0 && (w.current == nil || s.errands[0] == recut) {
			w.errand, s.errands = &s.errands[0], s.errands[1:]
		}
		switch {
		case w.errand != nil:
		case w.current == nil: // which comes first
			takers, hungry = append([]*worker{w}, takers...), hungry || len(w.open) == 0
		default:
			takers = append(takers, w)
		}
	}
	if takers == nil {
		return
	}
	var best queue
	for _, w := range s.workers {
		if hungry && len(w.open) == 0 && len(w.siblings) > 0 {
			best.push(w.siblings[0])
			w.siblings = w.siblings[1:]
		}
		for k := 0; k < perWorker && len(w.open) > 0; k++ {
			best.push(w.open.pop())
		}
	}
	for k := 0; len(best) > 0; k++ {
		takers[k%len(takers)].open.push(best.pop())
	}
}

// rationNodes shares what is left of the node limit among the workers that have any nodes. It reports whether
// one of them can go on.
func (s *search) rationNodes() (goesOn bool) {
	left, takers := int64(math.MaxInt32), int64(0)
	if most := s.task.options.NodeLimit; most > 0 {
		left = min(left, most-s.task.Nodes)
	}
	hasNodes := func(w *worker) bool { return w.current != nil || len(w.open) > 0 }
	for _, w := range s.workers {
		if hasNodes(w) {
			takers++
		}
	}
	for _, w := range s.workers {
		if w.nodeBudget = 0; hasNodes(w) {
			w.nodeBudget = (left + takers - 1) / takers
			left, takers = left-w.nodeBudget, takers-1
		}
		goesOn = goesOn || w.nodeBudget > 0 || w.solving || w.current != nil && w.current.depth == 0
	}
	return goesOn
}
