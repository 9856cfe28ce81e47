package lptest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/lp"
)

// dice makes random choices.
type dice struct{ *rand.Rand }

// draft is a dense model of small whole numbers, which are exact in every sum.
type draft struct {
	dice
	a    [][]float64
	cols int
}

func (d dice) between(low, high int) float64 { return float64(low + d.IntN(high-low+1)) }

func (d dice) chance(p float64) bool { return d.Float64() < p }

func (d *draft) coefficient() float64 { return d.between(1, 4) * float64(1-2*d.IntN(2)) }

// addRow adds a random row, or one of the kinds that presolve looks for.
func (d *draft) addRow(density float64) {
	row := make([]float64, d.cols)
	switch kind := d.IntN(10); {
	case kind < 2 && len(d.a) > 0: // a multiple of one row, or a combination of two
		for range kind + 1 {
			factor := d.coefficient()
			for j, v := range d.a[d.IntN(len(d.a))] {
				row[j] += factor * v
			}
		}
	case kind < 4: // a singleton or a doubleton
		for range kind - 1 {
			row[d.IntN(d.cols)] = d.coefficient()
		}
	default:
		for j := range row {
			if d.chance(density) {
				row[j] = d.coefficient()
			}
		}
	}
	d.a = append(d.a, row)
}

// addColumn adds a singleton column, or a multiple of another.
func (d *draft) addColumn() {
	source, only, factor := d.IntN(d.cols), d.IntN(2*len(d.a)+1), d.coefficient()
	for i, row := range d.a {
		v := factor * row[source]
		if only < len(d.a) {
			v = 0
			if i == only {
				v = factor
			}
		}
		d.a[i] = append(row, v)
	}
	d.cols++
}

// around returns bounds that hold a value, often tightly, and a multiplier that
// is complementary to them there, often 0.
func (d *draft) around(value float64, huge bool) (lower, upper, multiplier float64) {
	room := func() float64 {
		switch kind := d.IntN(10); {
		case kind < 4:
			return 0
		case kind < 6:
			return d.between(1, 5)
		case huge && kind < 8:
			return math.Pow(10, d.between(6, 12))
		}
		return math.Inf(1)
	}
	below, above := room(), room()
	if below == 0 && d.chance(0.7) {
		multiplier += d.between(1, 4)
	}
	if above == 0 && d.chance(0.7) {
		multiplier -= d.between(1, 4)
	}
	return value - below, value + above, multiplier
}

// Planted returns a model of up to about size rows and columns with a known,
// usually degenerate, optimum. It is full of dependent rows, free, fixed and
// parallel columns, ranges, and rows that leave no interior.
func Planted(random *rand.Rand, size int, huge bool) (m *lp.Model, optimum float64) {
	d := &draft{dice: dice{random}, cols: 1 + random.IntN(size)}
	density := min(0.9, d.between(2, 5)/float64(d.cols))
	for range d.IntN(size + 1) {
		d.addRow(density)
	}
	for range d.IntN(size/2 + 1) {
		d.addColumn()
	}
	b := lp.Builder{Sense: lp.Sense(d.IntN(2)), Offset: d.between(-9, 9)}
	x, cost := make([]float64, d.cols), make([]float64, d.cols)
	for j := range x {
		x[j] = d.between(-2, 4) * d.between(0, 1)
	}
	sides := make([][2]float64, len(d.a))
	for i, row := range d.a {
		activity, y := 0.0, 0.0
		for j, v := range row {
			activity += v * x[j]
		}
		sides[i][0], sides[i][1], y = d.around(activity, huge)
		for j, v := range row {
			cost[j] += y * v
		}
	}
	optimum = b.Offset
	for j := range x {
		lower, upper, z := d.around(x[j], huge)
		c := b.Sense.Sign()*(cost[j]+z) + 0
		b.AddVar("", c, lower, upper)
		optimum += c * x[j]
	}
	for i, row := range d.a {
		var terms []lp.Term
		for j, v := range row {
			terms = append(terms, lp.Var(j).Times(v))
		}
		b.AddConstraint("", sides[i][0], sides[i][1], terms...)
	}
	m, _ = b.Model() // the data above is valid
	return m, optimum
}

// Random returns a planted model whose sides and costs may have been changed, so
// that it may have any status. A quarter have bounds of up to 1e12.
func Random(random *rand.Rand, size int) *lp.Model {
	m, _ := Planted(random, size, random.IntN(4) == 0)
	d := dice{random}
	if d.chance(0.4) {
		for i := range m.RowLower {
			shift := d.between(-2, 2) * d.between(0, 1)
			m.RowLower[i] += shift
			m.RowUpper[i] += shift
		}
	}
	if d.chance(0.5) {
		m.Cost = slices.Clone(m.Cost)
		for j := range m.Cost {
			m.Cost[j] += d.between(-3, 3)
		}
	}
	return m
}

// Generic returns a feasible, bounded model of continuous random data, whose
// optimum is unique and not degenerate.
func Generic(tb testing.TB, random *rand.Rand, rows, cols int) *lp.Model {
	tb.Helper()
	b := lp.Builder{Sense: lp.Sense(random.IntN(2))}
	for range cols {
		b.AddVar("", random.NormFloat64(), -random.Float64(), 1+5*random.Float64())
	}
	for i := range rows {
		var terms []lp.Term
		activity := 0.0 // with every column at a half
		for j := range cols {
			terms = append(terms, lp.Var(j).Times(random.NormFloat64()))
			activity += terms[j].Coefficient / 2
		}
		lower, upper := activity-random.Float64(), activity+random.Float64()
		switch kind := random.IntN(4); {
		case kind == 0:
			lower = math.Inf(-1)
		case kind == 1:
			upper = math.Inf(1)
		case kind == 2 && i < cols/2:
			lower, upper = activity, activity
		}
		b.AddConstraint("", lower, upper, terms...)
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}
