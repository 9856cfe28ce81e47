// Package algebra is what the readers of CPLEX's and lp_solve's languages share: tokens,
// sums, the model as far as it has been read, and warnings of likely slips.
package algebra

import (
	"cmp"
	"strings"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// freeTokens take a fraction of a second. Terms that add up take no memory, but an archive of
// nothing else would take minutes.
const freeTokens = 1 << 20

// Parser looks at two tokens at a time. Its first error ends the text.
type Parser struct {
	Scanner
	Token, Next  Token
	PreviousLine int // of the token before
	scan         func(*Token)
	tokens       int

	Model    lp.Model
	Notes    *written.Notes
	Warnings input.Warnings
	Sum      Sum // being read
	// Generated tells that a program has signed the file.
	Generated bool

	colNames, labels *names.Table
	columns          []column
	members          int // of all sets
	entries          csc.Triplets
	negative         []mention          // negative upper bounds of columns that had no lower one yet
	equated          mention            // the name that the objective is equated with
	exponents        map[string]mention // constants such as 3e1, by the variable that they may hide
}

// mention is something in the file that can only be judged at its end.
type mention struct {
	line, column int
	text         string
}

// Start reads the first tokens. scan fills in a blank token, or leaves it at the end.
func (p *Parser) Start(text *input.Text, scan func(*Token)) {
	p.Scanner = Scanner{text: text, Line: 1}
	p.Window, _ = text.Peek(text.Buffered())
	p.scan, p.Notes, p.colNames, p.labels = scan, text.Notes, names.NewTable(nil), names.NewTable(nil)
	p.Advance()
	p.Advance()
}

// Advance moves on by a token.
func (p *Parser) Advance() {
	p.PreviousLine = p.Token.Line
	spare := p.Token.Text[:0]
	p.Token, p.Next = p.Next, Token{Text: spare, Line: p.Line}
	p.scan(&p.Next)
	p.tokens++
	if p.tokens == freeTokens {
		p.text.KeepToRatio()
	}
}

// Accept consumes a token if it is of the given kind.
func (p *Parser) Accept(kind Kind) bool {
	if p.Token.Kind != kind {
		return false
	}
	p.Advance()
	return true
}

// Refuse ends the parse with an error at the current token. The cause has a %s
// for each piece of the text that is given.
func (p *Parser) Refuse(cause string, quoted ...[]byte) {
	if p.Token.Kind == End {
		p.RefuseAt(p.PreviousLine, cause, quoted...)
	} else {
		p.RefuseAt(p.Token.Line, cause, quoted...)
	}
}

// RefuseAt is Refuse for another line.
func (p *Parser) RefuseAt(line int, cause string, quoted ...[]byte) {
	for _, text := range quoted {
		cause = strings.Replace(cause, "%s", input.Quote(text), 1)
	}
	p.Fail(line, cause)
	p.Token.Kind, p.Next.Kind = End, End
}

// Expected fails on a token that is not what has to come next.
func (p *Parser) Expected(what string) {
	if p.Token.Kind == End {
		p.Refuse("the file ends where " + what + " should follow; it may have been cut short")
	} else {
		p.Refuse("%s stands where "+what+" should", p.Token.Text)
	}
}

// Unsupported refuses a feature, named in the plural, that lpabo does not solve.
func (p *Parser) Unsupported(feature string) { p.Refuse(input.Unsupported(feature).Error()) }

// Written parses a number of the file.
func (p *Parser) Written(text []byte) (written.Number, bool) { return p.text.Written(text) }

// ObjectiveEquals consumes the "z =" of a textbook's objective, if it is there.
func (p *Parser) ObjectiveEquals() {
	if p.Token.Kind == Name && p.Next.Kind == Relation && p.Next.Value == 0 {
		p.equated = mention{line: p.Token.Line, text: string(p.Token.Text)}
		p.Model.ObjectiveName = cmp.Or(p.Model.ObjectiveName, p.equated.text)
		p.Advance()
		p.Advance()
	}
}

// StartsLine reports whether the current token is the first on its line.
func (p *Parser) StartsLine() bool { return p.Token.Line > p.PreviousLine }

// NextOnLine reports whether another token follows on the current one's line.
func (p *Parser) NextOnLine() bool { return p.Next.Kind != End && p.Next.Line == p.Token.Line }

// Signs consumes any signs and returns their product.
func (p *Parser) Signs() float64 {
	product := 1.0
	for ; p.Token.Kind == Sign; p.Advance() {
		product *= p.Token.Value
	}
	return product
}

// Relation consumes a relation, and returns its value.
func (p *Parser) Relation() float64 {
	value := p.Token.Value
	if !p.Accept(Relation) {
		p.Expected("+, -, <=, >= or =")
	}
	return value
}

// Label consumes "name:", if it is there.
func (p *Parser) Label() string {
	if p.Token.Kind != Name && p.Token.Kind != Number || p.Next.Kind != Colon {
		return ""
	}
	label := string(p.Token.Text)
	p.Advance()
	p.Advance()
	return label
}
