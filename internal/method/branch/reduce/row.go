package reduce

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/model/discrete"
)

// reach is the least activity of a row times a sign: the sum of its finite terms, and the count of the others.
type reach struct {
	arith.Ball
	size     float64 // of the finite terms
	infinite int
}

var signs = [...]float64{1, -1}

// least returns a term's least value, or −∞ if that is huge.
func (p *presolver) least(j int32, a float64) arith.Ball {
	switch bound := p.columns[j].bound(mip.SideOf(j, a)); {
	case bound == 0:
		return arith.Ball{}
	case bound > -mip.Huge:
		return arith.Datum(math.Abs(a)).Times(arith.Datum(bound))
	}
	return arith.Ball{Value: math.Inf(-1)}
}

func (p *presolver) reachOf(r *row, sign float64) (sum reach) {
	for _, e := range p.in(&r.line) {
		if term := p.least(e.column, sign*e.value); !arith.Finite(term.Value) {
			sum.infinite++
		} else if term.Value != 0 {
			sum.Ball, sum.size = sum.Plus(term), sum.size+math.Abs(term.Value)
		}
	}
	return sum
}

// without takes a term out, and reports whether the rest is finite.
func (r reach) without(term arith.Ball) (rest reach, finite bool) {
	if math.IsInf(term.Value, 0) {
		return r, r.infinite == 1
	}
	r.Ball = r.Minus(arith.Ball{Value: term.Value})
	return r, r.infinite == 0
}

// isNegligible reports whether a violation of a row, among terms of some size, is no more than rounding.
func (r *row) isNegligible(violation arith.Ball, size float64) bool {
	const errors = 4 // since the bounds in it have been moved outward by as much
	return violation.Value <= min(errors*(violation.Error+r.Doubt), discrete.Accepted(size+r.Bulk))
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
	leeway := p.leewayOf(r)
	for k, sign := range signs {
		side, least, most := r.side(sign), reaches[k], reaches[1-k]
		switch size := math.Abs(side); {
		case math.IsInf(side, 1):
		case least.infinite == 0 && least.Value-side > leeway.At(size+least.size):
			p.infeasible = true
			return
		case r.length == 0,
			most.infinite == 0 && r.isNegligible(arith.Datum(-side).Minus(most.Ball), size+most.size):
			p.setSide(i, sign, math.Inf(1)) // it is redundant
		}
	}
	if math.IsInf(r.lower, 0) && math.IsInf(r.upper, 0) {
		p.dropRow(i)
		return
	}
	if r.length > 1 && p.makeWhole(i) {
		return
	}
	changed := false
	for k, sign := range signs {
		changed = p.tightenBounds(r, sign, reaches[k], &leeway) || changed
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
func (p *presolver) tightenBounds(r *row, sign float64, least reach, leeway *mip.Leeway) (changed bool) {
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
			rest, finite = reach{}, true
		}
		if !finite || side-rest.Value >= weight*upper {
			continue
		}
		room, size := arith.Datum(side).Minus(rest.Ball), math.Abs(side)+rest.size
		utmost := (room.Value + leeway.At(size)) / weight
		if c.integer {
			utmost = math.Floor(utmost)
		}
		if utmost < lower {
			p.infeasible = true
			return true
		}
		most := utmost
		if !c.integer { // only a point whose integers leave no other way may use more than the rounding
			most = room.Widened(r.Doubt).Over(arith.Datum(weight)).Upper()
			switch width := most - lower; {
			case width <= accuracy.Zero*(1+math.Abs(most)) && !c.held:
				p.blur(e.column, max(0, width))
				most, *leeway = lower, p.leewayOf(r)
			case r.length > 1 && !isWorthTightening(most, lower, upper, size/weight):
				continue
			}
			most = max(most, lower)
		}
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
		most-lower > narrowest && (most == 0 || size < mostCancellation*math.Abs(most))
}

// makeWhole divides a row of integer columns by its entries' divisor, and rounds its sides to whole numbers.
// It reports whether the row has changed.
func (p *presolver) makeWhole(i int32) bool {
	r := &p.rows[i]
	p.values = p.values[:0]
	nearest, reach, whole := 0.0, 0.0, true // the terms at their least magnitudes, and at their greatest
	for _, e := range p.in(&r.line) {
		c := &p.columns[e.column]
		if !c.integer {
			return false
		}
		p.values, nearest = append(p.values, e.value), nearest+math.Abs(e.value*arith.Clamp(0, c.lower, c.upper))
		reach, whole = reach+math.Abs(e.value)*mip.Reach(c.lower, c.upper), whole && arith.IsWhole(e.value)
	}
	divisor, drift := mip.Divisor(p.values), 0.0
	if !whole { // then the entries are its multiples only to rounding
		drift = 2 * accuracy.Zero * reach
	}
	if divisor == 0 || drift+r.Doubt > mostDrift*divisor ||
		divisor == 1 && whole && r.Doubt == 0 && mip.HasWholeSides(r.lower, r.upper) {
		return false
	}
	leeway := p.leewayOf(r)
	var sides [2]float64
	for k, sign := range signs {
		side := r.side(sign)
		if sides[k] = side; arith.Finite(side) {
			most := arith.Ball{Value: side, Error: drift + leeway.At(nearest+math.Abs(side))}
			sides[k] = math.Floor(most.Upper() / divisor)
		}
		if arith.Finite(side) && math.Abs(sides[k]) >= arith.MostWhole {
			return false
		}
	}
	for k, e := range p.in(&r.line) {
		p.setEntry(k, math.Round(e.value/divisor))
	}
	r.Drift, p.infeasible = mip.Drift{}, p.infeasible || sides[0] < -sides[1]
	p.setSides(i, 0-sides[1], sides[0])
	return true
}

// mostDrift is the share of a divisor from which a row's errors could move its side by a whole step.
const mostDrift = 0.1

// tightenCoefficients takes a row Σ a x ≤ side that its greatest activity passes by some excess. If one step
// of an integer column from its worst bound makes the row redundant, then |a| can fall to that excess.
func (p *presolver) tightenCoefficients(i int32, sign float64, negated reach) {
	// The excess must stand out from its error and from the violation that is accepted.
	const leastChange, mostCancellation, overLeeway = 1e-6, 1e12, 10
	r := &p.rows[i]
	if negated.infinite > 0 {
		return
	}
	leeway, excess := p.leewayOf(r), arith.Datum(-r.side(sign)).Minus(negated.Ball)
	if excess.Value < mostCancellation*excess.Error || excess.Value <= overLeeway*leeway.At(negated.size) {
		return
	}
	for k, e := range p.in(&r.line) {
		if a := sign * e.value; p.columns[e.column].integer && excess.Value < (1-leastChange)*math.Abs(a) {
			worst := -p.columns[e.column].bound(mip.SideOf(e.column, -a))
			// The side is the greatest activity less the excess, before and after.
			r.shift(arith.Datum(math.Abs(a)).Minus(arith.Ball{Value: excess.Value}).Times(arith.Datum(sign * worst)))
			r.Doubt += excess.Error
			p.setEntry(k, math.Copysign(excess.Value, e.value))
		}
	}
}
