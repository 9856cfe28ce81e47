// Package branch solves integer problems by branch and cut.
//
// This package is the core: the tree, the incumbent, the cuts' pool, and the rounds in which the workers run. It has
// no technique of its own. Heuristics, separators, branching rules and constraints come through [Options.Parts], and
// see the core through package plugin.
//
// A task (task.go) runs one search (search.go) after another. Each presolves its problem, solves the first LP
// (root.go), and leaves the root to its workers (worker.go), which are all alike. Once it has fixed enough columns for
// good, the next search takes over what is left.
//
// The search decides nothing about a point: [Options.Check] does, on the model itself. And it drops
// a node only by a bound that has been worked out from the data, with its rounding.
package branch

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/lpabo/lpabo/internal/method/branch/plugin"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/lp"
)

// Options are the terms of a solve.
type Options struct {
	// Parts returns the techniques for one worker.
	Parts func() plugin.Parts
	// Check takes whole numbers for the integer columns, and a guess at the others. It returns a solution with
	// those integers: the guess if that is one and will do, and otherwise the best. Or it returns [ErrNoPoint]
	// or another error. It must be a pure function, since the workers share it.
	Check func(x []float64, guessWillDo bool) (Point, error)
	// Prove, unless it is nil, solves the given problem's LP in fractions, within other bounds of its integer
	// columns. It returns a bound, and any optimum. It must be a pure function too.
	Prove func(lower, upper []float64) (bound float64, optimum Point, isSolution bool)
	// Basis, unless it is nil, solves a large LP by other means. It returns its work, with a basis or nil.
	Basis func(*lp.Model) (states []lp.Basis, work int64)
	// Progress, unless it is nil, is called for each better point, and about ten times a second.
	Progress func(Progress)
	// Node, unless it is nil, is told of each node (trace.go). All parts must then be off.
	Node func(trace.Node)
	// Start is a solution, unless its X is nil.
	Start Point
	// Ranking, unless it is nil, gets the best points.
	Ranking *Ranking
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
func NewPoint(p *mip.Problem, x []float64) Point { return PointWith(p.Objective(x), x) }

// PointWith returns a point whose objective is given.
func PointWith(sum arith.LongSum, x []float64) Point {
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

// Unstarted returns the result of a solve that has stopped before its first LP.
func Unstarted(start Point, stop error) Result {
	if start.X == nil {
		start.Objective = math.Inf(1)
	}
	return Result{Progress: Progress{Incumbent: start, Bound: math.Inf(-1)}, Stop: stop}
}

// Solve searches until it has a proof or meets a limit.
func Solve(ctx context.Context, p *mip.Problem, options Options) Result {
	workers := team.New(options.Threads)
	defer workers.Close()
	t := newTask(ctx, options, newTolerance(p, options))
	t.team = workers
	if options.Node != nil {
		t.settings = traced
	}
	if !t.solvePlainly(p) {
		t.solve(restartData{problem: p})
	}
	t.Progress = t.progress()
	if wanted := t.tolerance.wanted; t.Incumbent.Objective >= wanted {
		t.Incumbent, t.Bound = Point{Objective: math.Inf(1)}, min(t.Bound, wanted)
	}
	return t.Result
}
