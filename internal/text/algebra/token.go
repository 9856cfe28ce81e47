package algebra

import (
	"fmt"
	"strings"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
)

// Kind is a kind of token.
type Kind int

// The kinds.
const (
	End Kind = iota // of the text, and all that follows an error
	Name
	Number
	Sign     // its value is 1 or −1
	Relation // its value is −1 for ≤, 0 for =, and 1 for ≥
	Colon
	Comma
	Semicolon
	Star
	Slash
	Directive // a comment that carries meaning
	Open      // the bracket of a sum
	Close
	OpenSquare // the bracket of quadratic terms
	CloseSquare
	Squared // ^2
	Arrow   // of an indicator
)

// Token is a word or a symbol.
type Token struct {
	Kind Kind
	Text []byte
	written.Number
	Line     int
	Indented bool // if it is the first on its line
}

// Is reports whether t is one of some words, in any case.
func (t *Token) Is(words ...string) bool {
	for _, word := range words {
		if t.Kind == Name && len(t.Text) == len(word) && strings.EqualFold(string(t.Text), word) {
			return true
		}
	}
	return false
}

// symbols are tried in order, so a longer one precedes its prefix.
var symbols = [...]struct {
	text  string
	kind  Kind
	value float64
}{
	{"+", Sign, 1}, {"-", Sign, -1}, {":", Colon, 0}, {"*", Star, 0},
	{"<=", Relation, -1}, {"=<", Relation, -1}, {"<", Relation, -1},
	{">=", Relation, 1}, {"=>", Relation, 1}, {">", Relation, 1},
	{"==", Relation, 0}, {"=", Relation, 0},
	{"≤", Relation, -1}, {"⩽", Relation, -1}, {"≦", Relation, -1},
	{"≥", Relation, 1}, {"⩾", Relation, 1}, {"≧", Relation, 1},
	{"–", Sign, -1}, {"·", Star, 0}, {"×", Star, 0},
}

// startsSymbol marks the first bytes of the symbols.
var startsSymbol = func() (set [256]bool) {
	for _, s := range &symbols {
		set[s.text[0]] = true
	}
	return set
}()

// Symbol returns the operator that opens a text that is not empty, or the size 0.
func Symbol(text []byte) (kind Kind, value float64, size int) {
	if startsSymbol[text[0]] {
		for k := range symbols {
			if s := &symbols[k]; HasPrefix(text, s.text) {
				return s.kind, s.value, len(s.text)
			}
		}
	}
	return End, 0, 0
}

// Take makes the next bytes of the window a token.
func (s *Scanner) Take(t *Token, kind Kind, size int) {
	if size > input.MaxName {
		s.Fail(s.Line, fmt.Sprintf("a name is longer than the limit of %d bytes", input.MaxName))
		return
	}
	t.Kind, t.Text, s.Window = kind, append(t.Text, s.Window[:size]...), s.Window[size:]
}

// TakeSymbol takes an operator, and reports whether one opened the window.
func (s *Scanner) TakeSymbol(t *Token) bool {
	kind, value, size := Symbol(s.Window)
	if size > 0 {
		t.Value = value
		s.Take(t, kind, size)
	}
	return size > 0
}
