package discrete

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// A model file gives the row of an indicator its sides. A model has the row of its relaxation, which is free, and
// keeps the sides in the indicator. So whatever ignores the indicators solves the relaxation.

// MakeConditional moves the sides of each indicator's row into the indicator.
func MakeConditional(m *lp.Model) {
	for k := range m.Indicators {
		s := &m.Indicators[k]
		s.Lower, s.Upper = m.RowLower[s.Constraint], m.RowUpper[s.Constraint]
		m.RowLower[s.Constraint], m.RowUpper[s.Constraint] = math.Inf(-1), math.Inf(1)
	}
}

// AsWritten is its inverse. It returns a model that shares all else, and is valid only without its indicators.
func AsWritten(m *lp.Model) *lp.Model {
	return withSides(m, func(lp.Indicator) bool { return true })
}

// InForce returns the model without indicators whose rows have the sides that a point switches on.
func InForce(m *lp.Model, x []float64) *lp.Model {
	if len(m.Indicators) == 0 {
		return m
	}
	m = withSides(m, func(s lp.Indicator) bool { return x[s.Var] == float64(s.Value) })
	m.Indicators = nil
	return m
}

func withSides(m *lp.Model, isOn func(lp.Indicator) bool) *lp.Model {
	if len(m.Indicators) == 0 {
		return m
	}
	on := *m
	on.RowLower, on.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	for _, s := range m.Indicators {
		if isOn(s) {
			on.RowLower[s.Constraint], on.RowUpper[s.Constraint] = accuracy.Bound(s.Lower), accuracy.Bound(s.Upper)
		}
	}
	return &on
}

// Dropped says what a relaxation has lost with the indicators, or nothing if the model has none.
func Dropped(m *lp.Model) []string {
	if len(m.Indicators) == 0 {
		return nil
	}
	first := m.Describe(lp.Place{Row: true, Index: int(m.Indicators[0].Constraint)})
	return []string{"the relaxation drops the indicators, and leaves their rows free, such as " + first}
}
