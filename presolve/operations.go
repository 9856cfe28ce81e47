package presolve

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/model/discrete"
)

// Each operation logs one record, of the kind that has its name, and then makes
// the change. Package record describes the kinds.

// apply names the rule that the next operations belong to.
func (p *presolver) apply(rule record.Rule) {
	p.rule = rule
	p.counts[rule].Applied++
}

// log appends a record with its numbers, and with the entries other than skip.
func (p *presolver) log(r record.Record, entries []entry, skip int32, numbers ...float64) {
	t := p.tape
	t.Records = workspace.Reserve(p.space, t.Records, 1)
	t.Index = workspace.Reserve(p.space, t.Index, len(entries))
	t.Numbers = append(workspace.Reserve(p.space, t.Numbers, len(numbers)+len(entries)), numbers...)
	for _, e := range entries {
		if e.index != skip {
			t.Index, t.Numbers = append(t.Index, e.index), append(t.Numbers, e.value)
			r.Entries++
		}
	}
	r.Rule = p.rule
	t.Records = append(t.Records, r)
}

// none is the index of no row or column.
const none = -1

func (p *presolver) fixColumn(j int32, value float64) {
	c := &p.cols[j]
	if p.tape.Integer && !p.leavesExactly(c, value) {
		c.domain = staying
		p.setBounds(j, interval{value, value})
		return
	}
	if c.quadratic {
		p.linearise(j, value)
	}
	p.log(record.Record{Kind: record.FixColumn, Col: j}, p.entries(c.line), none, value, c.cost)
	if value != 0 {
		p.offset += c.cost * value
		for _, e := range p.entries(c.line) {
			r := &p.rows[e.index]
			r.bulk = max(r.bulk, math.Abs(e.value)*max(math.Abs(value), c.bulk))
			p.setSides(e.index, r.plus(interval{-e.value * value, -e.value * value}))
		}
	}
	p.removeColumn(j)
}

func (p *presolver) linearise(j int32, value float64) {
	rows, values := csc.Entries(p.original.Q, int(j))
	products := make([]entry, 0, len(rows))
	for n, k := range rows {
		if p.cols[k].quadratic && values[n] != 0 {
			products = append(products, entry{index: int32(k), value: p.original.Sense.Sign() * values[n]})
		}
	}
	p.log(record.Record{Kind: record.Linearise, Col: j}, products, none)
	p.leaveQ(j)
	for _, e := range products {
		if e.index == j {
			p.offset += e.value * value * value / 2
		} else if value != 0 {
			p.setCost(e.index, add(p.cols[e.index].cost, e.value*value))
		}
	}
}

func (p *presolver) dropRow(i int32) {
	p.log(record.Record{Kind: record.DropRow, Row: i}, nil, none)
	p.removeRow(i)
}

// tightenBound takes a bound for the column of e, an entry of row i. A bound
// beyond the column's other one stops there.
func (p *presolver) tightenBound(i int32, e entry, side record.Side, bound float64) {
	c := &p.cols[e.index]
	if p.tape.Integer && discrete.IsInteger(p.original, int(e.index)) {
		bound = p.wholeBound(i, e, side, bound)
	}
	bound = min(max(bound, c.lower), c.upper)
	p.log(record.Record{Kind: record.TightenBound, Row: i, Col: e.index, Side: side},
		p.entries(p.rows[i].line), e.index, e.value, bound)
	c.bulk = max(c.bulk, p.rows[i].bulk/math.Abs(e.value))
	p.setBounds(e.index, c.with(side, bound))
}

// forceRow also removes the row's columns. If one stayed for a later rule, its undo could make
// it basic, and the dual that this row then gets would not suit the basis.
func (p *presolver) forceRow(i int32, side record.Side) {
	entries := p.entries(p.rows[i].line) // which removing the row leaves as they are
	p.log(record.Record{Kind: record.ForceRow, Row: i, Side: side}, entries, none)
	for _, e := range entries {
		c := &p.cols[e.index]
		bound := c.at(-side.Times(e.value))
		c.interval = interval{bound, bound}
		p.journal(record.Bounds, 0, e.index, bound, bound)
	}
	p.removeRow(i)
	for _, e := range entries {
		if p.uses(record.FixedColumn) { // or else the column counts for the row's rule
			p.apply(record.FixedColumn)
		}
		p.fixColumn(e.index, p.cols[e.index].lower)
	}
}

// addRow leaves no entry in the column pivot, if there is one, whatever the rounding.
func (p *presolver) addRow(i, equation int32, multiple float64, pivot int32) {
	p.log(record.Record{Kind: record.AddRow, Row: i, Other: equation}, nil, none, multiple)
	if pivot != none { // first, since that makes room in the row
		p.removeEntry(i, p.find(i, pivot))
	}
	r, added := &p.rows[i], &p.rows[equation]
	for k := range added.len() {
		if e := p.store[added.start+k]; e.index != pivot {
			p.addToEntry(i, e.index, multiple*e.value)
		}
	}
	r.bulk = max(r.bulk, math.Abs(multiple)*max(math.Abs(added.lower), added.bulk))
	p.setSides(i, r.plus(added.times(multiple)))
}

func (p *presolver) shiftCost(equation int32, multiple float64) {
	p.log(record.Record{Kind: record.ShiftCost, Row: equation}, nil, none, multiple)
	for _, e := range p.entries(p.rows[equation].line) {
		p.setCost(e.index, add(p.cols[e.index].cost, -multiple*e.value))
	}
	p.offset += multiple * p.rows[equation].lower
}

func (p *presolver) removeSlack(j int32) {
	c := &p.cols[j]
	e := p.entries(c.line)[0]
	r := &p.rows[e.index]
	p.log(record.Record{Kind: record.RemoveSlack, Row: e.index, Col: j},
		p.entries(r.line), j, e.value, r.lower, r.upper, c.lower, c.upper)
	sides := r.plus(c.times(-e.value))
	p.removeColumn(j)
	p.setSides(e.index, sides)
	if sides == everything {
		p.dropRow(e.index)
	}
}

// moveSide takes a side for row i, which is ratio times the row other.
func (p *presolver) moveSide(i, other int32, ratio float64, side record.Side, value float64) {
	r := &p.rows[i]
	value = min(max(value, r.lower), r.upper)
	p.log(record.Record{Kind: record.MoveSide, Row: i, Other: other, Side: side}, nil, none, ratio, value)
	p.setSides(i, r.with(side, value))
	p.touchRow(i)
}

// mergeColumns merges other, which is ratio times column j, into j.
func (p *presolver) mergeColumns(j, other int32, ratio float64) {
	c, o := &p.cols[j], &p.cols[other]
	p.log(record.Record{Kind: record.MergeColumns, Col: j, Other: other},
		nil, none, ratio, c.lower, c.upper, o.lower, o.upper)
	if bounds := c.plus(o.times(ratio)); bounds != c.interval {
		p.setBounds(j, bounds)
	}
	p.removeColumn(other)
}

// coverRow removes the row of e, an entry of column j.
func (p *presolver) coverRow(j int32, e entry) {
	r := &p.rows[e.index]
	p.log(record.Record{Kind: record.CoverRow, Row: e.index, Col: j}, p.entries(r.line), j, e.value, r.lower, r.upper)
	p.removeRow(e.index)
}

func (p *presolver) relaxBound(j int32, side record.Side) {
	if c := &p.cols[j]; arith.Finite(c.at(side)) {
		p.log(record.Record{Kind: record.RelaxBound, Col: j, Side: side}, nil, none)
		p.removeBound(j, side)
	}
}

func (p *presolver) relaxSide(i int32, side record.Side) {
	p.log(record.Record{Kind: record.RelaxSide, Row: i, Side: side}, nil, none)
	p.setSides(i, p.rows[i].with(side, everything.at(side)))
}

func (p *presolver) pinRow(i int32, side record.Side) {
	p.log(record.Record{Kind: record.PinRow, Row: i, Side: side}, nil, none)
	value := p.rows[i].at(side)
	p.setSides(i, interval{value, value})
	p.touchRow(i)
}
