package branch

import (
	"errors"
	"iter"
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/domain"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/branch/reduce"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// search is the tree of one presolved problem. The workers only read it, and it changes between their rounds.
type search struct {
	task    *task
	model   *plugin.Model // nil if presolve has left no point
	view    view
	cutoffs cutoffs
	// searches counts those before this one, and centred how many of them have moved the origin.
	searches, centred int
	// retryFrom, unless it is 0, is the task's work from which the components get another attempt.
	retryFrom int64

	global  *domain.Domain // at level 0
	root    roots
	recuts  recuts
	costs   *plugin.Pseudocosts
	effort  plugin.Effort
	workers []*worker
	doubt   float64 // the least bound of a node that could not be solved
	round
}

// restartData is what a search starts from. Without a problem, there is nothing left to do.
type restartData struct {
	problem           *mip.Problem
	view              view
	cuts              []mip.Row
	costs             *plugin.Pseudocosts
	searches, centred int
	retryFrom         int64
	isSplit           bool // the components have just been solved
}

func newSearch(t *task, from restartData) *search {
	s := &search{task: t, view: from.view, searches: from.searches, centred: from.centred, doubt: math.Inf(1)}
	s.cutoffs = cutoffs{t.tolerance, latticeOf(from.problem, t.tolerance.step)}
	options := reduce.Options{
		Cutoff: s.ceiling(), RoundOnly: !t.uses(part.IntegerPresolve), KeepsInequalities: t.settings.passive,
		Without: t.options.Without, Pace: func(work int64) bool { return t.spend(work) == nil },
	}
	if t.uses(part.Probing) {
		if options.Probing = t.settings.probing; from.searches > 0 {
			options.Probing = min(options.Probing, subMIP.probing)
		}
	}
	reduced := reduce.Run(t.ctx, from.problem, options)
	p := reduced.Problem
	if p == nil {
		return s
	}
	s.view = from.view.after(reduced)
	if s.retryFrom = from.retryFrom; !from.isSplit && t.work >= s.retryFrom {
		rest, solved := s.solveComponents(p)
		if rest == nil {
			return s
		} else if solved {
			s.view.dual = true
			return newSearch(t, restartData{
				problem: rest, view: s.view, searches: s.searches, centred: s.centred, retryFrom: s.retryFrom, isSplit: true,
			})
		}
	}
	s.model = plugin.NewModel(p, reduced.Implications, t.options.Without)
	s.cutoffs.lattice, s.global = latticeOf(p, t.tolerance.step), domain.New(p)
	s.global.Passive, s.costs = t.settings.passive, from.costs.Pick(reduced.Sources)
	cuts := reduced.Forward(from.cuts)
	s.root.latest = &rootLP{basis: plugin.Basis{Cuts: newCuts(cuts)}}
	s.auditRows(cuts, "a cut of an earlier search")
	s.auditPresolve()
	return s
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
	t, end := s.task, exhausted
	if s.model != nil {
		end = s.solveFirstLP()
	}
	if end == goingOn {
		end = s.explore()
	}
	for _, w := range s.workers {
		s.collect(w)
		w.end()
	}
	switch {
	case errors.Is(t.Stop, ErrWitness), errors.Is(t.Stop, errRefused):
	case end == restarting:
		cuts := s.model.TightCuts(s.root.latest.basis)
		return restartData{s.global.Problem(), s.view, cuts, s.costs, s.searches + 1, s.centred, s.retryFrom, false}
	case end == recentring:
		centre := s.farCentre(s.workers[0].X)
		return restartData{
			problem: s.global.Problem().Translated(centre), view: s.view.translated(centre),
			searches: s.searches, centred: s.centred + 1,
		}
	case end == exhausted && s.doubt <= s.cutoff() && !math.IsInf(s.doubt, 1):
		t.Stop = ErrDoubt
		s.raiseBound(s.doubt)
	case end == exhausted:
		t.Stop, t.Open = nil, 0
		s.raiseBound(s.doubt)
	}
	return restartData{}
}

// tightenGlobally draws on the ceiling and the root's reduced costs. It reports whether a wanted point may be left.
func (s *search) tightenGlobally() bool {
	if r := s.root.latest; r.proof.Price != nil && !s.task.settings.passive {
		if s.workers[0].prunes(r.proof.Bound) {
			return false
		}
		for l := range fixings(s.model, r.proof, r.bounds, s.ceiling()) {
			if !s.global.Assume(l) {
				return false
			}
		}
	}
	s.global.SetCutoff(s.ceiling())
	defer s.auditBounds()
	return s.global.Propagate()
}

// fixings yields the bounds beyond which an integer column's reduced cost alone would pass the ceiling.
// bounds are the bounds that the proof has used.
func fixings(m *plugin.Model, proof simplex.Proof, bounds []float64, ceiling float64) iter.Seq[mip.Literal] {
	return func(yield func(mip.Literal) bool) {
		room := (ceiling - proof.Bound) * (1 + 2*simplex.PriceError)
		for _, j := range m.Integers {
			side, price := mip.SideOf(j, proof.Price[j]), math.Abs(proof.Price[j])
			if !(price*(-bounds[side.Opposite()]-bounds[side]) > room) {
				continue
			}
			most := bounds[side] + math.Floor(room/price+mip.Integrality)
			if most < min(mip.Huge, -bounds[side.Opposite()]) &&
				!yield(mip.Literal{Side: side.Opposite(), Value: -most}) {
				return
			}
		}
	}
}

// fixedShare returns the share of the integer columns which are fixed for good.
func (s *search) fixedShare() float64 {
	fixed := 0
	for _, j := range s.model.Integers {
		if s.global.IsFixed(j) && s.model.Lower[j] < s.model.Upper[j] {
			fixed++
		}
	}
	return float64(fixed) / float64(max(1, len(s.model.Integers)))
}

// isWorthRestarting weighs what presolve could make of the fixed columns against the tree that would be lost.
func (s *search) isWorthRestarting() bool {
	const share, largeShare, youngTree = 0.25, 0.5, 10 // that is, times the root's work
	if !s.mayRestart() {
		return false
	}
	fixed := s.fixedShare()
	return fixed >= largeShare || fixed >= share && s.effort.Tree < youngTree*s.effort.Root
}

// isLong reports whether the task has outlasted most everyday models, which further cuts would only delay.
func (s *search) isLong() bool {
	const longWork = 2e8
	return s.task.work > longWork
}

// mayRestart is false once a node has been given up, which a new search would forget.
func (s *search) mayRestart() bool {
	return s.task.settings.restarts && s.task.uses(part.Restarts|part.IntegerPresolve) && math.IsInf(s.doubt, 1)
}
