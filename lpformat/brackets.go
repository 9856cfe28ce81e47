package lpformat

import (
	"bytes"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/algebra"
)

// A blending row is often typed as x <= 0.6 (x + y). But a name may have brackets too, and a remark
// may stand in them, so a sum is told by its signs.

// opensSum reports whether the bracket that opens a text holds a sum. On the right of a relation, its
// first variable must be a known one, unlike the words of "(man-hours)".
func (p *parser) opensSum(text []byte) bool {
	const deepest = 20
	size := partner(text)
	if size <= len("()") || p.brackets == deepest || algebra.HasPrefix(bytes.TrimLeft(text[size:], " \t"), ":") {
		return false
	}
	inside := text[1 : size-1]
	_, isNumber := p.parseNumber(inside)
	first := bytes.TrimLeft(inside, "0123456789.+-*/( ")
	first = first[:within("()", first[:nameLength(first)])]
	return !isNumber && !p.Generated && len(first) > 0 && bytes.ContainsAny(inside[1:], "+-") &&
		(p.relationLine != p.Line || p.Known(first))
}

// within returns the length of a word before a bracket of a pair that it has not opened.
func within(pair string, word []byte) int {
	for size := 0; size < len(word); size++ {
		switch word[size] {
		case pair[1]:
			return size
		case pair[0]:
			size += max(0, partner(word[size:])-1)
		}
	}
	return len(word)
}

// readBracket adds a multiple of the sum in a bracket, and returns that of its constant.
func (p *parser) readBracket(at place, factor written.Number) written.Number {
	p.Advance()
	constant := p.readMultiple(at, factor)
	if p.Token.Kind != algebra.Close {
		p.Expected("+, - or a closing bracket")
	}
	p.Advance()
	if p.Token.Kind == algebra.Squared {
		p.Refuse("a bracket cannot be squared; multiply it out, as in x^2 - 2 x * y + y^2")
	}
	if kind := p.Token.Kind; kind == algebra.Star || kind == algebra.Slash || kind == algebra.Open && !p.StartsLine() {
		p.Refuse("a bracket's factor must be a number, and stand before it")
	}
	return constant
}

// sharesLine reports whether another row starts here, as LINDO allows: a relation is still to come
// on this line, and nothing before it parts the rows.
func (p *parser) sharesLine() bool {
	if p.in != rowsSection || p.labelled && p.Generated || p.StartsLine() || !p.NextOnLine() ||
		p.Token.Kind != algebra.Name && p.Token.Kind != algebra.Number || p.atSeparator() {
		return false
	}
	if p.Next.Kind == algebra.Relation {
		return true
	}
	rest := p.Window[:min(len(p.Window), algebra.Lookahead)]
	end := bytes.IndexAny(rest, "<>=\n\\!#,:)")
	return p.Next.Kind != algebra.Comma && !p.Next.Is("and") && end >= 0 &&
		bytes.IndexByte([]byte("<>="), rest[end]) >= 0 &&
		!bytes.Contains(rest[:end], []byte(" and "))
}
