package lpformat

import (
	"bytes"
	"strconv"

	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/names"
)

func (p *parser) readSemiContinuous() {
	p.indentedList = p.Token.Indented
	if j, ok := p.declared(); ok {
		p.MakeSemiContinuous(j)
	}
	p.Accept(algebra.Comma)
}

// readSetPart reads "name: S1::", whose name may be missing, or a member, "x:weight".
func (p *parser) readSetPart() {
	if p.Token.Kind != algebra.Name || p.Next.Kind != algebra.Colon {
		p.Expected("a set, as in name: S1:: x:1 y:2")
		return
	}
	if p.weightFollows() {
		j, ok := p.declared()
		p.Advance()
		if ok {
			p.AddMember(j, p.constant().Value)
		}
		p.Accept(algebra.Comma)
		return
	}
	if word := p.Label(); p.Token.Kind != algebra.Colon {
		p.openSet(word, p.Label())
	} else {
		p.openSet("", word)
	}
}

// weightFollows reports whether a number comes after the next token.
func (p *parser) weightFollows() bool {
	rest := bytes.TrimLeft(p.Window, " \t\r\n")
	return len(rest) > 0 && (rest[0] == '-' || rest[0] == '+' || algebra.NumberLength(rest) > 0)
}

// openSet comes after a type's first colon.
func (p *parser) openSet(name, kind string) {
	if len(kind) != 2 || kind[0]|0x20 != 's' || kind[1]-'1' > 8 || !p.Accept(algebra.Colon) {
		p.RefuseAt(p.PreviousLine, "a set needs its type, S1:: or S2::, and each member a weight, as in x:1")
		return
	}
	p.OpenSet(name, float64(kind[1]-'0'))
}

func (w *writer) semiContinuous() {
	opened := false
	for j, name := range w.colNames {
		if _, _, semi := discrete.FileBounds(w.model, j); semi {
			if !opened {
				w.line("Semi-continuous")
			}
			w.line(" ", name)
			opened = true
		}
	}
}

func (w *writer) sets() {
	m := w.model
	labels, _ := names.Legal(len(m.Sets), func(k int) string { return discrete.SetName(m, k) }, repair)
	for k, s := range m.Sets {
		if k == 0 {
			w.line("SOS")
		}
		w.line(" ", labels[k], ": S", strconv.Itoa(s.Type), "::")
		for _, member := range s.Members {
			w.line("  ", w.colNames[member.Var], ":", text(member.Coefficient))
		}
	}
}
