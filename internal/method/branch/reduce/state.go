package reduce

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// presolver is a problem that shrinks. Rows and columns list their entries, and a removed entry
// stays in those lists for a while, with the value 0.
type presolver struct {
	ctx      context.Context
	pace     func(work int64) bool
	offset   arith.Ball // whose error is that of the whole objective
	entries  []entry
	rows     []row
	columns  []column
	switches []mip.Indicator
	given    int // columns

	rowQueue, columnQueue []int32
	history               []record
	implications          []mip.Implication
	infeasible, stopped   bool
	dual, usedDual        bool  // whether dual reductions may be made, and whether one has been
	work, booked, live    int64 // live counts the entries

	placeOf []int32 // each column's entry in a row that is being changed, counted from 1
	values  []float64
}

// entryWork is what the rules take for each entry that they look at.
const entryWork = 10

type entry struct {
	row, column int32
	value       float64
}

// line is what rows and columns have in common.
type line struct {
	list         []int32
	length       int32
	gone, queued bool
	lower, upper float64
}

type row struct {
	line
	mip.Drift
	lazy bool
}

type column struct {
	line
	cost                     float64
	source                   Source
	integer, implied, probed bool
	held                     bool // for an indicator or another constraint: it stays, and only its bounds may change
}

func (c *column) isBranchedOn() bool { return c.integer && !c.implied }

func (c *column) isBinary() bool { return c.isBranchedOn() && c.lower == 0 && c.upper == 1 }

func load(ctx context.Context, from *mip.Problem) *presolver {
	size := from.Size()
	p := &presolver{
		ctx: ctx, offset: arith.Ball{Value: from.Offset, Error: from.Doubt}, switches: from.Indicators,
		given:   size.Columns,
		entries: make([]entry, 0, size.Nonzeros),
		rows:    make([]row, 0, size.Rows), columns: make([]column, size.Columns), placeOf: make([]int32, size.Columns),
	}
	for i := range from.Rows {
		for _, j := range from.Rows[i].Index {
			p.columns[j].length++
		}
	}
	lists := make([]int32, 2*size.Nonzeros)
	for j := range int32(size.Columns) {
		c := &p.columns[j]
		c.list, lists, c.length = lists[:0:c.length], lists[c.length:], 0
		c.cost, c.integer, c.lower, c.upper = from.Cost[j], from.Integer[j], from.Lower[j], from.Upper[j]
		if c.source, c.implied = (Source{j, 0, 1}), c.integer && !from.IsBranchedOn(j); c.integer {
			c.lower, c.upper = math.Ceil(c.lower)+0, math.Floor(c.upper)
		}
		c.held, p.infeasible = from.Held != nil && from.Held[j], p.infeasible || c.lower > c.upper
		p.queueColumn(j)
	}
	for _, r := range from.Rows {
		p.addRow(r, lists[:0:len(r.Index)])
		lists = lists[len(r.Index):]
	}
	for _, s := range from.Indicators {
		p.columns[s.Column].held, p.columns[s.Off.Column()].held = true, true
	}
	return p
}

func (p *presolver) size() int64 { return p.live + 1 }

// in yields the entries of a line. It may lose some meanwhile, and those that it gains are not seen.
func (p *presolver) in(l *line) iter.Seq2[int32, entry] {
	list := l.list
	return func(yield func(int32, entry) bool) {
		for _, k := range list {
			if e := p.entries[k]; e.value != 0 && !yield(k, e) {
				return
			}
		}
	}
}

// tidy drops the removed entries from a line that nobody is going through, and books a look at it.
func (p *presolver) tidy(l *line) {
	if int(l.length) < len(l.list) {
		l.list = slices.DeleteFunc(l.list, func(k int32) bool { return p.entries[k].value == 0 })
	}
	p.work += entryWork * int64(l.length+1)
}

func (p *presolver) queueRow(i int32) {
	if r := &p.rows[i]; !r.queued {
		r.queued, p.rowQueue = true, append(p.rowQueue, i)
	}
}

func (p *presolver) queueColumn(j int32) {
	if c := &p.columns[j]; !c.queued {
		c.queued, p.columnQueue = true, append(p.columnQueue, j)
	}
}

func (p *presolver) addRow(from mip.Row, space []int32) int32 {
	i := int32(len(p.rows))
	p.rows = append(p.rows, row{line{list: space, lower: from.Lower, upper: from.Upper}, from.Drift, from.Lazy})
	for k, j := range from.Index {
		p.addEntry(i, j, from.Value[k])
	}
	p.queueRow(i)
	return i
}

func (p *presolver) addEntry(i, j int32, value float64) {
	k, r, c := int32(len(p.entries)), &p.rows[i], &p.columns[j]
	p.entries = append(p.entries, entry{i, j, value})
	r.list, c.list, r.length, c.length = append(r.list, k), append(c.list, k), r.length+1, c.length+1
	p.live++
}

// setEntry changes an entry, or removes it.
func (p *presolver) setEntry(k int32, value float64) {
	e := &p.entries[k]
	if e.value = value; value == 0 {
		p.rows[e.row].length--
		p.columns[e.column].length--
		p.live--
	}
	p.queueRow(e.row)
	p.queueColumn(e.column)
}

// settled returns a computed coefficient or cost of a column, which is 0 if it may be. It also returns what the
// number's error, beyond that of any datum, can add to a sum.
func (c *column) settled(computed arith.Ball) (value, doubt float64) {
	computed = computed.Snapped()
	return computed.Value, max(0, computed.Error-arith.Datum(computed.Value).Error) * mip.Reach(c.lower, c.upper)
}

// shift moves a constant term into the sides.
func (r *row) shift(term arith.Ball) { r.Shift(&r.lower, &r.upper, term) }

func (p *presolver) leewayOf(r *row) mip.Leeway {
	whole := mip.HasWholeSides(r.lower, r.upper)
	for _, e := range p.in(&r.line) {
		if whole = whole && p.columns[e.column].integer && arith.IsWhole(e.value); !whole {
			break
		}
	}
	return mip.NewLeeway(r.Drift, int(r.length), whole)
}

// blur lets a column's true value be some distance from the one that the reduced problem gives it.
func (p *presolver) blur(j int32, distance float64) {
	c := &p.columns[j]
	for _, e := range p.in(&c.line) {
		p.rows[e.row].Doubt += math.Abs(e.value) * distance
	}
	p.offset.Error += math.Abs(c.cost) * distance
}

func (p *presolver) dropRow(i int32) {
	for k := range p.in(&p.rows[i].line) {
		p.setEntry(k, 0)
	}
	p.rows[i].gone = true
}

func (p *presolver) setSides(i int32, lower, upper float64) {
	r := &p.rows[i]
	r.lower, r.upper = lower, upper
	p.queueRow(i)
	for _, e := range p.in(&r.line) {
		p.queueColumn(e.column)
	}
}

// tighten applies a literal that does not cross the other bound.
func (p *presolver) tighten(l mip.Literal) {
	j := l.Side.Column()
	c := &p.columns[j]
	if l.Value <= c.bound(l.Side) {
		return
	}
	if l.Side == mip.LowerOf(j) {
		c.lower = l.Value + 0
	} else {
		c.upper = 0 - l.Value
	}
	p.queueColumn(j)
	for _, e := range p.in(&c.line) {
		p.queueRow(e.row)
	}
}

// bound returns the least value of a side's variable.
func (l *line) bound(s mip.Side) float64 {
	if s&1 == 0 {
		return l.lower
	}
	return -l.upper
}

func (p *presolver) fix(j int32, value float64) {
	c := &p.columns[j]
	for k, e := range p.in(&c.line) {
		p.rows[e.row].shift(arith.Datum(e.value).Times(arith.Datum(value)))
		p.setEntry(k, 0)
	}
	p.offset = p.offset.Plus(arith.Datum(c.cost).Times(arith.Datum(value)))
	c.lower, c.upper, c.gone = value, value, true
	p.history = append(p.history, record{column: j, constant: arith.Datum(value)})
}

// export returns the problem as it is, with each column's number here, and the reverse.
func (p *presolver) export() (to *mip.Problem, origin, numbers []int32) {
	to = &mip.Problem{Offset: p.offset.Value, Doubt: p.offset.Error}
	numbers = slices.Repeat([]int32{gone}, len(p.columns))
	for j := range p.columns {
		if c := &p.columns[j]; !c.gone {
			numbers[j], origin = int32(len(origin)), append(origin, int32(j))
			to.Cost, to.Integer = append(to.Cost, c.cost), append(to.Integer, c.integer)
			to.Lower, to.Upper = append(to.Lower, c.lower), append(to.Upper, c.upper)
			to.Implied, to.Held = append(to.Implied, c.implied), append(to.Held, c.held)
		}
	}
	index, value := make([]int32, 0, p.live), make([]float64, 0, p.live)
	for i := range p.rows {
		if r := &p.rows[i]; !r.gone {
			from := len(index)
			for _, e := range p.in(&r.line) {
				index, value = append(index, numbers[e.column]), append(value, e.value)
			}
			to.Rows = append(to.Rows, mip.Row{
				Index: index[from:], Value: value[from:], Lower: r.lower, Upper: r.upper, Drift: r.Drift, Lazy: r.lazy,
			})
		}
	}
	for _, s := range p.switches {
		to.Indicators = append(to.Indicators, mip.Indicator{Off: renumbered(s.Off, numbers), Column: numbers[s.Column]})
	}
	p.work += entryWork * p.live
	return to, origin, numbers
}
