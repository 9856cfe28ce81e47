package lpformat

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// Read reads a model. An error gives the line and the cause. A warning tells of
// something in the file that may not be what its author meant.
func Read(r io.Reader) (model *lp.Model, warnings []string, err error) {
	text, err := input.Open(r)
	if err != nil {
		return nil, nil, err
	}
	p := &parser{lexer: lexer{text: text, line: 1}, colNames: names.NewTable(), labels: names.NewTable()}
	p.window, _ = text.Peek(text.Buffered())
	p.advance()
	p.advance()
	p.readSections()
	if p.err == nil {
		p.err = text.Finish()
	}
	if p.err != nil {
		return nil, nil, p.err
	}
	return p.finish()
}

// parser holds a model as far as it has been read.
type parser struct {
	lexer
	token, next  token
	previousLine int // of the token before

	model    lp.Model
	colNames *names.Table
	labels   *names.Table
	entries  csc.Triplets
	hasLower []bool
	negative []negativeUpper
	sum      sum
	warnings input.Warnings
}

func (p *parser) advance() {
	p.previousLine = p.token.line
	p.token, p.next = p.next, p.token
	p.scan(&p.next)
}

// refuse ends the parse with an error at the current token. The cause has a %s
// if a piece of the text is given.
func (p *parser) refuse(cause string, quoted ...[]byte) {
	for _, text := range quoted {
		cause = strings.Replace(cause, "%s", input.Quote(text), 1)
	}
	line := p.token.line
	if p.token.kind == endOfText {
		line = p.previousLine
	}
	p.fail(line, errors.New(cause))
	p.token.kind, p.next.kind = endOfText, endOfText
}

// expected fails on a token that is not what has to come next.
func (p *parser) expected(what string) {
	if p.token.kind == endOfText {
		p.refuse("the file ends where " + what + " should follow; it may have been cut short")
	} else {
		p.refuse("%s stands where "+what+" should", p.token.text)
	}
}

func (p *parser) startsLine() bool { return p.token.line > p.previousLine }

// nextOnLine reports whether another token follows on the current one's line.
func (p *parser) nextOnLine() bool { return p.next.kind != endOfText && p.next.line == p.token.line }

// column consumes a name and returns its column, which it makes if need be.
func (p *parser) column() (j int, added bool) {
	j, added = p.colNames.Add(p.token.text)
	if added {
		m := &p.model
		m.Cost, m.ColLower, m.ColUpper = append(m.Cost, 0), append(m.ColLower, 0), append(m.ColUpper, math.Inf(1))
		m.Integer, p.hasLower = append(m.Integer, false), append(p.hasLower, false)
		if j == input.MaxCount {
			p.refuse(fmt.Sprintf("the model has more than the limit of %d columns", input.MaxCount))
		}
	}
	p.advance()
	return j, added
}

func (p *parser) finish() (*lp.Model, []string, error) {
	p.warnOfNegativeUppers()
	m := p.model
	m.Name, m.ColNames = p.modelName, p.colNames.Strings()
	m.A = p.entries.Compress(len(m.RowLower), len(m.Cost))
	if p.hasCarrier {
		foldCarrier(&m)
	}
	for i, label := range m.RowNames {
		if label == "" {
			for label = m.RowName(i); p.labels.Find([]byte(label)) >= 0; {
				label += "_"
			}
			m.RowNames[i] = label
		}
	}
	if !slices.Contains(m.Integer, true) {
		m.Integer = nil
	}
	if err := m.Validate(); err != nil { // terms may have added up to infinity
		return nil, nil, &input.Error{Cause: err.Error()}
	}
	return &m, p.warnings.Lines(), nil
}

// foldCarrier turns the variable that [Write] adds back into the objective's
// constant, unless it has been edited into something else.
func foldCarrier(m *lp.Model) {
	last, a := len(m.Cost)-1, m.A.RawMatrix()
	if last < 0 || m.ColLower[last] != 1 || m.ColUpper[last] != 1 || a.Indptr[last] != len(a.Ind) {
		return
	}
	m.Offset += m.Cost[last]
	m.Cost, m.ColLower, m.ColUpper = m.Cost[:last], m.ColLower[:last], m.ColUpper[:last]
	m.ColNames, m.Integer = m.ColNames[:last], m.Integer[:last]
	m.A = sparse.NewCSC(len(m.RowLower), last, a.Indptr[:last+1], a.Ind, a.Data)
}
