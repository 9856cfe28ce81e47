package presolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/record"
)

// A long row is measured again once this share of it has changed, which bounds
// the work for each change.
const changesPerMeasure = 16

// extreme is the least or the greatest value of a sum of terms. Its largest
// finite term is kept apart, since taking that out of a sum again would leave
// its rounding behind.
type extreme struct {
	largest    float64
	rest, bulk float64 // the sum of the other finite terms, and of their magnitudes
	infinite   int32   // how many others there are
}

func (x *extreme) add(term float64) {
	switch size := math.Abs(term); {
	case !(size < infinity):
		x.infinite++
	case size > math.Abs(x.largest):
		x.rest, x.bulk, x.largest = x.rest+x.largest, x.bulk+math.Abs(x.largest), term
	default:
		x.rest, x.bulk = x.rest+term, x.bulk+size
	}
}

func (x *extreme) sum() float64 { return x.rest + x.largest }

func (x *extreme) size() float64 { return x.bulk + math.Abs(x.largest) }

// shortOf returns what the finite terms lack of a finite target, or 0 if that is
// only rounding.
func (x *extreme) shortOf(target float64) float64 { return difference(target, x.sum(), x.size()) }

// roomFor returns what the other terms leave of a finite target for one of them, if they are all finite.
func (x *extreme) roomFor(term, target float64) (room float64, limited bool) {
	switch {
	case x.infinite > 0:
		return x.shortOf(target), x.infinite == 1 && !arith.Finite(term)
	case term == x.largest:
		return difference(target, x.rest, x.bulk), true
	}
	return difference(target, x.sum()-term, x.size()), true
}

// difference returns target − sum, or 0 if that is only the rounding of a sum of
// the given size.
func difference(target, sum, size float64) float64 {
	if accuracy.Cancelled(target-sum, size) {
		return 0
	}
	return target - sum
}

// activity is the range of a sum whose variables have bounds.
type activity struct{ least, greatest extreme }

func (a *activity) add(coefficient float64, bounds interval) {
	// The coefficient's sign cannot be predicted, so it serves as a number and not as a condition.
	negative := math.Float64bits(coefficient) >> 63
	if math.Float64bits(bounds.lower) == 0 && bounds.upper > math.MaxFloat64 { // as most columns are
		a.least.infinite += int32(negative)
		a.greatest.infinite += int32(1 - negative)
		return
	}
	terms := [...]float64{coefficient * bounds.lower, coefficient * bounds.upper}
	a.least.add(terms[negative])
	a.greatest.add(terms[1-negative])
}

// widen allows for a term that has lost its bound at a side, without a new sum. That extreme is then of no use.
func (a *activity) widen(side record.Side) { a.toward(side).infinite = 2 }

// isWiderThan reports whether both extremes have more than so many infinite terms.
func (a *activity) isWiderThan(infinite int32) bool {
	return min(a.least.infinite, a.greatest.infinite) > infinite
}

// toward returns the extreme that lies toward a side.
func (a *activity) toward(side record.Side) *extreme {
	if side == record.Lower {
		return &a.least
	}
	return &a.greatest
}

// impliedAt returns the bound at one side that "the sum lies within sides" puts on one of
// its variables, whose own bounds went into the activity.
func (a *activity) impliedAt(side record.Side, sides interval, coefficient float64, bounds interval) float64 {
	others, target := &a.greatest, sides.lower
	if float64(side)*coefficient < 0 {
		others, target = &a.least, sides.upper
	}
	if others.infinite <= 1 && arith.Finite(target) {
		if room, limited := others.roomFor(coefficient*bounds.at(-side), target); limited {
			return room * (1 / coefficient)
		}
	}
	return everything.at(side)
}

// implied returns both bounds that a sum's sides put on one of its variables.
func (a *activity) implied(sides interval, coefficient float64, bounds interval) interval {
	return interval{
		a.impliedAt(record.Lower, sides, coefficient, bounds), a.impliedAt(record.Upper, sides, coefficient, bounds),
	}
}

// measure computes a row's activity, unless the row is long and little changed.
// It reports whether it has computed the activity.
func (p *presolver) measure(i int32) bool {
	r := &p.rows[i]
	if r.len() > long && int(r.changes)*changesPerMeasure < r.len() {
		p.lateRows.push(i)
		return false
	}
	if !r.summed {
		p.sumActivity(r)
	}
	r.changes = 0
	return true
}

// sumActivity stops once each extreme has two infinite terms. No rule can then use the rest.
func (p *presolver) sumActivity(r *row) {
	r.activity, r.summed, r.largest = activity{}, true, 0
	for _, e := range p.entries(r.line) {
		r.activity.add(e.value, p.cols[e.index].interval)
		if r.activity.isWiderThan(1) {
			return
		}
	}
}

// implies reports whether the row of one of column j's entries makes its finite bound at a side needless.
func (p *presolver) implies(j int32, e entry, side record.Side) bool {
	r, c := &p.rows[e.index], &p.cols[j]
	if c.unannounced || r.changes > 0 && !p.measure(e.index) {
		return false
	}
	bound := c.at(side)
	return float64(side)*(bound-r.activity.impliedAt(side, r.interval, e.value, c.interval)) <=
		accuracy.Zero*math.Abs(bound)
}

// isImpliedFree reports whether column j's rows imply all of its finite bounds.
func (p *presolver) isImpliedFree(j int32) bool {
	c := &p.cols[j]
	for _, side := range bothSides {
		implied := !arith.Finite(c.at(side))
		for entries := p.entries(c.line); !implied && len(entries) > 0; entries = entries[1:] {
			implied = p.implies(j, entries[0], side)
		}
		if !implied {
			return false
		}
	}
	return true
}
