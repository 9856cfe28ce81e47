package lptest

import (
	"math/big"
	"slices"
)

// tableau is the simplex method in rational arithmetic, with Bland's rule. It
// shares nothing with the solver. Its variables are the columns and the rows'
// activities, and row i says that basis[i] = Σ rows[i][j] x[j] over the others.
type tableau struct {
	rows            [][]*big.Rat
	basis           []int
	x, lower, upper []*big.Rat // a nil bound is infinite
	ray             []*big.Rat // the move that nothing blocked
}

// newTableau starts with each column as near to 0 as its bounds allow.
func newTableau(r *Rational) *tableau {
	t := &tableau{}
	for j, l := range slices.Concat(r.cols, r.rows) {
		t.lower, t.upper, t.x = append(t.lower, l.lower), append(t.upper, l.upper), append(t.x, new(big.Rat))
		if side := t.violation(j); j < len(r.cols) && side < 0 {
			t.x[j].Set(l.lower)
		} else if j < len(r.cols) && side > 0 {
			t.x[j].Set(l.upper)
		}
	}
	for i, values := range r.a {
		row, activity := make([]*big.Rat, len(t.x)), len(r.cols)+i
		for j := range row {
			row[j] = new(big.Rat)
			if j < len(values) {
				addProduct(t.x[activity], row[j].Set(values[j]), t.x[j])
			}
		}
		t.rows, t.basis = append(t.rows, row), append(t.basis, activity)
	}
	return t
}

// reducedCost returns the rate at which the costs change with a nonbasic variable.
func (t *tableau) reducedCost(j int, costs []*big.Rat) *big.Rat {
	reduced := new(big.Rat).Set(costs[j])
	for i, row := range t.rows {
		addProduct(reduced, costs[t.basis[i]], row[j])
	}
	return reduced
}

// duals returns the multipliers of the rows, for the given costs of all variables.
func (t *tableau) duals(costs []*big.Rat) (y []*big.Rat) {
	for j := len(t.x) - len(t.rows); j < len(t.x); j++ {
		dual := negated(costs[j])
		if !slices.Contains(t.basis, j) {
			dual.Add(dual, t.reducedCost(j, costs))
		}
		y = append(y, dual)
	}
	return y
}

// violation is −1 below variable j's bounds, 1 above them, and otherwise 0.
func (t *tableau) violation(j int) int {
	switch {
	case t.lower[j] != nil && t.x[j].Cmp(t.lower[j]) < 0:
		return -1
	case t.upper[j] != nil && t.x[j].Cmp(t.upper[j]) > 0:
		return 1
	}
	return 0
}

func (t *tableau) violationCosts() []*big.Rat {
	costs := make([]*big.Rat, len(t.x))
	for j := range costs {
		costs[j] = big.NewRat(int64(t.violation(j)), 1)
	}
	return costs
}

// room returns the step after which variable j, changing at the given rate,
// meets a bound, or nil if it never does.
func (t *tableau) room(j int, rate *big.Rat) *big.Rat {
	toward := rate.Sign()
	switch t.violation(j) {
	case 0:
	case toward:
		return nil
	case -toward:
		toward = -toward // first comes the bound that it violates
	}
	bound := t.upper[j]
	if toward < 0 {
		bound = t.lower[j]
	}
	if bound == nil || toward == 0 {
		return nil
	}
	step := new(big.Rat).Sub(bound, t.x[j])
	return step.Quo(step, rate)
}

type outcome int

const (
	pivoted outcome = iota
	finished
	unblocked
)

func (t *tableau) improve(costs []*big.Rat) outcome {
	basic := make([]bool, len(t.x))
	for _, j := range t.basis {
		basic[j] = true
	}
	for j := range t.x {
		if basic[j] {
			continue
		}
		reduced := t.reducedCost(j, costs)
		direction := big.NewRat(int64(-reduced.Sign()), 1)
		if own := t.room(j, direction); reduced.Sign() != 0 && (own == nil || own.Sign() > 0) {
			return t.move(j, direction, own)
		}
	}
	return finished
}

func (t *tableau) move(j int, direction, step *big.Rat) outcome {
	leaving := -1
	for i, row := range t.rows {
		room := t.room(t.basis[i], product(direction, row[j]))
		if room != nil && (step == nil || room.Cmp(step) < 0 ||
			room.Cmp(step) == 0 && leaving >= 0 && t.basis[i] < t.basis[leaving]) {
			step, leaving = room, i
		}
	}
	if step == nil {
		t.ray = slices.Repeat([]*big.Rat{new(big.Rat)}, len(t.x))
		t.ray[j] = direction
		for i, row := range t.rows {
			t.ray[t.basis[i]] = product(direction, row[j])
		}
		return unblocked
	}
	change := product(direction, step)
	t.x[j].Add(t.x[j], change)
	for i, row := range t.rows {
		addProduct(t.x[t.basis[i]], change, row[j])
	}
	if leaving >= 0 {
		t.pivot(leaving, j)
	}
	return pivoted
}

func (t *tableau) pivot(r, j int) {
	pivotRow, scale := t.rows[r], new(big.Rat).Inv(t.rows[r][j])
	pivotRow[j].SetInt64(0)
	pivotRow[t.basis[r]].SetInt64(-1)
	for _, v := range pivotRow {
		v.Neg(v.Mul(v, scale))
	}
	t.basis[r] = j
	for _, row := range t.rows {
		if factor := row[j]; factor.Sign() != 0 {
			row[j] = new(big.Rat)
			for k, v := range pivotRow {
				addProduct(row[k], factor, v)
			}
		}
	}
}
