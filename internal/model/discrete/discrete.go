// Package discrete has what makes a model more than an LP: its integer columns, its semi-continuous
// ones, its ordered sets and its indicators. It tests a point against those, with no tolerance.
package discrete

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// IsInteger reports whether a column must be a whole number.
func IsInteger(m *lp.Model, j int) bool { return j < len(m.Integer) && m.Integer[j] }

// Threshold returns a column's threshold, or 0.
func Threshold(m *lp.Model, j int) float64 {
	if j < len(m.Threshold) {
		return m.Threshold[j]
	}
	return 0
}

// SetName returns the name of set k. An unnamed set 0 is called S1.
func SetName(m *lp.Model, k int) string { return cmp.Or(m.Sets[k].Name, fmt.Sprint("S", k+1)) }

// Ordered returns a set's columns in the order of their weights.
func Ordered(s lp.Set) []int {
	members := slices.Clone(s.Members)
	slices.SortStableFunc(members, func(a, b lp.Term) int { return cmp.Compare(a.Coefficient, b.Coefficient) })
	columns := make([]int, len(members))
	for k, member := range members {
		columns[k] = int(member.Var)
	}
	return columns
}

// Reason says why a model is no LP, as in `column "x" is integer`.
func Reason(m *lp.Model) string {
	for j := range m.Cost {
		if IsInteger(m, j) {
			return m.Describe(lp.Place{Index: j}) + " is integer"
		} else if Threshold(m, j) != 0 {
			return m.Describe(lp.Place{Index: j}) + " is semi-continuous"
		}
	}
	return fmt.Sprintf("%q is an ordered set", SetName(m, 0))
}

// Relaxed returns the model without all that. It shares the rest.
func Relaxed(m *lp.Model) *lp.Model {
	relaxed := *m
	relaxed.Integer, relaxed.Threshold, relaxed.Sets, relaxed.Indicators = nil, nil, nil, nil
	return &relaxed
}

// Check returns the first fault of some values. NaN stands for one that is not known.
func Check(m *lp.Model, x []float64) error {
	for j, v := range x {
		switch t := Threshold(m, j); {
		case math.IsNaN(v):
		case IsInteger(m, j) && v != math.Round(v):
			return fmt.Errorf("%s is integer, but has the value %v", m.Describe(lp.Place{Index: j}), v)
		case v != 0 && (t > 0 && v < t || t < 0 && v > t):
			return fmt.Errorf("%s has the value %v, which is not 0 and short of its threshold %v",
				m.Describe(lp.Place{Index: j}), v, t)
		}
	}
	for k, s := range m.Sets {
		columns := Ordered(s)
		if first, last := support(columns, x); last-first >= s.Type {
			return fmt.Errorf("%s and %s are both nonzero, which the ordered set %q forbids",
				m.Describe(lp.Place{Index: columns[first]}), m.Describe(lp.Place{Index: columns[last]}), SetName(m, k))
		}
	}
	return nil
}

// support returns the first and the last of some columns that are nonzero, or 0 and −1.
func support(columns []int, x []float64) (first, last int) {
	last = -1
	for k, j := range columns {
		if math.Abs(x[j]) > 0 {
			if last < 0 {
				first = k
			}
			last = k
		}
	}
	return first, last
}

// Fixed returns the LP that is left once a point's choices are made: its integers are fixed, each
// semi-continuous column and each indicator is off or on, and a set's members stay 0 unless they are nonzero. The
// point must pass [Check]. NaN stands for any nonzero value of a continuous column.
func Fixed(m *lp.Model, x []float64) *lp.Model {
	fixed := Relaxed(InForce(m, x))
	fixed.ColLower, fixed.ColUpper, fixed.Written = slices.Clone(m.ColLower), slices.Clone(m.ColUpper), nil
	narrow := func(j int, lower, upper float64) {
		fixed.ColLower[j] = max(accuracy.Bound(fixed.ColLower[j]), lower)
		fixed.ColUpper[j] = min(accuracy.Bound(fixed.ColUpper[j]), upper)
	}
	for j, v := range x {
		switch t := Threshold(m, j); {
		case IsInteger(m, j), t != 0 && v == 0:
			narrow(j, v, v)
		case t > 0:
			narrow(j, t, math.Inf(1))
		case t < 0:
			narrow(j, math.Inf(-1), t)
		}
	}
	for _, s := range m.Sets {
		for _, member := range s.Members {
			if x[member.Var] == 0 {
				narrow(int(member.Var), 0, 0)
			}
		}
	}
	return fixed
}
