package proof

import (
	"fmt"

	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// The judge's model is valid, so it applies the published tests without asking again.

func (j *Judge) givenNumbers() check.Model {
	m := j.Given
	return check.Model{
		Sign: m.Sense.Sign(), Offset: m.Offset, Cost: m.Cost, A: m.A, Q: m.Q,
		ColLower: m.ColLower, ColUpper: m.ColUpper, RowLower: m.RowLower, RowUpper: m.RowUpper,
	}
}

// Solution returns a point in the user's units, with its published errors.
func (j *Judge) Solution(p *Point) lp.Solution {
	given := j.GivenPoint(p.Point)
	c := j.givenNumbers().Point(given.Value, given.Dual, given.ReducedCost)
	j.RoundActivities(c.Activity, p, nil)
	return solutionOf(given, &c)
}

func solutionOf(given lp.Point, c *check.Point) lp.Solution {
	e := lp.Errors{Primal: c.Primal.Value, Dual: c.Dual.Value, Gap: c.Gap.Value}
	e.WorstPrimal, e.WorstDual, e.WorstGap = lp.Place(c.Primal.At), lp.Place(c.Dual.At), lp.Place(c.Gap.At)
	return lp.Solution{Point: given, Activity: c.Activity, Objective: c.Objective, Errors: e}
}

func (j *Judge) measureGiven(r *Ray) check.Ray {
	if r.Farkas {
		return j.givenNumbers().Farkas(j.GivenRay(r))
	}
	return j.givenNumbers().Improving(j.GivenRay(r))
}

// Published reports whether a ray passes the published test in the user's units.
func (j *Judge) Published(r *Ray) bool {
	e := j.measureGiven(r)
	return check.Holds(e.Gain, e.Terms, e.Leak.Value)
}

// Flaws is [Judge.Published] too. It first reports whether a ray is not clear, by its own measures or by the published
// ones. Those also count the terms of a multiplier that is only rounding.
func (j *Judge) Flaws(r *Ray) (slight, published bool) {
	e := j.measureGiven(r)
	return !j.Clear(r) || !j.Tolerance.Clear(e.Gain, e.Terms, e.Gain), check.Holds(e.Gain, e.Terms, e.Leak.Value)
}

// Objection says in words why a point is not optimal on its own.
func (j *Judge) Objection(p *Point) string {
	most := j.Tolerance.Acceptable()
	switch given := j.Solution(p).Errors.Max(); {
	case given > most:
		return fmt.Sprintf("its error on the original model is %.1e, and may be %.0e", given, most)
	case p.Error() > most:
		return fmt.Sprintf("its error at the model's natural scale is %.1e, and may be %.0e", p.Error(), most)
	case p.Rows.Doubt > 1:
		return "its rows are violated by enough to hide that the model is infeasible"
	case p.Columns.Doubt > 1:
		return "its reduced costs are wrong by enough to hide that the model is unbounded"
	case p.Gap.Doubt > 1:
		return "its duals do not bound the objective closely enough"
	}
	return "its errors are small only beside values that have run away"
}
