package branch

import (
	"context"
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
)

// task is what the searches of one solve share. A heuristic's sub-MIP is a task of its own.
type task struct {
	Result
	ctx       context.Context
	options   Options
	settings  settings
	nesting   int
	team      *team.Team
	tolerance tolerance

	// pace, which a sub-MIP and a plain start have, takes the work as it is done. An error ends the task.
	pace func(work int64) error
	// alone runs a function while no worker does, not even one of an outer task.
	alone      func(run func())
	firstBound float64 // of the first LP
	work, said int64   // and the work at the last report
}

// errRefused ends a search that has met a point of its own problem which the model refuses, or values otherwise.
// A dual reduction may have dropped a solution in favour of that point, so the task begins again without those.
var errRefused = errors.New("the presolved problem disagrees with the model")

var errDeadline = errors.New("a brief search has had its work")

func newTask(ctx context.Context, options Options, tolerance tolerance) *task {
	t := &task{ctx: ctx, options: options, settings: full, team: team.New(1), tolerance: tolerance}
	t.Result, t.alone = Unstarted(options.Start, nil), func(run func()) { run() }
	t.Incumbent = t.rank(t.Incumbent)
	return t
}

// solve runs one search after another.
func (t *task) solve(first restartData) {
	bound := t.Bound
	for from := first; from.problem != nil; {
		began := clock.Now()
		s := newSearch(t, from)
		t.PresolveTime += clock.Since(began)
		if from.searches == 0 && s.model != nil {
			t.Presolved = s.model.Size()
		}
		if from = s.run(); errors.Is(t.Stop, errRefused) {
			t.Stop, t.Bound, from = nil, bound, first
			t.options.Without |= part.DualReductions
		}
		if from.problem != nil {
			t.Restarts++
		}
	}
	t.report()
}

// solvePlainly gives a textbook problem plain branch and bound, for about as long as a process takes to start. It
// reports whether that has ended the task, and otherwise leaves its incumbent. A node limit is kept for the full
// search.
func (t *task) solvePlainly(p *mip.Problem) (ended bool) {
	const mostColumns, mostEntries, mostWork = 100, 500, 8e5
	size := p.Size()
	isSmall := size.Columns <= mostColumns && size.Nonzeros <= mostEntries
	if !t.uses(part.PlainStart) || t.options.NodeLimit > 0 || !isSmall {
		return false
	}
	plain := *t
	plain.settings, plain.pace = textbook, func(int64) error {
		if plain.work > mostWork {
			return errDeadline
		}
		return nil
	}
	plain.solve(restartData{problem: p})
	t.Result, t.work = plain.Result, plain.work
	if ended = !errors.Is(t.Stop, errDeadline) && !errors.Is(t.Stop, ErrDoubt); !ended {
		t.Stop, t.Bound = nil, math.Inf(-1) // since the full search may find that a dual reduction was wrong
	}
	return ended
}

func (t *task) uses(p part.Set) bool { return !t.options.Without.Has(p) }

// adopt takes a point if it beats the incumbent.
func (t *task) adopt(p Point) {
	isBest := p.beats(t.progress().Incumbent)
	if p = t.rank(p); p.beats(t.Incumbent) {
		t.Incumbent, t.Bound = p, min(t.Bound, p.Objective)
	}
	if isBest {
		t.report()
	}
}

// spend books some work, and returns the reason to stop, if there is one.
func (t *task) spend(work int64) error {
	const reportWork = 1e8
	if t.work += work; t.work > t.said+reportWork {
		t.report()
	}
	switch {
	case t.Stop != nil:
	case t.ctx.Err() != nil:
		t.Stop = context.Cause(t.ctx)
	case t.options.PivotLimit != 0 && t.Pivots >= t.options.PivotLimit:
		t.Stop = limit.Iterations
	case t.pace != nil:
		t.Stop = t.pace(work)
	}
	return t.Stop
}

func (t *task) report() {
	if t.said = t.work; t.options.Progress != nil {
		t.options.Progress(t.progress())
	}
}
