package certify

import "math/big"

var one = big.NewRat(1, 1)

// sum is a sum of products, over their least common denominator. The terms of a solution
// have nearly the same denominator, so that is found in a few steps. A [big.Rat] would
// bring each partial sum to its lowest terms, which takes hundreds of times as long.
type sum struct {
	num, den *big.Int // nil for 0
}

func (s *sum) add(a, b *big.Rat) {
	if a.Sign() == 0 || b.Sign() == 0 {
		return
	}
	num, den := new(big.Int).Mul(a.Num(), b.Num()), new(big.Int).Mul(a.Denom(), b.Denom())
	if s.num == nil {
		s.num, s.den = num, den
		return
	}
	if s.den.Cmp(den) != 0 {
		var common, factor big.Int
		common.GCD(nil, nil, s.den, den)
		num.Mul(num, factor.Quo(s.den, &common))
		s.num.Mul(s.num, factor.Quo(den, &common))
		s.den.Mul(s.den, &factor)
	}
	s.num.Add(s.num, num)
}

func (s *sum) negate() {
	if s.num != nil {
		s.num.Neg(s.num)
	}
}

func (s *sum) sign() int {
	if s.num == nil {
		return 0
	}
	return s.num.Sign()
}

func (s *sum) equals(r *big.Rat) bool {
	if s.sign() == 0 || r.Sign() == 0 {
		return s.sign() == r.Sign()
	}
	var left, right big.Int
	return left.Mul(s.num, r.Denom()).Cmp(right.Mul(r.Num(), s.den)) == 0
}

func (s *sum) rat() *big.Rat {
	if s.sign() == 0 {
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(s.num, s.den)
}
