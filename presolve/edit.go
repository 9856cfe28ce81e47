package presolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/record"
)

// The edits below are the only code that writes to the model. Each queues what
// it affects. Only operations call them.

// long is the length from which a row or column is not scanned at each change.
const long = 64

func (p *presolver) journal(what record.Datum, i, j int32, a, b float64) {
	if t := p.tape; t.Edits != nil {
		t.Edits = append(t.Edits,
			record.Edit{Record: int32(len(t.Records) - 1), What: what, Row: i, Col: j, A: a, B: b})
	}
}

// lock counts an entry among its column's locks, or with −1 takes it out.
func (c *column) lock(sides finiteSides, a float64, count int32) {
	negative := math.Float64bits(a) >> 63 // which cannot be predicted
	c.downLocks += count * int32(sides>>negative&1)
	c.upLocks += count * int32(sides>>(1-negative)&1)
}

// finiteSides has bit 0 for a finite lower side, and bit 1 for a finite upper one.
type finiteSides uint8

func (v interval) finiteSides() (sides finiteSides) {
	if v.lower >= -math.MaxFloat64 {
		sides = 1
	}
	if v.upper <= math.MaxFloat64 {
		sides |= 2
	}
	return sides
}

func (p *presolver) touchRow(i int32) {
	r := &p.rows[i]
	r.changes, r.summed, r.touched = r.changes+1, false, p.search
	p.rowQueue.push(i)
}

func (p *presolver) link(i, j int32, a float64) {
	r, c := &p.rows[i], &p.cols[j]
	p.push(&r.line, entry{j, c.length, a})
	p.push(&c.line, entry{i, r.length - 1, a})
	c.lock(r.finite, a, 1)
	p.size.Nonzeros++
}

// find returns where column j is in row i's entries, or −1. It searches the
// shorter of the two from its end, where addToEntry leaves what it changes. So an
// entry that changes again and again is found at once, however long both are.
func (p *presolver) find(i, j int32) int32 {
	if r := &p.rows[i]; int(r.refilled) < r.len() && p.entries(r.line)[r.refilled].index == j {
		return r.refilled
	}
	if r, c := p.entries(p.rows[i].line), p.entries(p.cols[j].line); len(r) < len(c) {
		for k := len(r) - 1; k >= 0; k-- {
			if r[k].index == j {
				return int32(k)
			}
		}
	} else {
		for k := len(c) - 1; k >= 0; k-- {
			if c[k].index == i {
				return c[k].twin
			}
		}
	}
	return -1
}

// addToEntry adds to the coefficient of column j in row i.
func (p *presolver) addToEntry(i, j int32, delta float64) {
	if k := p.find(i, j); k >= 0 {
		delta = add(p.entries(p.rows[i].line)[k].value, delta)
		p.removeEntry(i, k)
	}
	if delta != 0 {
		p.link(i, j, delta)
		p.journal(record.Entry, i, j, delta, 0)
		p.touchRow(i)
	}
}

// removeEntry removes entry k of row i. In the row and in the column, the last
// entry takes its place.
func (p *presolver) removeEntry(i, k int32) {
	r := &p.rows[i]
	store := p.store
	e := store[r.start+int(k)]
	c := &p.cols[e.index]
	r.length--
	c.length--
	if k < r.length {
		moved := store[r.start+r.len()]
		store[r.start+int(k)], store[p.cols[moved.index].start+int(moved.twin)].twin, r.refilled = moved, k, k
	}
	if e.twin < c.length {
		moved := store[c.start+c.len()]
		store[c.start+int(e.twin)], store[p.rows[moved.index].start+int(moved.twin)].twin = moved, e.twin
	}
	c.lock(r.finite, e.value, -1)
	c.touched = p.search
	p.size.Nonzeros--
	p.journal(record.Entry, i, e.index, 0, 0)
	p.touchRow(i)
	p.colQueue.push(e.index)
}

func (p *presolver) setCost(j int32, cost float64) {
	p.cols[j].cost = cost
	p.journal(record.Cost, 0, j, cost, 0)
	p.colQueue.push(j)
}

func (p *presolver) leaveQ(j int32) {
	p.cols[j].quadratic = false
	p.journal(record.InQ, 0, j, 0, 0)
}

func (p *presolver) setSides(i int32, sides interval) {
	r := &p.rows[i]
	finite := sides.finiteSides()
	if finite != r.finite {
		for _, e := range p.entries(r.line) {
			p.cols[e.index].lock(r.finite, e.value, -1)
			p.cols[e.index].lock(finite, e.value, 1)
			p.colQueue.push(e.index)
		}
	}
	r.interval, r.finite, r.touched = sides, finite, p.search
	p.journal(record.Sides, i, 0, sides.lower, sides.upper)
	p.rowQueue.push(i)
}

// setBounds changes a column's bounds. The rows of a long column hear of tighter
// ones later: until then their activities are too wide, which is safe.
func (p *presolver) setBounds(j int32, bounds interval) {
	c := &p.cols[j]
	tighter := bounds.lower >= c.lower && bounds.upper <= c.upper
	c.interval = bounds
	p.journal(record.Bounds, 0, j, bounds.lower, bounds.upper)
	p.colQueue.push(j)
	if tighter && c.len() > long {
		c.unannounced = true
		p.lateCols.push(j)
	} else {
		p.announce(j)
	}
}

// removeBound does not have the rows measured again, since a wider activity can show nothing new.
func (p *presolver) removeBound(j int32, side record.Side) {
	c := &p.cols[j]
	c.interval = c.with(side, everything.at(side))
	p.journal(record.Bounds, 0, j, c.lower, c.upper)
	p.colQueue.push(j)
	for _, e := range p.entries(c.line) {
		p.rows[e.index].activity.widen(side.Times(e.value))
	}
}

func (p *presolver) announce(j int32) {
	p.cols[j].unannounced = false
	for _, e := range p.entries(p.cols[j].line) {
		p.touchRow(e.index)
	}
}

func (p *presolver) removeRow(i int32) {
	r := &p.rows[i]
	for k := r.len() - 1; k >= 0; k-- {
		p.removeEntry(i, int32(k))
	}
	r.interval, r.finite, r.removed = everything, 0, true
	p.journal(record.Sides, i, 0, -infinity, infinity)
	p.size.Rows--
	p.counts[p.rule].Rows++
}

func (p *presolver) removeColumn(j int32) {
	c := &p.cols[j]
	for k := c.len() - 1; k >= 0; k-- {
		e := p.store[c.start+k]
		p.removeEntry(e.index, e.twin)
	}
	c.interval, c.cost, c.removed = everything, 0, true
	p.journal(record.Bounds, 0, j, -infinity, infinity)
	p.journal(record.Cost, 0, j, 0, 0)
	p.size.Columns--
	p.counts[p.rule].Columns++
}
