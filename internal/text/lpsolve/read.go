// Package lpsolve reads lp_solve's language:
//
//	max: 3 x + 2 y;
//	c1: x + y <= 4;
//	x <= 3;
//
// Where versions of lp_solve differ, it follows 5.5.2.5 as Debian has it.
package lpsolve

import (
	"math"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

type parser struct {
	algebra.Parser
	rowOf  []int  // each label
	number []byte // the last one
	// setType is the type of the ordered sets that are being listed, or 0.
	setType float64
}

// Read reads a model, and returns its warnings.
func Read(text *input.Text) (*lp.Model, []string, error) {
	p := &parser{}
	opening, _ := text.Peek(len(signature))
	p.Generated = string(opening) == signature
	p.Start(text, p.scan)
	p.readObjective()
	for p.Token.Kind != algebra.End {
		switch {
		case p.Accept(algebra.Semicolon):
			continue
		case p.atDeclaration():
			p.readDeclaration()
		case p.setType != 0:
			p.readSet()
		default:
			p.readConstraint()
		}
		p.endStatement()
	}
	return p.Finish()
}

// signature opens what lp_solve writes for a model without a name.
const signature = "/* Objective function */"

func (p *parser) endStatement() {
	if p.Token.Kind == algebra.End {
		p.Expected("a semicolon")
	} else if !p.Accept(algebra.Semicolon) {
		p.RefuseAt(p.PreviousLine, "a semicolon is missing before %s", p.Token.Text)
	}
}

// sense consumes "max:" or "min:", and reports whether it was there.
func (p *parser) sense() (lp.Sense, bool) {
	maximize := p.Token.Is("max", "maximize", "maximise")
	if p.Next.Kind != algebra.Colon || !maximize && !p.Token.Is("min", "minimize", "minimise") {
		return lp.Maximize, false
	}
	p.Label()
	if maximize {
		return lp.Maximize, true
	}
	return lp.Minimize, true
}

func (p *parser) readObjective() {
	sense, given := p.sense()
	if p.Model.Sense = sense; given {
		p.ObjectiveEquals()
	}
	p.SetObjective(p.readSum(1))
	if !given && p.Sum.Count > 0 {
		p.Warnings.Add(p.PreviousLine, "an objective without max: or min: is maximised, as in lp_solve 5.5.2.5", nil)
	}
	p.endStatement()
}

// readSum adds terms times a sign to p.Sum, and returns the constant. A missing sign is +.
func (p *parser) readSum(side float64) (constant written.Number) {
	for afterVariable := false; p.Token.Kind == algebra.Sign || p.Token.Kind == algebra.Number || p.atVariable(); {
		if afterVariable && p.Token.Kind == algebra.Name {
			p.Warnings.Add(p.Token.Line, "a variable follows another without a sign, and is added to it", p.Token.Text)
		}
		sign, value := p.Signs(), written.Plain(1)
		afterVariable = true
		if p.Token.Kind == algebra.Number {
			value, p.number = p.Token.Number, append(p.number[:0], p.Token.Text...)
			p.Advance()
			afterVariable = p.Accept(algebra.Star) || p.atVariable()
		}
		switch {
		case !afterVariable:
			constant = p.Notes.Sum(constant, value.Signed(sign))
			if !math.IsInf(input.Bound(value).Value, 0) {
				p.NoteConstant(p.number, true)
			}
		case p.atVariable():
			j, _ := p.Column()
			p.AddTerm(j, value.Signed(sign*side))
		case p.Next.Kind == algebra.Colon:
			p.Refuse("a sign stands before the label %s; in lp_solve's language a label has none, so write _ for it",
				p.Token.Text)
		default:
			p.Expected("a number or a variable")
		}
	}
	if p.Token.Kind == algebra.Star {
		p.Refuse("only a coefficient may be multiplied, and it stands before its variable")
	}
	return constant
}

func (p *parser) atVariable() bool {
	return p.Token.Kind == algebra.Name && p.Next.Kind != algebra.Colon
}

// readSide is readSum for a side that may not be empty.
func (p *parser) readSide(side float64) written.Number {
	if p.Token.Kind != algebra.Sign && p.Token.Kind != algebra.Number && !p.atVariable() {
		p.Expected("a number or a variable")
	}
	return p.readSum(side)
}

func (p *parser) readConstraint() {
	if _, again := p.sense(); again {
		p.Unsupported("several objectives")
	}
	line, label := p.Token.Line, p.Label()
	if label != "" && p.Token.Kind == algebra.Relation {
		p.readRange(label)
		return
	}
	sides := p.readRelations()
	if label == "" && p.Sum.Count == 1 && p.Sum.Terms[0].Value != 0 {
		p.bound(p.Sum.Terms[0], sides)
		return
	}
	if label != "" && !p.AddLabel(label) {
		p.Warnings.Add(line, "an earlier row has this name, so this one gets its number", []byte(label))
		label = ""
	} else if label != "" {
		p.rowOf = append(p.rowOf, len(p.Model.RowNames))
	}
	p.AddRow(label, sides)
}

// readRelations reads "sum ≤ sum" or "number ≤ sum ≤ number" into p.Sum.
func (p *parser) readRelations() (sides algebra.Interval) {
	p.Sum.Clear()
	left := p.readSide(1)
	relation, line := p.Relation(), p.PreviousLine
	if p.Sum.Count > 0 {
		p.Restrict(&sides, relation, p.Minus(p.readSide(-1), left))
	} else {
		middle := p.readSide(1)
		if p.Sum.Count == 0 && p.Token.Kind != algebra.Relation {
			p.Restrict(&sides, relation, p.Minus(middle, left))
			return sides
		}
		p.Restrict(&sides, -relation, p.Minus(left, middle))
		if count := p.Sum.Count; p.Token.Kind == algebra.Relation {
			relation = p.Relation()
			p.Restrict(&sides, relation, p.Minus(p.readSide(-1), middle))
			if p.Sum.Count > count {
				p.RefuseAt(line, algebra.Chained)
			}
		}
	}
	if p.Token.Kind == algebra.Relation {
		p.RefuseAt(line, algebra.Chained+"; a semicolon may be missing")
	}
	return sides
}

// bound divides by a variable's coefficient.
func (p *parser) bound(t algebra.Term, sides algebra.Interval) {
	divide := func(side written.Number) written.Number {
		if side.Value == 0 {
			return side // and not −0
		}
		return input.Bound(p.Notes.Quotient(side, t.Number))
	}
	var bounds algebra.Interval
	direction := math.Copysign(1, t.Value)
	if sides.HasLower {
		p.Restrict(&bounds, direction, divide(sides.Lower))
	}
	if sides.HasUpper {
		p.Restrict(&bounds, -direction, divide(sides.Upper))
	}
	p.NarrowBounds(t.Column, bounds)
}

// readRange reads the "≤ number" that gives an earlier row its other side.
func (p *parser) readRange(label string) {
	i := -1
	if k := p.FindLabel(label); k >= 0 {
		i = p.rowOf[k]
	} else if n, err := strconv.Atoi(strings.TrimPrefix(label, "R")); err == nil && n <= len(p.Model.RowNames) {
		i = n - 1
	}
	if i < 0 {
		p.Refuse("no row above is named %s, so it can have no range", []byte(label))
		return
	}
	p.Sum.Clear()
	sides := algebra.Free
	sides.HasLower, sides.HasUpper = !math.IsInf(p.Model.RowLower[i], 0), !math.IsInf(p.Model.RowUpper[i], 0)
	relation := p.Relation()
	p.Restrict(&sides, relation, p.readSide(-1))
	if p.Sum.Count > 0 {
		p.RefuseAt(p.PreviousLine, "the range of %s must be a number", []byte(label))
	}
	p.NarrowRow(i, sides)
}
