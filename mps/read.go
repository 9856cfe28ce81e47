package mps

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// Read reads a model. An error gives the line and the cause. A warning tells of
// something in the file that was left out or that other readers take differently.
func Read(r io.Reader) (model *lp.Model, warnings []string, err error) {
	text, err := input.Open(r)
	if err != nil {
		return nil, nil, err
	}
	p := &parser{rowNames: names.NewTable(), colNames: names.NewTable(), objective: -1, column: -1, notes: text.Notes}
	if err := p.readLines(text); err != nil {
		return nil, nil, err
	}
	if err := text.Finish(); err != nil {
		return nil, nil, err
	}
	model, err = p.finish()
	if err != nil {
		return nil, nil, err
	}
	return model, p.warnings.Lines(), nil
}

// parser holds a model as far as it has been read.
type parser struct {
	line     int
	section  section
	fields   fields
	spaced   bool // a name with a space was seen, so the file is in fixed format
	warnings input.Warnings
	notes    *written.Notes
	model    lp.Model

	rowNames  *names.Table
	rows      []row // in the order of rowNames, so with the N rows
	objective int   // in rows

	colNames *names.Table
	columns  []column
	column   int  // the column being read
	found    int  // the column that was looked up last
	integer  bool // inside integer markers
	matrix   entries

	rhsSet, rangeSet, boundSet set
}

func (p *parser) readLines(text *input.Text) error {
	for p.section != endSection {
		line, err := text.ReadSlice('\n')
		p.line++
		switch {
		case err == nil:
		case errors.Is(err, bufio.ErrBufferFull):
			return &input.Error{
				Line: p.line, Cause: fmt.Sprintf("the line is longer than the limit of %d bytes", text.Size()),
			}
		case !errors.Is(err, io.EOF):
			return err
		case !bytes.HasPrefix(bytes.ToUpper(bytes.TrimSpace(line)), []byte("ENDATA")):
			if len(line) == 0 {
				p.line--
			}
			return &input.Error{
				Line: p.line,
				Cause: "the file ends without ENDATA, so it may have been cut short; fetch it again, " +
					"or add ENDATA if it is whole",
			}
		}
		if err := p.readLine(line); err != nil {
			return &input.Error{Line: p.line, Cause: err.Error()}
		}
	}
	return nil
}

func (p *parser) readLine(line []byte) error {
	if line[0] == '*' {
		p.readComment(line)
		return nil
	}
	p.fields.split(line)
	switch {
	case p.fields.count == 0:
		return nil
	case line[0] > ' ' && p.isHeader():
		return p.readHeader(line)
	}
	err := p.readData(line)
	if err == nil {
		return nil
	}
	// What cannot be data may still be an indented comment or header, as in a
	// model pasted from a web page.
	p.fields.split(line)
	switch {
	case p.fields.text[0][0] == '*':
		return nil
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
	case senseSection:
		return p.readSense(words)
	case objectiveSection:
		return p.readObjectiveName(words)
	}
	return fmt.Errorf("%s stands before the ROWS section; an MPS file opens with NAME or ROWS", input.Quote(words[0]))
}

func (p *parser) readComment(line []byte) {
	const pulp = "*SENSE:Maximize"
	if len(line) >= len(pulp) && bytes.EqualFold(line[:len(pulp)], []byte(pulp)) {
		p.warnings.Add(p.line,
			"PuLP's *SENSE:Maximize is only a comment; pass --maximize if the costs are not negated already", nil)
	}
}
