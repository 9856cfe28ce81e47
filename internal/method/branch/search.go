package branch

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/domain"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/branch/reduce"
	"github.com/lpabo/lpabo/internal/method/part"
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

func newSearch(t *task, from restartData) *search {
	s := &search{task: t, view: from.view, searches: from.searches, centred: from.centred, doubt: math.Inf(1)}
	s.cutoffs = cutoffs{t.tolerance, latticeOf(from.problem, t.tolerance.step, t.uses(part.DualReductions))}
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
	s.view, s.costs = from.view.after(reduced), from.costs.Pick(reduced.Sources)
	cuts := reduced.Forward(from.cuts)
	if s.retryFrom = from.retryFrom; !from.isSplit && t.work >= s.retryFrom {
		rest, solved := s.solveComponents(p)
		if rest == nil {
			return s
		} else if solved {
			s.view.dual = true
			return newSearch(t, restartData{rest, s.view, cuts, s.costs, s.searches, s.centred, s.retryFrom, true})
		}
	}
	s.model = plugin.NewModel(p, reduced.Implications, t.options.Without)
	s.cutoffs.lattice, s.global = latticeOf(p, t.tolerance.step, t.uses(part.DualReductions)), domain.New(p)
	s.global.Passive = t.settings.passive
	s.root.latest = &rootLP{basis: plugin.Basis{Cuts: plugin.NewCuts(cuts)}}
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

// longWork is more than most everyday models take, which further cuts would only delay.
const longWork = 2e8

func (s *search) isLong() bool { return s.task.work > longWork }
