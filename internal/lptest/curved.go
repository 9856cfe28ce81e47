package lptest

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// NearlySingular returns a minimisation without rows, whose Q is a singular matrix of small whole numbers with each
// diagonal entry changed by one tiny share: upward, or downward if it is to be indefinite.
func NearlySingular(random *rand.Rand, indefinite bool) *lp.Model {
	d := newSketch(random)
	d.Sense = lp.Minimize
	columns, width := 2+d.IntN(3), math.Pow10(d.IntN(10)-2)
	if !indefinite && d.IntN(2) == 0 {
		width = math.Inf(1)
	}
	costs := math.Pow10(-d.IntN(2) * d.IntN(9))
	for range columns {
		d.column(costs*d.between(0, 1)*d.between(-3, 3), [...]float64{0, -width}[d.IntN(2)], width, 0, false)
	}
	share := math.Pow10(-4 - d.IntN(11))
	if indefinite {
		share = -share
	}
	var products csc.Triplets
	for range 1 + d.IntN(columns-1) {
		form := make([]float64, columns)
		for j := range form {
			form[j] = d.signed(d.between(1, 3))
		}
		for i, a := range form {
			products.Add(i, i, share*a*a)
			for j, b := range form {
				products.Add(i, j, a*b)
			}
		}
	}
	m := d.model()
	m.Q = products.Square(columns)
	return m
}

// LeastInBox returns the least objective among the stationary points of all faces of a model's bounds, in
// fractions. That is the minimum of a model without rows, if it is bounded or strictly convex.
func LeastInBox(m *lp.Model) (least float64) {
	n, inf := len(m.Cost), math.Inf(1)
	least = inf
	for face := range int(math.Pow(3, float64(n))) {
		var b lp.Builder
		for j, code := 0, face; j < n; j, code = j+1, code/3 {
			lower, upper := m.ColLower[j], m.ColUpper[j]
			if at := [...]float64{inf, lower, upper}[code%3]; !math.IsInf(at, 0) {
				lower, upper = at, at
			}
			b.AddVar("", 0, lower, upper)
		}
		box, _ := b.Model() // the bounds are the model's
		for j := range n {
			if box.ColLower[j] < box.ColUpper[j] {
				b.AddConstraint("", -m.Cost[j], -m.Cost[j], columnTerms(m.Q, j)...)
			}
		}
		stationary, _ := b.Model()
		if found := Exactly(stationary).Solve(); found.Status == lp.Optimal {
			least = min(least, rounded(quadraticAt(m, found.x)))
		}
	}
	return least
}

func quadraticAt(m *lp.Model, x []*big.Rat) *big.Rat {
	total := rational(m.Offset)
	for j, c := range m.Cost {
		addProduct(total, rational(c), x[j])
	}
	m.Q.DoNonZero(func(i, j int, q float64) { addProduct(total, rational(q/2), product(x[i], x[j])) })
	return total
}

// RawClassifier returns the dual of a soft-margin classifier on three whole features, of which one is of the given
// size. It also returns the classifier's own problem, whose optimum is the negative of the dual's.
func RawClassifier(random *rand.Rand, points int, size float64) (dual, primal *lp.Model) {
	d, p, inf := newSketch(random), lp.Builder{}, math.Inf(1)
	d.Sense = lp.Minimize
	sizes, penalty := []float64{size, math.Sqrt(size) * 10, 50}, math.Pow10(d.IntN(3)-1)
	offset, weights := p.AddVar("", 0, -inf, inf), make([]lp.Var, len(sizes))
	for k := range weights {
		weights[k] = p.AddVar("", 0, -inf, inf)
		p.AddProduct(weights[k], weights[k], 0.5)
	}
	var signed [][]float64
	var balance []lp.Term
	for i := range points {
		label, features := float64(1-2*(i%2)), slices.Clone(sizes)
		margin := []lp.Term{offset.Times(label), p.AddVar("", penalty, 0, inf).Times(1)}
		for k := range features {
			features[k] = label * math.Round(features[k]*(d.NormFloat64()+label/2))
			margin = append(margin, weights[k].Times(features[k]))
		}
		p.AddConstraint("", 1, inf, margin...)
		signed, balance = append(signed, features), append(balance, d.column(-1, 0, penalty, 0, false).Times(label))
	}
	d.AddConstraint("", 0, 0, balance...)
	var products csc.Triplets
	for i, a := range signed {
		for j, b := range signed {
			products.Add(i, j, a[0]*b[0]+a[1]*b[1]+a[2]*b[2])
		}
	}
	dual = d.model()
	dual.Q = products.Square(points)
	primal, _ = p.Model() // the data above is valid
	return dual, primal
}
