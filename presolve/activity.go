package presolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/record"
)

const (
	// huge is the size from which a term of an activity counts as infinite.
	// Taking it out of the sum again would leave errors above tight.
	huge = 1e9
	// A long row is measured again once this share of it has changed, which
	// bounds the work for each change.
	changesPerMeasure = 16
)

// extreme is the least or the greatest value of a sum of terms.
type extreme struct {
	sum      float64 // of the finite terms
	infinite int32   // how many others there are
}

func (x *extreme) add(term float64) {
	if math.Abs(term) < huge {
		x.sum += term
	} else {
		x.infinite++
	}
}

// without returns the sum of the other terms, if that is finite.
func (x extreme) without(term float64) (float64, bool) {
	if math.Abs(term) < huge {
		return x.sum - term, x.infinite == 0
	}
	return x.sum, x.infinite == 1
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
func (a *activity) toward(side record.Side) extreme {
	if side == record.Lower {
		return a.least
	}
	return a.greatest
}

// implied returns the bounds that "the sum lies within sides" puts on one of
// its variables, whose own bounds went into the activity.
func (a *activity) implied(sides interval, coefficient float64, bounds interval) interval {
	term, room := bounds.times(coefficient), everything
	if rest, ok := a.greatest.without(term.upper); ok {
		room.lower = sides.lower - rest
	}
	if rest, ok := a.least.without(term.lower); ok {
		room.upper = sides.upper - rest
	}
	return room.times(1 / coefficient)
}

// impliesBounds reports whether the row can bound any of its columns.
func (r *row) impliesBounds() bool {
	return finite(r.lower) && r.activity.greatest.infinite <= 1 || finite(r.upper) && r.activity.least.infinite <= 1
}

// measure computes a row's activity, unless the row is long and little changed.
// It reports whether it did.
func (p *presolver) measure(i int32) bool {
	r := &p.rows[i]
	if len(r.entries) > long && int(r.changes)*changesPerMeasure < len(r.entries) {
		p.lateRows.push(i)
		return false
	}
	r.activity, r.changes = activity{}, 0
	for _, e := range r.entries {
		r.activity.add(e.value, p.cols[e.index].interval)
	}
	return true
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
	return !finite(bound) || v.excess(side, bound) <= margin(tight, bound)
}

// impliedBounds reports which of column j's bounds its rows imply. An infinite
// bound counts as implied.
func (p *presolver) impliedBounds(j int32) (lower, upper bool) {
	c := &p.cols[j]
	lower, upper = !finite(c.lower), !finite(c.upper)
	for _, e := range c.entries {
		if lower && upper {
			break
		}
		implied := p.impliedBy(j, e)
		lower = lower || implied.covers(record.Lower, c.lower)
		upper = upper || implied.covers(record.Upper, c.upper)
	}
	return lower, upper
}
