package nl

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// parser takes memory for what the file holds, and never for what its header claims.
type parser struct {
	scanner
	*Header
	notes     *written.Notes
	model     lp.Model
	matrix    csc.Triplets
	gradient  []term                 // of the first objective
	costsRead int                    // of all objectives
	constants map[int]written.Number // of the rows that have one
	sides     [][2]written.Number
	bounds    [][2]written.Number
	warnings  input.Warnings

	objective polynomial         // the first one's, beside its gradient
	defined   map[int]polynomial // the variables that follow the columns
	made      int                // terms, in all expressions

	setOf, weights map[int]float64 // of the columns
}

type term struct {
	column int
	written.Number
}

// Read reads a model, and returns its warnings.
func Read(text *input.Text) (*lp.Model, []string, error) {
	h, err := ReadHeader(text)
	if err != nil {
		return nil, nil, err
	}
	p := &parser{scanner: scanner{text: text, order: h.byteOrder}, Header: h, notes: text.Notes}
	p.constants, p.defined = map[int]written.Number{}, map[int]polynomial{}
	if p.order == nil {
		p.line = headerLines
	}
	if h.objectives > 1 {
		p.warnings.Add(2, "only the first of the objectives is used", nil)
	}
	for !p.atEnd() {
		p.readSegment()
	}
	p.err = cmp.Or(p.err, text.Finish())
	if len(p.sides) < h.Rows || len(p.bounds) < h.Columns || p.matrix.Len() < h.entries || p.costsRead < h.costs {
		p.fail(cutShort)
	}
	if p.err != nil {
		return nil, nil, p.err
	}
	m := p.finish()
	if err := m.Validate(); err != nil {
		return nil, nil, &input.Error{Cause: err.Error()}
	}
	return m, p.warnings.Lines(), nil
}

func (p *parser) unsupported(feature string) { p.fail(input.Unsupported(feature).Error()) }

// each calls a function n times, or until an error.
func (p *parser) each(n int, do func()) {
	for ; n > 0 && p.err == nil; n-- {
		do()
	}
}

func (p *parser) readSegment() {
	switch key := p.key(); key {
	case 'C':
		p.readRowExpression(p.index(p.Rows))
	case 'O':
		if k, sense, f := p.index(p.objectives), p.index(2), p.readExpression(0); k == 0 {
			p.model.Sense, p.objective = lp.Sense(sense), f
			p.model.Offset = p.notes.Keep(written.Place{Part: written.Offset}, f.constant)
		}
	case 'r':
		p.sides = p.readIntervals(p.Rows, "rows")
	case 'b':
		p.bounds = p.readIntervals(p.Columns, "columns")
	case 'J':
		p.readRow(p.index(p.Rows))
	case 'G':
		p.readGradient(p.index(p.objectives))
	case 'k', 'K': // the columns' lengths
		p.each(p.count(), func() { p.record(); p.count() })
	case 'x', 'd': // a starting point
		p.each(p.count(), func() { p.record(); p.count(); p.number() })
	case 'S':
		p.readSuffix()
	case 'V':
		p.readDefinition()
	case 'F':
		p.unsupported(nonlinear)
	case 'L':
		p.unsupported("logical constraints")
	default:
		p.fail(input.Quote([]byte{key}) + " opens no segment of an .nl file")
	}
}

// readRowExpression reads what a row has beside its linear terms.
func (p *parser) readRowExpression(i int) {
	f := p.readExpression(0).merged()
	for _, t := range f.terms {
		if t.second != none {
			p.unsupported(input.QuadraticRows + " and other " + nonlinear)
		}
		p.matrix.Add(i, int(t.first), t.value)
	}
	if f.constant != (written.Number{}) {
		p.constants[i] = f.constant
		p.err = cmp.Or(p.err, p.text.Count(len(p.constants), "rows"))
	}
}

func (p *parser) readIntervals(n int, what string) (intervals [][2]written.Number) {
	p.each(n, func() {
		lower, upper := written.Plain(math.Inf(-1)), written.Plain(math.Inf(1))
		switch p.key() {
		case '0':
			lower, upper = p.number(), p.number()
		case '1':
			upper = p.number()
		case '2':
			lower = p.number()
		case '3':
		case '4':
			lower = p.number()
			upper = lower
		case '5':
			p.unsupported("complementarity constraints")
		default:
			p.fail("a kind of bound, from 0 to 4, should stand here")
		}
		intervals = append(intervals, [2]written.Number{p.text.Bound(lower), p.text.Bound(upper)})
		p.err = cmp.Or(p.err, p.text.Count(len(intervals), what))
	})
	return intervals
}

func (p *parser) readTerm() term {
	p.record()
	return term{p.index(p.Columns), p.number()}
}

func (p *parser) readRow(i int) {
	p.each(p.count(), func() {
		t := p.readTerm()
		p.matrix.Add(i, t.column, p.notes.Keep(written.Place{Row: i, Col: t.column}, t.Number))
		p.err = cmp.Or(p.err, p.text.Count(p.matrix.Len(), "nonzeros"))
	})
}

func (p *parser) readGradient(objective int) {
	p.each(p.count(), func() {
		if t := p.readTerm(); objective == 0 {
			p.gradient = append(p.gradient, t)
		}
		p.costsRead++
		p.err = cmp.Or(p.err, p.text.Count(p.costsRead, "costs"))
	})
}

func (p *parser) finish() *lp.Model {
	m, notes := p.model, p.notes
	m.Cost = make([]float64, p.Columns)
	for _, t := range p.gradient {
		m.Cost[t.column] = notes.Keep(written.Place{Part: written.Cost, Col: t.column}, t.Number)
	}
	for j, b := range p.bounds {
		m.ColLower = append(m.ColLower, notes.Keep(written.Place{Part: written.ColLower, Col: j}, b[0]))
		m.ColUpper = append(m.ColUpper, notes.Keep(written.Place{Part: written.ColUpper, Col: j}, b[1]))
		m.Integer = append(m.Integer, p.isInteger(j))
	}
	if !slices.Contains(m.Integer, true) {
		m.Integer = nil
	}
	p.objective.addTo(&m)
	for i, s := range p.sides {
		side := func(part written.Part, n written.Number) float64 {
			return notes.Keep(written.Place{Part: part, Row: i}, input.Bound(notes.Sum(n, p.constants[i].Signed(-1))))
		}
		m.RowLower = append(m.RowLower, side(written.RowLower, s[0]))
		m.RowUpper = append(m.RowUpper, side(written.RowUpper, s[1]))
	}
	m.Sets = p.sets()
	m.A, m.Written = p.matrix.Compress(p.Rows, p.Columns), (*lp.Written)(notes.IfAny())
	return &m
}
