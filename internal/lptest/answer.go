package lptest

import (
	"math"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// Answer is the exact truth about a model.
type Answer struct {
	Status  lp.Status
	Optimum float64
	Exact   *big.Rat // the optimum before it is rounded
	// Terms is the sum of the magnitudes behind the optimum, in the objective and in
	// the rows as their duals weigh them. Rounding the data moves it by a share of that.
	Terms float64
	// Clear tells that the ray of an infeasible or unbounded model is a clear one.
	Clear bool

	x []*big.Rat
}

// Solve runs the simplex method in fractions. The bounds must not cross.
func (r *Rational) Solve() Answer {
	t := newTableau(r)
	// Phase 1 minimises the sum of the violations, and phase 2 the objective.
	for t.improve(t.violationCosts()) == pivoted {
		continue
	}
	costs := t.violationCosts()
	if slices.ContainsFunc(costs, func(c *big.Rat) bool { return c.Sign() != 0 }) {
		return Answer{Status: lp.Infeasible, Clear: r.clearlyInfeasible(t.duals(costs))}
	}
	for j, c := range r.cost {
		costs[j] = product(rational(r.sense.Sign()), c)
	}
	outcome := pivoted
	for outcome == pivoted {
		outcome = t.improve(costs)
	}
	if outcome == unblocked {
		return Answer{Status: lp.Unbounded, Clear: clearlyImproving(costs, t.ray[:len(r.cost)])}
	}
	total, terms := new(big.Rat).Set(r.offset), 0.0
	y := t.duals(costs)
	for j, c := range r.cost {
		addProduct(total, c, t.x[j])
		_, size := r.price(j, y)
		terms += (magnitude(c) + size) * magnitude(t.x[j])
	}
	return Answer{Status: lp.Optimal, Optimum: rounded(total), Exact: total, Terms: terms, x: t.x[:len(r.cost)]}
}

func magnitude(v *big.Rat) float64 { return math.Abs(rounded(v)) }

// price returns −aᵀy for column j, and the magnitude of its terms.
func (r *Rational) price(j int, y []*big.Rat) (z *big.Rat, size float64) {
	z = new(big.Rat)
	for i, row := range r.a {
		addProduct(z, row[j], y[i])
		size += magnitude(row[j]) * magnitude(y[i])
	}
	return z.Neg(z), size
}

// isClear is the definition in docs/commands.md. It is written out here, so that
// the tests do not take it from the code that they test.
func isClear(margin *big.Rat, size float64, ray []*big.Rat) bool {
	largest := 0.0
	for _, v := range ray {
		largest = max(largest, magnitude(v))
	}
	const borderline = 1.001 // rounding the data to float64 can move a margin of 1e-11 that much
	m := rounded(margin) / borderline
	return m > 1e-7*size || m > 1e-11*size && m > 1e-5*largest
}

func (r *Rational) clearlyInfeasible(y []*big.Rat) bool {
	margin, size := new(big.Rat), 0.0
	add := func(multiplier *big.Rat, terms float64, l limits) {
		side := l.lower
		if multiplier.Sign() < 0 {
			side = l.upper
		}
		if multiplier.Sign() != 0 {
			addProduct(margin, multiplier, side)
			size += terms * magnitude(side)
		}
	}
	for i, v := range y {
		add(v, magnitude(v), r.rows[i])
	}
	for j, l := range r.cols {
		z, terms := r.price(j, y)
		add(z, terms, l)
		if z.Sign() == 0 && !r.survivesRounding(j) { // then z may point at either bound
			size += terms * max(finiteMagnitude(l.lower), finiteMagnitude(l.upper))
		}
	}
	return isClear(margin, size, y)
}

// survivesRounding reports whether float64 holds the entries of column j exactly.
func (r *Rational) survivesRounding(j int) bool {
	return !slices.ContainsFunc(r.a, func(row []*big.Rat) bool {
		_, exact := row[j].Float64()
		return !exact
	})
}

func finiteMagnitude(bound *big.Rat) float64 {
	if bound == nil {
		return 0
	}
	return magnitude(bound)
}

func clearlyImproving(costs, d []*big.Rat) bool {
	change, size := new(big.Rat), 0.0
	for j, v := range d {
		addProduct(change, costs[j], v)
		size += magnitude(costs[j]) * magnitude(v)
	}
	return isClear(negated(change), size, d)
}
