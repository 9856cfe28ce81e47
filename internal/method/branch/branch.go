// Package branch solves integer problems by branch and cut.
//
// A search presolves its problem (package reduce), cuts at the root (root.go, package cuts) and then
// explores a tree with two workers (rounds.go, plunge.go). Once it has fixed enough columns for good, a
// new search takes over what is left. Heuristics (heuristic.go), further cuts (recut.go) and the
// search for symmetry (orbital.go) each get a share of the work.
//
// The search decides nothing about a point: [Options.Check] does, on the model itself. And it drops
// a node only by a bound that has been worked out from the data, with its rounding.
package branch

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/lp"
)

// Options are the terms of a solve.
type Options struct {
	// Check takes whole numbers for the integer columns, and a guess at the others. It returns a solution with
	// those integers: the guess if that is one and will do, and otherwise the best. Or it returns [ErrNoPoint]
	// or another error. It must be a pure function, since the workers share it.
	Check func(x []float64, guessWillDo bool) (Point, error)
	// Prove, unless it is nil, solves the given problem's LP in fractions, within other bounds of its integer
	// columns. It returns a bound, and any optimum. It must be a pure function too.
	Prove func(lower, upper []float64) (bound float64, optimum Point, isSolution bool)
	// Basis, unless it is nil, solves a large LP by other means. It may return nil.
	Basis func(*lp.Model) []lp.Basis
	// Progress, unless it is nil, is called for each better point, and about ten times a second.
	Progress func(Progress)
	// Node, unless it is nil, is told of each node (trace.go). All parts must then be off.
	Node func(trace.Node)
	// Start is a solution, unless its X is nil.
	Start Point
	// Witness, unless its X is nil, is the only optimum (audit.go).
	Witness Point

	// Cutoff, if not nil, is an objective that a point must be below. The bound is then at most the cutoff.
	Cutoff *float64

	Gap, AbsoluteGap                   float64
	NodeLimit, PivotLimit, MemoryLimit int64 // 0 is none
	Threads                            int
	Without                            part.Set
}

// Point is a solution of the given problem.
type Point struct {
	X []float64
	// Objective is rounded, and Residue is what it lacks. Whole costs can add up to more than float64 tells apart.
	Objective, Residue float64
}

// NewPoint returns a point of a problem with its objective.
func NewPoint(p *mip.Problem, x []float64) Point {
	sum := p.Objective(x)
	objective := sum.Value()
	sum.Add(-objective)
	return Point{x, objective, sum.Value()}
}

func (p Point) beats(q Point) bool {
	return p.Objective < q.Objective || p.Objective == q.Objective && p.Residue < q.Residue
}

// Progress is the state of a solve. Without a point, the objective is infinite.
type Progress struct {
	Incumbent           Point
	Bound               float64 // no point is below it
	Nodes, Open, Pivots int64
}

// Result is the end of a solve.
type Result struct {
	Progress
	// Stop is nil if the incumbent is optimal, or if there is none.
	Stop         error
	Presolved    lp.Size
	PresolveTime time.Duration
	Restarts     int
}

// The errors of a check and of a solve, besides those of the limits.
var (
	ErrNoPoint   = errors.New("no point has those integers")
	ErrUnbounded = errors.New("the relaxation is unbounded")
	ErrDoubt     = errors.New("the LP of a node could not be solved")
)

// errRefused ends a search that has met a point of its own problem which the model refuses, or values otherwise.
// A dual reduction may have dropped a solution in favour of that point, so the task begins again without those.
var errRefused = errors.New("the presolved problem disagrees with the model")

// Solve searches until it has a proof or meets a limit.
func Solve(ctx context.Context, p *mip.Problem, options Options) Result {
	workers := team.New(options.Threads)
	defer workers.Close()
	t := &task{ctx: ctx, Options: options, team: workers, tolerance: newTolerance(p, options)}
	t.Bound = math.Inf(-1)
	if t.Incumbent = options.Start; t.Incumbent.X == nil {
		t.Incumbent.Objective = math.Inf(1)
	}
	if !t.solvePlainly(p) {
		t.solve(p, view{})
	}
	if wanted := t.tolerance.wanted; t.Incumbent.Objective >= wanted {
		t.Incumbent, t.Bound = Point{Objective: math.Inf(1)}, min(t.Bound, wanted)
	}
	return t.Result
}

// task is what the searches of one solve share. A heuristic's sub-MIP is a task of its own.
type task struct {
	ctx context.Context
	Options
	Result
	team      *team.Team
	tolerance tolerance

	// pace, which a sub-MIP and a plain start have, takes the work as it is done. An error ends the task.
	pace       func(work int64) error
	firstBound float64 // of the first LP
	work, said int64   // and the work at the last report
}

// solve runs one search after another.
func (t *task) solve(p *mip.Problem, from view) {
	bound := t.Bound
	for earlier := (restartData{problem: p, view: from}); earlier.problem != nil; {
		began := clock.Now()
		s := newSearch(t, earlier)
		t.PresolveTime += clock.Since(began)
		if earlier.searches == 0 && s.problem != nil {
			t.Presolved = s.problem.Size()
		}
		if earlier = s.run(); errors.Is(t.Stop, errRefused) {
			t.Stop, t.Bound, t.Without = nil, bound, t.Without|part.DualReductions|part.Symmetry
			earlier = restartData{problem: p, view: from}
		}
		if earlier.problem != nil {
			t.Restarts++
		}
	}
	t.report()
}

// infers reports whether bounds are drawn from the rows and the reduced costs. A trace could not show those.
func (t *task) infers() bool { return t.Node == nil }

func (t *task) uses(p part.Set) bool { return !t.Without.Has(p) }

// isBrief reports whether the task is a sub-MIP, a plain start or traced. Such tasks have one worker, and spend little
// at the root.
func (t *task) isBrief() bool { return t.pace != nil || t.Node != nil }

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
	case t.PivotLimit != 0 && t.Pivots >= t.PivotLimit:
		t.Stop = limit.Iterations
	case t.pace != nil:
		t.Stop = t.pace(work)
	}
	return t.Stop
}

func (t *task) report() {
	if t.said = t.work; t.Options.Progress != nil {
		t.Options.Progress(t.Result.Progress)
	}
}
