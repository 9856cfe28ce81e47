package lpformat

import (
	"math"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/input"
)

// place is where a sum stands, which decides where it ends. Nothing closes a row, so a
// sum after a relation ends with its line.
type place int

const (
	inObjective place = iota
	onTheLeft
	inTheMiddle // after "number relation", where a range goes on once it has a variable
	onTheRight
)

// goesOn reports whether the current token may belong to the sum.
func (p *parser) goesOn(at place) bool {
	return at < inTheMiddle || !p.StartsLine() || at == inTheMiddle && p.Sum.Count > 0
}

func (p *parser) atVariable() bool {
	return p.Token.Kind == algebra.Name && p.Next.Kind != algebra.Colon &&
		(!p.StartsLine() || p.keyword() == noSection)
}

func (p *parser) atTerm() bool {
	return p.Token.Kind == algebra.Sign || p.Token.Kind == algebra.Number || p.Token.Kind == algebra.Open ||
		p.Token.Kind == algebra.OpenSquare || p.atVariable()
}

// readSum adds terms to p.Sum for as long as signs join them, and returns the constant.
// The terms on the right are negated.
func (p *parser) readSum(at place) written.Number { return p.readMultiple(at, written.Plain(1)) }

func (p *parser) readMultiple(at place, factor written.Number) (constant written.Number) {
	for terms := 0; terms == 0 || p.Token.Kind == algebra.Sign && p.goesOn(at); terms++ {
		if terms > 0 && at == inTheMiddle && p.StartsLine() && p.Token.Value < 0 && !p.labelled {
			p.Warnings.Add(p.Token.Line, "this line goes on with the range above; to start a row, give it a label", nil)
		}
		numbered := p.Token.Kind == algebra.Number && terms == 0
		j, value := p.readTerm(at, factor)
		switch {
		case j < 0:
			constant = p.Notes.Sum(constant, value)
		case at == onTheRight:
			p.AddTerm(j, value.Signed(-1))
			if s, found := p.strays[j]; found {
				p.strays[j] = stray{s.line, s.count == 0 && numbered && p.Token.Kind != algebra.Sign, s.count + 1}
			}
		default:
			p.AddTerm(j, value)
			delete(p.strays, j)
		}
	}
	return constant
}

// readTerm reads a product with at most one variable. Without one, j is −1. It adds quadratic terms
// to the objective itself, and returns 0 for them.
func (p *parser) readTerm(at place, factor written.Number) (j int, value written.Number) {
	sign := p.Signs()
	j, value = -1, factor
	other := -1 // variable
	for operator := algebra.Star; operator == algebra.Star || operator == algebra.Slash; {
		afterNumber := p.Token.Kind == algebra.Number
		switch {
		case afterNumber:
			value = p.readFactor(value, operator)
		case p.Token.Kind == algebra.Open && j < 0 && operator == algebra.Star:
			return j, p.readBracket(at, value.Signed(sign))
		case p.Token.Kind == algebra.OpenSquare && j < 0 && operator == algebra.Star:
			p.readSquareBracket(at, sign*value.Value)
			return j, written.Number{}
		case !p.atVariable() && (p.Token.Kind != algebra.Name || !p.Known(p.Token.Text)):
			p.Expected("a number or a variable")
		case operator == algebra.Slash:
			p.Unsupported("divisions by a variable")
		case j >= 0:
			other = p.secondFactor(at, other, p.readVariable(at))
		default:
			j = p.readVariable(at)
		}
		if !afterNumber && p.Accept(algebra.Squared) {
			other = p.secondFactor(at, other, j)
		}
		operator = p.Token.Kind
		if operator == algebra.Star || operator == algebra.Slash {
			p.Advance()
		} else if afterNumber && j < 0 && p.goesOn(at) &&
			(p.Token.Kind == algebra.Open || p.Token.Kind == algebra.OpenSquare || p.atVariable() && !p.closes(at)) {
			operator = algebra.Star
		}
	}
	if other >= 0 {
		p.addProduct(j, other, sign*value.Value)
		return -1, written.Number{}
	}
	if j < 0 && !math.IsInf(input.Bound(value).Value, 0) {
		p.NoteConstant(p.number, at >= inTheMiddle)
	}
	return j, value.Signed(sign)
}

func (p *parser) readFactor(value written.Number, operator algebra.Kind) written.Number {
	factor := p.Token.Number
	p.number = append(p.number[:0], p.Token.Text...)
	if operator == algebra.Slash && factor.Value == 0 {
		p.Refuse("a number is divided by 0")
	}
	p.Advance()
	if operator == algebra.Slash {
		return p.Notes.Quotient(value, factor)
	}
	return p.Notes.Product(value, factor)
}

func (p *parser) readVariable(at place) int {
	j, added := p.Column()
	if added && at == onTheRight {
		p.strays[j] = stray{line: p.PreviousLine}
	}
	return j
}

// closes reports whether the word after a number ends the sum, as in "x >= 1 end".
func (p *parser) closes(at place) bool {
	switch at {
	case inObjective:
		return p.Token.Text[0]|0x20 == 's' && (p.pair() == rowsSection || p.Token.Is("s.t."))
	case onTheLeft:
		return false
	}
	return p.atSeparator() || p.keyword() != noSection || at == onTheRight && p.Token.Indented && p.sharesLine()
}

// atSeparator reports whether a comma or the word "and" comes next.
func (p *parser) atSeparator() bool {
	return p.Token.Kind == algebra.Comma || p.Token.Is("and") && !p.Known(p.Token.Text) &&
		p.NextOnLine() && (p.Next.Kind == algebra.Name || p.Next.Kind == algebra.Number)
}
