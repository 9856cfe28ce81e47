package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// A point must pass the published tests in the user's units and at the natural
// scale. If its violations could still hide a clear fault, there must be none.

func (c *check) optimalPoint(p lp.Point) {
	natural, ok := c.measure(p)
	if !ok {
		return
	}
	c.say("Objective", report.Number(c.Objective).Exact())
	e := c.Errors
	c.published("Primal", e.Primal, e.WorstPrimal)
	c.published("Dual", e.Dual, e.WorstDual)
	c.published("Gap", e.Gap, e.WorstGap)
	c.atNaturalScale("primal", natural.Primal, natural.WorstPrimal)
	c.atNaturalScale("dual", natural.Dual, natural.WorstDual)
	c.forgive(true)
	if c.Fault != nil || c.point.Doubt() <= 1 && c.point.Error() <= c.judge.Tolerance.Acceptable() {
		return
	}
	r := c.secondOpinion("the violations could hide a fault")
	if !c.feasible || r.Status != lp.Infeasible {
		c.refuseClearRay(r)
	}
	// A model with a forgiven fault has no one optimum.
	if r.Status == lp.Optimal && r.Forgiven == nil &&
		!c.judge.Near(c.point, c.judge.Measure(c.judge.NaturalPoint(r.Point))) {
		c.fail(fmt.Sprintf("the optimum is %v, and not %v", r.Objective, c.Objective))
	}
}

func (c *check) feasiblePoint(x []float64) {
	zeros := lp.Point{Value: x, Dual: make([]float64, len(c.model.RowLower)), ReducedCost: make([]float64, len(x))}
	natural, ok := c.measure(zeros)
	if !ok {
		return
	}
	c.Dual, c.ReducedCost, c.Errors.Dual, c.Errors.Gap = nil, nil, math.NaN(), math.NaN()
	c.published("Primal", c.Errors.Primal, c.Errors.WorstPrimal)
	c.atNaturalScale("primal", natural.Primal, natural.WorstPrimal)
	c.forgive(false)
	if c.Fault == nil && c.point.Rows.Doubt > 1 {
		if r := c.secondOpinion("the point's violations could hide a fault"); r.Status == lp.Infeasible {
			c.refuseClearRay(r)
		}
	}
}

// measure measures a point, and returns its published errors at the natural scale.
func (c *check) measure(p lp.Point) (_ lp.Errors, ok bool) {
	c.Solution, c.Fault = c.model.Check(p)
	if c.Fault != nil {
		return lp.Errors{}, false
	}
	natural := c.judge.NaturalPoint(p)
	var checked lp.Solution
	if c.judge.KeepsBounds() { // or else the doubt decides
		checked, _ = c.judge.Model.Check(natural) // the given model has passed the same validation
	}
	c.point = c.judge.Measure(natural)
	return checked.Errors, true
}

func (c *check) published(label string, value float64, worst lp.Place) {
	c.say(label, c.measured(value, worst))
	if bound := c.judge.Tolerance.Acceptable(); !(value <= bound) {
		c.fail(fmt.Sprintf("%s error %s, is above %g", label, c.measured(value, worst), bound))
	}
}

func (c *check) atNaturalScale(label string, value float64, worst lp.Place) {
	if bound := c.judge.Tolerance.Acceptable(); !(value <= bound) {
		c.fail(fmt.Sprintf("at the model's natural scale, the %s error %s, is above %g",
			label, c.measured(value, worst), bound))
	}
}

// forgive names what a point that passes still violates.
func (c *check) forgive(duals bool) {
	if c.withinBounds() { // or else the measured point is another
		c.judge.RoundActivities(c.Activity, c.point, nil)
	}
	for _, v := range c.judge.Violations(c.point, false, duals) {
		c.Forgiven = append(c.Forgiven, api.Violation(v))
	}
	if forgiven := report.NewForgiven(c.model, c.Forgiven); forgiven != nil {
		c.say("Violation", forgiven.String())
	}
}

func (c *check) withinBounds() bool { return slices.Equal(c.Value, c.judge.GivenValues(c.point.Value)) }

// refuseClearRay fails the file if a solve has found a clear fault in the model.
func (c *check) refuseClearRay(r *api.Result) {
	ray := proof.Farkas(c.judge.Model, c.judge.NaturalRowRay(r.RowRay))
	if r.Status == lp.Unbounded {
		ray = proof.Improving(c.judge.Model, c.judge.NaturalValues(r.ColRay))
	}
	if ray != nil && c.judge.Clear(ray) {
		c.fail("the model is clearly " + string(r.Status) + "; lpabo solve gives the ray")
	}
}
