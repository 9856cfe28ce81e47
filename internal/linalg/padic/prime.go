package padic

import (
	"math/big"
	"math/bits"
)

// prime is the modulus. A residue that is multiplied often is kept in Montgomery's form,
// times 2⁶⁴, which replaces each division with two multiplications.
type prime struct {
	p       uint64
	inverse uint64 // of p, modulo 2⁶⁴
	square  uint64 // 2¹²⁸ modulo p
	big     *big.Int
}

// digitBits is the length of every prime. Two digits then add up within an int64.
const digitBits = 62

var firstPrime = newPrime(1<<digitBits - 57)

func newPrime(p uint64) *prime {
	m := &prime{p: p, inverse: p, big: new(big.Int).SetUint64(p)}
	for m.inverse*p != 1 { // Newton's method doubles the bits that are right
		m.inverse *= 2 - p*m.inverse
	}
	_, r := bits.Div64(1, 0, p)
	_, m.square = bits.Div64(r, 0, p)
	return m
}

// next returns the next smaller prime.
func (m *prime) next() *prime {
	p := m.p - 2
	for !new(big.Int).SetUint64(p).ProbablyPrime(0) { // which is certain below 2⁶⁴
		p -= 2
	}
	return newPrime(p)
}

// times returns a · b, of which one is in Montgomery's form. If both are, so is the result.
func (m *prime) times(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	multiple, _ := bits.Mul64(low*m.inverse, m.p)
	return m.minus(high, multiple)
}

func (m *prime) minus(a, b uint64) uint64 {
	difference := a - b
	return difference + m.p&uint64(int64(difference)>>63)
}

// residue returns v modulo p.
func (m *prime) residue(v int64) uint64 {
	r := v % int64(m.p)
	return uint64(r) + m.p&uint64(r>>63)
}

// montgomery returns a number in that form.
func (m *prime) montgomery(n *big.Int) uint64 {
	if !n.IsInt64() {
		n = new(big.Int).Rem(n, m.big)
	}
	return m.times(m.residue(n.Int64()), m.square)
}

// reciprocal takes and returns Montgomery's form. It is Fermat's a^(p−2).
func (m *prime) reciprocal(a uint64) uint64 {
	result := m.times(1, m.square)
	if a == result || a == m.p-result { // most pivots are 1 or −1
		return a
	}
	for e := m.p - 2; e > 0; e >>= 1 {
		if e&1 == 1 {
			result = m.times(result, a)
		}
		a = m.times(a, a)
	}
	return result
}
