package reduce

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// An equation gives one of its columns in terms of the others. That column then leaves the objective
// and all other rows, and the equation becomes a row that holds its bounds.

// mayPivot reports whether an equation's entry is large enough, and keeps its column whole if it must be.
func (p *presolver) mayPivot(pivot entry) bool {
	const leastShare = 1e-3
	r, c := &p.rows[pivot.row], &p.columns[pivot.column]
	if c.held || c.integer && !mip.IsWhole(r.upper/pivot.value) {
		return false
	}
	for _, e := range p.in(&r.line) {
		p.work += entryWork
		ratio := e.value / pivot.value
		if math.Abs(ratio) > 1/leastShare || c.integer && (!p.columns[e.column].integer || !mip.IsWhole(ratio)) {
			return false
		}
	}
	return true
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
		if p.rows[e.row].length <= longRow && p.implies(e, s) {
			return true
		}
	}
	return false
}

// substitute removes a pivot's column. A free one needs no row for its bounds.
func (p *presolver) substitute(pivot entry, free bool) {
	r, c := &p.rows[pivot.row], &p.columns[pivot.column]
	step := record{column: pivot.column, constant: r.upper / pivot.value}
	for k, e := range p.in(&r.line) {
		if e.column == pivot.column {
			p.setEntry(k, 0)
		} else {
			step.index, step.value = append(step.index, e.column), append(step.value, -e.value/pivot.value)
		}
	}
	if c.integer {
		step.constant = math.Round(step.constant)
		for k, v := range step.value {
			step.value[k] = math.Round(v)
		}
	}
	p.offset += c.cost * step.constant
	for k, j := range step.index {
		to := &p.columns[j]
		to.cost, to.bulk = to.cost+c.cost*step.value[k], to.bulk+(c.bulk+math.Abs(c.cost))*math.Abs(step.value[k])
		if accuracy.Cancelled(to.cost, to.bulk) {
			to.cost = 0
		}
	}
	for k, e := range p.in(&c.line) {
		p.setEntry(k, 0)
		p.addToRow(e.row, e.value, step)
		p.rows[e.row].bulk += math.Abs(e.value/pivot.value) * r.bulk
	}
	c.gone, p.history = true, append(p.history, step)
	if free {
		p.dropRow(pivot.row)
		return
	}
	a, b := plus(r.upper, -pivot.value*c.lower), plus(r.upper, -pivot.value*c.upper)
	r.bulk += math.Abs(r.upper)
	p.setSides(pivot.row, min(a, b), max(a, b))
}

// addToRow adds a multiple of a record's right-hand side.
func (p *presolver) addToRow(i int32, multiple float64, step record) {
	r := &p.rows[i]
	r.shift(multiple * step.constant)
	for n, j := range step.index {
		shorter := &r.line
		if c := &p.columns[j]; c.length < r.length {
			shorter = &c.line
		}
		p.work += int64(2 * len(shorter.list))
		found := false
		for k, e := range p.in(shorter) {
			if found = e.row == i && e.column == j; found {
				p.setEntry(k, plus(e.value, multiple*step.value[n]))
				break
			}
		}
		if !found {
			p.addEntry(i, j, multiple*step.value[n])
			p.queueColumn(j)
		}
	}
}
