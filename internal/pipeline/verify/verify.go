// Package verify checks a solution file against a model. It believes nothing
// that the file claims: the proof has to be in its vectors, and every other field
// has to follow from them.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/model/convex"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// verdict is what a solution's vectors prove.
type verdict struct {
	api.Result
	// Lines describes the measurements, as pairs of a label and a value.
	Lines [][2]string
	// Claim is what holds, if that is not just the status.
	Claim string
	// Fault says why the solution does not hold. It is nil if it does.
	Fault error
}

// check is the making of a verdict.
type check struct {
	verdict
	ctx   context.Context
	model *lp.Model
	judge *proof.Judge
	point *proof.Point // in natural units; nil for an infeasible model
	// accepted has the violations of an integer model's point.
	accepted []discrete.Miss
	// feasible tells that the point has passed the rule for such a model, of which this one is the rest.
	feasible bool
}

func newCheck(ctx context.Context, m *lp.Model, tolerance accuracy.Tolerance) *check {
	return &check{ctx: ctx, model: m, judge: proof.NewJudge(units.Natural(m), tolerance)}
}

func (c *check) say(label, value string) { c.Lines = append(c.Lines, [2]string{label, value}) }

func (c *check) fail(fault string) { c.Fault = cmp.Or(c.Fault, errors.New(fault)) }

// Solution checks a solution file, within the options' tolerance. It returns an error if the file can say
// nothing of such a model.
func Solution(ctx context.Context, m *lp.Model, file *report.Solution, options api.Options) (api.Verdict, error) {
	tolerance, err := prepare(ctx, m, options)
	if err != nil {
		return api.Verdict{}, err
	} else if len(m.Then) > 0 && file.Search == nil && file.Status != lp.Infeasible &&
		slices.ContainsFunc(file.Columns, func(c report.Column) bool { return !c.ReducedCost.Finite() }) {
		return api.Verdict{}, errors.New("the model has several objectives, and a solution without duals " +
			"proves nothing of them")
	}
	file.Relaxed = file.Relaxed || options.Relax && file.Search == nil
	v := checkFile(ctx, m, file, tolerance)
	public := api.Verdict{Holds: v.Fault == nil, Message: cmp.Or(v.Claim, "the model is "+string(v.Status))}
	if !public.Holds {
		public.Message = v.Fault.Error()
	}
	for _, line := range v.Lines {
		public.Details += report.Field(line[0], line[1])
	}
	return public, context.Cause(ctx)
}

// prepare refuses a model that is not convex, whose optimality conditions would prove nothing.
func prepare(ctx context.Context, m *lp.Model, options api.Options) (accuracy.Tolerance, error) {
	err := cmp.Or(m.Validate(), pipeline.CheckOptions(options))
	if ctx == nil {
		err = errors.New("the context is nil")
	} else if err == nil {
		_, err = convex.Test(ctx, m, convex.Options{MemoryLimit: memory.Total()})
	}
	return accuracy.Tolerance(cmp.Or(options.Tolerance, accuracy.Default)), err
}

func checkFile(ctx context.Context, m *lp.Model, file *report.Solution, tolerance accuracy.Tolerance) verdict {
	var colErr, rowErr error
	file.Columns, colErr = arrange(file.Columns, len(m.Cost), m.ColName,
		func(c report.Column) string { return c.Name }, "column")
	file.Rows, rowErr = arrange(file.Rows, len(m.RowLower),
		m.RowName, func(r report.Row) string { return r.Name }, "row")
	if err := cmp.Or(colErr, rowErr); err != nil {
		return verdict{Fault: err}
	}
	if file.Sense != "" && file.Sense != m.Sense.String() {
		return verdict{Fault: fmt.Errorf("the file's sense is %q and the model's is %q; "+
			"if the file is right, pass --%s",
			file.Sense, m.Sense, 1-m.Sense)}
	}
	if claimsIntegers(file) {
		m = discrete.WithWholeBounds(m)
	}
	_, crossed := m.Crossed()
	if m.IsQuadratic() && file.ExactVectors() != nil {
		return verdict{Fault: errors.New("the objective is quadratic, so an exact answer cannot be checked")}
	}
	if !m.IsInteger() {
		return linearFile(ctx, m, file, tolerance)
	} else if claimsIntegers(file) && !crossed && file.Vectors().RowRay == nil {
		return integerFile(ctx, m, file, tolerance)
	}
	v := linearFile(ctx, m, file, tolerance)
	if v.Status != lp.Infeasible {
		v.Claim = "the LP relaxation is " + string(v.Status) + "; the file does not answer the integer model"
	}
	return v
}

func linearFile(ctx context.Context, m *lp.Model, file *report.Solution, tolerance accuracy.Tolerance) verdict {
	v := firstObjective(ctx, m, file, tolerance)
	if v.Fault == nil && v.Status == lp.Optimal {
		v.Fault = v.laterObjectives(ctx, m, file, tolerance)
	}
	return v
}

func firstObjective(ctx context.Context, m *lp.Model, file *report.Solution, tolerance accuracy.Tolerance) verdict {
	if e := file.ExactVectors(); e != nil {
		return exactFile(ctx, m, file, e)
	}
	c := newCheck(ctx, m, tolerance)
	c.vectors(file.Vectors())
	if c.Fault == nil && c.Status == lp.Optimal && m.IsQuadratic() {
		c.Fault = proof.ConfirmMinimum(ctx, m, c.Solution, tolerance, convex.Options{})
	}
	if c.Fault == nil {
		c.fields(file)
	}
	return c.verdict
}

// arrange puts a file's rows or columns in the model's order.
func arrange[T report.Column | report.Row](
	items []T, n int, wanted func(int) string, nameOf func(T) string, kind string,
) ([]T, error) {
	if len(items) != n {
		return nil, fmt.Errorf("the solution has %d %ss and the model has %d", len(items), kind, n)
	}
	byName := make(map[string]T, n)
	for _, item := range items {
		byName[nameOf(item)] = item
	}
	arranged := slices.Clone(items)
	for k, item := range items {
		if name := nameOf(item); name != wanted(k) && name != "" {
			var found bool
			arranged[k], found = byName[wanted(k)]
			if !found {
				return nil, fmt.Errorf("the solution has no %s %q", kind, wanted(k))
			}
		}
	}
	return arranged, nil
}

func (c *check) vectors(v report.Vectors) {
	nan := math.NaN()
	switch at, crossed := c.model.Crossed(); {
	case crossed || v.RowRay != nil:
		c.Status, c.Objective, c.Errors = lp.Infeasible, nan, lp.Errors{Primal: nan, Dual: nan, Gap: nan}
		if crossed {
			c.say("Proof", "the bounds of "+c.model.Describe(at)+" cross")
			return
		}
		c.RowRay = v.RowRay
		c.farkasRay(v.RowRay)
	case v.ColRay != nil:
		c.feasiblePoint(v.Value)
		c.Status, c.ColRay = lp.Unbounded, v.ColRay
		c.improvingRay(v.ColRay)
	default:
		c.optimalPoint(v.Point)
		c.Status = lp.Optimal
	}
}

func (c *check) measured(value float64, worst lp.Place) string {
	if worst.Index < 0 || value == 0 {
		return fmt.Sprintf("%.3g", value)
	}
	return fmt.Sprintf("%.3g, worst at %s", value, c.model.Describe(worst))
}

// secondOpinion solves the model, where the vectors pass the published tests and
// still leave a doubt. The solver checks its own proof as this package does.
func (c *check) secondOpinion(doubt string) *api.Result {
	options := api.Options{Relax: true, Tolerance: float64(c.judge.Tolerance)}
	r, err := pipeline.Run(c.ctx, pipeline.Request{Model: c.model, Options: options})
	for _, method := range [...]api.Method{api.MethodIPM, api.MethodSimplex} {
		if err == nil && r.Status == lp.NumericalFailure && !c.model.IsQuadratic() {
			options.NoPresolve, options.Method = true, method
			r, err = pipeline.Run(c.ctx, pipeline.Request{Model: c.model, Options: options})
		}
	}
	if err != nil {
		r = &api.Result{Solution: lp.Solution{Status: lp.NumericalFailure, Message: err.Error()}}
	}
	c.say("Doubt", fmt.Sprintf("%s, so the model was solved again: %s", doubt, r.Status))
	if !proves(r.Status) {
		c.fail(doubt + ", and solving the model did not settle that: " + r.Message)
	}
	return r
}

func proves(status lp.Status) bool {
	return slices.Contains([]lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded}, status)
}
