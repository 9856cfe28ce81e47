package padic

import (
	"math"
	"math/big"
)

// Fraction is a rational number that is never changed, and need not be in its lowest
// terms: finding those takes far longer than all else that is done with a long one. The
// zero value is 0. A denominator of 0 makes an infinity, which can only be compared.
type Fraction struct {
	num, den *big.Int // den is not negative
}

var bigZero, bigOne = big.NewInt(0), big.NewInt(1)

// One is 1.
var One = Fraction{bigOne, bigOne}

// Infinity returns the infinity of a sign.
func Infinity(sign int) Fraction { return Fraction{big.NewInt(int64(sign)), bigZero} }

// Whole returns n, which must not be changed afterwards.
func Whole(n *big.Int) Fraction { return Fraction{n, bigOne} }

// FromRat returns r, which must not be changed afterwards.
func FromRat(r *big.Rat) Fraction {
	if r.IsInt() {
		return Whole(r.Num())
	}
	return Fraction{r.Num(), r.Denom()}
}

// shortBits is the length of a denominator up to which its lowest terms are cheap to
// find, and keep the numbers that follow from it short.
const shortBits = 512

// over returns num/den, and may change num.
func over(num, den *big.Int) Fraction {
	switch {
	case num.Sign() == 0:
		return Fraction{}
	case den.Sign() < 0:
		num, den = num.Neg(num), new(big.Int).Neg(den)
	}
	if den.BitLen() > shortBits {
		return Fraction{num, den}
	}
	if common := gcd(num, den); common != bigOne {
		num, den = num.Quo(num, common), new(big.Int).Quo(den, common)
	}
	return Fraction{num, den}
}

// gcd takes a positive b. It returns bigOne itself for 1.
func gcd(a, b *big.Int) *big.Int {
	if b.BitLen() == 1 {
		return bigOne
	}
	if common := new(big.Int).GCD(nil, nil, a, b); common.BitLen() > 1 {
		return common
	}
	return bigOne
}

func lcm(a, b *big.Int) *big.Int {
	if a == b || b.BitLen() == 1 {
		return a
	}
	factor := new(big.Int).Quo(b, gcd(a, b))
	if factor.BitLen() == 1 {
		return a
	}
	return factor.Mul(factor, a)
}

// Bytes returns about the memory that f takes.
func (f Fraction) Bytes() int {
	if f.num == nil {
		return 0
	}
	return (f.num.BitLen() + f.den.BitLen()) / 8
}

// Sign returns −1, 0 or 1.
func (f Fraction) Sign() int {
	if f.num == nil {
		return 0
	}
	return f.num.Sign()
}

// Finite reports whether f is no infinity.
func (f Fraction) Finite() bool { return f.den != bigZero }

// Cmp returns the sign of f − g.
func (f Fraction) Cmp(g Fraction) int {
	switch a, b := f.Sign(), g.Sign(); {
	case a != b || a == 0:
		return max(-1, min(a-b, 1))
	case f.den == g.den:
		return f.num.Cmp(g.num)
	}
	var left, right big.Int
	return left.Mul(f.num, g.den).Cmp(right.Mul(g.num, f.den))
}

// Signed returns f times a sign of 1 or −1.
func (f Fraction) Signed(sign int) Fraction {
	if sign > 0 || f.Sign() == 0 {
		return f
	}
	return Fraction{new(big.Int).Neg(f.num), f.den}
}

// Abs returns the magnitude of f.
func (f Fraction) Abs() Fraction { return f.Signed(f.Sign()) }

// Minus returns f − g. One of them may be infinite.
func (f Fraction) Minus(g Fraction) Fraction {
	switch {
	case !f.Finite() || g.Sign() == 0:
		return f
	case !g.Finite() || f.Sign() == 0:
		return g.Signed(-1)
	}
	var s Sum
	s.Start(f)
	s.Subtract(bigOne, g)
	return s.Total()
}

// Times returns f · g.
func (f Fraction) Times(g Fraction) Fraction {
	if f.Sign() == 0 || g.Sign() == 0 {
		return Fraction{}
	}
	return over(new(big.Int).Mul(f.num, g.num), new(big.Int).Mul(f.den, g.den))
}

// Over returns f / g, for a finite g that is not 0.
func (f Fraction) Over(g Fraction) Fraction {
	if !f.Finite() {
		return f.Signed(g.Sign())
	}
	return f.Times(Fraction{g.den, g.num})
}

// Exponent returns the binary logarithm of a finite f that is not 0, to within 1.
func (f Fraction) Exponent() int { return f.num.BitLen() - f.den.BitLen() }

// Scaled returns about f · 2^shift, also where f itself is beyond a float64.
func (f Fraction) Scaled(shift int) float64 {
	if f.Sign() == 0 {
		return 0
	}
	leading := func(n *big.Int) (float64, int) {
		const kept = 62
		cut := max(0, n.BitLen()-kept)
		return float64(new(big.Int).Rsh(n, uint(cut)).Int64()), cut
	}
	num, up := leading(f.num)
	den, down := leading(f.den)
	return math.Ldexp(num/den, shift+up-down)
}

// Rat returns f in its lowest terms, or nil if it is infinite.
func (f Fraction) Rat() *big.Rat {
	switch {
	case f.Sign() == 0:
		return new(big.Rat)
	case !f.Finite():
		return nil
	}
	return new(big.Rat).SetFrac(f.num, f.den)
}

// Sum takes products from a number, over their least common denominator.
type Sum struct {
	num, term, factor big.Int
	den               *big.Int
}

// Start sets the sum to f.
func (s *Sum) Start(f Fraction) {
	s.den = nil
	if f.Sign() != 0 {
		s.num.Set(f.num)
		s.den = f.den
	}
}

// Subtract takes a · x from the sum.
func (s *Sum) Subtract(a *big.Int, x Fraction) {
	if x.Sign() == 0 {
		return
	}
	s.term.Mul(a, x.num)
	switch {
	case s.den == nil:
		s.num.Neg(&s.term)
		s.den = x.den
		return
	case s.den != x.den && s.den.Cmp(x.den) != 0:
		s.meet(x.den)
	}
	s.num.Sub(&s.num, &s.term)
}

// meet brings the sum and the term, whose denominator is den, to a common one.
func (s *Sum) meet(den *big.Int) {
	common := gcd(s.den, den)
	s.term.Mul(&s.term, s.factor.Quo(s.den, common))
	if s.factor.Quo(den, common).BitLen() == 1 {
		return
	}
	s.num.Mul(&s.num, &s.factor)
	if common.Cmp(s.den) == 0 {
		s.den = den // so that later terms find it by its address
	} else {
		s.den = new(big.Int).Mul(s.den, &s.factor)
	}
}

// Total returns the sum.
func (s *Sum) Total() Fraction { return s.Over(bigOne) }

// Over returns the sum divided by a number that is not 0.
func (s *Sum) Over(a *big.Int) Fraction {
	if s.den == nil || s.num.Sign() == 0 {
		return Fraction{}
	}
	num, den := new(big.Int).Set(&s.num), s.den
	if a.BitLen() > 1 {
		den = new(big.Int).Mul(den, a)
	} else if a.Sign() < 0 {
		num.Neg(num)
	}
	return over(num, den)
}
