package postsolve

import (
	"math"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// problem is an intermediate problem with a point. It keeps Ax and Aᵀy up to
// date, so that a change costs only as much as it touches.
type problem struct {
	rows, cols []line
	entries    []entry
	entryAt    map[[2]int32]int32
	touched    []lp.Place
	q          *sparse.CSC // or nil
	sign       float64     // turns q to minimise

	basis  *record.Basis // or nil
	basics int
}

// line is a row or a column.
type line struct {
	lower, upper, cost float64
	value              float64 // a column's x
	multiplier         float64 // y or z
	product, magnitude float64 // aᵀx and Σ|a x| for a row, aᵀy − qᵀx and its terms' for a column
	bulk               float64 // the largest magnitude that a column has had
	entries            []int32
	touched, inQ       bool
	basic, inBasis     bool // the latter is false for a loose one, and without a basis
}

type entry struct {
	row, col int32
	value    float64
}

func newProblem(m *lp.Model) *problem {
	p := &problem{
		rows: make([]line, len(m.RowLower)), cols: make([]line, len(m.Cost)),
		entryAt: make(map[[2]int32]int32, m.A.NNZ()), q: m.Q, sign: m.Sense.Sign(),
	}
	for i := range p.rows {
		p.apply(record.Edit{What: record.Sides, Row: int32(i), A: m.RowLower[i], B: m.RowUpper[i]})
	}
	for j, c := range m.Cost {
		p.apply(record.Edit{What: record.Bounds, Col: int32(j), A: m.ColLower[j], B: m.ColUpper[j]})
		p.cols[j].cost, p.cols[j].inQ = m.Sense.Sign()*c, m.Q != nil
	}
	m.A.DoNonZero(func(i, j int, a float64) { p.setEntry(int32(i), int32(j), a) })
	return p
}

func (p *problem) line(at lp.Place) *line {
	if at.Row {
		return &p.rows[at.Index]
	}
	return &p.cols[at.Index]
}

// touch returns a row or column, and marks it to be tested.
func (p *problem) touch(row bool, k int32) *line {
	at := lp.Place{Row: row, Index: int(k)}
	l := p.line(at)
	if !l.touched {
		l.touched, p.touched = true, append(p.touched, at)
	}
	return l
}

// apply makes an edit and returns the one that takes it back.
func (p *problem) apply(e record.Edit) record.Edit {
	switch e.What {
	case record.Entry:
		e.A = p.setEntry(e.Row, e.Col, e.A)
	case record.Cost:
		l := p.touch(false, e.Col)
		l.cost, e.A = e.A, l.cost
	case record.Bounds:
		l := p.touch(false, e.Col)
		l.lower, l.upper, e.A, e.B = e.A, e.B, l.lower, l.upper
	case record.InQ:
		p.setInQ(e.Col, e.A != 0)
		e.A = 1 - e.A
	case record.Sides:
		l := p.touch(true, e.Row)
		l.lower, l.upper, e.A, e.B = e.A, e.B, l.lower, l.upper
	}
	return e
}

func (l *line) replaceTerm(old, term float64) {
	l.product += term - old
	l.magnitude = max(0, l.magnitude+math.Abs(term)-math.Abs(old))
}

func (p *problem) setEntry(i, j int32, value float64) (old float64) {
	row, col := p.touch(true, i), p.touch(false, j)
	k, found := p.entryAt[[2]int32{i, j}]
	if !found {
		k = int32(len(p.entries))
		p.entries, p.entryAt[[2]int32{i, j}] = append(p.entries, entry{row: i, col: j}), k
		row.entries, col.entries = append(row.entries, k), append(col.entries, k)
	}
	old, p.entries[k].value = p.entries[k].value, value
	row.replaceTerm(old*col.value, value*col.value)
	col.replaceTerm(old*row.multiplier, value*row.multiplier)
	return old
}

func (p *problem) setColumn(j int32, x, z float64) {
	col := p.touch(false, j)
	if x != col.value {
		for _, k := range col.entries {
			e := p.entries[k]
			p.touch(true, e.row).replaceTerm(e.value*col.value, e.value*x)
		}
		p.eachProduct(j, func(k int32, q float64) { p.touch(false, k).replaceTerm(-q*col.value, -q*x) })
	}
	col.value, col.multiplier = x, z
}

// eachProduct visits what the problem has of column j of Q.
func (p *problem) eachProduct(j int32, visit func(k int32, q float64)) {
	if !p.cols[j].inQ {
		return
	}
	rows, values := csc.Entries(p.q, int(j))
	for n, k := range rows {
		if p.cols[k].inQ {
			visit(int32(k), p.sign*values[n])
		}
	}
}

func (p *problem) setInQ(j int32, in bool) {
	col := p.touch(false, j)
	col.inQ = true
	p.eachProduct(j, func(k int32, q float64) {
		if in {
			p.touch(false, k).replaceTerm(0, -q*col.value)
		} else {
			p.touch(false, k).replaceTerm(-q*col.value, 0)
		}
	})
	col.inQ = in
	p.recompute(lp.Place{Index: int(j)})
}

func (p *problem) setDual(i int32, y float64) {
	row := p.touch(true, i)
	if y != row.multiplier {
		for _, k := range row.entries {
			e := p.entries[k]
			p.touch(false, e.col).replaceTerm(e.value*row.multiplier, e.value*y)
		}
	}
	row.multiplier = y
}

func (p *problem) recompute(at lp.Place) {
	l := p.line(at)
	l.product, l.magnitude = 0, 0
	for _, k := range l.entries {
		if e := p.entries[k]; at.Row {
			l.replaceTerm(0, e.value*p.cols[e.col].value)
		} else {
			l.replaceTerm(0, e.value*p.rows[e.row].multiplier)
		}
	}
	if !at.Row {
		p.eachProduct(int32(at.Index), func(k int32, q float64) { l.replaceTerm(0, -q*p.cols[k].value) })
	}
}
