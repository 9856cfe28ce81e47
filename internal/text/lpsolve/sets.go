package lpsolve

import (
	"strings"

	"github.com/lpabo/lpabo/internal/text/algebra"
)

// After the word sos1, sos2 or sos, each statement with a label is an ordered set, up to the next
// declaration: "name: x:5, y, z <= type:priority;". A missing weight is the one before it plus 1.

func (p *parser) openSets(word string) {
	p.setType = 1
	if strings.HasSuffix(word, "2") {
		p.setType = 2
	}
	if p.Token.Kind != algebra.Semicolon {
		p.readSet()
	}
}

func (p *parser) readSet() {
	p.OpenSet(p.Label(), p.setType)
	for weight := 1.0; p.Token.Kind == algebra.Name; weight++ {
		j, _ := p.Column()
		if p.Accept(algebra.Colon) {
			weight = p.plainNumber()
		}
		p.AddMember(j, weight)
		p.Accept(algebra.Comma)
	}
	if p.Token.Kind == algebra.Relation && p.Token.Value < 0 {
		p.Advance()
		p.SetType(p.plainNumber())
		if p.Accept(algebra.Colon) {
			p.plainNumber() // a priority for lp_solve's branching
		}
	}
}

func (p *parser) plainNumber() float64 {
	value := p.Signs()
	value *= p.Token.Value
	if !p.Accept(algebra.Number) {
		p.Expected("a number")
	}
	return value
}
