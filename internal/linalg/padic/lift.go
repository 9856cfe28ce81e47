package padic

import (
	"math"
	"math/big"
)

// Dixon's method finds the solution of Bx = b in base p, from its lowest digit up:
//
//	digit = B⁻¹ residual mod p        residual = (residual − B digit) / p
//
// After k steps, x is known modulo pᵏ. Once that is longer than a numerator and a
// denominator together, Euclid's algorithm finds them.

type lifting struct {
	*prime
	equations []Line
	solve     func(x, b []uint64)
	sides     []big.Int

	// The residual is carry + rest. The digits of rest pass into carry one step at a time,
	// so that an equation of short entries needs nothing longer than a word.
	carry []int64
	rest  []big.Int
	short [][]int64 // the entries of each such equation; nil for another

	digits  [][]uint64
	modulus *big.Int // pᵏ

	residues   []uint64
	word, term big.Int
}

func newLifting(m *prime, equations []Line, solve func(x, b []uint64), sides []big.Int) *lifting {
	n := len(sides)
	l := &lifting{
		prime: m, equations: equations, solve: solve, sides: sides, modulus: big.NewInt(1),
		carry: make([]int64, n), rest: make([]big.Int, n), short: make([][]int64, n), residues: make([]uint64, n),
	}
	for i, line := range equations {
		l.rest[i].Set(&sides[i])
		l.short[i] = shortEntries(line)
	}
	return l
}

// shortEntries returns nil unless the magnitudes add up to less than a digit. The carry
// is then never more than that.
func shortEntries(line Line) []int64 {
	entries, total := make([]int64, len(line)), 0.0
	for k, e := range line {
		entries[k] = e.Value.Int64()
		total += math.Abs(float64(entries[k]))
		if !e.Value.IsInt64() || total > 1<<(digitBits-1) {
			return nil
		}
	}
	return entries
}

// run returns the solution's numerators and their common denominator.
func (l *lifting) run(watch Watch) (nums []*big.Int, den *big.Int, err error) {
	// An attempt costs about as much as a fifth of the steps so far.
	const growth = 1.2
	longest := 0
	for i := range l.sides {
		longest = max(longest, l.sides[i].BitLen())
	}
	r := reconstruction{lifting: l, watch: watch}
	for steps := 2 + longest/digitBits; nums == nil && err == nil; steps = int(growth*float64(steps)) + 1 {
		for len(l.digits) < steps && err == nil {
			l.step()
			err = watch(8 * len(l.digits) * len(l.sides))
		}
		if err == nil {
			nums, den, err = r.attempt()
		}
	}
	return nums, den, err
}

func (l *lifting) step() {
	for i := range l.rest {
		if rest := &l.rest[i]; rest.Sign() != 0 {
			rest.QuoRem(rest, l.big, &l.word)
			l.carry[i] += l.word.Int64()
		}
		l.residues[i] = l.residue(l.carry[i])
	}
	digit := make([]uint64, len(l.rest))
	l.solve(digit, l.residues)
	for i, line := range l.equations {
		if l.short[i] == nil {
			l.stepLong(i, digit)
			continue
		}
		// The division is exact and its result is short, so it can be done modulo 2⁶⁴.
		left := uint64(l.carry[i])
		for k, a := range l.short[i] {
			left -= uint64(a) * digit[line[k].Index]
		}
		l.carry[i] = int64(left * l.inverse)
	}
	l.digits = append(l.digits, digit)
	l.modulus.Mul(l.modulus, l.big)
}

func (l *lifting) stepLong(i int, digit []uint64) {
	left := big.NewInt(l.carry[i])
	for _, e := range l.equations[i] {
		left.Sub(left, l.term.Mul(e.Value, l.word.SetUint64(digit[e.Index])))
	}
	l.rest[i].Add(&l.rest[i], left.Quo(left, l.big))
	l.carry[i] = 0
}
