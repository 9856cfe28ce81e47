package mps

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/internal/text/packed"
	"github.com/lpabo/lpabo/lp"
)

// Read reads a model. An error gives the line and the cause. A warning tells of
// something in the file that was left out or that other readers take differently.
func Read(r io.Reader) (model *lp.Model, warnings []string, err error) {
	text, err := input.Open(r)
	if err != nil {
		return nil, nil, err
	}
	space := new(workspace.Space)
	defer space.Close()
	p := &parser{
		space: space, text: text, notes: text.Notes, rowNames: names.NewTable(space), colNames: names.NewTable(space),
		matrix:    entries{space: space},
		objective: -1, column: -1, hugeSides: map[int]int{}, goals: map[int]*goal.Ranked{},
	}
	workers := team.New(text.Threads)
	defer workers.Close()
	if text.Format == input.Packed {
		err = packed.Read(text, p.readPacked)
	} else {
		err = p.readLines(workers)
	}
	if err != nil {
		return nil, nil, err
	}
	if err := text.Finish(); err != nil {
		return nil, nil, err
	}
	model, err = p.finish(workers)
	if err != nil {
		return nil, nil, err
	}
	return model, p.warnings.Lines(), nil
}

// parser holds a model as far as it has been read.
type parser struct {
	space    *workspace.Space
	text     *input.Text
	line     int
	section  section
	fields   fields
	lazy     bool // the rows being read may have a digit after them, for how lazy they are
	spaced   bool // a name with a space was seen, so the file is in fixed format
	warnings input.Warnings
	notes    *written.Notes
	model    lp.Model
	byCMPL   bool
	writer   string // that has signed the file, if it gives the constant the other sign

	rowNames  *names.Table
	rows      []row                // in the order of rowNames, so with the N rows
	objective int                  // in rows
	goals     map[int]*goal.Ranked // the N rows that are among several objectives

	colNames *names.Table
	columns  []column
	column   int  // the column being read
	found    int  // the column that was looked up last
	nameless bool // the line being read has a blank in place of the column's name
	integer  bool // inside integer markers
	inSet    bool // inside those of an ordered set
	members  int  // of the SOS section
	matrix   entries

	products  []product
	quadratic string // the keyword of their section

	rhsSet, rangeSet, boundSet set
	constantLine               int
	wasMaximum                 int         // the line that says so, if any
	hugeSides                  map[int]int // the line of each row whose finite side is taken as infinite
}

// A model of fewLines is read before a helper could start.
const fewLines = 1000

// readLines goes line by line at least up to the first column. No row can follow that.
func (p *parser) readLines(workers *team.Team) error {
	for p.section != endSection {
		if len(p.columns) > 0 && p.line > fewLines {
			return p.readBatches(workers)
		}
		line, err := p.text.ReadSlice('\n')
		if err != nil {
			return p.readLast(line, err)
		}
		p.line++
		if err := p.readLine(line); err != nil {
			return &input.Error{Line: p.line, Cause: err.Error()}
		}
	}
	return nil
}

// readLast reads a line without an end, at which the given error has stopped the text.
func (p *parser) readLast(line []byte, err error) error {
	if len(line) > 0 {
		p.line++
	}
	switch {
	case p.section == trailingSection && (len(line) >= p.text.Size() || errors.Is(err, io.EOF)):
	case len(line) >= p.text.Size():
		return p.tooLong()
	case !errors.Is(err, io.EOF):
		return err
	case !bytes.HasPrefix(bytes.ToUpper(bytes.TrimSpace(line)), []byte("ENDATA")):
	default:
		if err := p.readLine(line); err != nil {
			return &input.Error{Line: p.line, Cause: err.Error()}
		}
	}
	if p.section >= trailingSection {
		p.section = endSection
		return nil
	}
	return &input.Error{
		Line: p.line,
		Cause: "the file ends without ENDATA, so it may have been cut short; fetch it again, " +
			"or add ENDATA if it is whole",
	}
}

func (p *parser) tooLong() error {
	cause := fmt.Sprintf("the line is longer than the limit of %d bytes", p.text.Size())
	return &input.Error{Line: p.line, Cause: cause}
}

// readPacked takes a line of Netlib's packed form.
func (p *parser) readPacked(line int, header bool, words ...string) (err error) {
	p.line, p.fields = line, fields{count: len(words)}
	for k, word := range words {
		p.fields.text[k], p.fields.longest = []byte(word), max(p.fields.longest, len(word))
	}
	if header {
		err = p.readHeader([]byte(strings.Join(words, " ")))
	} else {
		err = p.readFields()
	}
	if err != nil {
		return &input.Error{Line: line, Cause: err.Error()}
	}
	return nil
}

func (p *parser) readLine(line []byte) error {
	if line[0] == '*' && p.section != trailingSection {
		p.readComment(line)
		return nil
	}
	p.fields.split(line)
	switch {
	case p.fields.count == 0, line[0] == '$' && len(p.fields.text[0]) == 1 && p.colNames.Find(line[:1]) < 0:
		return nil
	case p.section == trailingSection:
		return p.readTrailing(line)
	case line[0] > ' ' && p.isHeader():
		return p.readHeader(line)
	}
	err := p.readData(line)
	if err == nil {
		return nil
	}
	return p.readOtherwise(line, err)
}

// blankName opens a line of fixed format that has no first name.
const blankName = "            "

// readOtherwise takes what cannot be plain data for a comment, for more of the column above,
// or for an indented header, as in a model pasted from a web page.
func (p *parser) readOtherwise(line []byte, err error) error {
	p.fields.split(line)
	switch first := p.fields.text[0]; {
	case first[0] == '*', first[0] == '$' && p.colNames.Find(first) < 0 && p.rowNames.Find(first) < 0:
		return nil
	case p.section == rowsSection && p.fields.count > 2 && p.fields.text[2][0] == '*':
		return p.readRow(p.fields.text[:2])
	case p.section == columnsSection && p.column >= 0 && p.fields.count > 1 && bytes.HasPrefix(line, []byte(blankName)):
		p.nameless = true
		defer func() { p.nameless = false }()
		if p.readData(line) == nil {
			return nil
		}
	case p.isHeader() && (p.fields.count == 1 || p.section < rowsSection):
		return p.readHeader(line)
	case line[0] > ' ' && p.fields.count == 1:
		return fmt.Errorf("%s is no section of an MPS file; check its spelling", input.Quote(p.fields.text[0]))
	}
	return err
}

// readData reads a line as words and, failing that, by the columns of fixed
// format; or the other way round once the file is known to be fixed. A reading
// that fails changes nothing.
func (p *parser) readData(line []byte) error {
	if p.spaced && p.fields.cut(line, p.section) {
		if p.readFields() == nil {
			return nil
		}
		p.fields.split(line)
	}
	err := p.readFields()
	if err != nil && !p.spaced && p.fields.cut(line, p.section) && p.readFields() == nil {
		p.spaced = true
		return nil
	}
	return err
}

func (p *parser) readFields() error {
	words := p.fields.text[:p.fields.count]
	if p.fields.longest > input.MaxName {
		return fmt.Errorf("a name is longer than the limit of %d bytes", input.MaxName)
	}
	switch p.section {
	case columnsSection:
		return p.readColumn(words)
	case rowsSection:
		return p.readRow(words)
	case rhsSection, rangesSection:
		return p.readSides(words)
	case boundsSection:
		return p.readBound(words)
	case setsSection:
		return p.readSet(words)
	case indicatorsSection:
		return p.readIndicator(words)
	case quadraticSection:
		return p.readProducts(words)
	case senseSection:
		return p.readSense(words)
	case objectiveSection:
		return p.readObjectiveName(words)
	}
	return fmt.Errorf("%s stands before the ROWS section; an MPS file opens with NAME or ROWS", input.Quote(words[0]))
}

func (p *parser) readComment(line []byte) {
	const pulp = "*SENSE:Maximize"
	opens := func(text string) bool {
		return len(line) >= len(text) && bytes.EqualFold(line[:len(text)], []byte(text))
	}
	switch {
	case opens(pulp) && !p.text.Maximizing:
		p.warnings.Add(p.line,
			"PuLP's *SENSE:Maximize is only a comment; pass --maximize if the costs are not negated already", nil)
	case p.section >= rowsSection:
	case opens("* CMPL"):
		p.byCMPL = true
	case opens("* OBJSENSE MAX") && p.byCMPL: // which does not negate the costs
		p.model.Sense = lp.Maximize
		p.warnings.Add(p.line, "CMPL's comment makes the model a maximisation; most solvers ignore it", nil)
	case opens("* OBJSENSE MAX") && !p.text.Maximizing:
		p.warnings.Add(p.line, "this sense is only a comment; pass --maximize if the costs are not negated already",
			nil)
	case opens("*<meta origsense='MAX'"), bytes.Contains(line, []byte("coefficients have flipped signs")):
		p.wasMaximum = p.line
	case opens("*<meta creator='lp_solve"), signed(line, "lp_solve"):
		p.writer = "lp_solve"
	case signed(line, "glpk"), opens("* Format:     Fixed MPS"), opens("* Format:     Free MPS"):
		p.writer = "GLPK"
	}
}

// signed reports whether a comment says that a program has written the file.
func signed(comment []byte, program string) bool {
	comment = bytes.ToLower(comment)
	return bytes.Contains(comment, []byte("by "+program)) || bytes.Contains(comment, []byte("with "+program))
}
