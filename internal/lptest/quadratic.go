package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// RandomQuadratic returns a convex model of small whole numbers, which may have any status. Its Q is a
// sum of squares, and mostly singular.
func RandomQuadratic(random *rand.Rand, size int) *lp.Model {
	m, d := Random(random, size), dice{random}
	n := len(m.Cost)
	var products csc.Triplets
	for range 1 + d.IntN(n+1) {
		form := make([]float64, n)
		for range 1 + d.IntN(3) {
			form[d.IntN(n)] = d.between(1, 3) * float64(1-2*d.IntN(2))
		}
		centre := d.between(-3, 3) * d.between(0, 1)
		for i, a := range form {
			m.Cost[i] -= m.Sense.Sign() * centre * a
			for j, b := range form {
				products.Add(i, j, m.Sense.Sign()*a*b)
			}
		}
	}
	m.Q = products.Square(n)
	return m
}

// mapQ returns q with each entry times factor(i) · factor(j) · common, and moved to its place.
func mapQ(q *sparse.CSC, common float64, factor func(int) float64, place func(int) int) *sparse.CSC {
	if q == nil {
		return nil
	}
	var products csc.Triplets
	q.DoNonZero(func(i, j int, v float64) { products.Add(place(i), place(j), v*(factor(i)*factor(j))*common) })
	return products.Square(q.RawMatrix().I)
}

// QuadraticStatus returns the exact status of a convex model.
func QuadraticStatus(m *lp.Model) Answer {
	if a := Exactly(m).Solve(); a.Status != lp.Unbounded { // Q can only hold the objective back
		return Answer{Status: a.Status, Clear: a.Clear}
	}
	cone := func(bound float64) float64 {
		if math.IsInf(bound, 0) {
			return bound
		}
		return 0
	}
	b := lp.Builder{Sense: m.Sense}
	for j, c := range m.Cost {
		b.AddVar("", c, cone(m.ColLower[j]), cone(m.ColUpper[j]))
	}
	for i, row := range Dense(m) {
		b.AddConstraint("", cone(m.RowLower[i]), cone(m.RowUpper[i]), termsOf(row)...)
	}
	for j := range m.Cost {
		b.AddConstraint("", 0, 0, columnTerms(m.Q, j)...)
	}
	directions, _ := b.Model() // the data above is valid
	a := Exactly(directions).Solve()
	return Answer{Status: a.Status, Clear: a.Clear}
}

func termsOf(row []float64) (terms []lp.Term) {
	for j, v := range row {
		terms = append(terms, lp.Var(j).Times(v))
	}
	return terms
}

func columnTerms(q *sparse.CSC, j int) (terms []lp.Term) {
	q.DoColNonZero(j, func(i, _ int, v float64) { terms = append(terms, lp.Var(i).Times(v)) })
	return terms
}

// QuadraticOptimum proves, in fractions, that the active set of a point is optimal, and returns the
// optimum. On that set the optimality conditions are linear, and so is the objective: it is the mean of cᵀx
// and of each multiplier times its side. Another status than optimal means that the set is wrong.
func QuadraticOptimum(m *lp.Model, p lp.Point) Answer {
	b, inf := lp.Builder{Sense: m.Sense, Offset: m.Offset}, math.Inf(1)
	for _, c := range m.Cost {
		b.AddVar("", c/2, -inf, inf)
	}
	stationarity := make([][]lp.Term, len(m.Cost)) // Qx − Aᵀy − z
	limit := func(row []float64, lower, upper, multiplier float64) {
		value, side, least, most := 0.0, lower, 0.0, inf
		for j, a := range row {
			value += a * p.Value[j]
		}
		if m.Sense.Sign()*multiplier < 0 {
			side = upper
		}
		if lower == upper {
			least = -inf
		} else if multiplier < 0 {
			least, most = -inf, 0
		}
		if lower != upper && math.Abs(multiplier) <= math.Abs(value-side) {
			b.AddConstraint("", lower, upper, termsOf(row)...)
			return
		}
		b.AddConstraint("", side, side, termsOf(row)...)
		y := b.AddVar("", side/2, least, most)
		for j, a := range row {
			stationarity[j] = append(stationarity[j], y.Times(-a))
		}
	}
	for i, row := range Dense(m) {
		limit(row, m.RowLower[i], m.RowUpper[i], p.Dual[i])
	}
	for j := range m.Cost {
		unit := make([]float64, len(m.Cost))
		unit[j] = 1
		limit(unit, m.ColLower[j], m.ColUpper[j], p.ReducedCost[j])
	}
	for j, c := range m.Cost {
		b.AddConstraint("", -c, -c, append(stationarity[j], columnTerms(m.Q, j)...)...)
	}
	conditions, _ := b.Model() // the data above is valid
	return Exactly(conditions).Solve()
}
