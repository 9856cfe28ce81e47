package presolve

import (
	"cmp"
	"context"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// Every comparison is relative to the magnitudes that went into a number, so no
// rule depends on the model's units for being right.

var infinity = math.Inf(1)

// add returns a + b, or 0 if they cancel.
func add(a, b float64) float64 {
	if sum := a + b; !(math.Abs(sum) < accuracy.Zero*math.Abs(a)) {
		return sum
	}
	return 0
}

func same(a, b float64) bool { return math.Abs(a-b) <= accuracy.Same*math.Abs(a) }

// interval is a column's bounds or a row's sides.
type interval struct {
	lower, upper float64
}

var everything = interval{-infinity, infinity}

var bothSides = [...]record.Side{record.Lower, record.Upper}

func (v interval) at(side record.Side) float64 {
	if side == record.Lower {
		return v.lower
	}
	return v.upper
}

func (v interval) with(side record.Side, bound float64) interval {
	if side == record.Lower {
		return interval{bound, v.upper}
	}
	return interval{v.lower, bound}
}

func (v interval) times(factor float64) interval {
	if factor < 0 {
		return interval{v.upper * factor, v.lower * factor}
	}
	return interval{v.lower * factor, v.upper * factor}
}

func (v interval) plus(w interval) interval {
	return interval{add(v.lower, w.lower), add(v.upper, w.upper)}
}

// excess returns how far inside v's given side a number lies. It is negative
// outside, and infinite if v has no such side.
func (v interval) excess(side record.Side, x float64) float64 {
	return float64(side) * (x - v.at(side))
}

// entry is a nonzero as its row or its column sees it.
type entry struct {
	index int32 // of the column or the row
	twin  int32 // where the same nonzero is in that one's entries
	value float64
}

// row is two cache lines. An edit and most scans touch only the first.
type row struct {
	line
	interval
	largest  float64 // of its coefficients, in magnitude, or 0 if that is not known
	bulk     float64 // the largest term that has been moved into its sides
	refilled int32   // where the last entry has last been moved to, and so is likely to be sought
	changes  int32   // since activity was measured
	finite   finiteSides
	touched  search
	summed   bool // activity is up to date, even if changes is not 0
	removed  bool

	activity activity
}

func (r *row) isEquation() bool { return r.lower == r.upper }

type column struct {
	line
	interval
	cost float64
	bulk float64 // the largest term that has gone into its bounds
	// How many rows can stop the column from falling and from rising.
	downLocks, upLocks int32
	touched            search
	removed            bool
	// quadratic means that it is in Q. Its slope then depends on the point, so the rules that reason
	// from costs, or that take a column's value from other ones, leave it alone.
	quadratic bool
	domain    domain
	// unannounced means that its rows have not heard of its tighter bounds yet.
	unannounced bool
}

func (c *column) isBoxed() bool { return arith.Finite(c.lower) && arith.Finite(c.upper) }

func (c *column) isFixed() bool {
	return c.lower == c.upper || arith.Finite(c.lower) && c.upper-c.lower <= accuracy.Zero*math.Abs(c.lower)
}

// presolver is the model as reduced so far, turned to minimise. Rows and
// columns keep their original numbers.
type presolver struct {
	ctx       context.Context
	workers   *team.Team
	space     *workspace.Space
	original  *lp.Model
	tolerance accuracy.Tolerance
	without   part.Set
	rows      []row
	cols      []column
	store     []entry // of all rows and columns
	offset    float64
	size      lp.Size

	rowQueue, colQueue, doubletons queue
	// Long rows and columns whose changes wait for the next catchUp.
	lateRows, lateCols queue
	search             search
	polls              int
	cancelled          bool

	history *record.Log
	tape    *record.Tape
	rule    record.Rule // the one being applied
	counts  [record.Rules]Count
	fault   *fault

	spread []float64 // zeros between uses: a row or column spread out by index
}

func newPresolver(ctx context.Context, space *workspace.Space, m *lp.Model, options Options) *presolver {
	rows, cols := len(m.RowLower), len(m.Cost)
	p := &presolver{
		ctx: ctx, workers: team.New(options.Threads), space: space, original: m,
		rows: workspace.Unset[row](space, rows), cols: workspace.Unset[column](space, cols),
		tolerance: accuracy.Tolerance(cmp.Or(options.Tolerance, accuracy.Default)),
		offset:    m.Sense.Sign() * m.Offset, size: lp.Size{Rows: rows, Columns: cols},
		rowQueue: fullQueue(space, rows), colQueue: fullQueue(space, cols),
		doubletons: newQueue(space, rows), lateRows: newQueue(space, rows), lateCols: newQueue(space, cols),
		history: new(record.Log), spread: workspace.Make[float64](space, max(rows, cols)),
	}
	p.tape = p.history.Tape()
	*p.tape = record.Tape{Rows: rows, Cols: cols, Maximize: m.Sense == lp.Maximize}
	p.load(m)
	if options.Checkable {
		p.tape.Edits = []record.Edit{}
	}
	return p
}

// stopped reports whether presolve has found a fault or been cancelled.
func (p *presolver) stopped() bool {
	const stepsPerPoll = 256
	p.polls++
	if p.polls%stepsPerPoll == 0 {
		p.cancelled = p.ctx.Err() != nil
	}
	return p.fault != nil || p.cancelled
}
