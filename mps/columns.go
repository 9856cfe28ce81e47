package mps

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
)

// column is what the file says of a column, apart from its entries.
type column struct {
	cost, lower, upper    float64
	integer, semi, binary bool
	hasCost               bool
	hasLower              bool // a lower bound was given
	hasBound              bool // any bound was given
}

func (p *parser) readColumn(words [][]byte) error {
	if len(words) > 2 && (words[1][0] == '\'' || words[1][0]|0x20 == 'm') && p.isMarker(words[1]) {
		return p.readMarker(words[:1], words[2])
	}
	if len(words) == 4 && is(words[2], "'MARKER'") {
		return p.readMarker(words[:2], words[3])
	}
	if p.nameless {
		words = append([][]byte{p.colNames.Name(p.column)}, words...)
	}
	if len(words) < 2 {
		return errors.New("a line of COLUMNS needs a column, a row and a number")
	}
	var pairs [2]pair
	count, err := p.readPairs(words[1:], &pairs)
	if err != nil {
		return err
	}
	name := words[0]
	for _, e := range pairs[:count] {
		if !p.text.Coefficient(e.Number) {
			return fmt.Errorf("column %s has %s", input.Quote(name), input.InfiniteCoefficient)
		}
	}
	if err := p.enterColumn(name); err != nil {
		return err
	}
	for _, e := range pairs[:count] {
		if p.hasEntry(e.row) {
			return errors.New(twice(name, p.rowNames.Name(e.row)))
		}
		p.setEntry(e)
	}
	return p.text.Count(p.matrix.count, "nonzeros")
}

func (p *parser) isMarker(word []byte) bool {
	return is(word, "'MARKER'") || is(word, "MARKER") && p.rowNames.Find(word) < 0
}

func (p *parser) readMarker(before [][]byte, word []byte) error {
	word = bytes.Trim(word, "'")
	switch {
	case is(word, "INTORG"):
		p.integer = true
	case is(word, "INTEND"):
		p.integer = false
	case is(word, "SOSORG"), is(word, "SOSEND"):
		return p.readSetMarker(before, is(word, "SOSORG"))
	default:
		return fmt.Errorf("%s is no marker; write 'INTORG', 'INTEND', 'SOSORG' or 'SOSEND'", input.Quote(word))
	}
	return nil
}

// findColumn returns the column of that name, which it makes if need be.
func (p *parser) findColumn(name []byte) (j int, added bool, err error) {
	if err := p.text.Count(len(p.columns), "columns"); err != nil {
		return 0, false, err
	}
	// BOUNDS mostly goes through the columns in order.
	for j := p.found; p.section != columnsSection && j < min(p.found+2, len(p.columns)); j++ {
		if bytes.Equal(name, p.colNames.Name(j)) {
			p.found = j
			return j, false, nil
		}
	}
	j, added = p.colNames.Add(name)
	p.found = j
	if added {
		p.columns = append(workspace.Reserve(p.space, p.columns, 1), column{upper: math.Inf(1)})
	}
	return j, added, nil
}

// enterColumn makes the column of that name the one being read.
func (p *parser) enterColumn(name []byte) error {
	if p.column >= 0 && bytes.Equal(name, p.colNames.Name(p.column)) {
		return nil
	}
	j, added, err := p.findColumn(name)
	if err != nil {
		return err
	}
	if added {
		if p.columns[j].integer = p.integer; p.inSet {
			p.addMember(j, float64(j+1))
		}
	} else {
		p.warnings.Add(p.line, "a column resumes after another; its entries are joined", name)
	}
	p.column = j
	p.matrix.startRun(j, !added, p.line)
	return nil
}

func (p *parser) hasEntry(row int) bool {
	return p.rows[row].lastColumn == int32(p.column+1) || row == p.objective && p.columns[p.column].hasCost
}

func (p *parser) setEntry(e pair) {
	r, c := &p.rows[e.row], &p.columns[p.column]
	r.lastColumn = int32(p.column + 1)
	switch {
	case e.row == p.objective:
		c.cost, c.hasCost = p.notes.Keep(written.Place{Part: written.Cost, Col: p.column}, e.Number), true
	case r.index < 0:
		if g := p.goals[e.row]; g != nil {
			g.Terms = append(g.Terms, goal.Term{Column: p.column, Number: e.Number})
		}
	case p.notes.Keep(written.Place{Row: int(r.index), Col: p.column}, e.Number) == 0:
	default:
		p.matrix.add(r.index, e.Value)
	}
}

func twice(column, row []byte) string {
	return fmt.Sprintf("column %s has a second entry in row %s; add the two up or remove one",
		input.Quote(column), input.Quote(row))
}
