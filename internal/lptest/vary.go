package lptest

import (
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// WithCost returns the model with another cost for a column.
func (r *Rational) WithCost(j int, cost *big.Rat) *Rational {
	changed := *r
	changed.cost = slices.Clone(r.cost)
	changed.cost[j] = cost
	return &changed
}

// WithLimit returns the model with one or both limits of a variable at a value, or nil if they then cross. The rows
// are numbered after the columns.
func (r *Rational) WithLimit(variable int, lower, upper bool, value *big.Rat) *Rational {
	changed, all := *r, slices.Concat(r.cols, r.rows)
	l := &all[variable]
	if lower {
		l.lower = value
	}
	if upper {
		l.upper = value
	}
	if l.lower != nil && l.upper != nil && l.lower.Cmp(l.upper) > 0 {
		return nil
	}
	changed.cols, changed.rows = all[:len(r.cols)], all[len(r.cols):]
	return &changed
}

// Then returns the model of the optima, which reach a given objective, with another one to optimise among them.
func (r *Rational) Then(optimum *big.Rat, sense lp.Sense, cost []float64) *Rational {
	next, level := *r, sum(optimum, negated(r.offset))
	next.a, next.rows = append(slices.Clip(r.a), r.cost), append(slices.Clip(r.rows), limits{level, level})
	next.sense, next.offset, next.cost = sense, new(big.Rat), nil
	for _, c := range cost {
		next.cost = append(next.cost, rational(c))
	}
	return &next
}

// HasOneOptimum takes each column as low and as high as it goes among the optima.
func (r *Rational) HasOneOptimum(optimum *big.Rat) bool {
	for j := range r.cost {
		cost := make([]float64, len(r.cost))
		cost[j] = 1
		low, high := r.Then(optimum, lp.Minimize, cost).Solve(), r.Then(optimum, lp.Maximize, cost).Solve()
		if low.Status != lp.Optimal || high.Status != lp.Optimal || low.Exact.Cmp(high.Exact) != 0 {
			return false
		}
	}
	return true
}
