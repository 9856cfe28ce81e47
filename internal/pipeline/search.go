package pipeline

import (
	"context"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/constraint"
	"github.com/lpabo/lpabo/internal/method/branch/cuts"
	"github.com/lpabo/lpabo/internal/method/branch/heur"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/branch/rule"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// The search for integers stands above the pipeline for LPs, which solves four kinds for it: a large root,
// what is left once a point's integers are fixed, and a relaxation that may be infeasible or unbounded.

// searchJob is what the steps of an integer solve work on and for.
type searchJob struct {
	completer
	Options
	account *Account
	ranking *branch.Ranking // for Solutions
	told    *float64        // the objective of the last point that Incumbent has had
}

// outcome is what a search has found. With a ray, its point shows that the model is unbounded.
type outcome struct {
	branch.Result
	ray []float64
}

// searchOrRefuse is [SolveInteger] for a request, whose objective may not be convex, and whose lazy function may fail.
func searchOrRefuse(ctx context.Context, m *lp.Model, options Options) (Report, error) {
	if options.Relax {
		m = discrete.Relaxed(m)
	}
	if c, err := testConvexity(ctx, m, options); err != nil {
		return Report{}, err
	} else if c.stop != nil {
		r, err := solveConvex(ctx, discrete.Relaxed(m), options.forLP(), c) // which only reports that stop
		return unsearched(r), err
	}
	if options.Lazy == nil {
		return SolveInteger(ctx, m, options), nil
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	options.lazy = &lazyRows{Lazy: constraint.Lazy{AtFractions: options.LazyAtFractions}, ask: options.Lazy, fail: fail}
	r := SolveInteger(ctx, m, options)
	return r, options.lazy.err
}

// unsearched takes the report of a relaxation that has ended an integer solve before its search.
func unsearched(r Report) Report {
	r.Search = &api.Search{Bound: math.NaN(), Gap: math.NaN()}
	return r
}

// SolveInteger solves a valid integer model.
func SolveInteger(ctx context.Context, m *lp.Model, options Options) Report {
	account := &Account{}
	m = discrete.WithWholeBounds(m)
	if screen(m, options.MemoryLimit) != nil || ctx.Err() != nil {
		return unsearched(solveContinuous(ctx, discrete.Relaxed(m), options.forLP()))
	}
	options.beginTrace(m)
	timer := timed(&account.Times.Scaling)
	scaled := units.Natural(m)
	form := constraint.Formulate(scaled, options.observer != nil)
	c := completer{ctx, scaled.Given, form, options.forLP(), form.Hessian != nil}
	j := searchJob{c, options, account, newRanking(m, options.Solutions), new(math.Inf(1))}
	j.options.Threads, j.options.Method = 1, api.MethodSimplex // the workers call that side by side
	if j.lazy != nil {
		j.lazy.attach(j.completer)
	}
	timer.stop()

	timer = timed(&account.Times.Search)
	start, notes := startFromGuess(j)
	j, found := searchInStages(j, start)
	timer.stop()
	r := reportSearch(j, found)
	if found.Stop == nil && j.hasLost(r, found) {
		r = searchCarefully(j, found)
	}
	if !options.quietGuess {
		r.Notes = slices.Concat(notes, r.Notes)
	}
	return r
}

// techniques returns all that a worker of the search has.
func (j searchJob) techniques() plugin.Parts {
	return plugin.Parts{
		Heuristics: heur.Heuristics(), Separators: cuts.Separators(), Branchers: rule.Branchers(),
		Constraints: j.form.Constraints(),
	}
}

func (j searchJob) forBranch(start branch.Point) branch.Options {
	o := branch.Options{
		Parts: j.techniques, Check: j.complete, Start: start, Ranking: j.ranking, Gap: j.Gap,
		NodeLimit: int64(j.NodeLimit), PivotLimit: int64(j.IterationLimit),
		Threads: j.Threads, Without: j.without, MemoryLimit: j.MemoryLimit - workingBytes(j.model.Size()),
	}
	if o.AbsoluteGap = j.AbsoluteGap / math.Abs(j.form.ObjectiveUnit); j.Cutoff != nil {
		o.Cutoff = new(*j.Cutoff / j.form.ObjectiveUnit)
	}
	for k, v := range j.witness {
		o.Witness.X = append(o.Witness.X, v/j.form.Unit[k])
	}
	if j.witness != nil {
		o.Witness = branch.NewPoint(j.form.Problem, o.Witness.X)
	}
	if !j.form.HasAllRows() || j.ranking != nil {
		o.Without |= part.DualReductions
	} else if j.model.Size().Nonzeros <= exactNonzeros {
		o.Prove = j.prove
	}
	if j.lazy != nil {
		o.Check = j.lazy.completer.complete
	}
	if j.NoPresolve {
		o.Without |= part.IntegerPresolve
	}
	j.traceNodes(&o)
	o.Basis = func(m *lp.Model) ([]lp.Basis, int64) {
		r := Solve(j.ctx, m, j.forLP())
		j.account.Iterations, j.account.Pivots = j.account.Iterations+r.Iterations, j.account.Pivots+r.Pivots
		work := int64(r.forecast) * int64(r.iterations)
		if r.ColBasis == nil {
			return r.LastBasis, work
		}
		return slices.Concat(r.ColBasis, r.RowBasis), work
	}
	o.Progress = j.progressTeller()
	return o
}
