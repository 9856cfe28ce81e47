package live

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// SetIndicator makes a row hold only if a column has a value. Whether that column is binary is judged at each solve,
// since other edits can change it.
func (m *Model) SetIndicator(c lp.Constraint, v lp.Var, value int) error {
	i, rowErr := m.Rows.Index(int(c))
	j, colErr := m.Columns.Index(int(v))
	if err := cmp.Or(rowErr, colErr); err != nil {
		return err
	} else if value != 0 && value != 1 {
		return m.about(true, i, fmt.Errorf("the value %d is not 0 or 1", value))
	}
	m.Edits++
	if m.indicatorOf(i) == nil {
		m.Indicators = append(m.Indicators,
			lp.Indicator{Constraint: lp.Constraint(i), Lower: m.RowLower[i], Upper: m.RowUpper[i]})
		m.RowLower[i], m.RowUpper[i] = math.Inf(-1), math.Inf(1)
	}
	s := m.indicatorOf(i)
	s.Var, s.Value = lp.Var(j), value
	return nil
}

// indicatorOf returns a row's indicator, or nil.
func (m *Model) indicatorOf(i int) *lp.Indicator {
	for k := len(m.Indicators) - 1; k >= 0; k-- { // the newest is the likeliest
		if int(m.Indicators[k].Constraint) == i {
			return &m.Indicators[k]
		}
	}
	return nil
}

// renumberIndicators follows the last commit. A removed column counts as 0, so its rows hold for good or never.
func (m *Model) renumberIndicators() {
	for k := range m.Indicators {
		s := &m.Indicators[k]
		s.Constraint, s.Var = lp.Constraint(m.Rows.to[s.Constraint]), lp.Var(m.Columns.to[s.Var])
		if s.Constraint != Vacant && s.Var == Vacant && s.Value == 0 {
			m.RowLower[s.Constraint], m.RowUpper[s.Constraint] = accuracy.Bound(s.Lower), accuracy.Bound(s.Upper)
		}
	}
	m.Indicators = slices.DeleteFunc(m.Indicators, func(s lp.Indicator) bool {
		return s.Constraint == Vacant || s.Var == Vacant
	})
}
