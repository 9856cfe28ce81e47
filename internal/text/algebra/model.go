package algebra

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// column is what the model does not hold of a column.
type column struct {
	line     int  // of its first mention
	hasLower bool // a lower bound was given
	semi     bool
	binary   bool
}

// Column consumes a name and returns its column, which it makes if need be.
func (p *Parser) Column() (j int, added bool) {
	j, added = p.colNames.Add(p.Token.Text)
	if added {
		m := &p.Model
		m.Cost, m.ColLower, m.ColUpper = append(m.Cost, 0), append(m.ColLower, 0), append(m.ColUpper, math.Inf(1))
		m.Integer, p.Sum.place = append(m.Integer, false), append(p.Sum.place, 0)
		p.columns = append(p.columns, column{line: p.Token.Line})
		p.Count(j, "columns")
	}
	p.Advance()
	return j, added
}

// Count refuses a text that has too many of something.
func (p *Parser) Count(n int, what string) {
	if err := p.text.Count(n, what); err != nil {
		p.Refuse(err.Error())
	}
}

// Known reports whether a name is that of a column so far.
func (p *Parser) Known(name []byte) bool { return p.colNames.Find(name) >= 0 }

// ColName returns the name of a column.
func (p *Parser) ColName(j int) []byte { return p.colNames.Name(j) }

// FindLabel returns the number of a label, in the order of AddLabel, or −1.
func (p *Parser) FindLabel(label string) int { return p.labels.Find([]byte(label)) }

// AddLabel reports whether a row's label is new.
func (p *Parser) AddLabel(label string) bool {
	_, added := p.labels.Add([]byte(label))
	return added
}

// SetObjective makes the sum the objective.
func (p *Parser) SetObjective(constant written.Number) {
	for _, t := range p.Sum.Terms {
		p.Model.Cost[t.Column] = p.Notes.Keep(written.Place{Part: written.Cost, Col: t.Column}, t.Number)
	}
	p.Model.Offset = p.Notes.Keep(written.Place{Part: written.Offset}, constant)
	if !(math.Abs(constant.Value) <= math.MaxFloat64) {
		p.RefuseAt(p.PreviousLine, "the objective's constant must be finite")
	}
}

// AddRow makes the sum a row. The label may be empty.
func (p *Parser) AddRow(label string, sides Interval) {
	m, i := &p.Model, len(p.Model.RowNames)
	p.Count(i, "rows")
	p.Count(p.entries.Len()+len(p.Sum.Terms), "nonzeros")
	largest := 0.0
	for _, t := range p.Sum.Terms {
		p.entries.Add(i, t.Column, p.Notes.Keep(written.Place{Row: i, Col: t.Column}, t.Number))
		largest = max(largest, math.Abs(t.Value))
	}
	if input.SideMatters(sides.lost, largest) {
		p.Warnings.Add(p.PreviousLine, input.LostSide, []byte(label))
	}
	m.RowNames = append(m.RowNames, label)
	m.RowLower, m.RowUpper = append(m.RowLower, math.Inf(-1)), append(m.RowUpper, math.Inf(1))
	p.NarrowRow(i, sides)
}

// NarrowRow gives a row each of the given sides that is tighter than the row's own.
func (p *Parser) NarrowRow(i int, sides Interval) {
	m := &p.Model
	if sides.HasLower &&
		(sides.Lower.Value > m.RowLower[i] || sides.Lower.IsBeyond() && math.IsInf(m.RowLower[i], 0)) {
		m.RowLower[i] = p.Notes.Keep(written.Place{Part: written.RowLower, Row: i}, sides.Lower)
	}
	if sides.HasUpper &&
		(sides.Upper.Value < m.RowUpper[i] || sides.Upper.IsBeyond() && math.IsInf(m.RowUpper[i], 0)) {
		m.RowUpper[i] = p.Notes.Keep(written.Place{Part: written.RowUpper, Row: i}, sides.Upper)
	}
}

// HasLower reports whether the file has given a column a lower bound.
func (p *Parser) HasLower(j int) bool { return p.columns[j].hasLower }

// SetBounds replaces each of a column's bounds that the interval has.
func (p *Parser) SetBounds(j int, bounds Interval) {
	m, c := &p.Model, &p.columns[j]
	wasNegative := m.ColUpper[j] < 0
	if bounds.HasLower {
		m.ColLower[j], c.hasLower = p.Notes.Keep(written.Place{Part: written.ColLower, Col: j}, bounds.Lower), true
	}
	if bounds.HasUpper {
		m.ColUpper[j] = p.Notes.Keep(written.Place{Part: written.ColUpper, Col: j}, bounds.Upper)
	}
	if c.binary && (m.ColLower[j] < 0 || m.ColUpper[j] > 1) {
		p.Warnings.Add(p.PreviousLine, input.WideAfterBinary, p.ColName(j))
	}
	if m.ColUpper[j] < 0 && !c.hasLower && !wasNegative {
		p.negative = append(p.negative, mention{line: p.PreviousLine, column: j})
	}
}

// NarrowBounds is SetBounds, but keeps a tighter bound that the file has given.
func (p *Parser) NarrowBounds(j int, bounds Interval) {
	bounds.HasLower = bounds.HasLower && (!p.HasLower(j) || bounds.Lower.Value > p.Model.ColLower[j])
	bounds.HasUpper = bounds.HasUpper && bounds.Upper.Value < p.Model.ColUpper[j]
	p.SetBounds(j, bounds)
}

// MakeBinary keeps a tighter bound that the file has given.
func (p *Parser) MakeBinary(j int) {
	p.Model.Integer[j], p.columns[j].binary = true, false
	if m := &p.Model; m.ColLower[j] < 0 || m.ColUpper[j] > 1 && !math.IsInf(m.ColUpper[j], 0) {
		p.Warnings.Add(p.PreviousLine, input.WideBeforeBinary, p.ColName(j))
	}
	p.NarrowBounds(j, Interval{Upper: written.Plain(1), HasLower: true, HasUpper: true})
	p.columns[j].binary = true
}

// Finish returns the model with its warnings, or the first error.
func (p *Parser) Finish() (*lp.Model, []string, error) {
	if p.Err == nil {
		p.Err = p.text.Finish()
	}
	if p.Err != nil {
		return nil, nil, p.Err
	}
	m := p.Model
	m.ColNames = p.colNames.Strings()
	p.warnOfSlips(m.ColNames)
	m.A, m.Written = p.entries.Compress(len(m.RowLower), len(m.Cost)), (*lp.Written)(p.Notes.IfAny())
	for i, label := range m.RowNames {
		if label == "" {
			for label = m.RowName(i); p.FindLabel(label) >= 0; {
				label += "_"
			}
			m.RowNames[i] = label
		}
	}
	if !slices.Contains(m.Integer, true) {
		m.Integer = nil
	}
	if err := p.finishDiscrete(&m); err != nil {
		return nil, nil, err
	}
	return &m, p.Warnings.Lines(), nil
}
