package pipeline

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/constraint"
	"github.com/lpabo/lpabo/internal/method/branch/cuts"
	"github.com/lpabo/lpabo/internal/method/branch/heur"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/branch/rule"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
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
	if _, err := testConvexity(ctx, m, options); err != nil {
		return Report{}, err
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

// SolveInteger solves a valid integer model.
func SolveInteger(ctx context.Context, m *lp.Model, options Options) Report {
	account := &Account{}
	m = discrete.WithWholeBounds(m)
	if screen(m, options.MemoryLimit) != nil || ctx.Err() != nil {
		r := solveContinuous(ctx, discrete.Relaxed(m), options.forLP())
		r.Search = &api.Search{Bound: math.NaN(), Gap: math.NaN()}
		return r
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

// searchInStages first looks for any point, if the formulation has indicators for want of bounds. The objective of
// that point often gives the bounds, as a makespan does for each start. It returns the job of the last stage.
func searchInStages(j searchJob, start branch.Point) (searchJob, outcome) {
	if j.form.Indicators == nil || !j.form.HasAllRows() || j.ranking != nil || j.observer != nil {
		return j, search(j, j.form.Problem, start)
	}
	const anyGap, margin = 1e100, 1e-6 // which keeps the point itself
	brief := j
	brief.AbsoluteGap = anyGap
	first := search(brief, j.form.Problem, start)
	if first.Stop != nil || first.ray != nil || first.Incumbent.X == nil || first.Bound == first.Incumbent.Objective {
		return j, first
	}
	if start = first.Incumbent; j.NodeLimit > 0 {
		j.NodeLimit = max(1, j.NodeLimit-int(first.Nodes))
	}
	bounded := j
	bounded.form, bounded.Guess = j.form.Below(start.Objective+margin*(1+math.Abs(start.Objective))), j.values(start)
	if len(bounded.form.Indicators) < len(j.form.Indicators) {
		if again, _ := startFromGuess(bounded); again.X != nil {
			j, start = bounded, again
		}
	}
	found := search(j, j.form.Problem, start)
	found.Nodes, found.Pivots = found.Nodes+first.Nodes, found.Pivots+first.Pivots
	return j, found
}

// searchCarefully repeats a search that has pruned by a point which was better than its own LP allows.
func searchCarefully(j searchJob, first outcome) Report {
	timer := timed(&j.account.Times.Search)
	j.ranking = newRanking(j.model, j.Solutions)
	if j.careful, j.observer = true, nil; j.NodeLimit > 0 {
		j.NodeLimit = max(1, j.NodeLimit-int(first.Nodes))
	}
	start, _ := j.complete(first.Incumbent.X, false) // without it, the search has to find a point again
	found := search(j, j.form.Problem, start)
	found.Nodes += first.Nodes
	timer.stop()
	return reportSearch(j, found)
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
		o.Check = func(x []float64, guessWillDo bool) (branch.Point, error) {
			return j.lazy.completer.complete(x, guessWillDo)
		}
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

// search solves the formulation, with the bounds of p.
func search(j searchJob, p *mip.Problem, start branch.Point) outcome {
	found := j.branch(p, j.forBranch(start))
	if !errors.Is(found.Stop, branch.ErrUnbounded) {
		return outcome{Result: found}
	} else if j.lazy != nil {
		j.lazy.end(errLazyUnbounded)
		return outcome{Result: found}
	}
	relaxed := j.relax(p)
	if relaxed.Status != lp.Unbounded {
		if found.Stop = nil; relaxed.Status != lp.Infeasible {
			found.Stop = branch.ErrDoubt
		}
		return outcome{Result: found}
	}
	for _, s := range p.Indicators {
		if by := s.Off.Column(); relaxed.ColRay[s.Column] != 0 && p.Lower[by] < p.Upper[by] {
			return searchBothWays(j, p, by, found.Incumbent)
		}
	}
	// With rational data, the ray now suits every integer point (Meyer), so only one of those is missing.
	flat, form, level := *j.model, *j.form, *p
	flat.Cost, level.Cost = make([]float64, len(flat.Cost)), make([]float64, len(p.Cost))
	flat.Q, form.Problem, form.Hessian = nil, &level, nil
	j.model, j.form, j.Progress, j.Incumbent = &flat, &form, nil, nil
	j.observer, j.Cutoff, j.ranking = nil, nil, nil
	return outcome{branch.Solve(j.ctx, &level, j.forBranch(branch.Point{})), relaxed.ColRay}
}

// searchBothWays decides a switch that a ray of the relaxation ignores.
func searchBothWays(j searchJob, p *mip.Problem, by int32, start branch.Point) (found outcome) {
	bound, nodes := math.Inf(1), int64(0)
	for _, off := range [...]mip.Side{mip.LowerOf(by), mip.UpperOf(by)} {
		half := p.Copy()
		half.Lower[by], half.Upper[by] = float64(1-off&1), float64(1-off&1)
		for _, s := range p.Indicators {
			if k := s.Column; s.Off == off {
				half.Lower[k], half.Upper[k] = max(half.Lower[k], 0), min(half.Upper[k], 0)
			}
		}
		found = search(j, half, start)
		if found.Nodes += nodes; found.Stop != nil || found.ray != nil && found.Incumbent.X != nil {
			found.Bound = math.Inf(-1)
			return found
		}
		if found.ray != nil { // that half has no point
			found.Incumbent, found.Bound, found.ray = start, math.Inf(1), nil
		}
		start, bound, nodes = found.Incumbent, min(bound, found.Bound), found.Nodes
	}
	found.Bound = min(bound, found.Incumbent.Objective)
	return found
}
