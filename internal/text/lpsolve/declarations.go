package lpsolve

import (
	"math"
	"strings"

	"github.com/lpabo/lpabo/internal/text/algebra"
)

// atDeclaration tells a keyword from a variable of that name by the name that follows it.
func (p *parser) atDeclaration() bool {
	return p.Token.Is("int", "bin", "binary", "free", "sec", "sin", "sos", "sos1", "sos2") &&
		(p.Next.Kind == algebra.Name || p.Next.Kind == algebra.Semicolon)
}

func (p *parser) readDeclaration() {
	word := strings.ToLower(string(p.Token.Text))
	p.Advance()
	if p.setType = 0; strings.HasPrefix(word, "sos") {
		p.openSets(word)
		return
	}
	for ; p.Token.Kind == algebra.Name; p.Accept(algebra.Comma) {
		if !p.Known(p.Token.Text) {
			p.Warnings.Add(p.Token.Line, "a declared variable is not in the model, and is ignored", p.Token.Text)
			p.Advance()
			continue
		}
		j, _ := p.Column()
		p.Model.Integer[j] = p.Model.Integer[j] || word != "free" && word != "sec"
		switch word {
		case "sec", "sin":
			p.MakeSemiContinuous(j)
		case "bin", "binary":
			p.MakeBinary(j)
		case "free":
			if p.HasLower(j) || !math.IsInf(p.Model.ColUpper[j], 0) {
				p.Warnings.Add(p.PreviousLine, "a declaration replaces the variable's bounds", p.ColName(j))
			}
			p.SetBounds(j, algebra.Free)
		}
	}
}
