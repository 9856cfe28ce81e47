package lptest

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// SolveInteger is branch and bound in fractions, for a model whose relaxation is not unbounded. It reports
// whether it has ended within some nodes.
func (r *Rational) SolveInteger(integer []bool, nodes int) (best Answer, ended bool) {
	best.Status = lp.Infeasible
	sign := int(r.sense.Sign())
	var visit func(node Rational)
	visit = func(node Rational) {
		crossed := func(l limits) bool { return l.lower != nil && l.upper != nil && l.lower.Cmp(l.upper) > 0 }
		nodes--
		if nodes < 0 || slices.ContainsFunc(node.cols, crossed) {
			return
		}
		found := node.Solve()
		if found.Status != lp.Optimal || best.Exact != nil && sign*found.Exact.Cmp(best.Exact) >= 0 {
			return
		}
		for j, x := range found.x {
			if integer[j] && !x.IsInt() {
				below := new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom()))
				down, up := node, node
				down.cols, up.cols = slices.Clone(node.cols), slices.Clone(node.cols)
				down.cols[j].upper, up.cols[j].lower = below, sum(below, big.NewRat(1, 1))
				visit(down)
				visit(up)
				return
			}
		}
		best = found
	}
	visit(*r)
	return best, nodes >= 0
}

// Objective returns the objective of a point, with nothing rounded.
func (r *Rational) Objective(x []float64) *big.Rat {
	total := new(big.Rat).Set(r.offset)
	for j, c := range r.cost {
		addProduct(total, c, rational(x[j]))
	}
	return total
}

// Judge applies the rule of docs/integer.md to a point. It is written out here, so that the tests do not take it from
// the code that they test. It returns the first fault, and the largest violation that rounding does not explain.
func Judge(m *lp.Model, x []float64) (violation float64, fault error) {
	isWhole := func(v float64) bool { return v == math.Trunc(v) }
	halfUlps := func(v float64) float64 {
		if isWhole(v) && math.Abs(v) < 1<<53 {
			return 0
		}
		return 0x1p-53
	}
	for j, v := range x {
		if m.Integer[j] && !isWhole(v) || v < m.ColLower[j] || v > m.ColUpper[j] {
			return 0, fmt.Errorf("column %d is %v", j, v)
		}
	}
	for i, row := range Dense(m) {
		activity, terms, rounding, whole := new(big.Rat), 0.0, 0.0, true
		for j, a := range row {
			addProduct(activity, rational(a), rational(x[j]))
			terms, rounding = terms+math.Abs(a*x[j]), rounding+math.Abs(a*x[j])*(halfUlps(a)+halfUlps(x[j]))
			whole = whole && (a == 0 || m.Integer[j] && isWhole(a))
		}
		for k, side := range [...]float64{m.RowUpper[i], m.RowLower[i]} {
			if math.IsInf(side, 0) {
				continue
			}
			by := float64(1-2*k) * rounded(sum(activity, rational(-side)))
			explained := by <= 1.001*(rounding+math.Abs(side)*halfUlps(side))
			if by > 0 && whole && isWhole(side) || !explained && (by > 1e-5 || by > 1e-7*(terms+math.Abs(side))) {
				return 0, fmt.Errorf("row %d is missed by %v", i, by)
			} else if !explained {
				violation = max(violation, by)
			}
		}
	}
	return violation, nil
}
