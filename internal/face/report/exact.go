package report

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/lp"
)

// addExact completes the report of a result that is proved exactly.
func (r *Report) addExact(m *lp.Model, result *api.Result) {
	limits, e := rational.WithoutMatrix(m), result.Exact
	r.Exact, r.ObjectiveExact = new(true), (*Fraction)(e.Objective)
	for k, limit := range result.Conflict {
		lower, upper := limits.Limits(limit.Place)
		if limit.Upper {
			lower = upper
		}
		member := &r.Conflict.Members[k]
		set(&member.Value, &member.ValueExact, (*Fraction)(lower))
	}
	if !r.Vertex {
		return
	}
	degenerate, otherOptima := false, false
	values, multipliers := slices.Concat(e.Value, e.Activity), slices.Concat(e.ReducedCost, e.Dual)
	for k, state := range slices.Concat(result.ColBasis, result.RowBasis) {
		lower, upper := limits.Lower[k], limits.Upper[k]
		if state == lp.Basic {
			degenerate = degenerate || same(values[k], lower) || same(values[k], upper)
		} else {
			otherOptima = otherOptima || multipliers[k].Sign() == 0 && !same(lower, upper)
		}
	}
	r.Degenerate, r.OtherOptima = &degenerate, &otherOptima
}

// same reports whether two numbers are finite and equal. Both are in their lowest terms.
func same(a, b *big.Rat) bool {
	return a != nil && b != nil && a.Num().Cmp(b.Num()) == 0 && a.Denom().Cmp(b.Denom()) == 0
}

// addExact adds the fractions, and makes each plain number that follows from them their rounding.
func (s *Solution) addExact(m *lp.Model, e *api.Exact) {
	model := rational.WithoutMatrix(m)
	for j := range s.Columns {
		c := &s.Columns[j]
		c.ValueExact, c.ReducedCostExact = exactAt(e.Value, j), exactAt(e.ReducedCost, j)
		c.RayExact = exactAt(e.ColRay, j)
		if c.Range != nil {
			c.Range.addExact(model.Cost[j], e.CostRange[j])
		}
	}
	for i := range s.Rows {
		r := &s.Rows[i]
		r.ActivityExact, r.DualExact, r.RayExact = exactAt(e.Activity, i), exactAt(e.Dual, i), exactAt(e.RowRay, i)
		if e.Activity == nil {
			continue
		}
		lower, upper := model.Limits(lp.Place{Row: true, Index: i})
		side, slack := lower, difference(e.Activity[i], lower)
		if above := difference(upper, e.Activity[i]); slack == nil || above != nil && above.Rat().Cmp(slack.Rat()) < 0 {
			side, slack = upper, above
		}
		set(&r.Slack, &r.SlackExact, slack)
		if r.Binding != nil {
			r.Binding = new(slack != nil && slack.Rat().Sign() == 0)
		}
		if r.Range != nil {
			r.Range.addExact(side, e.SideRange[i])
		}
	}
}

func (r *Range) addExact(current *big.Rat, within api.ExactInterval) {
	set(&r.Current, &r.CurrentExact, (*Fraction)(current))
	set(&r.Lower, &r.LowerExact, (*Fraction)(within.Lower))
	set(&r.Upper, &r.UpperExact, (*Fraction)(within.Upper))
	set(&r.Increase, &r.IncreaseExact, difference(within.Upper, current))
	set(&r.Decrease, &r.DecreaseExact, difference(current, within.Lower))
}

func set(plain *Number, exact **Fraction, f *Fraction) {
	if f != nil {
		*plain, *exact = f.Rounded(), f
	}
}

func exactAt(v []*big.Rat, k int) *Fraction {
	if v == nil {
		return nil
	}
	return (*Fraction)(v[k])
}

// difference returns a − b, or nil if either is infinite.
func difference(a, b *big.Rat) *Fraction {
	if a == nil || b == nil {
		return nil
	}
	return (*Fraction)(new(big.Rat).Sub(a, b))
}

// Pair is a field of a solution file that has an exact twin.
type Pair struct {
	Field string
	Plain Number
	Exact *Fraction
}

// Pairs returns a column's numbers with their fractions.
func (c *Column) Pairs() []Pair {
	pairs := []Pair{{"value", c.Value, c.ValueExact}, {"reduced_cost", c.ReducedCost, c.ReducedCostExact}}
	return append(pairs, otherPairs(c.Ray, c.RayExact, c.Range)...)
}

// Pairs returns a row's numbers with their fractions.
func (r *Row) Pairs() []Pair {
	pairs := []Pair{
		{"activity", r.Activity, r.ActivityExact}, {"dual", r.Dual, r.DualExact}, {"slack", r.Slack, r.SlackExact},
	}
	return append(pairs, otherPairs(r.Ray, r.RayExact, r.Range)...)
}

func otherPairs(ray *Number, exactRay *Fraction, r *Range) []Pair {
	ray, r = cmp.Or(ray, &Absent), cmp.Or(r, &noRange)
	return []Pair{
		{"ray", *ray, exactRay}, {"current", r.Current, r.CurrentExact},
		{"lower", r.Lower, r.LowerExact}, {"upper", r.Upper, r.UpperExact},
		{"allowable_increase", r.Increase, r.IncreaseExact}, {"allowable_decrease", r.Decrease, r.DecreaseExact},
	}
}

var noRange = Range{Current: Absent, Lower: Absent, Upper: Absent, Increase: Absent, Decrease: Absent}

// ExactVectors extracts the fractions, or returns nil if the file neither has nor claims
// any. A vector is nil unless it has some entry.
func (s *Solution) ExactVectors() *api.Exact {
	e, found := &api.Exact{Objective: s.ObjectiveExact.Rat()}, s.ObjectiveExact != nil || s.Exact != nil && *s.Exact
	put := func(v *[]*big.Rat, k, length int, f *Fraction) {
		if f != nil && *v == nil {
			*v, found = make([]*big.Rat, length), true
		}
		if f != nil {
			(*v)[k] = f.Rat()
		}
	}
	for j, c := range s.Columns {
		put(&e.Value, j, len(s.Columns), c.ValueExact)
		put(&e.ReducedCost, j, len(s.Columns), c.ReducedCostExact)
		put(&e.ColRay, j, len(s.Columns), c.RayExact)
	}
	for i, r := range s.Rows {
		put(&e.Activity, i, len(s.Rows), r.ActivityExact)
		put(&e.Dual, i, len(s.Rows), r.DualExact)
		put(&e.RowRay, i, len(s.Rows), r.RayExact)
	}
	if !found {
		return nil
	}
	return e
}
