package lpformat

import (
	"math"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/algebra"
)

func (p *parser) readObjective() {
	if p.atSeveralObjectives() {
		p.readObjectives()
		return
	}
	if p.Next.Kind == algebra.Colon && (p.keyword() != rowsSection || !p.atLineEnd()) {
		p.Model.ObjectiveName = p.Label()
	}
	p.ObjectiveEquals()
	if p.atTerm() && p.pair() != rowsSection {
		p.SetObjective(p.readSum(inObjective))
	}
	p.Accept(algebra.Comma)
	p.refuseSecondObjective()
	if p.more() {
		p.Expected("+ or -, or Subject To,")
	}
}

func (p *parser) refuseSecondObjective() {
	likeARow := p.in >= rowsSection && p.Next.Kind != algebra.Name && p.Next.Kind != algebra.Number
	if p.Token.Kind != algebra.Name || likeARow {
		return
	}
	if s := lookUp(p.Token.Text); (s == minimizeSection || s == maximizeSection) && !p.Known(p.Token.Text) {
		p.Refuse("several objectives need one section, which starts with Minimize multi-objectives")
	}
}

// readStatement reads a row, or the bounds that textbooks give among the rows.
func (p *parser) readStatement() {
	if p.Accept(algebra.Directive) {
		p.readUpperSide()
		return
	}
	p.refuseSecondObjective()
	line, label := p.Token.Line, p.Label()
	if p.Token.Kind == algebra.Colon && len(label) == len("S1") ||
		p.Next.Kind == algebra.Colon && algebra.HasPrefix(p.Window, ":") {
		p.Refuse("an ordered set stands among the rows; move it after them, under a line that says SOS")
	}
	if label != "" && !p.AddLabel(label) {
		p.Warnings.Add(line, "an earlier row has this name, so this one gets its number", []byte(label))
		label = ""
	}
	p.labelled = label != ""
	if p.atList() {
		p.readBounds()
		return
	}
	sides, c, isRow := p.readRow()
	if !isRow {
		return
	}
	p.addRow(label, sides, c)
	if len(p.Sum.Terms) == 1 && !c.given {
		p.doubtSingleton(line, label, sides)
	}
}

// doubtSingleton looks at a row of one variable that may be meant as its bound.
func (p *parser) doubtSingleton(line int, label string, sides algebra.Interval) {
	if strings.EqualFold(label, "bounds") {
		p.Warnings.Add(line, "this is a row's label; to open the section, leave out the colon", []byte(label))
	}
	negative := sides.HasLower && sides.Lower.Value < 0 || !sides.HasLower && sides.Upper.Value <= 0
	if t := p.Sum.Terms[0]; label == "" && t.Value == 1 && negative {
		p.seeminglyNegative[t.Column] = line
	}
}

// readRelations reads "sum ≤ sum" or "number ≤ sum ≤ number" into p.Sum. It may turn out
// to be the bounds of a list.
func (p *parser) readRelations() (sides algebra.Interval, isRow bool) {
	p.Sum.Clear()
	var constant written.Number
	if p.atTerm() {
		constant = p.readSum(onTheLeft)
	}
	relation := p.Relation()
	if p.Sum.Count == 0 {
		left, alone := constant, p.Token.Kind == algebra.Name && p.Next.Kind == algebra.Comma
		constant = p.readSum(inTheMiddle)
		if p.Sum.Count == 0 {
			p.Restrict(&sides, relation, p.Minus(constant, left))
			return sides, p.endStatement()
		}
		p.Restrict(&sides, -relation, p.Minus(left, constant))
		if alone && p.continuesList() {
			p.readList(sides, p.Sum.Terms[0].Column)
			return sides, false
		}
		if p.Token.Kind != algebra.Relation {
			return sides, alone || p.endStatement()
		}
		relation = p.Relation()
	}
	if math.IsInf(constant.Value, 0) {
		p.Refuse("a constant on the left is infinite")
	}
	count, isRange := p.Sum.Count, sides.HasLower || sides.HasUpper
	p.Restrict(&sides, relation, p.Minus(p.readSum(onTheRight), constant))
	if isRange && p.Sum.Count > count {
		p.RefuseAt(p.PreviousLine, algebra.Chained+"; write two rows")
	}
	return sides, p.endStatement()
}

// endStatement demands what may follow a row or a bound, and reports whether that came.
func (p *parser) endStatement() bool {
	separated := false
	for ; p.atSeparator(); p.Advance() {
		separated = true
	}
	switch {
	case p.Token.Kind == algebra.Arrow && p.in == rowsSection:
		return true
	case separated, p.StartsLine(), !p.more(), p.Next.Kind == algebra.Colon && p.in == rowsSection:
		return true
	case p.sharesLine():
		p.Warnings.Add(p.Token.Line, "a second row is taken to start here, on the same line, as in LINDO", p.Token.Text)
		return true
	case p.in == boundsSection:
		p.Expected("a new line (a bound takes one variable and plain numbers)")
	case p.Token.Kind == algebra.Relation:
		p.Refuse(algebra.Chained + "; write two rows, on two lines")
	default:
		p.Refuse("%s follows the row's right side; start a row on a new line, or put a \\ before a remark",
			p.Token.Text)
	}
	return false
}

// readUpperSide joins the two rows that [Write] makes of a range, unless they
// have been edited apart.
func (p *parser) readUpperSide() {
	if !p.more() {
		return
	}
	above, last := slices.Clone(p.Sum.Terms), len(p.Model.RowUpper)-1
	label := p.Label()
	switch sides, c, isRow := p.readRow(); {
	case !isRow:
	case last >= 0 && slices.Equal(above, p.Sum.Terms) && !sides.HasLower && c == p.lastCondition:
		p.NarrowRow(last, sides)
	default:
		p.addRow(label, sides, c)
	}
}
