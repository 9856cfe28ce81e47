package mps

import (
	"errors"
	"fmt"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// row is a line of the ROWS section, with what later sections say of it.
type row struct {
	index            int32 // in the model, or −1 for an N row
	lastColumn       int32 // the latest column with an entry here, counted from 1
	kind             byte  // N, E, L or G
	hasRHS, hasRange bool
	hasIndicator     bool
	rhs, width       float64 // the notes have them as the row's lower and upper side, until finishRows
}

func (p *parser) readRow(words [][]byte) error {
	if len(words) > 2 && (words[2][0] == '$' || string(words[2]) == "*" || p.lazy && len(words[2]) == 1) {
		words = words[:2]
	}
	isGoal := len(words) == 2+len(goal.Attributes) && is(words[0], "N")
	if len(words) != 2 && !isGoal {
		return errors.New("a line of ROWS needs a type (N, E, L or G) and a name")
	}
	kind := words[0][0] &^ 0x20
	if len(words[0]) != 1 || kind != 'N' && kind != 'E' && kind != 'L' && kind != 'G' {
		return fmt.Errorf("%s is no row type; write N, E, L or G", input.Quote(words[0]))
	}
	if err := p.text.Count(len(p.rows), "rows"); err != nil {
		return err
	}
	id, added := p.rowNames.Add(words[1])
	if !added {
		return fmt.Errorf("row %s is declared twice; rename one", input.Quote(words[1]))
	}
	r := row{kind: kind, index: -1}
	if kind != 'N' {
		r.index = int32(p.matrix.rows)
		p.matrix.rows++
		if p.lazy {
			p.model.Lazy = append(p.model.Lazy, lp.Constraint(r.index))
		}
	} else if wanted := p.model.ObjectiveName; p.objective < 0 && (wanted == "" || wanted == string(words[1])) {
		p.objective = id
		p.model.ObjectiveName = string(words[1])
	}
	p.rows = append(workspace.Reserve(p.space, p.rows, 1), r)
	if kind != 'N' {
		return nil
	}
	g, err := p.readAttributes(words[2:])
	if g != nil {
		g.Name, p.goals[id] = string(words[1]), g
	}
	return err
}

// pair is a row with a number, of which a line holds one or two.
type pair struct {
	row int
	written.Number
}

// readPairs parses "row number [row number]" into pairs, and returns how many.
func (p *parser) readPairs(words [][]byte, pairs *[2]pair) (int, error) {
	count := 0
	for ; len(words) > 0; words = words[2:] {
		id := p.rowNames.Find(words[0])
		switch {
		case id < 0 && words[0][0] == '$':
			return count, nil
		case count == len(pairs):
			return 0, fmt.Errorf("%s is one field too many; a line holds at most two rows", input.Quote(words[0]))
		case id < 0:
			return 0, fmt.Errorf("row %s is not declared; add it to ROWS or correct its name", input.Quote(words[0]))
		case len(words) == 1:
			return 0, fmt.Errorf("row %s has no number after it", input.Quote(words[0]))
		case count == 1 && pairs[0].row == id:
			return 0, fmt.Errorf("row %s stands twice on the line; keep one value", input.Quote(words[0]))
		}
		v, ok := p.text.Written(words[1])
		if !ok {
			return 0, input.NotANumber(words[1])
		}
		pairs[count] = pair{id, v}
		count++
	}
	return count, nil
}

// readSides reads a line of RHS or RANGES. An even number of words has no set name.
func (p *parser) readSides(words [][]byte) error {
	for k := 2; k < len(words); k++ {
		if words[k][0] == '$' && p.rowNames.Find(words[k]) < 0 {
			words = words[:k]
		}
	}
	var name []byte
	if len(words)%2 == 1 {
		name, words = words[0], words[1:]
	}
	var pairs [2]pair
	count, err := p.readPairs(words, &pairs)
	if err != nil {
		return err
	}
	return p.takeSides(name, pairs[:count])
}

func (p *parser) takeSides(name []byte, pairs []pair) error {
	switch {
	case len(pairs) == 0:
		return errors.New("the line needs a row and a number")
	case p.section == rhsSection && !p.rhsSet.admits(name):
		p.warnings.Add(p.line, "only the first RHS set is used", name)
		return nil
	case p.section == rangesSection && !p.rangeSet.admits(name):
		p.warnings.Add(p.line, "only the first RANGES set is used", name)
		return nil
	}
	for _, e := range pairs {
		if err := p.checkSide(e); err != nil {
			return err
		}
	}
	for _, e := range pairs {
		switch r := &p.rows[e.row]; {
		case p.section == rangesSection:
			r.width, r.hasRange = p.notes.Keep(r.place(written.RowUpper), p.text.Bound(e.Number)), true
		case e.row == p.objective:
			p.model.Offset, r.hasRHS = p.notes.Keep(written.Place{Part: written.Offset}, e.Signed(-1)), true
			p.constantLine = p.line
		case r.index < 0 && p.goals[e.row] != nil:
			p.goals[e.row].Offset, r.hasRHS = e.Signed(-1), true
		default:
			r.rhs, r.hasRHS = p.notes.Keep(r.place(written.RowLower), e.Number), true
			if bound := p.text.Bound(e.Number); r.index >= 0 && bound.Value != e.Value && !p.text.Heeds(bound) {
				p.hugeSides[e.row] = p.line
			}
		}
	}
	return nil
}

func (p *parser) checkSide(e pair) error {
	r, v := p.rows[e.row], accuracy.Bound(e.Value)
	var fault string
	switch isRHS := p.section == rhsSection; {
	case isRHS && r.hasRHS, !isRHS && r.hasRange:
		fault = "has a second value in this section; keep one"
	case !isRHS:
	case e.row == p.objective && math.IsInf(e.Value, 0):
		fault = "is the objective, whose constant must be finite"
	case p.text.Heeds(input.Bound(e.Number)):
		p.text.NeedsExact = true
	case math.IsInf(v, 1) && (r.kind == 'E' || r.kind == 'G'), math.IsInf(v, -1) && (r.kind == 'E' || r.kind == 'L'):
		fault = "has an infinite right-hand side that nothing can meet; give one below 1e20 in magnitude"
	}
	if fault == "" {
		return nil
	}
	return fmt.Errorf("row %s %s", input.Quote(p.rowNames.Name(e.row)), fault)
}

// sides returns the interval that a row's type, right-hand side and range give.
func (r row) sides(notes *written.Notes) (lower, upper written.Number) {
	rhs, width := notes.At(r.place(written.RowLower), r.rhs), notes.At(r.place(written.RowUpper), r.width)
	if rhs = input.Bound(rhs); math.IsInf(rhs.Value, 0) && !rhs.IsBeyond() {
		return written.Plain(math.Inf(-1)), written.Plain(math.Inf(1))
	}
	width = width.Signed(math.Copysign(1, r.width))
	if !r.hasRange && r.kind != 'E' {
		width = written.Plain(math.Inf(1))
	}
	if r.kind == 'L' || r.kind == 'E' && r.width < 0 {
		lower, upper = notes.Sum(rhs, width.Signed(-1)), rhs
	} else {
		lower, upper = rhs, notes.Sum(rhs, width)
	}
	if rhs.IsBeyond() {
		return lower.Toward(-1), upper.Toward(1)
	}
	return lower, upper
}

func (r row) place(part written.Part) written.Place {
	return written.Place{Part: part, Row: int(r.index)}
}
