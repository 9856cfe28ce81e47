package discrete

import (
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// A model file gives a semi-continuous column the bounds that it has unless it is 0. A model has
// the bounds of its relaxation, with a threshold.

// MakeSemiContinuous lets a column with a file's bounds be 0 too.
func MakeSemiContinuous(m *lp.Model, j int) {
	lower, upper := m.ColLower[j], m.ColUpper[j]
	if lower <= 0 && upper >= 0 {
		return
	}
	m.Threshold = arith.Padded(m.Threshold, len(m.Cost))
	if m.Threshold[j] = lower; lower <= 0 {
		m.Threshold[j] = upper
	}
	m.ColLower[j], m.ColUpper[j] = min(lower, 0), max(upper, 0)
}

// FileBounds is its inverse.
func FileBounds(m *lp.Model, j int) (lower, upper float64, semi bool) {
	lower, upper = m.ColLower[j], m.ColUpper[j]
	t, zero := Threshold(m, j), lower <= 0 && upper >= 0
	switch {
	case t > 0:
		lower = max(lower, t)
	case t < 0:
		upper = min(upper, t)
	}
	if zero && lower > upper { // the threshold is out of reach
		return 0, 0, false
	}
	return lower, upper, t != 0 && zero
}
