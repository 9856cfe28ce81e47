package pipeline

import (
	"cmp"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// pivoting is a task for the simplex method.
type pivoting struct {
	model *lp.Model
	from  simplex.Start
	simplex.Options
	isEngine bool // and no crossover or side task
	// rate is shown each result: that of the usual tolerances, and then those of tighter ones.
	// If it is nil, the result is tightened once.
	rate func(found lp.Solution, from origin) rating
	// last, if not nil, is shown the solver with the outcome, before its memory goes to the next stage.
	last func(solver *simplex.Solver, found lp.Solution, err error)
}

// rating is what a result of the simplex method is worth to the one who asked for it.
type rating int

const (
	unproved rating = iota // it may hide a clear fault, or has not passed
	passable               // it will do, but is the better for tightening
	final
)

// asItIs rates a result that is only a start for something else.
func asItIs(lp.Solution, origin) rating { return final }

// pivot is the one way into the simplex method. It solves, and then tightens the tolerances and
// reoptimises until the result is final. It returns the last result.
func pivot(j job, task pivoting) (lp.Solution, error) {
	task.Space = new(workspace.Space)
	defer task.Space.Close()
	solver, found, err := start(j, task)
	if err == nil {
		found, err = tighten(j, task, solver, found)
	}
	if task.last != nil {
		task.last(solver, found, err)
	}
	return found, err
}

// lastBasis runs a task only for the basis at which it ends, whatever the outcome.
func lastBasis(j job, task pivoting) (ending simplex.Ending) {
	task.last = func(solver *simplex.Solver, _ lp.Solution, _ error) { ending = solver.Ending() }
	_, _ = pivot(j, task)
	return ending
}

func tighten(j job, task pivoting, solver *simplex.Solver, found lp.Solution) (lp.Solution, error) {
	if task.rate == nil {
		task.rate = task.tightenedOnce
	}
	from := onItsOwn
	if found.Status == lp.Optimal && solver.IsClean() {
		from = tightBasis
	}
	worth := task.rate(found, from)
	// On degenerate data that have been rounded, tightening could chase noise for minutes. So
	// where it proves nothing, it gets as much work as went before it, and five milliseconds.
	const briefWork = 5e6
	optional := worth == passable && task.Faultless
	for _, round := range [...]struct {
		to     simplex.Tightness
		budget int64
	}{{simplex.ToSources, j.longBudget()}, {simplex.ToNeighbours, j.budget()}} {
		if worth == final || found.Status == lp.Infeasible {
			break
		}
		budget := min(task.Budget, round.budget)
		if optional {
			budget = briefWork + solver.Work()
		}
		tight, err := booked(j, solver, func() (lp.Solution, error) { return solver.Tighten(round.to, budget) })
		if worth == passable && (err != nil || optional && tight.Status != lp.Optimal) {
			break
		}
		if err != nil {
			return found, err
		}
		found, worth = tight, max(worth, task.rate(tight, tightBasis))
	}
	if worth == unproved {
		return found, simplex.ErrFailed
	}
	return found, nil
}

func (task pivoting) tightenedOnce(found lp.Solution, from origin) rating {
	switch {
	case from == tightBasis || found.Status == lp.Infeasible:
		return final
	case task.Faultless && found.Status == lp.Optimal:
		return passable
	}
	return unproved
}

func start(j job, task pivoting) (*simplex.Solver, lp.Solution, error) {
	options := task.Options
	options.Tolerance, options.Textbook, options.Without = j.judge.Tolerance, j.textbook(task), j.without
	if j.IterationLimit != 0 && (j.wantsSimplex() || j.startsWarm()) {
		options.PivotLimit = cmp.Or(j.IterationLimit-j.account.Pivots, -1)
	}
	w := &watcher{job: j, problem: task.model.Size(), phase: Simplex}
	if options.Watch = w.watch; task.from.Value != nil {
		faces := newShortcuts(j, task.model)
		options.Shortcut = func(face simplex.Face, work int64) *simplex.Start {
			return faces.take(w.solver, face, work)
		}
		w.phase = Crossover
	}
	timer := timed(&j.account.Times.Crossover)
	solver := simplex.New(j.ctx, task.model, options)
	timer.stop()
	w.solver = solver
	found, err := booked(j, solver, func() (lp.Solution, error) { return solver.Solve(task.from) })
	w.finish(task.isEngine)
	return solver, found, err
}

// booked does some work on a basis, and adds it to the account.
func booked(j job, solver *simplex.Solver, work func() (lp.Solution, error)) (lp.Solution, error) {
	defer timed(&j.account.Times.Crossover).stop()
	before := solver.Pivots
	found, err := work()
	j.account.Pivots += solver.Pivots - before
	return found, err
}
