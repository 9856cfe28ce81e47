package lpformat

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
)

type kind int

const (
	endOfText kind = iota
	name
	number
	sign     // value is 1 or −1
	relation // value is −1 for ≤, 0 for =, and 1 for ≥
	colon
	star
	upperSide // the writer's comment that joins two rows into a range
)

// Three comments carry data.
const (
	nameComment     = `\Problem name:`
	constantComment = `\The last variable is fixed at 1, and carries the objective's constant.`
	rangeComment    = `\The next row is the upper side of the range above.`
)

type token struct {
	kind  kind
	text  []byte
	value float64
	line  int
}

// lexer cuts the text into tokens. After an error it yields only endOfText.
type lexer struct {
	text       *input.Text
	window     []byte // the unread part of text's buffer
	line       int
	modelName  string
	hasCarrier bool // constantComment was seen
	err        error
}

func (l *lexer) fail(line int, err error) {
	if l.err == nil {
		l.err = &input.Error{Line: line, Cause: err.Error()}
	}
}

// lookahead is enough for the longest token.
const lookahead = input.MaxName + 8

// refill makes the window hold at least one whole token, unless the text ends.
func (l *lexer) refill() {
	if len(l.window) >= lookahead {
		return
	}
	_, _ = l.text.Discard(l.text.Buffered() - len(l.window)) // these bytes are in the buffer
	_, err := l.text.Peek(lookahead)
	if err != nil && !errors.Is(err, io.EOF) && l.err == nil {
		l.err = err
	}
	l.window, _ = l.text.Peek(l.text.Buffered())
}

// scan reads the next token into t, reusing its text.
func (l *lexer) scan(t *token) {
	t.kind, t.text = endOfText, t.text[:0]
	for l.refill(); l.err == nil && len(l.window) > 0 && t.kind == endOfText; l.refill() {
		t.line = l.line
		switch c := l.window[0]; {
		case c == '\\':
			t.kind = l.comment()
		case c <= ' ':
			l.window = l.window[1:]
			if c == '\n' {
				l.line++
			}
		default:
			size, err := l.classify(t)
			if err != nil {
				t.kind = endOfText
				l.fail(l.line, err)
			}
			t.text, l.window = append(t.text, l.window[:size]...), l.window[size:]
		}
	}
}

func (l *lexer) comment() kind {
	line, _, _ := bytes.Cut(l.window, []byte("\n"))
	found := endOfText
	if rest, ok := bytes.CutPrefix(line, []byte(nameComment)); ok && len(rest) <= input.MaxName {
		l.modelName = string(bytes.TrimSpace(rest))
	} else if string(bytes.TrimSpace(line)) == rangeComment {
		found = upperSide
	} else if string(bytes.TrimSpace(line)) == constantComment {
		l.hasCarrier = true
	}
	for len(line) == len(l.window) && len(line) > 0 && l.err == nil {
		l.window = nil
		l.refill()
		line, _, _ = bytes.Cut(l.window, []byte("\n"))
	}
	l.window = l.window[min(len(line), len(l.window)):]
	return found
}

// symbols are tried in order, so a longer one precedes its prefix.
var symbols = [...]struct {
	text  string
	kind  kind
	value float64
}{
	{"+", sign, 1}, {"-", sign, -1}, {":", colon, 0}, {"*", star, 0},
	{"<=", relation, -1}, {"=<", relation, -1}, {"<", relation, -1},
	{">=", relation, 1}, {"=>", relation, 1}, {">", relation, 1},
	{"==", relation, 0}, {"=", relation, 0},
	{"≤", relation, -1}, {"≥", relation, 1}, {"–", sign, -1}, {"·", star, 0}, {"×", star, 0},
}

// startsSymbol marks the first bytes of the symbols.
var startsSymbol = func() (set [256]bool) {
	for _, s := range symbols {
		set[s.text[0]] = true
	}
	return set
}()

func symbolAt(text []byte) int {
	if startsSymbol[text[0]] {
		for k, s := range &symbols {
			if len(text) >= len(s.text) && string(text[:len(s.text)]) == s.text {
				return k
			}
		}
	}
	return -1
}

func isDigit(text []byte, at int) bool { return at < len(text) && text[at]-'0' <= 9 }

// classify sets the kind and value of the token that opens the window, and
// returns its length.
func (l *lexer) classify(t *token) (int, error) {
	text := l.window[:min(len(l.window), lookahead)]
	switch c := text[0]; {
	case c == '[' || c == '^':
		return 0, input.Unsupported("quadratic terms")
	case bytes.HasPrefix(text, []byte("->")), bytes.HasPrefix(text, []byte("<->")):
		return 0, input.Unsupported("indicator constraints")
	case c == ';':
		return 0, errors.New("a semicolon has no place in CPLEX LP format; remove it")
	case isDigit(text, 0), c == '.' && isDigit(text, 1):
		return scanNumber(t, text)
	}
	if k := symbolAt(text); k >= 0 {
		t.kind, t.value = symbols[k].kind, symbols[k].value
		return len(symbols[k].text), nil
	}
	size := nameLength(text)
	switch word := text[:size]; {
	case size > input.MaxName:
		return 0, fmt.Errorf("a name is longer than the limit of %d bytes", input.MaxName)
	case size == len("nan") && strings.EqualFold(string(word), "nan"):
		return 0, input.NotANumber(word)
	case text[0]|0x20 == 'i' && input.IsInfinity(word):
		t.kind = number
		t.value, _ = input.Number(word)
	case strings.IndexByte("(),", text[0]) >= 0:
		return 0, fmt.Errorf("%s is no name; write a plain sum of terms, without brackets or commas", input.Quote(word))
	default:
		t.kind = name
	}
	return size, nil
}

func nameLength(text []byte) int {
	for size, c := range text {
		if c <= ' ' || c == '\\' || c == '^' || symbolAt(text[size:]) >= 0 {
			return size
		}
	}
	return len(text)
}

func scanNumber(t *token, text []byte) (int, error) {
	size := 0
	for isDigit(text, size) || size < len(text) && text[size] == '.' {
		size++
	}
	if size < len(text) && text[size]|0x20 == 'e' {
		digits := size + 1
		if digits < len(text) && (text[digits] == '+' || text[digits] == '-') {
			digits++
		}
		for ; isDigit(text, digits); digits++ {
			size = digits + 1
		}
	}
	var ok bool
	t.kind = number
	t.value, ok = input.Number(text[:size])
	// A name may follow directly, as in 3x, but not the rest of 1,5 or 1/2.
	if !ok || size > input.MaxName || size < len(text) && strings.IndexByte(",/.'%", text[size]) >= 0 {
		return 0, input.NotANumber(text[:size+nameLength(text[size:])])
	}
	return size, nil
}
