package lpabo

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
)

// Options are the choices of [Solve]. The zero value is the default, and is silent.
type Options struct {
	// Relax solves the LP relaxation of an integer model, and Integer the model itself, by branch
	// and cut. With neither, such a model is refused. Relax comes first.
	Relax, Integer bool
	// Gap ends that search once the bound is within this share of the best point's objective.
	Gap float64
	// NodeLimit bounds its nodes, unless it is 0.
	NodeLimit int
	// Guess, unless it is nil, is its first solution: a value for each column, or NaN for one that
	// is left open. One that cannot be completed gets a note that says why.
	Guess []float64

	// NoPresolve solves the model as it is.
	NoPresolve bool
	// CheckPostsolve tests optimality after every undone reduction. A failure
	// gives the status NumericalFailure, with a message that names the record.
	CheckPostsolve bool
	// Method says which method is to solve the model.
	Method Method
	// Start, if not nil, is an earlier result whose basis the simplex method starts
	// from, without presolve. Costs, entries, sides and bounds may have changed since,
	// and rows and columns may have been appended. What is then no basis is repaired.
	// A result without a basis is noted and ignored. If the start proves to be far from the
	// optimum, a solve from scratch takes over. To solve many times, [Solver] is quicker.
	Start *Result
	// Crossover says whether to move from the interior optimum to a vertex.
	Crossover Crossover
	// Ranging adds cost and right-hand-side ranges. It implies CrossoverOn.
	Ranging bool
	// RangesOf, unless it is empty, has the only columns and rows to range, and implies Ranging.
	// The ranges of the others are NaN.
	RangesOf []lp.Place
	// IIS reduces the conflict of an infeasible model to an irreducible one.
	IIS bool
	// Exact proves the status in rational arithmetic, and gives [Result.Exact]. A number of
	// the model is what its file says, or else the shortest decimal that gives its float64.
	// It implies CrossoverOn and IIS, and makes the ranges exact too.
	Exact bool

	// Tolerance is the error that the iteration aims at; 0 means 1e-8. Optimal
	// is never reported with an error above 100 times that.
	Tolerance float64
	// Threads is the most threads to use; 0 means one for each processor. It
	// never changes the result.
	Threads int
	// TimeLimit bounds the time, unless it is 0.
	TimeLimit time.Duration
	// IterationLimit bounds the interior-point iterations, unless it is 0, or the
	// pivots of a search or if the simplex method was asked for. A negative limit allows none, and so
	// gives the starting point.
	IterationLimit int
	// MemoryLimit bounds the predicted bytes of the solve; 0 means the machine's. Where the factor
	// would not fit, the iteration goes by conjugate gradients.
	MemoryLimit int64

	// Progress, if not nil, is called for each iterate, about ten times a second during longer
	// pivoting, and at the end of the simplex method. It runs on Solve's goroutine, or on a coroutine of that.
	Progress func(Progress)
}

// Method is a way to solve a model.
type Method int

// MethodAuto means MethodIPM, except that the simplex method races it on a model that has
// 20,000 nonzeros after presolve, or over 5,000 with at most three to a column, and takes the model
// if it is plainly quicker there. That is decided by counted work, and never by timing.
// There is no race with CrossoverOff, NoPresolve,
// an iteration limit or CheckPostsolve, nor on a model that is folded before presolve.
// MethodSimplex gives a vertex even with CrossoverOff.
const (
	MethodAuto Method = iota
	MethodIPM
	MethodSimplex
)

// String returns "auto", "ipm" or "simplex".
func (m Method) String() string {
	switch m {
	case MethodIPM:
		return "ipm"
	case MethodSimplex:
		return "simplex"
	}
	return "auto"
}

// Crossover says when to move to a vertex.
type Crossover int

// CrossoverAuto gives up when that gets costly, and says so in [Result.Notes].
// Its budget is counted in work, so the outcome does not depend on timing or threads.
const (
	CrossoverAuto Crossover = iota
	CrossoverOn
	CrossoverOff
)

// Progress describes an iterate or a basis. For a basis, Number is the iterations before it, both
// objectives are its own or NaN, and the residuals are its largest infeasibilities.
type Progress struct {
	ipm.Iteration
	// Size is that of the problem being iterated on.
	Size lp.Size
	// Recovery is the recovery step under way. It is empty in the first attempt.
	Recovery string
	// Phase is "ipm" for an iterate, and "crossover" or "simplex" for a basis. It is "search" for the
	// search for integers, whose objectives are the best point's and the bound, or NaN, and which
	// has its open nodes in Left.
	Phase string
	// Pivots counts those of the phase so far. Left is the pushes that crossover has yet to
	// make, and after those the variables whose values or reduced costs are infeasible.
	Pivots, Left int
	// Nodes counts those that the search has solved.
	Nodes int
}

// ErrInteger is the error for an integer model, without [Options.Integer] or [Options.Relax].
var ErrInteger = errors.New("only a linear program was asked for")

// searches reports whether a model gets the search for integers.
func (o Options) searches(m *lp.Model) bool { return o.Integer && !o.Relax && m.IsInteger() }

// checkIntegrality refuses what does not suit the model.
func (o Options) checkIntegrality(m *lp.Model) error {
	switch {
	case !(o.Gap >= 0) || math.IsInf(o.Gap, 0) || o.NodeLimit < 0:
		return errors.New("the gap and the node limit must be finite, and cannot be negative")
	case o.Guess != nil && len(o.Guess) != len(m.Cost):
		return fmt.Errorf("the guess has %d values, and the model %d columns", len(o.Guess), len(m.Cost))
	case slices.ContainsFunc(o.Guess, func(v float64) bool { return math.IsInf(v, 0) }):
		return errors.New("the guess has an infinite value")
	case o.Relax || !m.IsInteger():
		return nil
	case m.IsQuadratic():
		return fmt.Errorf("%s, and with a quadratic objective only the relaxation can be solved: %w",
			discrete.Reason(m), ErrInteger)
	case !o.Integer:
		return fmt.Errorf("%s: %w", discrete.Reason(m), ErrInteger)
	case o.Exact:
		return fmt.Errorf("%s, and only a relaxation can be solved exactly: %w", discrete.Reason(m), ErrInteger)
	}
	return nil
}

// checkQuadratic refuses what needs a basis, which the optimum of a quadratic program need not have.
func (o Options) checkQuadratic(m *lp.Model) error {
	var what string
	switch {
	case !m.IsQuadratic():
		return nil
	case o.Exact:
		what = "Exact"
	case o.Ranging:
		what = "Ranging"
	case o.Start != nil:
		what = "Start"
	case o.Method == MethodSimplex:
		what = "MethodSimplex"
	case o.Crossover == CrossoverOn:
		what = "CrossoverOn"
	default:
		return nil
	}
	return fmt.Errorf("the objective is quadratic, and %s needs a basis, which only a linear program has", what)
}

// complete checks the options for a model, and fills in the defaults.
func (o Options) complete(m *lp.Model) (Options, error) {
	for _, at := range o.RangesOf {
		if at.Index < 0 || at.Row && at.Index >= len(m.RowLower) || !at.Row && at.Index >= len(m.Cost) {
			return o, fmt.Errorf("a range is asked for at %+v, which the model does not have", at)
		}
		o.Ranging = true
	}
	start := o.Start.basis()
	switch {
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return o, fmt.Errorf("the tolerance %v is not between 0 and 1", o.Tolerance)
	case o.Threads < 0 || o.TimeLimit < 0 || o.MemoryLimit < 0:
		return o, errors.New("the threads, the time limit and the memory limit cannot be negative")
	case o.Crossover < CrossoverAuto || o.Crossover > CrossoverOff:
		return o, fmt.Errorf("the crossover mode %d is unknown", o.Crossover)
	case o.Method < MethodAuto || o.Method > MethodSimplex:
		return o, fmt.Errorf("the method %d is unknown", o.Method)
	case o.Start != nil && o.Method == MethodIPM:
		return o, errors.New("only the simplex method can start from a basis")
	case len(start.Columns) > len(m.Cost) || len(start.Rows) > len(m.RowLower):
		return o, fmt.Errorf("the starting basis has %d rows and %d columns, and the model only %d and %d",
			len(start.Rows), len(start.Columns), len(m.RowLower), len(m.Cost))
	case o.Ranging && o.Crossover == CrossoverOff:
		return o, errors.New("ranging needs a vertex, so crossover cannot be off")
	case o.Exact && o.Crossover == CrossoverOff:
		return o, errors.New("an exact answer needs a vertex, so crossover cannot be off")
	case o.Ranging && len(m.Then) > 0:
		return o, errors.New("ranging is for one objective, and the model has several")
	case o.Ranging, o.Exact:
		o.Crossover = CrossoverOn
	}
	if err := cmp.Or(o.checkIntegrality(m), o.checkQuadratic(m)); err != nil {
		return o, err
	}
	o.Tolerance = cmp.Or(o.Tolerance, accuracy.Default)
	o.MemoryLimit = cmp.Or(o.MemoryLimit, memory.Total())
	return o, nil
}

func (o Options) forPipeline() pipeline.Options {
	p := pipeline.Options{
		Simplex: o.Method == MethodSimplex, Race: o.Method == MethodAuto,
		NoCrossover: o.Crossover == CrossoverOff, FullCrossover: o.Crossover == CrossoverOn,
		NoPresolve: o.NoPresolve, CheckPostsolve: o.CheckPostsolve, Ranging: o.Ranging, IIS: o.IIS, Exact: o.Exact,
		Tolerance: o.Tolerance, Threads: o.Threads, IterationLimit: o.IterationLimit, MemoryLimit: o.MemoryLimit,
		SearchOptions: pipeline.SearchOptions{Gap: o.Gap, NodeLimit: o.NodeLimit, Guess: slices.Clone(o.Guess)},
	}
	if len(o.RangesOf) > 0 {
		p.RangesOf = o.RangesOf
	}
	if start := o.Start.basis(); o.Start != nil {
		p.Start = &lp.Solution{ColBasis: start.Columns, RowBasis: start.Rows}
		p.Start.Value = o.Start.Value
	}
	if o.Progress != nil {
		p.Progress = func(now pipeline.Progress) { o.Progress(Progress(now)) }
	}
	return p
}
