package verify

import (
	"cmp"
	"fmt"

	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// approximate is the relative change in A that a ray may need, if a solve confirms
// it. That admits the rays of other solvers, and those copied with few digits.
const approximate = 1e-6

func (c *check) farkasRay(y []float64) {
	e, err := c.model.CheckInfeasible(y)
	c.Fault = cmp.Or(c.Fault, err)
	natural := c.judge.NaturalRowRay(y)
	c.ray(e, proof.MeasureFarkas(c.judge.Model, natural), proof.Farkas(c.judge.Model, natural))
}

func (c *check) improvingRay(d []float64) {
	e, err := c.model.CheckUnbounded(d)
	c.Fault = cmp.Or(c.Fault, err)
	natural := c.judge.NaturalValues(d)
	c.ray(e, proof.MeasureImproving(c.judge.Model, natural), proof.Improving(c.judge.Model, natural))
}

// ray judges a ray by its published errors, its measures as it is given, and the
// sound ray that it is without its noise, if there is one.
func (c *check) ray(e lp.RayErrors, given, sound *proof.Ray) {
	leak := c.measured(e.Leak, e.Worst)
	c.say("Ray's gain", fmt.Sprintf("%.6g, from terms of %.3g", e.Gain, e.Terms))
	c.say("Ray's leak", leak)
	switch blurred := sound != nil && given.Sound() && c.judge.Grade(given) > proof.Worthless; {
	case !e.Holds() && blurred:
		c.say("Note", "the ray passes only once the sums that cancel to rounding are taken as 0")
	case !(e.Gain > 0):
		c.fail(fmt.Sprintf("the ray's gain %.3g is not positive", e.Gain))
	case sound == nil && given.Exact():
		c.fail(fmt.Sprintf("the ray's gain %.3g is only the rounding of the model's data", e.Gain))
	case !e.Holds():
		c.fail(fmt.Sprintf("the ray's gain %.3g does not outweigh its leak %s", e.Gain, leak))
	case sound != nil:
	case given.Backward > approximate:
		c.fail(fmt.Sprintf("the ray's leak %s, is %.3g of its own terms: a large point could escape it",
			leak, given.Backward))
	case c.Fault == nil:
		if r := c.secondOpinion("the ray is not exact"); r.Status != c.Status {
			c.fail("the model is " + string(r.Status))
		}
	}
}
