package lpformat

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/text/input"
)

// sum is a linear expression.
type sum struct {
	terms    []term
	constant float64
}

type term struct {
	column int
	value  float64
}

// signs consumes any signs and returns their product.
func (p *parser) signs() float64 {
	product := 1.0
	for ; p.token.kind == sign; p.advance() {
		product *= p.token.value
	}
	return product
}

// label consumes "name:", if it is there.
func (p *parser) label() string {
	if p.token.kind != name && p.token.kind != number || p.next.kind != colon {
		return ""
	}
	label := string(p.token.text)
	p.advance()
	p.advance()
	return label
}

func (p *parser) atVariable(in section) bool {
	return p.token.kind == name && p.next.kind != colon && p.keyword(in) == noSection
}

// readSum reads terms into p.sum for as long as signs join them.
func (p *parser) readSum(in section) {
	p.sum = sum{terms: p.sum.terms[:0]}
	if p.token.kind == sign || p.token.kind == number || p.atVariable(in) {
		for p.readTerm(in); p.token.kind == sign; {
			p.readTerm(in)
		}
	}
	if p.token.kind == star {
		p.refuse(input.Unsupported("quadratic terms").Error())
	}
}

func (p *parser) readTerm(in section) {
	value := p.signs()
	if p.token.kind == number {
		value *= p.token.value
		p.advance()
		if p.token.kind == star {
			p.advance()
		} else if !p.atVariable(in) {
			p.sum.constant += value
			return
		}
	}
	switch {
	case !p.atVariable(in):
		p.expected("a number or a variable")
	case math.IsInf(value, 0):
		p.refuse("%s has an infinite coefficient; only bounds and sides may be infinite", p.token.text)
	case p.entries.Len()+len(p.sum.terms) == input.MaxCount:
		p.refuse(fmt.Sprintf("the model has more than the limit of %d nonzeros", input.MaxCount))
	default:
		j, _ := p.column()
		p.sum.terms = append(p.sum.terms, term{j, value})
	}
}

func (p *parser) readObjective(in section) {
	if p.keyword(in) == noSection {
		p.model.ObjectiveName = p.label()
	}
	p.readSum(in)
	for _, t := range p.sum.terms {
		p.model.Cost[t.column] += t.value
	}
	p.model.Offset = p.sum.constant
	if p.more(in) {
		p.expected("+ or -, or Subject To on a new line,")
	}
}

// interval is what relations say of a sum or a variable.
type interval struct {
	lower, upper       float64
	hasLower, hasUpper bool
}

// restrict applies "relation value" to a sum, which must not have that side yet.
func (p *parser) restrict(v *interval, relation, value float64) {
	value = accuracy.Bound(value)
	switch {
	case relation >= 0 && v.hasLower, relation <= 0 && v.hasUpper:
		p.token.line = p.previousLine
		p.refuse("a range needs two relations that point the same way, as in 2 <= x + y <= 9")
	case math.IsNaN(value), relation >= 0 && math.IsInf(value, 1), relation <= 0 && math.IsInf(value, -1):
		p.token.line = p.previousLine
		p.refuse("nothing can meet this infinite side; give one below 1e20 in magnitude")
	}
	if relation >= 0 {
		v.lower, v.hasLower = value+0, true
	}
	if relation <= 0 {
		v.upper, v.hasUpper = value+0, true
	}
}

func (p *parser) relation() float64 {
	value := p.token.value
	if p.token.kind != relation {
		p.expected("+, -, <=, >= or =")
	}
	p.advance()
	return value
}

const onTheRight = "%s is on the right of a relation, where only one number may stand; move the variables to the left"

// constant reads a number with its signs.
func (p *parser) constant() float64 {
	value := p.signs() * p.token.value
	if p.token.kind == name && !p.startsLine() {
		p.refuse(onTheRight, p.token.text)
	} else if p.token.kind != number {
		p.expected("a number")
	}
	p.advance()
	return value
}

func (p *parser) readRow() {
	if p.token.kind == upperSide {
		p.readUpperSide()
		return
	}
	if p.next.kind == colon && p.labels.Find(p.token.text) >= 0 {
		p.refuse("two rows are named %s; rename one", p.token.text)
	}
	label := p.label()
	if label != "" {
		p.labels.Add([]byte(label))
	}
	p.addRow(label, p.readRelations())
}

// readRelations reads "sum ≤ number" or "number ≤ sum ≤ number" into p.sum.
func (p *parser) readRelations() interval {
	sides := interval{lower: math.Inf(-1), upper: math.Inf(1)}
	p.readSum(rowsSection)
	first := p.relation()
	if left := p.sum.constant; len(p.sum.terms) == 0 && (p.token.kind != number || p.nextOnLine()) {
		p.readSum(rowsSection)
		if len(p.sum.terms) == 0 {
			p.restrict(&sides, first, p.sum.constant-left)
			return sides
		}
		if p.token.kind != relation {
			p.token.line = p.previousLine
			p.refuse(onTheRight, p.colNames.Name(p.sum.terms[0].column))
		}
		p.restrict(&sides, -first, left-p.sum.constant)
		first = p.relation()
	}
	if math.IsInf(p.sum.constant, 0) {
		p.refuse("a constant on the left is infinite")
	}
	p.restrict(&sides, first, p.constant()-p.sum.constant)
	if !p.startsLine() && p.token.kind != endOfText && p.next.kind != colon {
		p.refuse(onTheRight, p.token.text)
	}
	return sides
}

func (p *parser) addRow(label string, sides interval) {
	m := &p.model
	if len(m.RowNames) == input.MaxCount {
		p.refuse(fmt.Sprintf("the model has more than the limit of %d rows", input.MaxCount))
	}
	for _, t := range p.sum.terms {
		p.entries.Add(len(m.RowNames), t.column, t.value)
	}
	m.RowNames = append(m.RowNames, label)
	m.RowLower = append(m.RowLower, sides.lower)
	m.RowUpper = append(m.RowUpper, sides.upper)
}

// readUpperSide joins the two rows that [Write] makes of a range, unless they
// have been edited apart.
func (p *parser) readUpperSide() {
	p.advance()
	if !p.more(rowsSection) {
		return
	}
	above, last := slices.Clone(p.sum.terms), len(p.model.RowUpper)-1
	label := p.label()
	sides := p.readRelations()
	if last >= 0 && slices.Equal(above, p.sum.terms) && !sides.hasLower {
		p.model.RowUpper[last] = min(p.model.RowUpper[last], sides.upper)
	} else {
		p.addRow(label, sides)
	}
}
