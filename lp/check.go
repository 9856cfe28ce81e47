package lp

import (
	"fmt"

	"github.com/lpabo/lpabo/internal/model/check"
)

// Errors measures how far a point is from optimal. Each row and column is
// judged against its own terms, so one huge number cannot hide a fault elsewhere.
// With a quadratic objective, c is c + Qx with the magnitudes of its terms, and D is less by xᵀQx / 2.
type Errors struct {
	// Primal is the largest of a row's violation over 1 + |side| + Σ|a x| and
	// a bound's violation over 1 + |bound|.
	Primal float64
	// Dual is the largest of |c − Aᵀy − z| over 1 + |c| + Σ|a y|, a z that
	// points at an infinite bound over the same, and a y that points at an
	// infinite side.
	Dual float64
	// Gap is |P − D| / (1 + |P|) for the primal and dual objectives.
	Gap float64

	// Where the two maxima are, and which place adds most to the gap.
	WorstPrimal, WorstDual, WorstGap Place
}

// Max returns the largest of the three errors.
func (e Errors) Max() float64 { return max(e.Primal, e.Dual, e.Gap) }

func (m *Model) numbers() check.Model {
	return check.Model{
		Sign: m.Sense.Sign(), Offset: m.Offset, Cost: m.Cost, A: m.A, Q: m.Q,
		ColLower: m.ColLower, ColUpper: m.ColUpper, RowLower: m.RowLower, RowUpper: m.RowUpper,
	}
}

// Check measures a point on the model. It returns the point with its
// activities, objective and errors, and leaves the status to the caller.
func (m *Model) Check(p Point) (Solution, error) {
	if err := m.Validate(); err != nil {
		return Solution{}, err
	}
	if n := len(m.Cost); len(p.Value) != n || len(p.ReducedCost) != n || len(p.Dual) != len(m.RowLower) {
		return Solution{}, fmt.Errorf("the point has %d values, %d reduced costs and %d duals, "+
			"but the model has %d columns and %d rows",
			len(p.Value), len(p.ReducedCost), len(p.Dual), n, len(m.RowLower))
	}
	c := m.numbers().Point(p.Value, p.Dual, p.ReducedCost)
	return Solution{Point: p, Activity: c.Activity, Objective: c.Objective, Errors: Errors{
		Primal: c.Primal.Value, Dual: c.Dual.Value, Gap: c.Gap.Value,
		WorstPrimal: Place(c.Primal.At), WorstDual: Place(c.Dual.At), WorstGap: Place(c.Gap.At),
	}}, nil
}
