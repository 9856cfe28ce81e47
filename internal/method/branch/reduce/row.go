package reduce

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// reach is the least activity of a row times a sign: the sum of its finite terms, and the count of the others.
type reach struct {
	arith.Sum
	infinite int
}

var signs = [...]float64{1, -1}

// least returns a term's least value, or −∞ if that is huge.
func (p *presolver) least(j int32, a float64) float64 {
	if bound := p.columns[j].bound(mip.SideOf(j, a)); bound > -mip.Huge {
		return math.Abs(a) * bound
	}
	return math.Inf(-1)
}

func (p *presolver) reachOf(r *row, sign float64) (sum reach) {
	for _, e := range p.in(&r.line) {
		if term := p.least(e.column, sign*e.value); arith.Finite(term) {
			sum.Add(term)
		} else {
			sum.infinite++
		}
	}
	return sum
}

// without takes a term out, and reports whether the rest is finite.
func (r reach) without(term float64) (arith.Sum, bool) {
	if math.IsInf(term, 0) {
		return r.Sum, r.infinite == 1
	}
	return arith.Sum{Value: r.Value - term, Size: r.Size}, r.infinite == 0
}

// side returns the most that the activity times a sign may be.
func (r *row) side(sign float64) float64 {
	if sign > 0 {
		return r.upper
	}
	return -r.lower
}

// setSide is its inverse.
func (p *presolver) setSide(i int32, sign, side float64) {
	if r := &p.rows[i]; sign > 0 {
		p.setSides(i, r.lower, side)
	} else {
		p.setSides(i, -side, r.upper)
	}
}

// checkRow applies the rules that look at one row.
func (p *presolver) checkRow(i int32) {
	r := &p.rows[i]
	p.tidy(&r.line)
	reaches := [...]reach{p.reachOf(r, 1), p.reachOf(r, -1)}
	for k, sign := range signs {
		side, least, most := r.side(sign), reaches[k], reaches[1-k]
		switch size := math.Abs(side) + r.bulk; {
		case math.IsInf(side, 1):
		case least.infinite == 0 && least.Value > side+mip.Allowance(size+least.Size):
			p.infeasible = true
			return
		case r.length == 0, most.infinite == 0 && -most.Value <= side+accuracy.Rounding*(size+most.Size):
			p.setSide(i, sign, math.Inf(1)) // it is redundant
		}
	}
	if math.IsInf(r.lower, 0) && math.IsInf(r.upper, 0) {
		p.dropRow(i)
		return
	}
	if r.length > 1 && p.roundSides(i) {
		return
	}
	changed := false
	for k, sign := range signs {
		changed = p.tightenBounds(r, sign, reaches[k]) || changed
		if changed && r.length > 1 {
			return // and it comes up again, with its new reach
		}
	}
	switch {
	case r.length == 1 && p.isBounded(r):
		p.dropRow(i)
	case r.lower == r.upper && r.length == 2:
		p.substituteDoubleton(i)
	case math.IsInf(r.lower, 0):
		p.tightenCoefficients(i, 1, reaches[1])
	case math.IsInf(r.upper, 0):
		p.tightenCoefficients(i, -1, reaches[0])
	}
}

// isBounded reports whether the sides of a singleton row are small enough to have become bounds.
func (p *presolver) isBounded(r *row) bool {
	a := p.entries[r.list[0]].value
	fits := func(side float64) bool { return math.IsInf(side, 0) || math.Abs(side/a) < mip.Huge }
	return fits(r.lower) && fits(r.upper)
}

// tightenBounds bounds each term by the side less the least of the others.
func (p *presolver) tightenBounds(r *row, sign float64, least reach) (changed bool) {
	side := r.side(sign)
	if math.IsInf(side, 1) || least.infinite > 1 {
		return false
	}
	for _, e := range p.in(&r.line) {
		a, c := sign*e.value, &p.columns[e.column]
		s, weight := mip.SideOf(e.column, a), math.Abs(a)
		lower, upper := c.bound(s), -c.bound(s.Opposite())
		rest, finite := least.without(p.least(e.column, a))
		if r.length == 1 {
			rest, finite = arith.Sum{}, true
		}
		room, size := side-rest.Value, math.Abs(side)+r.bulk+rest.Size
		if !finite || room >= weight*upper {
			continue
		}
		most := room / weight
		switch {
		case c.integer:
			most = math.Floor((room + mip.Allowance(size)) / weight)
		case most-lower <= accuracy.Zero*size/weight:
			most = lower
		case accuracy.Cancelled(room, size):
			most = 0
		case r.length > 1 && !isWorthTightening(most, lower, upper, size/weight):
			continue
		}
		if most < lower-mip.Allowance(size)/weight {
			p.infeasible = true
			return true
		}
		most = max(most, lower)
		gainsEnough := upper-most > leastGain*math.Abs(most) || most == lower || c.integer && upper-lower < 1/leastGain
		if most < upper && math.Abs(most) < mip.Huge && (r.length == 1 || gainsEnough) {
			p.tighten(mip.Literal{Side: s.Opposite(), Value: -most})
			changed = true
		}
	}
	return changed
}

// leastGain is the share of its magnitude that a bound must gain. Smaller gains could follow each other without end.
const leastGain = 1e-3

// isWorthTightening refuses a continuous column's new bound if that gains little, is too far or too
// near to be of use to the LP, or has lost many digits among larger terms.
func isWorthTightening(most, lower, upper, size float64) bool {
	const share, narrowest, mostCancellation = 0.05, 1e-3, 1e4
	return upper-most > share*min(upper-lower, math.Abs(most)) && math.Abs(most) < accuracy.Far &&
		most-lower > narrowest && size < mostCancellation*math.Abs(most)
}

// roundSides moves the sides of a row of integer columns to multiples of its entries' divisor.
// It reports whether either has moved.
func (p *presolver) roundSides(i int32) bool {
	r := &p.rows[i]
	p.values = p.values[:0]
	size := r.bulk
	for _, e := range p.in(&r.line) {
		c := &p.columns[e.column]
		if !c.integer {
			return false
		}
		p.values, size = append(p.values, e.value), size+math.Abs(e.value*arith.Clamp(0, c.lower, c.upper))
	}
	divisor := mip.Divisor(p.values)
	if divisor == 0 {
		return false
	}
	var multiples [2]float64
	moved := false
	for k, sign := range signs {
		side := r.side(sign)
		multiples[k] = math.Floor((side + mip.Allowance(size+math.Abs(side))) / divisor)
		moved = moved || side-multiples[k]*divisor > mip.Integrality*divisor
	}
	if p.infeasible = p.infeasible || multiples[0] < -multiples[1]; moved {
		p.setSides(i, 0-multiples[1]*divisor, multiples[0]*divisor)
	}
	return moved
}

// tightenCoefficients takes a row Σ a x ≤ side that its greatest activity passes by some excess. If one step
// of an integer column from its worst bound makes the row redundant, then |a| can fall to that excess.
func (p *presolver) tightenCoefficients(i int32, sign float64, negated reach) {
	const leastChange, mostCancellation = 1e-6, 1e9
	r := &p.rows[i]
	if negated.infinite > 0 {
		return
	}
	excess := -negated.Value - r.side(sign)
	if excess*mostCancellation < negated.Size+r.bulk {
		return
	}
	for k, e := range p.in(&r.line) {
		if a := sign * e.value; p.columns[e.column].integer && excess < (1-leastChange)*math.Abs(a) {
			worst := -p.columns[e.column].bound(mip.SideOf(e.column, -a))
			// The side is the greatest activity less the excess, before and after.
			r.shift(sign * (math.Abs(a) - excess) * worst)
			p.setEntry(k, math.Copysign(excess, e.value))
		}
	}
}
