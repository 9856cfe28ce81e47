package reduce

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// An equation gives one of its columns in terms of the others. That column then leaves the objective
// and all other rows, and the equation becomes a row that holds its bounds.

// mayPivot reports whether an equation's entry is large enough, and keeps its column whole if it must be.
func (p *presolver) mayPivot(pivot entry) bool {
	const leastShare = 1e-3
	r, c := &p.rows[pivot.row], &p.columns[pivot.column]
	if c.held || c.integer && !(r.Doubt == 0 && isMultiple(r.upper, pivot.value)) {
		return false
	}
	for _, e := range p.in(&r.line) {
		p.work += entryWork
		if leastShare*math.Abs(e.value) > math.Abs(pivot.value) ||
			c.integer && !(p.columns[e.column].isBranchedOn() && isMultiple(e.value, pivot.value)) {
			return false
		}
	}
	return true
}

// isMultiple reports whether a is a whole multiple of b, exactly. A row that has such decimals is made whole first.
func isMultiple(a, b float64) bool {
	ratio := arith.Datum(a).Over(arith.Datum(b))
	return ratio.Error == 0 && arith.IsWhole(ratio.Value)
}

// substituteDoubleton removes the column with fewer entries, if it may.
func (p *presolver) substituteDoubleton(i int32) {
	list := p.rows[i].list
	first, second := p.entries[list[0]], p.entries[list[1]]
	if p.columns[first.column].length > p.columns[second.column].length {
		first, second = second, first
	}
	if p.mayPivot(first) {
		p.substitute(first, false)
	} else if p.mayPivot(second) {
		p.substitute(second, false)
	}
}

// substituteColumn removes a slack, or a column whose bounds are implied if that adds no entries.
func (p *presolver) substituteColumn(j int32) {
	c := &p.columns[j]
	var pivot entry
	for _, e := range p.in(&c.line) {
		r := &p.rows[e.row]
		fill := int64(r.length-1)*int64(c.length-1) - int64(r.length+c.length-1)
		if r.lower == r.upper && fill <= 0 && (c.length == 1 || r.length <= longRow) &&
			(pivot.value == 0 || r.length < p.rows[pivot.row].length) && p.mayPivot(e) {
			pivot = e
		}
	}
	switch {
	case pivot.value == 0:
	case c.length == 1:
		p.substitute(pivot, false)
	case p.isImplied(mip.LowerOf(j)) && p.isImplied(mip.UpperOf(j)):
		p.substitute(pivot, true)
	}
}

func (p *presolver) isImplied(s mip.Side) bool {
	for _, e := range p.in(&p.columns[s.Column()].line) {
		if p.rows[e.row].length > longRow {
			continue
		} else if _, implied := p.implies(e, s); implied {
			return true
		}
	}
	return false
}

// substitute removes a pivot's column. A free one needs no row for its bounds.
func (p *presolver) substitute(pivot entry, free bool) {
	r, c := &p.rows[pivot.row], &p.columns[pivot.column]
	divisor, side := arith.Datum(pivot.value), arith.Datum(r.upper)
	step := record{column: pivot.column, constant: side.Widened(r.Doubt).Over(divisor)}
	for k, e := range p.in(&r.line) {
		if e.column == pivot.column {
			p.setEntry(k, 0)
			continue
		}
		value, doubt := p.columns[e.column].settled(arith.Datum(-e.value).Over(divisor))
		step.index, step.value = append(step.index, e.column), append(step.value, value)
		step.constant.Error += doubt
	}
	cost := arith.Datum(c.cost)
	p.offset = p.offset.Plus(cost.Times(step.constant))
	for k, j := range step.index {
		to := &p.columns[j]
		value, doubt := to.settled(arith.Datum(to.cost).Plus(cost.Times(arith.Datum(step.value[k]))))
		to.cost, p.offset.Error = value, p.offset.Error+doubt
	}
	for k, e := range p.in(&c.line) {
		p.setEntry(k, 0)
		p.addToRow(e.row, arith.Datum(e.value), step)
		p.rows[e.row].Bulk += math.Abs(e.value/pivot.value) * r.Bulk
	}
	c.gone, p.history = true, append(p.history, step)
	if free {
		p.dropRow(pivot.row)
		return
	}
	a := side.Minus(divisor.Times(arith.Datum(c.lower))).Snapped()
	b := side.Minus(divisor.Times(arith.Datum(c.upper))).Snapped()
	r.Doubt, r.Bulk = r.Doubt+max(a.Error, b.Error), r.Bulk+math.Abs(r.upper)
	p.setSides(pivot.row, min(a.Value, b.Value), max(a.Value, b.Value))
}

// addToRow adds a multiple of a record's right-hand side.
func (p *presolver) addToRow(i int32, multiple arith.Ball, step record) {
	r := &p.rows[i]
	r.shift(multiple.Times(step.constant))
	for n, j := range step.index {
		shorter := &r.line
		if c := &p.columns[j]; c.length < r.length {
			shorter = &c.line
		}
		p.work += int64(2 * len(shorter.list))
		at, sum := int32(gone), multiple.Times(arith.Datum(step.value[n]))
		for k, e := range p.in(shorter) {
			if e.row == i && e.column == j {
				at, sum = k, sum.Plus(arith.Datum(e.value))
				break
			}
		}
		value, doubt := p.columns[j].settled(sum)
		if r.Doubt += doubt; at != gone {
			p.setEntry(at, value)
		} else if value != 0 {
			p.addEntry(i, j, value)
			p.queueColumn(j)
		}
	}
}
