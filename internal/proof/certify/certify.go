// Package certify checks a solution in fractions, with no tolerance. It is all that has
// to be trusted for an exact answer, and so it shares no code with the search for one.
//
// Take a row's activity for one more variable, and let v be the values and w the
// multipliers of all variables. A multiplier points at its lower bound if it is positive,
// and at its upper one if it is negative. When maximising, it is the other way round.
//
//	optimal      v is within its bounds, z = c − Aᵀy, and each v is at the bound that its w points at
//	infeasible   z = −Aᵀy makes Σ w v = 0 for every point, but the bounds that w points at make it positive
//	unbounded    v is within its bounds, and a ray improves the objective and moves toward no bound
package certify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/lp"
)

type checker struct {
	*rational.Model
	ctx  context.Context
	sign int // 1 to minimise, and −1 to maximise
}

// Check returns nil if the solution proves its status, and else the first fault.
func Check(ctx context.Context, m *rational.Model, s *rational.Solution) error {
	c := checker{m, ctx, int(m.Rounded.Sense.Sign())}
	cols, rows := len(m.Cost), len(m.Lower)-len(m.Cost)
	err := errors.New("the solution lacks some of the fractions that its status needs")
	switch point := complete(s.Value, cols) && complete(s.Activity, rows); {
	case s.Status == lp.Optimal && point && complete(s.ReducedCost, cols) && complete(s.Dual, rows) &&
		s.Objective != nil:
		err = c.optimal(s)
	case s.Status == lp.Infeasible && c.crossed():
		err = nil
	case s.Status == lp.Infeasible && complete(s.RowRay, rows):
		err = c.infeasible(s.RowRay)
	case s.Status == lp.Unbounded && point && complete(s.ColRay, cols):
		err = c.unbounded(s)
	}
	if ctx.Err() != nil { // then the sums were cut short
		return context.Cause(ctx)
	}
	return err
}

func complete(v []*big.Rat, n int) bool { return len(v) == n && !slices.Contains(v, nil) }

func (c checker) optimal(s *rational.Solution) error {
	if err := c.feasible(s); err != nil {
		return err
	}
	for j, z := range c.prices(s.Dual) {
		z.add(c.Cost[j], one)
		if !z.equals(s.ReducedCost[j]) {
			return c.fault(j, "has a reduced cost that is not its cost less the duals' worth")
		}
	}
	values := slices.Concat(s.Value, s.Activity)
	for k, w := range slices.Concat(s.ReducedCost, s.Dual) {
		if bound := c.pointedAt(k, c.sign*w.Sign()); w.Sign() != 0 && (bound == nil || bound.Cmp(values[k]) != 0) {
			return c.fault(k, "is not at the bound that its multiplier points at")
		}
	}
	objective := c.cost(s.Value)
	objective.add(c.Offset, one)
	if !objective.equals(s.Objective) {
		return errors.New("the objective is not that of the values")
	}
	return nil
}

func (c checker) feasible(s *rational.Solution) error {
	for i, activity := range c.activities(s.Value) {
		if !activity.equals(s.Activity[i]) {
			return c.fault(len(c.Cost)+i, "has an activity that is not that of the values")
		}
	}
	for k, v := range slices.Concat(s.Value, s.Activity) {
		if c.Lower[k] != nil && v.Cmp(c.Lower[k]) < 0 || c.Upper[k] != nil && v.Cmp(c.Upper[k]) > 0 {
			return c.fault(k, "is outside its bounds")
		}
	}
	return nil
}

func (c checker) crossed() bool {
	for k, lower := range c.Lower {
		if lower != nil && c.Upper[k] != nil && lower.Cmp(c.Upper[k]) > 0 {
			return true
		}
	}
	return false
}

func (c checker) infeasible(y []*big.Rat) error {
	var multipliers []*big.Rat
	for _, z := range c.prices(y) {
		multipliers = append(multipliers, z.rat())
	}
	var gain sum
	for k, w := range append(multipliers, y...) {
		if bound := c.pointedAt(k, w.Sign()); bound != nil {
			gain.add(bound, w)
		} else if w.Sign() != 0 {
			return c.fault(k, "has a multiplier that points at an infinite bound")
		}
	}
	if gain.sign() <= 0 {
		return errors.New("the ray's gain is not positive")
	}
	return nil
}

func (c checker) unbounded(s *rational.Solution) error {
	if err := c.feasible(s); err != nil {
		return err
	}
	moves := slices.Clone(s.ColRay)
	for _, activity := range c.activities(s.ColRay) {
		moves = append(moves, activity.rat())
	}
	for k, move := range moves {
		if c.pointedAt(k, -move.Sign()) != nil {
			return c.fault(k, "moves toward a bound along the ray")
		}
	}
	if c.sign*c.cost(s.ColRay).sign() >= 0 {
		return errors.New("the ray does not improve the objective")
	}
	return nil
}

// pointedAt returns the finite bound of a variable that a sign points at, or nil.
func (c checker) pointedAt(k, sign int) *big.Rat {
	return [...]*big.Rat{c.Upper[k], nil, c.Lower[k]}[1+sign]
}

// activities returns Ax.
func (c checker) activities(x []*big.Rat) []sum {
	sums := make([]sum, len(c.Lower)-len(c.Cost))
	for j := 0; j < len(x) && c.ctx.Err() == nil; j++ {
		for _, e := range c.Columns[j] {
			sums[e.Row].add(e.Value, x[j])
		}
	}
	return sums
}

// prices returns −Aᵀy.
func (c checker) prices(y []*big.Rat) []sum {
	sums := make([]sum, len(c.Cost))
	for j := 0; j < len(sums) && c.ctx.Err() == nil; j++ {
		for _, e := range c.Columns[j] {
			sums[j].add(e.Value, y[e.Row])
		}
		sums[j].negate()
	}
	return sums
}

// cost returns cᵀx.
func (c checker) cost(x []*big.Rat) *sum {
	var total sum
	for j := 0; j < len(x) && c.ctx.Err() == nil; j++ {
		total.add(c.Cost[j], x[j])
	}
	return &total
}

func (c checker) fault(variable int, what string) error {
	return fmt.Errorf("%s %s", c.Rounded.Describe(c.Place(variable)), what)
}
