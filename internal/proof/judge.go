// Package proof weighs the evidence for a status: points and rays. The methods
// only find candidates, and nothing is reported that has not passed here.
//
// The published tests of package lp are necessary, but they depend on a model's
// units. The tests here follow package accuracy, and do not.
package proof

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/proof/units"
)

// Judge weighs evidence about one model. All vectors are in its natural units.
type Judge struct {
	*units.Scaled
	Tolerance accuracy.Tolerance

	// The finest of the sides and bounds, and of the costs.
	finestSide, finestCost float64
}

// NewJudge returns the judge of a scaled model.
func NewJudge(m *units.Scaled, tolerance accuracy.Tolerance) *Judge {
	n := m.Model
	return &Judge{
		Scaled: m, Tolerance: tolerance,
		finestSide: accuracy.Finest(n.RowLower, n.RowUpper, n.ColLower, n.ColUpper),
		finestCost: accuracy.Finest(n.Cost),
	}
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// pointedAt returns the side that a multiplier points at, when minimising.
func pointedAt(multiplier, lower, upper float64) float64 {
	if multiplier > 0 {
		return lower
	}
	return upper
}

// nearest returns the number within bounds that is nearest to v.
func nearest(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}
