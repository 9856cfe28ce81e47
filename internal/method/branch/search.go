package branch

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/domain"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/reduce"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/simplex"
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
	leeway       simplex.RowLeeway

	global   *domain.Domain // at level 0
	cutter   *cutter
	root     root
	workers  []*worker
	searches int // before this one
	centred  int // how many of those have moved the origin
	costs    *pseudocosts
	doubt    float64 // the least bound of a node that could not be solved
	// As of the last round: the open nodes' least bound, and whether they take half of the memory.
	leastBound float64
	crowded    bool
}

// restartData is what a search starts from. Without a problem, there is nothing left to do.
type restartData struct {
	problem           *mip.Problem
	view              view
	cuts              []mip.Row
	costs             *pseudocosts
	searches, centred int
}

func newSearch(t *task, from restartData) *search {
	s := &search{task: t, view: from.view, searches: from.searches, centred: from.centred, doubt: math.Inf(1)}
	s.lattice = latticeOf(from.problem, t.tolerance.step)
	options := reduce.Options{
		Cutoff: s.ceilingFor(t.Incumbent.Objective), RoundOnly: !t.uses(part.IntegerPresolve),
		KeepsInequalities: !t.infers(), Without: t.Without,
	}
	const probingWork, briefly = 2000, 10 // for each entry
	if t.uses(part.Probing) {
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
	s.lattice, s.locks, s.global = latticeOf(p, t.tolerance.step), p.Locks(), domain.New(p)
	s.global.Passive, s.leeway = !t.infers(), leewayOf(p)
	s.costs = from.costs.pick(reduced.Origin)
	s.root.cuts = reduced.Forward(from.cuts)
	s.root.idle = make([]int, len(s.root.cuts))
	s.auditRows(s.root.cuts, "a cut of an earlier search")
	s.auditPresolve()
	s.inLP = make([]bool, len(p.Cost))
	for _, sw := range p.Indicators {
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

// leewayOf tells an LP of the leeway of a problem's rows.
func leewayOf(p *mip.Problem) simplex.RowLeeway {
	leeways, doubts := make([]mip.Leeway, len(p.Rows)), make([]float64, len(p.Rows))
	for i := range p.Rows {
		leeways[i], doubts[i] = p.LeewayOf(&p.Rows[i]), p.Rows[i].Doubt
	}
	return simplex.RowLeeway{Doubt: doubts, At: func(i int32, size float64) float64 { return leeways[i].At(size) }}
}

// ending is how a part of a search has ended.
type ending int

const (
	goingOn   ending = iota
	exhausted        // no wanted point is left
	stopped
	restarting
	recentring
)

func (s *search) run() restartData {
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
	case errors.Is(s.Stop, ErrWitness), errors.Is(s.Stop, errRefused):
	case end == restarting:
		return restartData{s.global.Problem(), s.view, s.root.cuts, s.workers[0].costs, s.searches + 1, s.centred}
	case end == recentring:
		centre := s.farCentre()
		return restartData{
			problem: s.global.Problem().Translated(centre), view: s.translated(centre),
			searches: s.searches, centred: s.centred + 1,
		}
	case end == exhausted && s.doubt <= s.cutoffFor(s.Incumbent.Objective) && !math.IsInf(s.doubt, 1):
		s.Stop = ErrDoubt
		s.raiseBound(s.doubt)
	case end == exhausted:
		s.Stop, s.Open = nil, 0
		s.raiseBound(s.doubt)
	}
	return restartData{}
}

// adopt takes a point if it beats the incumbent, and reports whether it has.
func (s *search) adopt(p Point) bool {
	better := p.beats(s.Incumbent)
	if better {
		s.Incumbent, s.Bound = p, min(s.Bound, p.Objective)
		s.report()
	}
	return better
}

// tightenGlobally draws on the ceiling and the root's reduced costs. It reports whether a wanted point may be left.
func (s *search) tightenGlobally() bool {
	ceiling, r := s.ceilingFor(s.Incumbent.Objective), &s.root
	if r.proof.Price != nil {
		if s.workers[0].prunes(r.proof.Bound) {
			return false
		}
		for l := range s.fixings(r.proof, r.bounds, ceiling) {
			if s.infers() && !s.global.Assume(l) {
				return false
			}
		}
	}
	s.global.SetCutoff(ceiling)
	defer s.auditBounds()
	return s.global.Propagate()
}

// fixedShare returns the share of the integer columns which are fixed for good.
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
	if !s.mayRestart() || !s.uses(part.IntegerPresolve) {
		return false
	}
	fixed := s.fixedShare()
	return fixed >= largeShare || fixed >= share && treeWork < youngTree*s.root.work
}

// mayRestart is false once a node has been given up, which a new search would forget.
func (s *search) mayRestart() bool { return s.uses(part.Restarts) && math.IsInf(s.doubt, 1) }
