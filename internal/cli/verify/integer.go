package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/cli/report"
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

func integerFile(ctx context.Context, m *lp.Model, file *report.Solution, tolerance accuracy.Tolerance) Verdict {
	v := file.Vectors()
	switch {
	case !slices.ContainsFunc(v.Value, math.IsNaN):
	case file.Status == lp.Infeasible:
		return Verdict{Fault: errors.New("only the search shows that there is no integer point; no file can")}
	default:
		return Verdict{Fault: errors.New("the file has no point")}
	}
	if err := discrete.Check(m, v.Value); err != nil {
		return Verdict{Fault: err}
	}
	c := newCheck(ctx, discrete.Relaxed(m), tolerance)
	if v.ColRay != nil {
		c.vectors(v)
		c.Fault = cmp.Or(c.Fault, keepsChoices(m, v))
		c.Claim = "the model is unbounded"
	} else {
		c.integerPoint(m, v, file)
	}
	if c.Fault == nil {
		c.fields(file)
	}
	return c.Verdict
}

func (c *check) integerPoint(m *lp.Model, v report.Vectors, file *report.Solution) {
	c.feasiblePoint(slices.Clone(v.Value))
	if c.Fault != nil {
		return
	}
	lines := c.Lines
	*c = *newCheck(c.ctx, discrete.Fixed(m, v.Value), c.judge.Tolerance)
	if slices.ContainsFunc(slices.Concat(v.Dual, v.ReducedCost), math.IsNaN) {
		c.feasiblePoint(v.Value)
		c.Lines = append([][2]string{{"Objective", report.Number(c.Objective).Exact()}}, lines...)
	} else {
		c.optimalPoint(v.Point)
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
