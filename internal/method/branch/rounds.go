package branch

import (
	"iter"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/method/part"
)

// The workers are coroutines. In a round, each does the same amount of counted work, wherever that takes
// it. Between rounds they exchange what they have found, and share out the best nodes. Their number is
// fixed, so the tree depends neither on timing nor on the threads that run them.

// roundWork is long beside an exchange, and short enough that a small tree is shared. It grows with the
// search, since the worker that ends first waits for less of a longer round.
func (s *search) roundWork() int64 {
	const shortest, longest, rounds = 2e5, 5e6, 300
	return min(longest, shortest+s.work/rounds)
}

// treeWorkers come first among the workers.
const treeWorkers = 2

// start makes a worker a coroutine, which each turn resumes.
func (w *worker) start(life func()) {
	next, stop := iter.Pull(func(yield func(struct{}) bool) {
		w.pause = func() bool { return yield(struct{}{}) }
		life()
	})
	w.turn, w.stop = func() { next() }, stop
}

func (s *search) explore() ending {
	first := s.workers[0]
	first.open.push(&node{bound: s.Bound})
	first.start(func() {
		if len(s.workers) == 1 {
			first.searchAtRoot(s.root.basis, early)
		}
		first.run()
	})
	s.rationNodes()
	turn := func(k, _ int) { s.workers[k].turn() }
	for began := s.work; ; {
		end := goingOn
		before, fixed := s.Incumbent.Objective, s.global.Changes()
		if s.cutter.isDue(s.work - began) {
			end = s.cutter.cutBesideTree()
		} else {
			s.team.Run(min(treeWorkers, len(s.workers)), turn)
		}
		if end == goingOn {
			end = s.exchange(s.work-began, before, fixed)
		}
		if end != goingOn {
			return end
		}
	}
}

// collect books a worker's work and its incumbent, and gives it the next round's work.
func (s *search) collect(w *worker) error {
	s.adopt(w.incumbent)
	s.Nodes, s.Pivots, s.doubt = s.Nodes+w.nodes, s.Pivots+w.lp.Pivots()-w.pivots, min(s.doubt, w.doubted)
	usedOrbits := func(w *worker) bool { return w.orbits > 0 }
	if w.refused && s.uses(part.DualReductions) && (s.dual || slices.ContainsFunc(s.workers, usedOrbits)) {
		s.Stop = errRefused
	}
	work := w.clock() - w.booked
	w.nodes, w.pivots, w.booked, w.deadline = 0, w.lp.Pivots(), w.clock(), w.clock()+s.roundWork()
	return s.spend(work)
}

// share collects from all workers, and tells each what the others have found. It reports whether a
// wanted point may be left.
func (s *search) share() (feasible bool) {
	for _, w := range s.workers {
		_ = s.collect(w) // a stop comes second to a proof
	}
	feasible = true
	for _, w := range s.workers {
		feasible = s.passOn(w) && feasible && !w.finished
		w.take(s.Incumbent)
	}
	return feasible
}

// exchange takes the incumbent's objective and the count of global bounds as they were before the round.
func (s *search) exchange(treeWork int64, before float64, fixed int) ending {
	feasible := s.share()
	if s.Incumbent.Objective < before || s.global.Changes() > fixed {
		feasible = feasible && s.tightenGlobally()
	}
	s.deal()
	bound, bytes := s.survey()
	if !feasible || s.Open == 0 || s.workers[0].prunes(bound) {
		return exhausted
	}
	s.raiseBound(min(bound, s.doubt))
	switch {
	case s.Stop != nil:
	case !s.rationNodes():
		s.Stop = limit.Nodes
	case s.MemoryLimit > 0 && bytes > s.MemoryLimit:
		s.Stop = limit.Memory
	}
	switch {
	case s.Stop != nil:
		return stopped
	case s.global.Changes() > fixed && s.isWorthRestarting(treeWork):
		return restarting
	}
	return goingOn
}

// passOn gives a worker's clauses and observations to the others. It reports whether a wanted point may be left.
func (s *search) passOn(from *worker) (feasible bool) {
	feasible = true
	for _, clause := range from.learnt {
		s.auditClause(clause, "a conflict")
		if len(clause) == 1 {
			feasible = feasible && s.global.Assume(clause[0])
		}
	}
	for _, w := range s.workers {
		if w != from {
			w.inbox = append(w.inbox, from.learnt...)
			w.costs.merge(from.costs.recent)
		}
	}
	from.learnt, from.costs.recent = from.learnt[:0], from.costs.recent[:0]
	return feasible
}

// deal gives each worker its share of the best open nodes.
func (s *search) deal() {
	const perWorker = 8 // about what one can take up in a round
	var best queue
	hungry := false
	for _, w := range s.workers {
		hungry = hungry || w.inTree && w.current == nil && len(w.open) == 0
	}
	for _, w := range s.workers {
		if hungry && len(w.open) == 0 && len(w.siblings) > 0 {
			best.push(w.siblings[0])
			w.siblings = w.siblings[1:]
		}
		for k := 0; k < perWorker && len(w.open) > 0; k++ {
			best.push(w.open.pop())
		}
	}
	next := 0
	for k, w := range s.workers {
		if w.inTree && w.current == nil {
			next = k
		}
	}
	for ; len(best) > 0; next++ {
		if w := s.workers[next%len(s.workers)]; w.inTree || w == s.workers[0] {
			w.open.push(best.pop())
		}
	}
}

// rationNodes shares what is left of the node limit among the workers that have any. It reports whether
// one of them can go on.
func (s *search) rationNodes() (goesOn bool) {
	left, takers := int64(math.MaxInt32), int64(0)
	if s.NodeLimit > 0 {
		left = min(left, s.NodeLimit-s.Nodes)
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
		goesOn = goesOn || w.nodeBudget > 0 || w.solving
	}
	return goesOn
}

// survey counts the open nodes, and returns their least bound and their memory.
func (s *search) survey() (bound float64, bytes int64) {
	bound, s.Open = math.Inf(1), 0
	for _, w := range s.workers {
		if len(w.open) > 0 && w.prunes(w.open[0].bound) {
			w.open = nil
		}
		if s.Open += int64(len(w.open) + len(w.siblings)); len(w.open) > 0 {
			bound = min(bound, w.open[0].bound)
		}
		for _, n := range w.siblings {
			bound = min(bound, n.bound)
		}
		if w.current != nil {
			bound, s.Open = min(bound, w.current.bound), s.Open+1
		}
		bytes = max(bytes, nodeBytes+int64(2*len(s.root.basis))+literalBytes*w.fixedLiterals/(w.branched+1))
	}
	s.leastBound, bytes = bound, bytes*s.Open
	s.crowded = s.MemoryLimit > 0 && bytes > s.MemoryLimit/2
	return bound, bytes
}
