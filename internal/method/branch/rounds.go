package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/part"
)

// The workers are coroutines. In a round, each does the same amount of counted work, wherever that takes
// it. Between rounds they exchange what they have found, and share out the best nodes. Their number follows the work
// done so far, so the tree depends neither on timing nor on the threads that run them.

// round is what the last exchange has left for the workers.
type round struct {
	number int
	// bulletin has each worker's findings in the round before.
	bulletin []findings
	// errands are the heuristics that have yet to be run from the root.
	errands []errand
	// treeBound is the least bound of the open nodes, and leastBound the greater of that and the root's.
	treeBound, leastBound float64
	// crowded tells that the open nodes take half of the memory.
	crowded bool
}

// findings are of use to all workers.
type findings struct {
	clauses      [][]mip.Literal
	observations []plugin.Observation
	cuts         []*plugin.Cut
}

// roundWork is long beside an exchange, and short enough that a small tree is shared. It grows with the
// search, since the worker that ends first waits for less of a longer round.
func (s *search) roundWork() int64 {
	const shortest, longest, rounds = 2e5, 2e7, 300
	return min(longest, shortest+s.task.work/rounds)
}

func (s *search) explore() ending {
	turn := func(k, _ int) { s.workers[k].takeTurn() }
	for {
		if end := s.exchange(); end != goingOn {
			return end
		}
		s.task.team.Run(len(s.workers), turn)
	}
}

// wantedWorkers starts at 2, and doubles each time that the tree's work does. A tree of few and dear nodes waits
// longer: on few cores, more workers make each plunge and each heuristic slower, and so the points come later.
func (s *search) wantedWorkers() int {
	// For each worker: the work and the branches, or else the work alone; and the open nodes.
	const workEach, branchedEach, longWorkEach, openEach = 5e7, 50, 3e8, 2
	const bytesPerEntry = 200 // of the problem, in a worker's LP and domain
	t, now := s.task, max(1, len(s.workers))
	more := int64(2 * now)
	isGrown := s.effort.Tree >= workEach*more && s.effort.Branched >= branchedEach*more
	isDue := (isGrown || t.work >= longWorkEach*more) && t.Open >= openEach*more &&
		(t.options.MemoryLimit <= 0 || bytesPerEntry*s.model.Entries()*more < t.options.MemoryLimit/2)
	if now == 1 || isDue {
		return min(int(more), t.settings.mostWorkers)
	}
	return now
}

// exchange comes between two rounds.
func (s *search) exchange() ending {
	t := s.task
	before, root, fixed := t.Incumbent.Objective, s.root.latest, s.global.Changes()
	feasible := s.share()
	if t.Incumbent.Objective < before || s.root.latest != root || s.global.Changes() > fixed {
		feasible = feasible && s.tightenGlobally()
	}
	bound, bytes := s.survey()
	if !feasible || t.Open == 0 || s.workers[0].prunes(bound) {
		return exhausted
	}
	s.raiseBound(min(bound, s.doubt))
	outdated := s.planRecut()
	for wanted := s.wantedWorkers(); len(s.workers) < wanted; {
		s.addWorker()
	}
	s.deal()
	switch {
	case t.Stop != nil:
	case !s.rationNodes():
		t.Stop = limit.Nodes
	case t.options.MemoryLimit > 0 && bytes > t.options.MemoryLimit:
		t.Stop = limit.Memory
	}
	switch {
	case t.Stop != nil:
		return stopped
	case outdated, s.retryFrom > 0 && t.work > s.retryFrom && s.mayRestart(),
		s.global.Changes() > fixed && s.isWorthRestarting():
		return restarting
	}
	return goingOn
}

// share collects from all workers, and makes the bulletin. It reports whether a wanted point may be left.
func (s *search) share() (feasible bool) {
	for _, w := range s.workers {
		s.collect(w) // a stop comes second to a proof
	}
	feasible, s.bulletin = true, s.bulletin[:0]
	s.number++
	for _, w := range s.workers {
		f := findings{w.Learnt, w.node.Costs.Recent, w.news.cuts}
		s.bulletin, w.Learnt, w.node.Costs.Recent, w.news.cuts = append(s.bulletin, f), nil, nil, nil
		s.costs.Merge(f.observations)
		for _, clause := range f.clauses {
			s.auditClause(clause, "a conflict")
			feasible = feasible && (len(clause) > 1 || s.global.Assume(clause[0]))
		}
		s.auditRows(w.news.unaudited, "a cut")
		feasible, w.news.unaudited = feasible && !w.news.finished, nil
		w.take(s.task.Incumbent)
		w.effort, w.booked.effort = s.effort, s.effort
	}
	return feasible
}

// collect books a worker's work and its incumbent, and gives it the next round's work.
func (s *search) collect(w *worker) {
	if w.Relaxation == nil { // it has had no turn
		return
	}
	t, b := s.task, &w.booked
	if run := w.news.request; run != nil && t.Stop == nil {
		w.news.request = nil
		t.alone(run)
	}
	for _, p := range append(w.news.points, w.incumbent) {
		t.adopt(p)
	}
	w.news.points = w.news.points[:0]
	t.Nodes, t.Pivots, s.doubt = t.Nodes+w.news.nodes, t.Pivots+w.LP.Pivots()-b.pivots, min(s.doubt, w.news.doubted)
	s.effort.Add(&b.effort, &w.effort)
	s.view.dual = s.view.dual || w.news.usedDual
	if w.news.refused && t.uses(part.DualReductions) && s.view.dual {
		t.Stop = errRefused
	}
	s.takeRoot(w.news.root, w.parts.Heuristics)
	work := w.Clock() - b.work
	w.news.nodes, w.news.root, w.deadline = 0, roots{}, w.Clock()+s.roundWork()
	b.work, b.pivots, b.effort = w.Clock(), w.LP.Pivots(), w.effort
	_ = t.spend(work) // it sets t.Stop
}

// survey counts the open nodes, and returns their least bound and their memory.
func (s *search) survey() (bound float64, bytes int64) {
	t := s.task
	bound, t.Open = math.Inf(1), 0
	for _, w := range s.workers {
		if len(w.open) > 0 && w.prunes(w.open[0].bound) {
			w.open = nil
		}
		if t.Open += int64(len(w.open) + len(w.siblings)); len(w.open) > 0 {
			bound = min(bound, w.open[0].bound)
		}
		for _, n := range w.siblings {
			bound = min(bound, n.bound)
		}
		if w.current != nil {
			bound, t.Open = min(bound, w.current.bound), t.Open+1
		}
		bytes = max(bytes, w.bytesPerNode())
	}
	s.treeBound, bytes = bound, bytes*t.Open
	if r := s.root.latest; r.proof.Price != nil {
		bound = max(bound, r.proof.Bound)
	}
	s.leastBound = bound
	s.crowded = t.options.MemoryLimit > 0 && bytes > t.options.MemoryLimit/2
	return bound, bytes
}
