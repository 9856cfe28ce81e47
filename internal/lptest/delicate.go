package lptest

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/lpabo/lpabo/lp"
)

// Delicate lists the kinds of small integer model on which rounding can mislead a search. Each has an optimum,
// and its numbers are the decimals that they print as.
var Delicate = []struct {
	Name string
	Make func(*rand.Rand) *lp.Model
}{
	{"planted", planted}, {"equations", largeEquations}, {"costs", largeCosts}, {"orders", bigMOrders},
	{"charges", bigMCharges}, {"budgets", tightBudgets},
}

// sketch is a model under way, with a point that is to satisfy it.
type sketch struct {
	lp.Builder
	*rand.Rand
	point []float64
}

func newSketch(random *rand.Rand) *sketch {
	return &sketch{Builder: lp.Builder{Sense: lp.Sense(random.IntN(2))}, Rand: random}
}

func (d *sketch) between(from, to int) float64 { return float64(from + d.IntN(to-from+1)) }

func (d *sketch) signed(v float64) float64 { return v * float64(1-2*d.IntN(2)) }

// decimal returns some digits times a power of ten, correctly rounded.
func decimal(digits float64, exponent int) float64 {
	return rounded(product(rational(digits), powerOfTen(exponent)))
}

func (d *sketch) column(cost, lower, upper, at float64, integer bool) lp.Var {
	v := d.AddVar("", cost, lower, upper)
	d.SetInteger(v, integer)
	d.point = append(d.point, at)
	return v
}

// activity returns the row's activity at the point, and whether a decimal of 15 digits holds it.
func (d *sketch) activity(terms []lp.Term) (_ float64, short bool) {
	total := new(big.Rat)
	for _, t := range terms {
		addProduct(total, shortestDecimal(t.Coefficient), shortestDecimal(d.point[t.Var]))
	}
	written, _ := new(big.Rat).SetString(fmt.Sprintf("%.15g", rounded(total)))
	return rounded(total), written.Cmp(total) == 0
}

// tightRow adds a row of any kind that has a side at the point's activity, unless that takes too many digits.
func (d *sketch) tightRow(terms []lp.Term) {
	activity, short := d.activity(terms)
	lower, upper := activity, activity
	switch d.IntN(7) {
	case 0, 1:
		lower = math.Inf(-1)
	case 2, 3:
		upper = math.Inf(1)
	case 4:
		upper = math.Ceil(activity + math.Abs(activity)*d.Float64()/8)
	}
	if short {
		d.AddConstraint("", lower, upper, terms...)
	}
}

func (d *sketch) model() *lp.Model {
	m, err := d.Model()
	if err != nil {
		panic(err)
	}
	return m
}

func planted(random *rand.Rand) *lp.Model {
	m, _ := PlantedInteger(random, 2+random.IntN(6))
	return m
}

// PlantedInteger has coefficients over nine decades, on rows that are tight at the point which it returns.
func PlantedInteger(random *rand.Rand, columns int) (*lp.Model, []float64) {
	d := newSketch(random)
	least := -[...]int{0, 0, 2, 5, 9}[d.IntN(5)]
	for j := range columns {
		lower, upper := [...]float64{0, 0, -3}[d.IntN(3)], [...]float64{1, 20, 20, 1000}[d.IntN(4)]
		integer, at := j == 0 || d.IntN(2) == 0, d.between(int(lower), int(min(upper, 20)))
		if !integer && at < upper && d.IntN(3) == 0 {
			at = decimal(10*at+d.between(1, 9), -1)
		}
		d.column(d.between(0, 1)*decimal(d.between(-99, 99), d.IntN(2)*(d.IntN(7)-3)), lower, upper, at, integer)
	}
	for range 1 + d.IntN(columns+1) {
		var terms []lp.Term
		for _, j := range d.Perm(columns)[:1+d.IntN(min(columns, 4))] {
			terms = append(terms, lp.Var(j).Times(d.signed(decimal(d.between(1, 99), least+d.IntN(9)))))
		}
		d.tightRow(terms)
	}
	return d.model(), d.point
}

// largeEquations has whole numbers alone, and terms of up to 1e15. Its columns are far out, or its coefficients large.
func largeEquations(random *rand.Rand) *lp.Model {
	d := newSketch(random)
	columns, decades := 2+d.IntN(3), 6+d.IntN(9)
	farOut := d.IntN(decades + 1)
	rows := 1 + d.IntN(columns)
	for j := range columns {
		at := math.Floor(math.Pow10(farOut) * d.Float64() * d.between(0, 3) / 3)
		lower, upper := at-d.between(0, 15), at+d.between(0, 15)
		if j < rows && d.IntN(2) == 0 {
			lower, upper = 0, math.Inf(1)
		}
		d.column(d.Sense.Sign()*d.between(0, 9), lower, upper, at, true)
	}
	for range rows {
		var terms []lp.Term
		for j := range columns {
			terms = append(terms, lp.Var(j).Times(d.signed(math.Ceil(3*math.Pow10(decades-farOut)*d.Float64()))))
		}
		activity, _ := d.activity(terms)
		d.AddConstraint("", activity, activity, terms...)
	}
	return d.model()
}

// largeCosts is a knapsack whose costs differ only in their last digits. Some have cents, or a continuous column.
func largeCosts(random *rand.Rand) *lp.Model {
	d := newSketch(random)
	d.Sense, d.Offset = lp.Maximize, d.between(0, 1)*d.between(0, 99)/4
	base, cents := math.Pow10(3+d.IntN(13)), d.IntN(4) == 0
	var weights []lp.Term
	total := 0.0
	for range 3 + d.IntN(7) {
		cost := base*d.between(1, 1+d.IntN(2)) + d.between(0, 50)
		if cents && base < 1e12 {
			cost = decimal(100*cost+d.between(0, 99), -2)
		}
		weight := d.between(10, 99)
		weights, total = append(weights, d.column(cost, 0, d.between(1, 2), 0, true).Times(weight)), total+weight
	}
	if d.IntN(4) == 0 {
		weights = append(weights, d.column(d.between(1, 9), 0, 30, 0, false).Times(1))
	}
	d.AddConstraint("", math.Inf(-1), math.Floor(total/2), weights...)
	return d.model()
}

// bigMOrders puts jobs in an order on one machine, with an M of up to 1e15 times the unit of time.
func bigMOrders(random *rand.Rand) *lp.Model {
	d := newSketch(random)
	d.Sense = lp.Minimize
	jobs, exponent, whole := 2+d.IntN(3), 3+d.IntN(13), d.IntN(4) == 0
	unit, horizon := 0, [...]float64{math.Inf(1), math.Inf(1), 500, math.Pow10(exponent)}[d.IntN(4)]
	if !whole && exponent < 14 {
		unit = -d.IntN(2) * d.IntN(7)
	}
	lengths, bigM := make([]float64, jobs), math.Pow10(exponent)
	for j := range lengths {
		lengths[j] = d.between(1, 30)
		d.column(d.between(1, 9), decimal(d.between(0, 40), unit), horizon*decimal(1, unit), 0, whole)
	}
	for a := range lp.Var(jobs) {
		for b := range a {
			y, m := d.column(0, 0, 1, 0, true), decimal(bigM, unit)
			d.AddConstraint("", math.Inf(-1), decimal(bigM-lengths[a], unit), a.Times(1), b.Times(-1), y.Times(m))
			d.AddConstraint("", decimal(lengths[b], unit), math.Inf(1), b.Times(-1), a.Times(1), y.Times(m))
		}
	}
	return d.model()
}

// bigMCharges has suppliers with fixed charges, each tied to its deliveries by an M of up to 1e15.
func bigMCharges(random *rand.Rand) *lp.Model {
	d := newSketch(random)
	d.Sense = lp.Minimize
	demands, bigM := make([][]lp.Term, 1+d.IntN(3)), math.Pow10(3+d.IntN(13))
	for range 2 + d.IntN(3) {
		link := []lp.Term{d.column(d.between(1, 300), 0, 1, 0, true).Times(-bigM)}
		for k := range demands {
			x := d.column(d.between(1, 9), 0, math.Inf(1), 0, false)
			link, demands[k] = append(link, x.Times(1)), append(demands[k], x.Times(1))
		}
		d.AddConstraint("", math.Inf(-1), 0, link...)
	}
	for _, terms := range demands {
		d.AddConstraint("", decimal(d.between(1, 99), -d.IntN(2)*d.IntN(5)), math.Inf(1), terms...)
	}
	return d.model()
}

// tightBudgets has prices of up to 1e12 with their cents, and a budget that is a cent short of some choice, or not.
func tightBudgets(random *rand.Rand) *lp.Model {
	d := newSketch(random)
	d.Sense = lp.Maximize
	var prices []lp.Term
	cents, size := -d.between(0, 1), math.Pow10(4+d.IntN(10))
	for range 2 + d.IntN(6) {
		price := math.Ceil(size * d.Float64())
		prices = append(prices, d.column(d.between(1, 99), 0, 1, 0, true).Times(decimal(price, -2)))
		cents += price * d.between(0, 1)
	}
	d.AddConstraint("", math.Inf(-1), decimal(max(0, cents), -2), prices...)
	return d.model()
}
