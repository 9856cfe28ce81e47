package branch

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/domain"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/reduce"
)

// search is the tree of one presolved problem. The workers only read it, and it changes between their rounds.
type search struct {
	*task
	view
	problem      *mip.Problem // nil if presolve has left no point
	implications []mip.Implication
	lattice      lattice
	integers     []int32
	bounded      []int32 // the columns whose bounds the LP is told of: those and the switched ones
	inLP         []bool
	locks        []int32

	global   *domain.Domain // at level 0
	cutter   *cutter
	root     root
	workers  []*worker
	searches int // before this one
	costs    *pseudocosts
	doubt    float64 // the least bound of a node that could not be solved
	// As of the last round: the open nodes' least bound, and whether they take half of the memory.
	leastBound float64
	crowded    bool
}

// view relates a problem to the given one.
type view struct {
	steps  []*reduce.Result
	origin []int32 // nil for the given problem itself
}

func (v view) after(step *reduce.Result) view {
	origin := step.Origin
	if v.origin != nil {
		origin = arith.Pick(v.origin, origin)
	}
	return view{append(v.steps[:len(v.steps):len(v.steps)], step), origin}
}

func (v view) restore(x []float64) []float64 {
	for k := len(v.steps) - 1; k >= 0; k-- {
		x = v.steps[k].Restore(x)
	}
	return x
}

// legacy is what a search starts from. Without a problem, there is nothing left to do.
type legacy struct {
	problem  *mip.Problem
	view     view
	cuts     []mip.Row
	costs    *pseudocosts
	searches int
}

func newSearch(t *task, from legacy) *search {
	s := &search{task: t, searches: from.searches, lattice: latticeOf(from.problem), doubt: math.Inf(1)}
	options := reduce.Options{Cutoff: s.cutoff(t.Best.Objective), RoundOnly: !t.uses(Presolve)}
	options.KeepsInequalities = !t.infers()
	const probingWork, briefly = 2000, 10 // for each entry
	if t.uses(Probing) {
		if options.Probing = probingWork; t.isBrief() || from.searches > 0 {
			options.Probing /= briefly
		}
	}
	reduced := reduce.Run(t.ctx, from.problem, options)
	_ = t.spend(reduced.Work) // the root looks at that
	p := reduced.Problem
	if p == nil {
		return s
	}
	s.problem, s.view, s.implications = p, from.view.after(reduced), reduced.Implications
	s.lattice, s.locks, s.global = latticeOf(p), p.Locks(), domain.New(p)
	s.global.Passive = !t.infers()
	s.costs = from.costs.pick(reduced.Origin)
	s.root.cuts = reduced.Forward(from.cuts)
	s.root.idle = make([]int, len(s.root.cuts))
	s.auditRows(s.root.cuts, "a cut of an earlier search")
	s.auditPresolve()
	s.inLP = make([]bool, len(p.Cost))
	for _, sw := range p.Switches {
		s.inLP[sw.Column] = true
	}
	for j, integer := range p.Integer {
		if integer {
			s.integers, s.inLP[j] = append(s.integers, int32(j)), true
		}
		if s.inLP[j] {
			s.bounded = append(s.bounded, int32(j))
		}
	}
	return s
}

// ending is how a part of a search has ended.
type ending int

const (
	goingOn   ending = iota
	exhausted        // no wanted point is left
	stopped
	restarting
)

func (s *search) run() legacy {
	end := exhausted
	if s.problem != nil {
		end = s.solveRoot()
	}
	if end == goingOn {
		end = s.explore()
	}
	for _, w := range s.workers {
		_ = s.collect(w) // the ending tells of a stop
		if w.stop != nil {
			w.stop()
		}
	}
	switch {
	case errors.Is(s.Stop, ErrWitness):
	case end == restarting:
		return legacy{s.global.Problem(), s.view, s.root.cuts, s.workers[0].costs, s.searches + 1}
	case end == exhausted && s.doubt <= s.cutoff(s.Best.Objective) && !math.IsInf(s.doubt, 1):
		s.Stop = ErrDoubt
		s.raiseBound(s.doubt)
	case end == exhausted:
		s.Stop, s.Open = nil, 0
		s.raiseBound(math.Inf(1))
	}
	return legacy{}
}

// adopt takes a point if it is the best. It returns whether it was.
func (s *search) adopt(p Point) bool {
	better := p.Objective < s.Best.Objective
	if better {
		s.Best, s.Bound = p, min(s.Bound, p.Objective)
		s.report()
	}
	return better
}

// tightenGlobally draws on the cutoff and the root's reduced costs. It reports whether a wanted point may be left.
func (s *search) tightenGlobally() bool {
	cutoff, r := s.cutoff(s.Best.Objective), &s.root
	if r.proof.Price != nil {
		if r.proof.Bound > cutoff {
			return false
		}
		for l := range s.fixings(r.proof, r.bounds, cutoff) {
			if s.infers() && !s.global.Assume(l) {
				return false
			}
		}
	}
	s.global.SetCutoff(cutoff)
	defer s.auditBounds()
	return s.global.Propagate()
}

// fixedShare returns that of the integer columns which are fixed for good.
func (s *search) fixedShare() float64 {
	fixed := 0
	for _, j := range s.integers {
		if s.global.IsFixed(j) && s.problem.Lower[j] < s.problem.Upper[j] {
			fixed++
		}
	}
	return float64(fixed) / float64(max(1, len(s.integers)))
}

// isWorthRestarting weighs what presolve could make of the fixed columns against the tree that would be lost.
func (s *search) isWorthRestarting(treeWork int64) bool {
	const share, largeShare, youngTree = 0.25, 0.5, 10 // that is, times the root's work
	if !s.mayRestart() || !s.uses(Presolve) {
		return false
	}
	fixed := s.fixedShare()
	return fixed >= largeShare || fixed >= share && treeWork < youngTree*s.root.work
}

// mayRestart is false once a node has been given up, which a new search would forget.
func (s *search) mayRestart() bool { return s.uses(Restarts) && math.IsInf(s.doubt, 1) }
