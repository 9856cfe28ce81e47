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
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// A file has no proof of what the search for integers has ruled out. So its point is checked, with
// any duals on the LP that its integers leave, and its bound is not.

// claimsIntegers reports whether a file answers an integer model itself. Releases without the
// search solved only relaxations, and wrote none of these fields.
func claimsIntegers(file *report.Solution) bool {
	return !file.Relaxed && (file.Integer || file.Search != nil)
}

const searchUnchecked = "the point only, and not the search: nothing here proves that no better point exists"

func integerFile(ctx context.Context, m *lp.Model, file *report.Solution, tolerance accuracy.Tolerance) verdict {
	v := file.Vectors()
	switch {
	case !slices.ContainsFunc(v.Value, math.IsNaN):
	case file.Status == lp.Infeasible:
		return verdict{Fault: errors.New("only the search shows that there is no integer point; no file can")}
	default:
		return verdict{Fault: errors.New("the file has no point")}
	}
	if err := discrete.Check(m, v.Value); err != nil {
		return verdict{Fault: err}
	}
	c := newCheck(ctx, discrete.Relaxed(discrete.InForce(m, v.Value)), tolerance)
	c.integerPoint(m, v.Value)
	if c.Fault != nil {
		return c.verdict
	}
	if v.ColRay != nil {
		c.Status, c.ColRay = lp.Unbounded, v.ColRay
		c.improvingRay(v.ColRay)
		c.Fault = cmp.Or(c.Fault, keepsChoices(m, v))
		c.Claim = "the model is unbounded"
	} else {
		c.integerOptimum(m, v, file)
	}
	if c.Fault == nil {
		c.fields(file)
	}
	if c.Fault == nil && file.Solutions != nil {
		c.Fault = checkSolutions(m, file.Solutions)
		c.say("Solutions", fmt.Sprint("each of the ", len(file.Solutions), " points is feasible too"))
	}
	return c.verdict
}

// checkSolutions checks that each listed point is a solution with its objective.
func checkSolutions(m *lp.Model, points []report.Point) error {
	for k, p := range points {
		x := make([]float64, len(p.Values))
		for j, v := range p.Values {
			x[j] = float64(v)
		}
		if len(x) != len(m.Cost) || slices.ContainsFunc(x, func(v float64) bool { return !arith.Finite(v) }) {
			return fmt.Errorf("point %d of the solutions lacks a value for each column", k+1)
		}
		fault, objective := discrete.Check(m, x), discrete.Objective(m, x)
		misses := discrete.Misses(m, x)
		if at := slices.IndexFunc(misses, discrete.Miss.IsClear); at >= 0 {
			fault = fmt.Errorf("%s misses its limit %v", m.Describe(misses[at].Place), misses[at].Side)
		} else if !(math.Abs(objective.Value()-float64(p.Objective)) <= accuracy.Default*objective.Size) {
			fault = cmp.Or(fault, fmt.Errorf("the objective is %v, and not %v", objective.Value(), p.Objective))
		}
		if fault != nil {
			return fmt.Errorf("at point %d of the solutions, %w", k+1, fault)
		}
	}
	return nil
}

// integerPoint applies the rule that the search does.
func (c *check) integerPoint(m *lp.Model, x []float64) {
	zeros := lp.Point{Value: x, Dual: make([]float64, len(m.RowLower)), ReducedCost: make([]float64, len(x))}
	if _, ok := c.measure(zeros); !ok {
		return
	}
	c.Dual, c.ReducedCost, c.Errors.Dual, c.Errors.Gap = nil, nil, math.NaN(), math.NaN()
	c.published("Primal", c.Errors.Primal, c.Errors.WorstPrimal)
	for i, activity := range discrete.Activities(m, x) {
		c.Activity[i] = activity.Value()
	}
	c.accepted = discrete.Misses(m, x)
	for _, miss := range c.accepted {
		if miss.IsClear() {
			c.fail(fmt.Sprintf("%s misses its limit %v by %v",
				m.Describe(miss.Place), miss.Side, math.Abs(miss.Amount)))
		}
	}
	for _, miss := range discrete.Named(c.accepted) {
		if miss.Row {
			c.Forgiven = append(c.Forgiven, api.Violation{Place: miss.Place, Amount: miss.Amount})
		}
	}
	if forgiven := report.NewForgiven(m, c.Forgiven); forgiven != nil {
		c.say("Violation", forgiven.String())
	}
}

// fixedDuals checks a point's duals on the LP that its integers leave.
func (c *check) fixedDuals(m *lp.Model, p lp.Point) {
	rest, inRest := discrete.RestAt(m, p)
	own := newCheck(c.ctx, rest, c.judge.Tolerance)
	own.feasible = true
	own.optimalPoint(inRest)
	if own.Fault != nil {
		c.Fault = own.Fault
		return
	}
	whole, _ := discrete.Fixed(m, p.Value).Check(p) // the rest has passed the same validation
	if c.Errors.Dual, c.Errors.WorstDual = own.Errors.Dual, own.Errors.WorstDual; whole.Errors.Dual > c.Errors.Dual {
		c.Errors.Dual, c.Errors.WorstDual = whole.Errors.Dual, whole.Errors.WorstDual
	}
	c.Point, c.Errors.Gap, c.Errors.WorstGap = p, own.Errors.Gap, own.Errors.WorstGap
	c.published("Dual", c.Errors.Dual, c.Errors.WorstDual)
	c.published("Gap", c.Errors.Gap, c.Errors.WorstGap)
}

func (c *check) integerOptimum(m *lp.Model, v report.Vectors, file *report.Solution) {
	c.Lines = append([][2]string{{"Objective", report.Number(c.Objective).Exact()}}, c.Lines...)
	if !slices.ContainsFunc(slices.Concat(v.Dual, v.ReducedCost), math.IsNaN) {
		c.fixedDuals(m, v.Point)
	}
	c.Status, c.Claim = lp.Optimal, "the point is feasible, with its integers whole"
	c.say("Checked", searchUnchecked)
	if file.Search != nil && m.Sense.Sign()*float64(file.Bound-file.Objective) > 0 {
		c.fail(fmt.Sprintf("the file's point is better than its bound %v", file.Bound))
	}
}

// keepsChoices checks that a long step along the ray leaves the sets and the thresholds satisfied. Its integer
// columns need no check: with rational data, some multiple of it is whole.
func keepsChoices(m *lp.Model, v report.Vectors) error {
	far, continuous := slices.Clone(v.Value), *m
	for j, d := range v.ColRay {
		if d != 0 {
			far[j] = math.Copysign(math.Inf(1), d)
		}
	}
	continuous.Integer = nil
	if err := discrete.Check(&continuous, far); err != nil {
		return fmt.Errorf("along the ray, %w", err)
	}
	return nil
}
