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

// roomFor returns what the other terms leave of a target for one of them. That is
// the given infinity unless they are all finite.
func (x *extreme) roomFor(term, target, unlimited float64) float64 {
	switch {
	case !arith.Finite(target):
		return unlimited
	case !arith.Finite(term) && x.infinite == 1:
		return x.shortOf(target)
	case x.infinite > 0:
		return unlimited
	case term == x.largest:
		return difference(target, x.rest, x.bulk)
	}
	return difference(target, x.sum()-term, x.size())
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
type activity struct {
	least, greatest extreme
	largest         float64 // coefficient, in magnitude
}

func (a *activity) add(coefficient float64, bounds interval) {
	term := bounds.times(coefficient)
	a.least.add(term.lower)
	a.greatest.add(term.upper)
	if size := math.Abs(coefficient); size > a.largest {
		a.largest = size
	}
}

// toward returns the extreme that lies toward a side.
func (a *activity) toward(side record.Side) *extreme {
	if side == record.Lower {
		return &a.least
	}
	return &a.greatest
}

// implied returns the bounds that "the sum lies within sides" puts on one of
// its variables, whose own bounds went into the activity.
func (a *activity) implied(sides interval, coefficient float64, bounds interval) interval {
	term := bounds.times(coefficient)
	room := interval{
		a.greatest.roomFor(term.upper, sides.lower, -infinity), a.least.roomFor(term.lower, sides.upper, infinity),
	}
	return room.times(1 / coefficient)
}

// impliesBounds reports whether the row can bound any of its columns.
func (r *row) impliesBounds() bool { return r.hasSideWithin(1) }

// hasSideWithin reports whether a finite side faces an extreme with at most so many infinite terms.
func (r *row) hasSideWithin(infinite int32) bool {
	return arith.Finite(r.lower) && r.activity.greatest.infinite <= infinite ||
		arith.Finite(r.upper) && r.activity.least.infinite <= infinite
}

// measure computes a row's activity, unless the row is long and little changed.
// It reports whether it did.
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

func (p *presolver) sumActivity(r *row) {
	r.activity, r.summed = activity{}, true
	for _, e := range p.entries(r.line) {
		r.activity.add(e.value, p.cols[e.index].interval)
	}
}

// impliedBy returns the bounds that one of its entries implies for column j.
func (p *presolver) impliedBy(j int32, e entry) interval {
	r, c := &p.rows[e.index], &p.cols[j]
	if c.unannounced || r.changes > 0 && !p.measure(e.index) || !r.impliesBounds() {
		return everything
	}
	return r.activity.implied(r.interval, e.value, c.interval)
}

// covers reports whether an implied bound makes the given one needless.
func (v interval) covers(side record.Side, bound float64) bool {
	return !arith.Finite(bound) || v.excess(side, bound) <= accuracy.Zero*math.Abs(bound)
}

// impliedBounds reports which of column j's bounds its rows imply. An infinite
// bound counts as implied.
func (p *presolver) impliedBounds(j int32) (lower, upper bool) {
	c := &p.cols[j]
	lower, upper = !arith.Finite(c.lower), !arith.Finite(c.upper)
	for _, e := range p.entries(c.line) {
		if lower && upper {
			break
		}
		implied := p.impliedBy(j, e)
		lower = lower || implied.covers(record.Lower, c.lower)
		upper = upper || implied.covers(record.Upper, c.upper)
	}
	return lower, upper
}
