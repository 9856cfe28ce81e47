package lpabo_test

import (
	"math"
	"math/big"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// tableau is the simplex method in rational arithmetic, with Bland's rule. It
// shares nothing with the solver. Its variables are the columns and the rows'
// activities, and row i says that basis[i] = Σ rows[i][j] x[j] over the others.
type tableau struct {
	rows            [][]*big.Rat
	basis           []int
	x, lower, upper []*big.Rat // a nil bound is infinite
}

func rational(v float64) *big.Rat {
	if math.IsInf(v, 0) {
		return nil
	}
	return new(big.Rat).SetFloat64(v)
}

func product(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

// solveExactly returns a model's status, and its optimum if it has one.
func solveExactly(m *lp.Model) (lp.Status, float64) {
	if _, crossed := m.Crossed(); crossed {
		return lp.Infeasible, 0
	}
	t := newTableau(m)
	// Phase 1 minimises the sum of the violations, and phase 2 the objective.
	for t.improve(t.violationCosts()) == pivoted {
		continue
	}
	for _, c := range t.violationCosts() {
		if c.Sign() != 0 {
			return lp.Infeasible, 0
		}
	}
	costs := t.violationCosts()
	for j, c := range m.Cost {
		costs[j] = rational(m.Sense.Sign() * c)
	}
	outcome := pivoted
	for outcome == pivoted {
		outcome = t.improve(costs)
	}
	if outcome == unblocked {
		return lp.Unbounded, 0
	}
	total := rational(m.Offset)
	for j, c := range m.Cost {
		total.Add(total, product(rational(c), t.x[j]))
	}
	optimum, _ := total.Float64()
	return lp.Optimal, optimum
}

func newTableau(m *lp.Model) *tableau {
	t := &tableau{}
	for j := range m.Cost {
		t.lower, t.upper = append(t.lower, rational(m.ColLower[j])), append(t.upper, rational(m.ColUpper[j]))
		t.x = append(t.x, rational(min(max(0, m.ColLower[j]), m.ColUpper[j])))
	}
	for i, values := range lptest.Dense(m) {
		row, activity := make([]*big.Rat, len(m.Cost)+len(m.RowLower)), new(big.Rat)
		for j := range row {
			if row[j] = new(big.Rat); j < len(values) {
				activity.Add(activity, product(row[j].SetFloat64(values[j]), t.x[j]))
			}
		}
		t.rows, t.basis, t.x = append(t.rows, row), append(t.basis, len(t.x)), append(t.x, activity)
		t.lower, t.upper = append(t.lower, rational(m.RowLower[i])), append(t.upper, rational(m.RowUpper[i]))
	}
	return t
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
		reduced := new(big.Rat).Set(costs[j])
		for i, row := range t.rows {
			reduced.Add(reduced, product(costs[t.basis[i]], row[j]))
		}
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
		if room != nil && (step == nil || room.Cmp(step) < 0 || room.Cmp(step) == 0 && leaving >= 0 && t.basis[i] < t.basis[leaving]) {
			step, leaving = room, i
		}
	}
	if step == nil {
		return unblocked
	}
	change := product(direction, step)
	t.x[j].Add(t.x[j], change)
	for i, row := range t.rows {
		t.x[t.basis[i]].Add(t.x[t.basis[i]], product(change, row[j]))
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
				row[k].Add(row[k], product(factor, v))
			}
		}
	}
}
