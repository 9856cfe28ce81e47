package lp

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// Indicator gives a row the sides Lower and Upper if a binary variable has a value, 0 or 1. The row's own sides
// are infinite, as they are in the relaxation. A row has at most one indicator.
type Indicator struct {
	Constraint   Constraint
	Var          Var
	Value        int
	Lower, Upper float64
}

// SetIndicator makes a constraint hold only if a binary variable has a value, 0 or 1.
func (b *Builder) SetIndicator(c Constraint, v Var, value int) {
	if c < 0 || int(c) >= len(b.model.RowLower) {
		b.unknown("SetIndicator", "constraint", int(c))
	} else if b.knows("SetIndicator", v) {
		b.model.Indicators = append(b.model.Indicators, Indicator{Constraint: c, Var: v, Value: value})
	}
}

// copyIndicators moves the sides of their rows into m's indicators.
func (b *Builder) copyIndicators(m *Model) {
	m.Indicators = slices.Clone(b.model.Indicators)
	for k := range m.Indicators {
		s := &m.Indicators[k]
		s.Lower, s.Upper = b.model.RowLower[s.Constraint], b.model.RowUpper[s.Constraint]
		m.RowLower[s.Constraint], m.RowUpper[s.Constraint] = math.Inf(-1), math.Inf(1)
	}
}

func (m *Model) validateIndicators() error {
	if len(m.Indicators) == 0 {
		return nil
	}
	seen := make([]bool, len(m.RowLower))
	for _, s := range m.Indicators {
		i, j := int(s.Constraint), int(s.Var)
		row, column := Place{true, i}, Place{false, j}
		switch {
		case !m.Size().Has(row) || !m.Size().Has(column):
			return fmt.Errorf("an indicator has constraint %d and variable %d, which the model does not have", i, j)
		case seen[i]:
			return fmt.Errorf("%s has two indicators", m.Describe(row))
		case s.Value != 0 && s.Value != 1:
			return fmt.Errorf("the indicator of %s has the value %d, and not 0 or 1", m.Describe(row), s.Value)
		case j >= len(m.Integer) || !m.Integer[j] || m.ColLower[j] < 0 || m.ColUpper[j] > 1:
			return fmt.Errorf("%s is the indicator of %s, so it must be binary", m.Describe(column), m.Describe(row))
		case m.RowLower[i] > -accuracy.Infinity || m.RowUpper[i] < accuracy.Infinity:
			return fmt.Errorf("%s has an indicator, so its own sides must be infinite", m.Describe(row))
		case !(s.Lower < accuracy.Infinity && s.Upper > -accuracy.Infinity):
			return fmt.Errorf("the indicator of %s has the sides [%v, %v], which no number can meet",
				m.Describe(row), s.Lower, s.Upper)
		}
		seen[i] = true
	}
	return nil
}
