package reduce

import (
	"math"
	"math/big"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Two rules show that a column takes only the values shift + step·t, with t whole. Then t takes the column's place.
// Both need rows whose other numbers are whole, so that nothing is rounded.

// Source says that a column of the reduced problem is (x[Column] − Shift) / Step in the given one.
type Source struct {
	Column      int32
	Shift, Step float64
}

// Then returns the source of a column whose own source is next, in the problem that s leads to.
func (s Source) Then(next Source) Source {
	return Source{s.Column, s.Shift + s.Step*next.Shift, s.Step * next.Step}
}

// replaceColumn puts the integer column t in the place of x[j] = shift + step·t.
func (p *presolver) replaceColumn(j int32, shift, step float64) {
	old, t := p.columns[j], int32(len(p.columns))
	c := column{cost: old.cost * step, integer: true, source: old.source.Then(Source{Shift: shift, Step: step})}
	c.implied = !old.integer
	c.lower, c.upper = math.Ceil((old.lower-shift)/step)+0, math.Floor((old.upper-shift)/step)
	p.columns, p.placeOf, p.infeasible = append(p.columns, c), append(p.placeOf, 0), p.infeasible || c.lower > c.upper
	for k, e := range p.in(&old.line) {
		p.rows[e.row].shift(arith.Datum(e.value).Times(arith.Datum(shift)))
		_, doubt := c.settled(arith.Datum(e.value).Times(arith.Datum(step)))
		p.rows[e.row].Doubt += doubt
		p.setEntry(k, 0)
		p.addEntry(e.row, t, e.value*step)
	}
	_, doubt := c.settled(arith.Datum(old.cost).Times(arith.Datum(step)))
	p.offset = p.offset.Plus(arith.Datum(old.cost).Times(arith.Datum(shift))).Widened(doubt)
	p.columns[j].gone = true
	p.history = append(p.history, record{j, arith.Datum(shift), []int32{t}, []float64{step}})
	p.queueColumn(t)
}

// isWholeBut reports whether a row is exact, and has only whole numbers and integer columns besides column j.
func (p *presolver) isWholeBut(r *row, j int32) bool {
	if r.Doubt != 0 || !mip.HasWholeSides(r.lower, r.upper) {
		return false
	}
	for _, e := range p.in(&r.line) {
		if p.work += entryWork; e.column != j && !(p.columns[e.column].isBranchedOn() && arith.IsWhole(e.value)) {
			return false
		}
	}
	return true
}

// findImpliedIntegers takes the continuous columns with a cost and several rows, such as the bound of a minimax. At its
// best, such a column is at a bound or makes a row tight. If each of those gives it a whole value, it can be integer.
// Rounding then works on its rows as on any others.
func (p *presolver) findImpliedIntegers() {
	for j := range int32(len(p.columns)) {
		c := &p.columns[j]
		if c.gone || c.integer || c.held || c.cost == 0 || c.length < 2 || !p.dual || p.infeasible {
			continue
		}
		weight, whole := 0.0, true // the magnitude of all its entries
		for _, e := range p.in(&c.line) {
			if whole = (weight == 0 || weight == math.Abs(e.value)) && p.isWholeBut(&p.rows[e.row], j); !whole {
				break
			}
			weight = math.Abs(e.value)
		}
		if whole && weight == csc.PowerOfTwo(weight) && mip.HasWholeSides(c.lower*weight, c.upper*weight) {
			p.usedDual = true
			p.replaceColumn(j, 0, 1/weight)
		}
	}
}

// solveCongruences takes each equation whose entries are all multiples of some d but for one, a. That column's term is
// then the side modulo d, and Euclid's algorithm gives its values. With two columns, the other is substituted next.
func (p *presolver) solveCongruences() {
	for i := 0; i < len(p.rows) && !p.infeasible; i++ {
		r := &p.rows[i]
		if r.gone || r.lower != r.upper || r.length < 2 || r.length > longRow || !p.isWholeBut(r, gone) {
			continue
		}
		p.tidy(&r.line)
		after := make([]float64, r.length+1) // the divisor of the entries from each place on
		for k := r.length - 1; k >= 0; k-- {
			after[k] = mip.Divisor([]float64{after[k+1], p.entries[r.list[k]].value})
		}
		for k, before := 0, 0.0; k < int(r.length) && after[0] == 1; k++ {
			e := p.entries[r.list[k]]
			if d := mip.Divisor([]float64{before, after[k+1]}); d > 1 && p.solveCongruence(e, r.upper, d) {
				break
			}
			before = mip.Divisor([]float64{before, e.value})
		}
	}
}

// solveCongruence takes a·x ≡ side modulo d, where a and d have no common divisor. It reports whether it has replaced
// the column, which it does only if all new numbers are exact.
func (p *presolver) solveCongruence(e entry, side, d float64) bool {
	c := &p.columns[e.column]
	largest := math.Abs(side)
	for _, other := range p.in(&c.line) {
		largest = max(largest, d*math.Abs(other.value))
	}
	fits := func(bound float64) bool { return math.IsInf(bound, 0) || math.Abs(bound) < mip.Huge }
	if c.held || largest >= arith.MostWhole/4 || !fits(c.lower) || !fits(c.upper) {
		return false
	}
	modulus, shift := big.NewInt(int64(d)), big.NewInt(int64(e.value))
	shift.ModInverse(shift, modulus).Mul(shift, big.NewInt(int64(side))).Mod(shift, modulus)
	p.replaceColumn(e.column, float64(shift.Int64()), d)
	return true
}
