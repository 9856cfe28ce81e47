package lpsolve

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/input"
)

func (p *parser) scan(t *algebra.Token) {
	for t.Kind == algebra.End && p.SkipSpace() {
		t.Line = p.Line
		if !p.SkipComment() {
			p.cut(t, p.Window[:min(len(p.Window), algebra.Lookahead)])
		}
	}
}

func (p *parser) cut(t *algebra.Token, text []byte) {
	switch c := text[0]; {
	case c == ';':
		p.Take(t, algebra.Semicolon, 1)
	case c == ',':
		p.Take(t, algebra.Comma, 1)
	case p.TakeSymbol(t):
	case algebra.NumberLength(text) > 0:
		p.cutNumber(t, text)
	case isLetter(c):
		p.cutName(t, text[:nameLength(text)])
	case c == '(' || c == ')':
		p.Fail(p.Line, "lp_solve's language has no round brackets; multiply them out, or use square ones in a name")
	case c == '#' || c == '!' || c == '\\':
		p.Fail(p.Line, "in lp_solve's language, a comment follows // or stands in /* */")
	default:
		p.Fail(p.Line, input.Quote(text[:max(1, nameLength(text))])+" is no name; a name opens with a letter")
	}
}

func (p *parser) cutNumber(t *algebra.Token, text []byte) {
	size := algebra.NumberLength(text)
	if algebra.HasPrefix(text[size:], "/") && algebra.IsDigit(text, size+1) || // which lp_solve itself refuses
		algebra.HasPrefix(text[size:], ",") && algebra.IsDigit(text, size+1) {
		size += 1 + algebra.NumberLength(text[size+1:])
	}
	n, ok := p.Written(text[:size])
	if !ok {
		p.Fail(p.Line, input.NotANumber(text[:size]).Error())
		return
	}
	t.Number = n
	p.Take(t, algebra.Number, size)
}

// cutName takes "inf" for a number only after a relation, or with its sign joined to it.
func (p *parser) cutName(t *algebra.Token, word []byte) {
	before := p.Token.Kind
	if input.IsInfinity(word) && (before == algebra.Relation || before == algebra.Sign && !p.Spaced) {
		t.Value = math.Inf(1)
		p.Take(t, algebra.Number, len(word))
		return
	}
	p.Take(t, algebra.Name, len(word))
}

func isLetter(c byte) bool { return c|0x20-'a' < 26 || c == '_' || c >= utf8.RuneSelf }

func nameLength(text []byte) int {
	for size, c := range text {
		_, _, symbol := algebra.Symbol(text[size:])
		legal := isLetter(c) || c-'0' <= 9 || strings.IndexByte("[]{}/.&#$%~'@^", c) >= 0
		if !legal || symbol > 0 || algebra.HasPrefix(text[size:], "/*") {
			return size
		}
	}
	return len(text)
}
