package lpformat

import (
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/text/algebra"
)

const ignoredAfterEnd = "what follows End is ignored"

// readAfterEnd reads the declarations that LINDO has there, and skips other lines.
func (p *parser) readAfterEnd() {
	p.afterEnd = true
	p.Advance()
	p.Accept(algebra.Colon)
	for p.Token.Kind != algebra.End {
		if p.readDeclaration() {
			continue
		}
		p.Warnings.Add(p.Token.Line, ignoredAfterEnd, p.Token.Text)
		for p.Advance(); p.Token.Kind != algebra.End && !p.StartsLine(); {
			p.Advance()
		}
	}
}

// readDeclaration reports whether there was a declaration.
func (p *parser) readDeclaration() bool {
	word := strings.ToUpper(string(p.Token.Text))
	integer := slices.Contains([]string{"GIN", "INT", "INTE", "INTEGER"}, word)
	if !p.NextOnLine() || !integer && word != "FREE" && word != "SUB" && word != "SLB" {
		return false
	}
	p.Advance()
	if count := p.Token.Value; integer && p.Accept(algebra.Number) { // the first so many variables
		for j := 0; j < len(p.Model.Cost) && float64(j) < count; j++ {
			p.makeInteger(j, word != "GIN")
		}
		return true
	}
	for more := true; more; more = p.Accept(algebra.Comma) || !p.StartsLine() && p.atColumn() {
		if !p.atColumn() {
			if p.Token.Kind != algebra.End && !p.NextOnLine() || p.Next.Kind == algebra.Number {
				p.Refuse(word+" names %s, which is no variable of the model; check its spelling and its case",
					p.Token.Text)
			}
			return false // it is prose
		}
		j, _ := p.declared()
		p.declare(word, j)
	}
	return true
}

func (p *parser) atColumn() bool { return p.Token.Kind == algebra.Name && p.Known(p.Token.Text) }

func (p *parser) declare(word string, j int) {
	var bounds algebra.Interval
	switch word {
	case "FREE":
		bounds = algebra.Free
	case "SUB":
		p.Restrict(&bounds, -1, p.constant())
	case "SLB":
		p.Restrict(&bounds, 1, p.constant())
	default:
		p.makeInteger(j, word != "GIN")
	}
	p.SetBounds(j, bounds)
}
