package lptest

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/lp"
)

// Rational is a dense model in fractions: one as its author means it, before its
// decimals are rounded to binary. Its numbers are never changed in place.
type Rational struct {
	sense      lp.Sense
	offset     *big.Rat
	cost       []*big.Rat
	a          [][]*big.Rat
	rows, cols []limits
}

// limits are sides or bounds. A nil one is infinite.
type limits struct{ lower, upper *big.Rat }

func (l limits) mapped(f func(*big.Rat) *big.Rat) limits {
	for _, v := range [...]**big.Rat{&l.lower, &l.upper} {
		if *v != nil {
			*v = f(*v)
		}
	}
	return l
}

func (l limits) plus(shift *big.Rat) limits {
	return l.mapped(func(v *big.Rat) *big.Rat { return sum(v, shift) })
}

// times takes a positive factor.
func (l limits) times(factor *big.Rat) limits {
	return l.mapped(func(v *big.Rat) *big.Rat { return product(v, factor) })
}

func (l limits) rounded() (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if l.lower != nil {
		lower = rounded(l.lower)
	}
	if l.upper != nil {
		upper = rounded(l.upper)
	}
	return lower, upper
}

func rational(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) } // nil for an infinity

func rounded(v *big.Rat) float64 {
	f, _ := v.Float64()
	return f
}

func sum(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

func product(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func negated(a *big.Rat) *big.Rat { return new(big.Rat).Neg(a) }

// addProduct adds a · b to total, and skips the work for a zero.
func addProduct(total, a, b *big.Rat) {
	if a.Sign() != 0 && b.Sign() != 0 {
		total.Add(total, product(a, b))
	}
}

// Exactly takes each of a model's numbers for the fraction that it is.
func Exactly(m *lp.Model) *Rational { return convert(m, rational) }

// InDecimals takes each of a model's numbers for the shortest decimal that gives it.
func InDecimals(m *lp.Model) *Rational { return convert(m, shortestDecimal) }

func shortestDecimal(v float64) *big.Rat {
	r, _ := new(big.Rat).SetString(fmt.Sprint(v)) // nil for an infinity
	return r
}

func convert(m *lp.Model, rational func(float64) *big.Rat) *Rational {
	r := &Rational{sense: m.Sense, offset: rational(m.Offset)}
	for j, c := range m.Cost {
		r.cost = append(r.cost, rational(c))
		r.cols = append(r.cols, limits{rational(m.ColLower[j]), rational(m.ColUpper[j])})
	}
	for i, values := range Dense(m) {
		row := make([]*big.Rat, len(values))
		for j, v := range values {
			row[j] = rational(v)
		}
		r.a, r.rows = append(r.a, row), append(r.rows, limits{rational(m.RowLower[i]), rational(m.RowUpper[i])})
	}
	return r
}

// Model returns the model as a reader would give it, with each number rounded. It
// returns nil if a bound or side is so large that it would be taken as infinite.
func (r *Rational) Model() *lp.Model {
	b, fits := lp.Builder{Sense: r.sense, Offset: rounded(r.offset)}, true
	round := func(l limits) (lower, upper float64) {
		lower, upper = l.rounded()
		fits = fits && accuracy.Bound(lower) == lower && accuracy.Bound(upper) == upper
		return lower, upper
	}
	for j, c := range r.cost {
		lower, upper := round(r.cols[j])
		b.AddVar("", rounded(c), lower, upper)
	}
	for i, row := range r.a {
		var terms []lp.Term
		for j, v := range row {
			terms = append(terms, lp.Var(j).Times(rounded(v)))
		}
		lower, upper := round(r.rows[i])
		b.AddConstraint("", lower, upper, terms...)
	}
	if m, err := b.Model(); err == nil && fits {
		return m
	}
	return nil
}

// MPS returns the model in fractions, with nothing rounded.
func (r *Rational) MPS() string {
	var rows, columns, sides, ranges, bounds strings.Builder
	for i, l := range r.rows {
		kind, side := "G", l.lower
		switch {
		case l.lower == nil:
			kind, side = "L", cmp.Or(l.upper, powerOfTen(30))
		case l.upper != nil:
			fmt.Fprintf(&ranges, " RNG r%d %s\n", i, sum(l.upper, negated(l.lower)))
		}
		fmt.Fprintf(&rows, " %s r%d\n", kind, i)
		fmt.Fprintf(&sides, " RHS r%d %s\n", i, side)
	}
	for j, l := range r.cols {
		fmt.Fprintf(&columns, " c%d obj %s\n", j, r.cost[j])
		for i, row := range r.a {
			fmt.Fprintf(&columns, " c%d r%d %s\n", j, i, row[j])
		}
		fmt.Fprintf(&bounds, " LO BND c%d %s\n UP BND c%d %s\n",
			j, cmp.Or(l.lower, negated(powerOfTen(30))), j, cmp.Or(l.upper, powerOfTen(30)))
	}
	return fmt.Sprintf("OBJSENSE %s\nROWS\n N obj\n%sCOLUMNS\n%sRHS\n RHS obj %s\n%sRANGES\n%sBOUNDS\n%sENDATA\n",
		r.sense, &rows, &columns, negated(r.offset), &sides, &ranges, &bounds)
}
