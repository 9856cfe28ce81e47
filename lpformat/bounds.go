package lpformat

import (
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/algebra"
)

// declared consumes the name of a column that the rows should have made.
func (p *parser) declared() (j int, ok bool) {
	if p.Token.Kind != algebra.Name {
		p.Expected("a variable")
		return 0, false
	}
	j, added := p.Column()
	if added && p.in != rowsSection {
		p.Warnings.Add(p.PreviousLine,
			"a variable is neither in the objective nor in a row; it is created without entries", p.ColName(j))
	}
	delete(p.strays, j)
	return j, true
}

func isFree(t *algebra.Token) bool { return t.Is("free", "urs", "unrestricted") }

// atList reports whether a statement opens like "x, y", "x free" or "free x".
func (p *parser) atList() bool {
	return p.Token.Kind == algebra.Name && (p.Next.Kind == algebra.Comma ||
		p.Next.Kind == algebra.Name && p.NextOnLine() && (isFree(&p.Next) || p.Next.Is("is") || isFree(&p.Token)))
}

// continuesList consumes a comma, and reports whether a variable stands alone after it.
func (p *parser) continuesList() bool {
	return p.Accept(algebra.Comma) && !p.StartsLine() && p.atVariable() &&
		(!p.NextOnLine() || p.Next.Kind == algebra.Comma || p.Next.Kind == algebra.Relation)
}

// constant reads a number with its signs.
func (p *parser) constant() written.Number {
	sign := p.Signs()
	value := p.Token.Signed(sign)
	if !p.Accept(algebra.Number) {
		p.Expected("a number (a bound takes plain numbers; a row belongs under Subject To)")
	}
	return value
}

// readBounds reads "x free", "x ≤ number", "number ≤ x" or "number ≤ x ≤ number". A list
// may stand for x.
func (p *parser) readBounds() {
	var bounds algebra.Interval
	if isFree(&p.Token) && p.Next.Kind == algebra.Name && !isFree(&p.Next) && p.NextOnLine() {
		bounds = algebra.Free
		p.Advance()
	} else if p.Token.Kind != algebra.Name {
		value := p.constant()
		p.Restrict(&bounds, -p.Relation(), value)
	}
	j, ok := p.declared()
	switch {
	case !ok:
	case p.Token.Kind != algebra.Comma:
		p.finishBounds(bounds, j)
	case !bounds.HasLower && !bounds.HasUpper && p.Accept(algebra.Comma), p.continuesList():
		p.readList(bounds, j)
	default: // the comma has ended the statement
		p.SetBounds(j, bounds)
	}
}

// readList goes on after a list's first comma.
func (p *parser) readList(bounds algebra.Interval, first int) {
	list := []int{first}
	for more := true; more && len(list) <= len(p.Model.Cost); more = p.Accept(algebra.Comma) {
		if j, ok := p.declared(); ok {
			list = append(list, j)
		}
	}
	if (bounds.HasLower || bounds.HasUpper) && p.Token.Kind == algebra.Relation {
		p.Warnings.Add(p.Token.Line, "both bounds are taken for each variable of the list; "+
			"if they are two statements, put them on two lines", nil)
	}
	p.finishBounds(bounds, list...)
}

// finishBounds reads what follows the variables.
func (p *parser) finishBounds(bounds algebra.Interval, list ...int) {
	started := bounds.HasLower || bounds.HasUpper
	if !started && p.Token.Is("is", "are") {
		p.Advance()
	}
	switch {
	case !started && isFree(&p.Token):
		bounds = algebra.Free
		p.Advance()
		if p.Token.Is("in") && p.Next.Is("sign") {
			p.Advance()
			p.Advance()
		}
	case p.Token.Kind == algebra.Relation:
		relation := p.Relation()
		p.Restrict(&bounds, relation, p.constant())
	case !started:
		p.Expected("<=, >=, = or free (a bound takes one variable; a sum belongs under Subject To)")
	}
	for _, j := range list {
		p.applyBounds(j, bounds)
	}
	p.endStatement()
}

// applyBounds replaces bounds under Bounds. Among the rows, all statements hold together,
// and a textbook's "x, y <= 0" gives the variables' sign.
func (p *parser) applyBounds(j int, bounds algebra.Interval) {
	if p.in != rowsSection {
		p.SetBounds(j, bounds)
		return
	}
	if !bounds.HasLower && bounds.Upper.Value <= 0 && !p.HasLower(j) {
		bounds.Lower, bounds.HasLower = algebra.Free.Lower, true
	}
	p.NarrowBounds(j, bounds)
}

func (p *parser) readInteger() {
	p.indentedList = p.Token.Indented
	if j, ok := p.declared(); ok {
		p.makeInteger(j, p.in == binarySection)
	}
	p.Accept(algebra.Comma)
}

func (p *parser) makeInteger(j int, binary bool) {
	p.Model.Integer[j] = true
	if binary {
		p.MakeBinary(j)
	}
}
