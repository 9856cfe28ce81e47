package parametric

import (
	"math"
	"math/big"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// Number is a fraction, or a float64 that knows the size of its terms, so that a difference which is
// only their rounding comes out as 0. An infinity or a NaN is always a float64. The zero value is 0.
type Number struct {
	value, terms float64
	exact        *big.Rat // never changed
}

// cancelled is the share of its terms within which a sum is 0. No fault below it is ever clear.
const cancelled = accuracy.FaintShare

// Float returns a number that has no error but its own rounding.
func Float(v float64) Number { return Number{value: v + 0, terms: math.Abs(v)} }

// Fraction returns an exact number.
func Fraction(r *big.Rat) Number { return Number{exact: r} }

// computed returns a result of the simplex method, whose error is a share of a natural unit.
func computed(v, unit float64) Number {
	if math.Abs(v) <= cancelled*unit {
		return Number{}
	}
	return Number{value: v, terms: math.Abs(v) + unit}
}

func infinity(sign int) Number { return Float(math.Inf(sign)) }

var unknown = Float(math.NaN())

// Float64 returns the nearest one.
func (a Number) Float64() float64 {
	if a.exact == nil {
		return a.value
	}
	v, _ := a.exact.Float64()
	return v
}

// Rat returns the number as a fraction, or nil if it is not finite.
func (a Number) Rat() *big.Rat {
	if a.exact != nil {
		return a.exact
	}
	return new(big.Rat).SetFloat64(a.value)
}

func (a Number) finite() bool { return math.Abs(a.value) <= math.MaxFloat64 }

func (a Number) sign() int {
	switch {
	case a.exact != nil:
		return a.exact.Sign()
	case a.value > 0:
		return 1
	case a.value < 0:
		return -1
	}
	return 0
}

// signed returns a times a sign of 1, 0 or −1.
func (a Number) signed(sign int) Number {
	switch {
	case sign > 0:
		return a
	case sign == 0:
		return Number{}
	case a.exact != nil:
		return Fraction(new(big.Rat).Neg(a.exact))
	}
	return Number{value: 0 - a.value, terms: a.terms}
}

// areFractions reports whether an operation is to be exact. A float64 in it is then a small whole number.
func areFractions(a, b Number) bool {
	return (a.exact != nil || b.exact != nil) && a.finite() && b.finite()
}

func (a Number) plus(b Number) Number {
	if areFractions(a, b) {
		return Fraction(new(big.Rat).Add(a.Rat(), b.Rat()))
	}
	sum := Number{value: a.value + b.value, terms: a.terms}
	if b.terms > a.terms {
		sum.terms = b.terms
	}
	if math.Abs(sum.value) <= cancelled*sum.terms && sum.finite() {
		return Number{}
	}
	return sum
}

func (a Number) minus(b Number) Number { return a.plus(b.signed(-1)) }

// cmp returns the sign of a − b.
func (a Number) cmp(b Number) int {
	if areFractions(a, b) {
		return a.Rat().Cmp(b.Rat())
	}
	switch difference := a.value - b.value; {
	case math.IsInf(difference, 0):
		return int(math.Copysign(1, difference))
	case difference > cancelled*a.terms && difference > cancelled*b.terms:
		return 1
	case -difference > cancelled*a.terms && -difference > cancelled*b.terms:
		return -1
	}
	return 0
}

// times has 0 · ∞ = 0.
func (a Number) times(b Number) Number {
	switch sign := a.sign() * b.sign(); {
	case sign == 0:
		return Number{}
	case !a.finite() || !b.finite():
		return infinity(sign)
	case areFractions(a, b):
		return Fraction(new(big.Rat).Mul(a.Rat(), b.Rat()))
	}
	return Float(a.value * b.value)
}

// over takes a finite b that is not 0.
func (a Number) over(b Number) Number {
	switch {
	case !a.finite():
		return a.signed(b.sign())
	case areFractions(a, b):
		return Fraction(new(big.Rat).Quo(a.Rat(), b.Rat()))
	}
	return Float(a.value / b.value)
}

// moved returns x + step · rate, in a new list.
func moved(x []Number, step Number, rate []Number) []Number {
	sum := append([]Number(nil), x...)
	for j, r := range rate {
		if r.sign() != 0 {
			sum[j] = sum[j].plus(step.times(r))
		}
	}
	return sum
}
