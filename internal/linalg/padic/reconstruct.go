package padic

import "math/big"

// surplusBits is by how much a fraction must be shorter than the modulus to be taken for
// the solution. A wrong one then comes once in 2⁴⁰ tries, and fails the final check.
const surplusBits = 40

// reconstruction turns the digits into fractions. The unknowns of a block share nearly all
// of their denominator. So only the first needs Euclid's algorithm at full length, and the
// others are whole once they are multiplied by its denominator.
type reconstruction struct {
	*lifting
	watch   Watch
	hardest int // the unknown at which the last attempt failed
}

// window is the lowest digits of the solution.
type window struct {
	digits  [][]uint64
	modulus *big.Int
}

// attempt returns no numerators if more digits are needed.
func (r *reconstruction) attempt() (nums []*big.Int, den *big.Int, err error) {
	n := len(r.sides)
	nums, den = make([]*big.Int, n), bigOne
	dens := make([]*big.Int, n)
	all := window{r.digits, r.modulus}
	few := all
	for k := range n {
		if err := r.watch(8 * n * len(r.digits)); err != nil {
			return nil, nil, err
		}
		j := (r.hardest + k) % n
		num := r.times(den, j, few)
		if num.BitLen() > few.modulus.BitLen()-surplusBits {
			var factor *big.Int
			num, factor = euclid(r.times(den, j, all), r.modulus)
			if num == nil {
				r.hardest = j
				return nil, nil, nil
			}
			den = new(big.Int).Mul(den, factor)
			few = r.windowFor(max(num.BitLen(), den.BitLen()))
		}
		nums[j], dens[j] = num, den
	}
	for j, own := range dens {
		if own != den {
			nums[j].Mul(nums[j], r.term.Quo(den, own))
		}
	}
	if !r.holds(nums, den) {
		return nil, nil, nil
	}
	return nums, den, nil
}

// windowFor returns enough digits for numerators of about the given length.
func (r *reconstruction) windowFor(bits int) window {
	const spare = 4 // for the surplus, and for numerators that are larger
	count := min(bits/digitBits+spare, len(r.digits))
	return window{r.digits[:count], new(big.Int).Exp(r.big, big.NewInt(int64(count)), nil)}
}

// times returns the least residue of a factor times unknown j.
func (r *reconstruction) times(factor *big.Int, j int, w window) *big.Int {
	x := &r.term
	x.SetUint64(0)
	for k := len(w.digits) - 1; k >= 0; k-- {
		x.Add(x.Mul(x, r.big), r.word.SetUint64(w.digits[k][j]))
	}
	product := new(big.Int).Mul(x, factor)
	product.Rem(product, w.modulus)
	if below := x.Sub(product, w.modulus); below.CmpAbs(product) < 0 {
		product.Set(below)
	}
	return product
}

// euclid returns a fraction that is x modulo m and far shorter than m, or nil. Each
// remainder r is t·x for its cofactor t, and r·t is short just before a large quotient
// (Monagan).
func euclid(x, m *big.Int) (num, den *big.Int) {
	before, r := new(big.Int).Set(m), new(big.Int).Abs(x)
	earlier, t := new(big.Int), big.NewInt(1)
	var quotient, product big.Int
	for r.BitLen()+t.BitLen() > m.BitLen()-surplusBits {
		if r.Sign() == 0 {
			return nil, nil
		}
		quotient.QuoRem(before, r, before)
		earlier.Sub(earlier, product.Mul(&quotient, t))
		before, r, earlier, t = r, before, t, earlier
	}
	if t.Sign()*x.Sign() < 0 {
		r.Neg(r)
	}
	return r, t.Abs(t)
}

// holds reports whether the fractions solve the equations.
func (r *reconstruction) holds(nums []*big.Int, den *big.Int) bool {
	var left big.Int
	for i, line := range r.equations {
		left.Mul(&r.sides[i], den)
		for _, e := range line {
			left.Sub(&left, r.term.Mul(e.Value, nums[e.Index]))
		}
		if left.Sign() != 0 {
			return false
		}
	}
	return true
}
