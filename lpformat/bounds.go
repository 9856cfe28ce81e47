package lpformat

import "math"

// declared consumes the name of a column that the rows should have made.
func (p *parser) declared() (j int, ok bool) {
	if p.token.kind != name {
		p.expected("a variable")
		return 0, false
	}
	line := p.token.line
	j, added := p.column()
	if added {
		p.warnings.Add(line, "a variable is neither in the objective nor in a row; it is created without entries",
			p.colNames.Name(j))
	}
	return j, true
}

// readBound reads "x free", "x ≤ number", "number ≤ x" or "number ≤ x ≤ number".
func (p *parser) readBound() {
	var bounds interval
	line := p.token.line
	if p.token.kind != name {
		value := p.constant()
		p.restrict(&bounds, -p.relation(), value)
	}
	j, ok := p.declared()
	switch started := bounds.hasLower || bounds.hasUpper; {
	case !ok:
		return
	case !started && is(&p.token, "free"):
		bounds = interval{math.Inf(-1), math.Inf(1), true, true}
		p.advance()
	case p.token.kind == relation:
		relation := p.relation()
		p.restrict(&bounds, relation, p.constant())
	case !started:
		p.expected("<=, >=, = or free (a bound takes one variable; a sum belongs under Subject To)")
	}
	if !p.startsLine() && p.token.kind != endOfText {
		p.expected("a new line (a bound takes one variable and plain numbers)")
	}
	m := &p.model
	if bounds.hasLower {
		m.ColLower[j], p.hasLower[j] = bounds.lower, true
	}
	if bounds.hasUpper {
		m.ColUpper[j] = bounds.upper
	}
	if m.ColUpper[j] < 0 && !p.hasLower[j] {
		p.negative = append(p.negative, negativeUpper{j, line})
	}
}

// negativeUpper is a negative upper bound of a column that had no lower one yet.
type negativeUpper struct{ column, line int }

func (p *parser) warnOfNegativeUppers() {
	for _, n := range p.negative {
		if !p.hasLower[n.column] && p.model.ColUpper[n.column] < 0 {
			p.warnings.Add(n.line,
				"a negative upper bound leaves the lower bound at 0, so nothing is feasible; "+
					"write -inf <= x <= ... to free it",
				p.colNames.Name(n.column))
		}
	}
}

func (p *parser) readInteger(binary bool) {
	j, ok := p.declared()
	if !ok {
		return
	}
	m := &p.model
	m.Integer[j] = true
	if binary {
		m.ColLower[j], m.ColUpper[j] = max(m.ColLower[j], 0), min(m.ColUpper[j], 1)
	}
}
