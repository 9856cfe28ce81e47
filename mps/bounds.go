package mps

import (
	"errors"
	"fmt"
	"math"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
)

// bound is a line of the BOUNDS section.
type bound struct {
	kind        string
	set, column []byte
	written.Number
}

var boundKinds = [...]string{"UP", "LO", "FX", "LI", "UI", "FR", "MI", "PL", "BV", "SC", "SI"}

func (p *parser) readBound(words [][]byte) error {
	b, err := p.parseBound(words)
	if err != nil {
		return err
	}
	if !p.boundSet.admits(b.set) {
		p.warnings.Add(p.line, "only the first BOUNDS set is used", b.set)
		return nil
	}
	j, added, err := p.findColumn(b.column)
	if err != nil {
		return err
	}
	if added {
		p.warnings.Add(p.line, "a column of BOUNDS is not in COLUMNS; it is created without entries", b.column)
	}
	p.applyBound(j, b)
	return nil
}

func (p *parser) parseBound(words [][]byte) (bound, error) {
	var b bound
	if kind := words[0]; len(kind) == len("UP") {
		const lowerCase = 0x20
		for _, known := range boundKinds {
			if kind[0]&^lowerCase == known[0] && kind[1]&^lowerCase == known[1] {
				b.kind = known
				break
			}
		}
	}
	valued := false
	switch b.kind {
	case "":
		return b, fmt.Errorf("%s is no bound type; write UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI",
			input.Quote(words[0]))
	case "UP", "LO", "FX", "LI", "UI":
		valued = true
	}
	words = words[1:]
	for k := 2; k < len(words); k++ {
		if words[k][0] == '$' {
			words = words[:k]
		}
	}
	if p.hasSetName(words, valued) {
		b.set, words = words[0], words[1:]
	}
	if len(words) == 0 || len(words) > 2 || valued && len(words) == 1 {
		return b, errors.New("a line of BOUNDS needs a type, a set name, a column and, for this type, " +
			"at most one number")
	}
	b.column = words[0]
	if len(words) == 2 {
		v, ok := p.text.Written(words[1])
		if !ok {
			return b, input.NotANumber(words[1])
		}
		b.Number = p.text.Bound(v)
	}
	if valued && math.IsInf(b.Value, 1) && b.kind[0] != 'U' ||
		(valued || b.kind[0] == 'S') && math.IsInf(b.Value, -1) && b.kind[0] != 'L' {
		return b, fmt.Errorf("column %s has an infinite %s bound that nothing can meet; "+
			"give one below 1e20 in magnitude", input.Quote(b.column), b.kind)
	}
	return b, nil
}

// hasSetName decides whether the words after the type open with a set name.
// Two words are either a set and a column, or a column and a number.
func (p *parser) hasSetName(words [][]byte, valued bool) bool {
	if len(words) != 2 {
		return len(words) > 2
	}
	firstIsColumn, secondIsColumn := p.colNames.Find(words[0]) >= 0, p.colNames.Find(words[1]) >= 0
	if _, secondIsNumber := input.Written(words[1], nil); !secondIsNumber {
		return !valued || !firstIsColumn
	}
	if firstIsColumn {
		return !valued && secondIsColumn && string(words[0]) == p.boundSet.name
	}
	return secondIsColumn || string(words[0]) == p.boundSet.name
}

func (p *parser) applyBound(j int, b bound) {
	c, infinity := &p.columns[j], written.Plain(math.Inf(1))
	setLower := func(n written.Number) { c.lower = p.notes.Keep(written.Place{Part: written.ColLower, Col: j}, n) }
	setUpper := func(n written.Number) { c.upper = p.notes.Keep(written.Place{Part: written.ColUpper, Col: j}, n) }
	switch b.kind {
	case "UP", "UI":
		setUpper(b.Number)
		if b.Value < 0 && !c.hasLower {
			setLower(infinity.Signed(-1))
			p.warnings.Add(p.line, "a negative upper bound without a lower one makes the lower bound -infinity",
				b.column)
		}
	case "LO", "LI":
		setLower(b.Number)
	case "FX":
		setLower(b.Number)
		setUpper(b.Number)
	case "FR":
		setLower(infinity.Signed(-1))
		setUpper(infinity)
	case "MI":
		setLower(infinity.Signed(-1))
	case "PL":
		setUpper(infinity)
	case "SC", "SI":
		if c.semi = true; b.Value != 0 { // writers say by 0 that they add no upper bound
			setUpper(b.Number)
		}
	case "BV":
		if c.binary = true; c.lower < 0 || c.upper > 1 && c.upper != infinity.Value {
			p.warnings.Add(p.line, input.WideBeforeBinary, b.column)
		}
		if c.lower < 0 {
			setLower(written.Plain(0))
		}
		if c.upper > 1 {
			setUpper(written.Plain(1))
		}
	}
	if c.binary && (c.lower < 0 || c.upper > 1) {
		p.warnings.Add(p.line, input.WideAfterBinary, b.column)
	}
	c.hasBound = true
	c.hasLower = c.hasLower || b.kind[0] != 'U' && b.kind[0] != 'S' && b.kind != "PL"
	c.integer = c.integer || b.kind == "BV" || b.kind == "LI" || b.kind == "UI" || b.kind == "SI"
}
