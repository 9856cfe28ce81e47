package presolve

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// An LP forgives the rounding of a reduction, but an integer model does not: a side that is off in its last digits
// can cost the only optimum. So presolve leaves no rounded number in a row of an integer model. It does without the
// rules that add up rows or eliminate columns, keeps the bounds of integer columns whole, and removes a fixed column
// only if that changes the sides exactly.

var roundingRules = [...]record.Rule{
	record.SingletonColumn, record.DoubletonEquation, record.FreeColumn, record.DuplicateRow, record.DuplicateColumn,
	record.BoundTightening, record.ImpliedBound, record.DualBounds, record.DependentEquation, record.Sparsification,
}

// domain says which values within its bounds a column may take.
type domain uint8

const (
	continuous domain = iota
	integer
	// staying is a column that no rule may remove: it is semi-continuous, in an ordered set, or fixed inexactly.
	staying
)

func (p *presolver) loadDomains(m *lp.Model) {
	p.tape.Integer = true
	for _, rule := range roundingRules {
		p.without |= part.OfRule[rule]
	}
	for j := range p.cols {
		if discrete.Threshold(m, j) != 0 {
			p.cols[j].domain = staying
		} else if discrete.IsInteger(m, j) {
			p.cols[j].domain = integer
		}
	}
	for _, set := range m.Sets {
		for _, member := range set.Members {
			p.cols[member.Var].domain = staying
		}
	}
}

// leavesExactly reports whether a column at a value can move into its rows' sides without rounding.
func (p *presolver) leavesExactly(c *column, value float64) bool {
	const largest = 1 << 52 // so that the sum of two whole numbers is exact
	isExact := func(v float64) bool { return !arith.Finite(v) || arith.IsWhole(v) && math.Abs(v) < largest }
	return c.domain != staying && (value == 0 || !slices.ContainsFunc(p.entries(c.line), func(e entry) bool {
		r := &p.rows[e.index]
		return !isExact(value) || !isExact(e.value) || !isExact(e.value*value) || !isExact(r.lower) || !isExact(r.upper)
	}))
}

// wholeBound rounds a bound that row i gives the integer column of its entry e. It rounds outward only if a point
// there would be accepted. If no whole number is left, that is a fault.
func (p *presolver) wholeBound(i int32, e entry, side record.Side, bound float64) float64 {
	whole, c := math.Round(bound), &p.cols[e.index]
	if math.Abs((whole-bound)*e.value) > discrete.Accepted(math.Abs(bound*e.value)) {
		whole = float64(side) * math.Ceil(float64(side)*bound)
	}
	if c.excess(-side, whole) < 0 {
		column := p.original.Describe(lp.Place{Index: int(e.index)})
		p.infeasible("it leaves no whole number for "+column, entry{index: i})
	}
	return whole + 0
}

// keepDomains gives the reduced model what the original has of integers, thresholds and sets.
func (p *presolver) keepDomains(reduced *lp.Model) {
	m, kept := p.original, p.tape.KeptCols
	reduced.Integer, reduced.Threshold = arith.Pick(m.Integer, kept), arith.Pick(m.Threshold, kept)
	for _, set := range m.Sets {
		set.Members = slices.Clone(set.Members)
		for k, member := range set.Members {
			j, _ := slices.BinarySearch(kept, int32(member.Var))
			set.Members[k].Var = lp.Var(j)
		}
		reduced.Sets = append(reduced.Sets, set)
	}
}
