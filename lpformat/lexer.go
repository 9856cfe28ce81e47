package lpformat

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"unicode/utf8"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/input"
)

// lexer is what the cutting of tokens remembers. CPLEX lets nearly any character into a
// name, so whether # opens a comment, or a comma ends a name, depends on its neighbours.
type lexer struct {
	previous     algebra.Kind
	previousLine int
	relationLine int            // of the last relation
	brackets     int            // of sums, that are open
	inSquare     bool           // a bracket of quadratic terms is open
	afterEnd     bool           // where a line that cannot be cut is skipped
	spaced       bool           // gurobiComment was seen
	hasCarrier   bool           // constantComment was seen
	commented    written.Number // the constant in GLPK's comment
}

func (p *parser) scan(t *algebra.Token) {
	for t.Kind == algebra.End && p.SkipSpace() {
		t.Line = p.Line
		if p.skipComment(t) {
			continue
		}
		t.Indented = p.Spaced
		if err := p.cut(t, p.Window[:min(len(p.Window), algebra.Lookahead)]); err != nil && p.afterEnd {
			p.Warnings.Add(p.Line, ignoredAfterEnd, nil)
			p.SkipLine()
		} else if err != nil {
			p.Fail(p.Line, err.Error())
		}
	}
	p.previous, p.previousLine = t.Kind, t.Line
	if t.Kind == algebra.Relation {
		p.relationLine = t.Line
	}
}

// cut takes the token that opens the text.
func (p *parser) cut(t *algebra.Token, text []byte) error {
	if size := p.signedLabel(text); size > 0 {
		p.Take(t, algebra.Name, size)
		return nil
	}
	switch c := text[0]; {
	case c == '[', c == ']' && p.inSquare, c == '^':
		return p.cutQuadratic(t, text)
	case algebra.HasPrefix(text, "->"):
		p.Take(t, algebra.Arrow, len("->"))
	case algebra.HasPrefix(text, "→"):
		p.Take(t, algebra.Arrow, len("→"))
	case algebra.HasPrefix(text, "<->"):
		return errors.New("an indicator holds only one way; write ->, and a second row for the other value")
	case algebra.HasPrefix(text, "!="), algebra.HasPrefix(text, "<>"), algebra.HasPrefix(text, "≠"):
		return input.Unsupported("rows that say \"not equal\"")
	case c == ';':
		return errors.New("a semicolon has no place in CPLEX LP format; remove it, " +
			"or open the file with max: or min: for lp_solve's language")
	case c == ',':
		p.Take(t, algebra.Comma, 1)
	case c == '(' && p.opensSum(text):
		p.brackets++
		p.Take(t, algebra.Open, 1)
	case c == ')' && p.brackets > 0:
		p.brackets--
		p.Take(t, algebra.Close, 1)
	case c == ')' && (p.previous == algebra.Name || p.previous == algebra.Number): // LINDO's label
		p.Take(t, algebra.Colon, 1)
	case algebra.HasPrefix(text, "/ "),
		c == '/' && (p.previous == algebra.CloseSquare || p.previous == algebra.Squared):
		p.Take(t, algebra.Slash, 1)
	case p.TakeSymbol(t):
	case c == '(':
		return p.cutBracket(t, text)
	case numberLength(text) > 0:
		return p.cutNumber(t, text)
	default:
		return p.cutName(t, text)
	}
	return nil
}

// signedLabel returns the length of a label that has a sign in it, as in "man-hours:" or LINDO's "dev+)", or else 0.
func (p *parser) signedLabel(text []byte) int {
	mayOpen := p.previous == algebra.Name || p.Line > p.previousLine && p.previous != algebra.Sign
	if !mayOpen || p.in > rowsSection || p.brackets > 0 || text[0] == '+' || text[0] == '-' {
		return 0
	}
	size := max(0, bytes.IndexAny(text, " \t\n:()[]<=>\\"))
	word, rest := text[:size], text[size:]
	if !bytes.ContainsAny(word, "+-") ||
		!algebra.HasPrefix(rest, ")") && !algebra.HasPrefix(bytes.TrimLeft(rest, " \t"), ":") ||
		bytes.EqualFold(word, []byte("semi-continuous")) || bytes.EqualFold(word, []byte("multi-objectives")) {
		return 0
	}
	return size
}

// vulgar spells out the fractions that are one character.
var vulgar = [...][2]string{
	{"½", "1/2"}, {"⅓", "1/3"}, {"⅔", "2/3"}, {"¼", "1/4"}, {"¾", "3/4"}, {"⅕", "1/5"}, {"⅖", "2/5"}, {"⅗", "3/5"},
	{"⅘", "4/5"}, {"⅙", "1/6"}, {"⅚", "5/6"}, {"⅐", "1/7"}, {"⅛", "1/8"}, {"⅜", "3/8"}, {"⅝", "5/8"}, {"⅞", "7/8"},
	{"⅑", "1/9"}, {"⅒", "1/10"},
}

func vulgarAt(text []byte) (character, fraction string) {
	for k := 0; k < len(vulgar) && len(text) > 0 && text[0] >= utf8.RuneSelf; k++ {
		if algebra.HasPrefix(text, vulgar[k][0]) {
			return vulgar[k][0], vulgar[k][1]
		}
	}
	return "", ""
}

// numberLength measures 1.5, 3/2, ½ or 1½.
func numberLength(text []byte) int {
	size := algebra.NumberLength(text)
	if size > 0 && algebra.HasPrefix(text[size:], "/") {
		if below := algebra.NumberLength(text[size+1:]); below > 0 {
			return size + 1 + below
		}
	}
	character, _ := vulgarAt(text[size:])
	return size + len(character)
}

// parseNumber takes all that numberLength measures.
func (p *parser) parseNumber(text []byte) (written.Number, bool) {
	if n, ok := p.Written(text); ok {
		return n, true
	}
	size := algebra.NumberLength(text)
	character, fraction := vulgarAt(text[size:])
	part, ok := input.Written([]byte(fraction), p.Notes)
	whole, wholeOK := input.Written(text[:size], p.Notes)
	return p.Notes.Sum(whole, part), ok && (wholeOK || size == 0) && size+len(character) == len(text)
}

func (p *parser) cutNumber(t *algebra.Token, text []byte) error {
	size := numberLength(text)
	n, ok := p.parseNumber(text[:size])
	// A name may follow directly, as in 3x, but not the rest of 1,5 or 1'000.
	switch rest := text[size:]; {
	case len(rest) == 0:
	case rest[0] == '(' && !p.opensSum(rest):
		return notAName(rest[:nameLength(rest)])
	case rest[0] == ',':
		ok = ok && !algebra.IsDigit(rest, 1)
	case rest[0] == '/':
		ok = ok && (algebra.HasPrefix(rest, "//") || algebra.HasPrefix(rest, "/*") || algebra.HasPrefix(rest, "/ "))
	case rest[0] == '.' || rest[0] == '\'' || rest[0] == '%':
		ok = false
	}
	if !ok || size > input.MaxName {
		return input.NotANumber(text[:size+nameLength(text[size:])])
	}
	t.Number = n
	p.Take(t, algebra.Number, size)
	return nil
}

// cutBracket takes a number such as (1/3), or a name such as (a) or SCIP's (85).
func (p *parser) cutBracket(t *algebra.Token, text []byte) error {
	size := partner(text)
	if size <= len("()") {
		return notAName(text[:nameLength(text)])
	}
	inside, joined := text[1:size-1], nameLength(text[size:]) > 0 && text[size] != ','
	n, isNumber := p.parseNumber(inside)
	isLabel := algebra.HasPrefix(bytes.TrimLeft(text[size:], " \t"), ":")
	switch {
	case isNumber && !isLabel && (joined || len(bytes.Trim(inside, "0123456789")) > 0):
		t.Number = n
		p.Take(t, algebra.Number, size)
	case !isLabel && (joined || nameLength(inside) < len(inside)):
		return notAName(text[:size])
	default:
		p.Take(t, algebra.Name, size)
	}
	return nil
}

func notAName(word []byte) error {
	return fmt.Errorf("%s is no name; multiply the brackets out, or put a \\ before a remark", input.Quote(word))
}

func (p *parser) cutName(t *algebra.Token, text []byte) error {
	size := nameLength(text)
	if p.brackets > 0 {
		size = max(1, within("()", text[:size]))
	} else if p.spaced {
		size = max(size, spacedNameLength(text))
	}
	if p.inSquare {
		size = max(1, within("[]", text[:size]))
	}
	// A program writes no space in a name, but may leave a bracket open: "A( + A)" is two.
	if space := bytes.IndexByte(text[:size], ' '); space > 0 && (p.Generated || p.Known(text[:space])) {
		size = nameLength(text[:space])
	}
	word := text[:p.nameEnd(text, size)]
	switch {
	case text[0] == ')':
		return notAName(word)
	case len(word) == len("nan") && bytes.EqualFold(word, []byte("nan")):
		return input.NotANumber(word)
	case text[0]|0x20 == 'i' && input.IsInfinity(word), string(word) == "∞":
		t.Value = math.Inf(1)
		p.Take(t, algebra.Number, len(word))
		return nil
	case bytes.IndexByte(word, ' ') >= 0 && bytes.ContainsAny(word, "+-*"):
		p.Warnings.Add(p.Line, "this is one name; if it is meant as a product, multiply the brackets out", word)
	}
	p.Take(t, algebra.Name, len(word))
	return nil
}

// spacedNameLength ends a name only at white space, a label's colon, a relation or a square.
func spacedNameLength(text []byte) int {
	if size := bytes.IndexAny(text, " \t\n:<=>^"); size >= 0 {
		return size
	}
	return len(text)
}

// nameEnd leaves out of a word the comma of a list, or the bracket of LINDO's label.
func (p *parser) nameEnd(text []byte, size int) int {
	word := text[:size]
	if word[size-1] == ',' && !p.Known(word) {
		next := following(text[size:])
		if next != algebra.Colon && (next != algebra.Sign && next != algebra.Relation || p.Known(word[:size-1])) {
			return size - 1
		}
	}
	if p.Line > p.previousLine && p.previous != algebra.Sign && p.previous != algebra.Colon && p.in <= rowsSection {
		at, next := bytes.IndexAny(word, "()"), following(text[size:])
		if at > 0 && word[at] == ')' && !p.Known(word) && next != algebra.Colon {
			return at
		}
	}
	return size
}

// following returns the operator that comes next, or else End.
func following(text []byte) algebra.Kind {
	text = bytes.TrimLeft(text, " \t\n")
	if len(text) == 0 {
		return algebra.End
	}
	kind, _, _ := algebra.Symbol(text)
	return kind
}

func nameLength(text []byte) int {
	for size := 0; size < len(text); size++ {
		switch c := text[size]; {
		case c|0x20-'a' < 26 || c-'0' <= 9:
		case c == '(' || c == '[' || c == '{':
			size += max(0, partner(text[size:])-1)
		case c <= ' ' || c == '\\' || c == '^' || algebra.HasPrefix(text[size:], "/*"):
			return size
		default:
			if _, _, symbol := algebra.Symbol(text[size:]); symbol > 0 {
				return size
			}
		}
	}
	return len(text)
}

// partner returns the length of the bracket that opens the text, or 0 if it does not
// close. It cannot reach past its line, or hold both a space and a relation.
func partner(text []byte) int {
	depth, spaced, related := 0, false, false
	for at, c := range text {
		switch c {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case ' ', '\t':
			spaced = true
		case '<', '>', '=':
			related = true
		}
		if c == '\n' || c == '\\' || spaced && related {
			break
		}
		if depth == 0 {
			return at + 1
		}
	}
	return 0
}
