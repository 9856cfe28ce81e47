package pipeline

import (
	"context"
	"errors"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// resolving is the space of a re-solve, which allocates nothing on its way to an optimum.
type resolving struct {
	account  Account
	judge    proof.Judge // has only its units until a ray or a stop needs more
	quick    proof.QuickJudge
	watcher  watcher
	fallback fallback
	cold     Report // of the fallback

	watch func() error
	pace  func(int64) error
}

// bind makes the functions that a re-solve passes on.
func (l *Lasting) bind() {
	l.watch, l.pace = l.watcher.watch, l.fallback.pace
	l.fallback.solve = func(ctx context.Context, pace func(int64) error) {
		options := l.Options
		options.pace, options.Crossover, options.NeedsBasis = pace, api.CrossoverOn, false
		l.cold = Solve(ctx, &l.Model.Model, options)
	}
}

// resolve runs the engine. If it is not done, the pipeline has to go on from its basis.
func (l *Lasting) resolve(ctx context.Context) (_ Report, done bool) {
	size := l.Model.Size()
	l.judge.Scaled, l.judge.Tolerance = &l.units.Scaled, accuracy.Tolerance(l.Options.Tolerance)
	j := job{
		ctx: ctx, Options: l.Options, policy: newPolicy(size), judge: &l.judge, model: l.units.Model,
		account: &l.account,
	}
	found, err := l.pivot(j)
	switch {
	case errors.Is(err, errFellBack):
		r := l.cold
		r.add(j.account)
		if r.Status != lp.Limit && r.Status != lp.Interrupted {
			r.Notes = with(r.Notes, fellBackNote)
		}
		if r.LastBasis == nil && r.Status != lp.Optimal {
			r.LastBasis = l.Basis()
		}
		return l.adopt(r, true), true
	case err == nil && found.Status == lp.Optimal:
		return l.passVertex(j, found)
	}
	return l.conclude(j, found, err)
}

// pivot runs the engine, in turns with a fallback.
func (l *Lasting) pivot(j job) (lp.Solution, error) {
	l.cold, l.fallback = Report{}, fallback{solve: l.fallback.solve, ctx: j.ctx}
	l.fallback.headStart = j.lastingHeadStart(l.lastCold, l.Model.Edits-l.solvedEdits)
	if j.IterationLimit == 0 {
		if l.fallback.endsAtOnce() {
			return lp.Solution{}, errFellBack
		}
		j.pace = l.pace
	}
	l.watcher = watcher{job: j, solver: l.engine, problem: j.size, phase: Simplex}
	timer := timed(&j.account.Times.Crossover)
	found, err := l.engine.Resume(j.ctx, simplex.Options{
		Budget: unlimited, PivotLimit: j.IterationLimit, Tolerance: j.judge.Tolerance, Watch: l.watch, Overwrites: true,
		Without: j.without,
	}, l.states)
	timer.stop()
	l.fallback.close()
	if !l.fallback.ended {
		j.account.add(&l.cold.Account)
	}
	l.watcher.pace, l.states, j.account.Pivots = nil, nil, j.account.Pivots+l.engine.Pivots
	l.watcher.finish(true)
	return found, err
}

// passVertex shows the quick judge the engine's optimum, and then those of tighter tolerances.
func (l *Lasting) passVertex(j job, found lp.Solution) (_ Report, done bool) {
	for to := simplex.ToSources; found.Status == lp.Optimal && l.engine.Inner == nil; to++ {
		timer := timed(&j.account.Times.Check)
		solution, passed := l.quick.Vertex(j.judge.Scaled, j.judge.Tolerance, found, j.looseShare)
		timer.stop()
		if passed {
			r := Report{
				Solution: solution, Forgiven: l.quick.Forgiven, Account: *j.account, BySimplex: true, Presolved: j.size,
			}
			r.conclude(passedQuickly)
			return r, !j.Exact && !j.Ranging
		}
		if to > simplex.ToNeighbours {
			break
		}
		// After an error there is no status.
		found, _ = booked(j, l.engine, func() (lp.Solution, error) { return l.engine.Tighten(to, j.headStart()) })
	}
	return Report{}, false
}

// conclude reports a ray that is decisive, or a stop.
func (l *Lasting) conclude(j job, found lp.Solution, err error) (_ Report, done bool) {
	timer := timed(&j.account.Times.Check)
	j.judge = proof.NewJudge(j.judge.Scaled, j.judge.Tolerance)
	s := state{evidence: evidence{judge: j.judge}, engine: simplexEngine}
	switch {
	case errors.Is(err, limit.Iterations):
		s.stop = atLimit(err.Error())
	case err != nil && j.ctx.Err() != nil:
		s.stop = stoppedBy(j.ctx)
	case found.Status == lp.Infeasible:
		s.offerRowRay(found.RowRay)
		s.farkas.basic = true
	case found.Status == lp.Unbounded:
		s.offerColRay(found.ColRay)
		s.offerFeasible(found.Value, onItsOwn)
		if s.feasible != nil && j.judge.StrictRows(s.feasible) > j.looseShare || s.improving.grade < proof.Decisive {
			s.feasible = nil
		}
	}
	if s.stop != nil {
		s.offerPoint(candidate{Point: j.judge.Measure(l.engine.Reached())})
	}
	timer.stop()
	if !s.settled() || j.Exact && s.stop == nil {
		return Report{}, false
	}
	s.lastBasis = l.Basis()
	r := report(j, s)
	r.Account = *j.account
	return r, true
}
