package lpformat

import (
	"strconv"

	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/lp"
)

// condition is the "b = 1 ->" that makes a row an indicator's. Its zero value is none.
type condition struct {
	column, value int
	given         bool
}

// readRow is [parser.readRelations] for a row that may have a condition.
func (p *parser) readRow() (sides algebra.Interval, c condition, isRow bool) {
	if sides, isRow = p.readRelations(); p.Token.Kind != algebra.Arrow {
		return sides, c, isRow
	}
	value, terms := sides.Lower.Value, p.Sum.Terms
	if len(terms) != 1 || terms[0].Value != 1 || !sides.HasLower || !sides.HasUpper || sides.Upper.Value != value ||
		value != 0 && value != 1 {
		p.Refuse("the condition of an indicator is a binary variable and its value, as in b = 1 -> x <= 5")
		return sides, c, false
	}
	c = condition{terms[0].Column, int(value), true}
	p.Advance()
	if sides, isRow = p.readRelations(); p.Token.Kind == algebra.Arrow || !isRow {
		p.Refuse("an indicator has one condition and one row, as in b = 1 -> x <= 5")
	}
	return sides, c, isRow
}

func (p *parser) addRow(label string, sides algebra.Interval, c condition) {
	m, row := &p.Model, lp.Constraint(len(p.Model.RowLower))
	if p.lazy {
		m.Lazy = append(m.Lazy, row)
	}
	if c.given {
		m.Indicators = append(m.Indicators, lp.Indicator{Constraint: row, Var: lp.Var(c.column), Value: c.value})
	}
	p.lastCondition = c
	p.AddRow(label, sides)
}

// conditions returns the text that opens each indicator's row.
func (w *writer) conditions() map[int]string {
	texts := map[int]string{}
	for _, s := range w.model.Indicators {
		texts[int(s.Constraint)] = " " + w.colNames[s.Var] + " = " + strconv.Itoa(s.Value) + " ->"
	}
	return texts
}
