package lpformat

import (
	"bytes"

	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

type section int

const (
	noSection section = iota
	minimizeSection
	maximizeSection
	rowsSection
	lazySection
	boundsSection
	generalSection
	binarySection
	semiSection
	sosSection
	functionsSection
	piecewiseSection
	endSection
)

var keywords = map[string]section{
	"min": minimizeSection, "minimize": minimizeSection, "minimise": minimizeSection, "minimum": minimizeSection,
	"max": maximizeSection, "maximize": maximizeSection, "maximise": maximizeSection, "maximum": maximizeSection,
	"min.": minimizeSection, "max.": maximizeSection,
	"st": rowsSection, "st.": rowsSection, "s.t.": rowsSection, "s.t": rowsSection,
	"bounds": boundsSection, "bound": boundsSection,
	"general": generalSection, "generals": generalSection, "gen": generalSection,
	"integer": generalSection, "integers": generalSection, "int": generalSection,
	"binary": binarySection, "binaries": binarySection, "bin": binarySection,
	"semi": semiSection, "semis": semiSection, "sos": sosSection,
	"gencons": functionsSection, "pwlobj": piecewiseSection, "pwl": piecewiseSection, "end": endSection,
}

// refused names what a section holds that lpabo does not solve.
var refused = map[section]string{
	functionsSection: "general constraints", piecewiseSection: "piecewise-linear objectives and constraints",
}

func lookUp(word []byte) section {
	var lower [len("minimize")]byte
	if len(word) > len(lower) {
		return noSection
	}
	for k, c := range word {
		lower[k] = c
		if c-'A' < 26 {
			lower[k] |= 0x20
		}
	}
	return keywords[string(lower[:len(word)])]
}

// pair returns the section that the next two words open.
func (p *parser) pair() section {
	first, second := &p.Token, &p.Next
	switch {
	case second.Kind != algebra.Name:
	case first.Is("subject") && second.Is("to"), first.Is("such") && second.Is("that"):
		if p.in < rowsSection {
			return rowsSection
		}
	case !p.NextOnLine() || p.Known(second.Text):
	case first.Is("lazy") && second.Is("constraints"), first.Is("user") && second.Is("cuts"):
		return lazySection
	case first.Is("general", "gen") && second.Is("constraints", "constraint", "constrs", "cons"):
		return functionsSection
	}
	return noSection
}

// keyword returns the section that the current token opens, where one may open. If it
// goes on like a row or a bound, it is only a name.
func (p *parser) keyword() section {
	if p.Token.Kind != algebra.Name {
		return noSection
	}
	if found := p.pair(); found != noSection {
		return found
	}
	found := lookUp(p.Token.Text)
	switch {
	case p.in == noSection || found == noSection:
	case found == minimizeSection, found == maximizeSection, !p.StartsLine() && p.Known(p.Token.Text):
		return noSection
	case found == rowsSection:
		if p.in >= rowsSection {
			return noSection
		}
	case found == semiSection && p.Token.Is("semi") && p.Next.Kind == algebra.Sign:
	case p.isName(found):
		return noSection
	}
	return found
}

// isName reports whether the keyword of a section after the rows is a variable or a label.
func (p *parser) isName(found section) bool {
	switch next := p.Next.Kind; {
	case p.NextOnLine() && (next == algebra.Relation || next == algebra.Comma || isFree(&p.Next)),
		p.NextOnLine() && next == algebra.Sign && found != boundsSection:
		return true
	case p.NextOnLine() && next == algebra.Colon:
		return !p.atLineEnd() || p.in <= rowsSection && p.rowFollows()
	case p.in < rowsSection: // the objective's only variable
		return len(p.Model.Cost) == 0 && (lookUp(p.Next.Text) == rowsSection || p.Next.Is("subject", "such"))
	case p.in == generalSection || p.in == binarySection || p.in == semiSection:
		// Writers that indent a list do not indent the keyword that ends it.
		return p.Known(p.Token.Text) && (found != endSection || next != algebra.End) &&
			(p.Token.Indented || !p.indentedList)
	}
	return false
}

// atLineEnd reports whether nothing but space follows the next token on its line.
func (p *parser) atLineEnd() bool {
	rest := bytes.TrimLeft(p.Window, " \t")
	return len(rest) == 0 || rest[0] == '\n' || rest[0] == '\\'
}

// rowFollows reports whether the line after the next token can be part of a row or of the
// objective, as a list of variables cannot.
func (p *parser) rowFollows() bool {
	filled := 0
	for line := range bytes.Lines(p.Window[:min(len(p.Window), algebra.Lookahead)]) {
		line, _, _ = bytes.Cut(line, []byte(`\`))
		line = bytes.TrimSpace(line)
		switch {
		case len(line) == 0:
			continue
		case filled > 0:
			return following(line) != algebra.End || p.in < rowsSection
		case bytes.ContainsAny(line, "+<=>≤≥") || following(line) != algebra.End || algebra.IsDigit(line, 0):
			return true
		}
		filled++
	}
	return false
}

// more reports whether the section has another statement.
func (p *parser) more() bool { return p.Token.Kind != algebra.End && p.keyword() == noSection }

// enter consumes a keyword.
func (p *parser) enter(s section) {
	if (s == generalSection || s == binarySection) && !p.StartsLine() && !p.NextOnLine() {
		p.Refuse("%s names no variables; list them after it, on a line of their own", p.Token.Text)
	}
	twoWords := p.pair() != noSection
	p.in, p.indentedList = s, false
	if p.lazy = s == lazySection; p.lazy {
		p.in = rowsSection
	}
	if p.lazy && p.Token.Is("user") {
		p.Warnings.Add(p.Token.Line, input.UserCuts, nil)
	}
	p.Advance()
	if twoWords || p.Token.Kind == algebra.Sign && s == semiSection {
		p.Advance()
	}
	if s == semiSection && p.Token.Is("continuous") {
		p.Advance()
	}
	p.Accept(algebra.Colon)
}

func (p *parser) readSections() {
	s := p.keyword()
	if s != minimizeSection && s != maximizeSection {
		p.Expected("Minimize or Maximize")
	}
	for ; p.Token.Kind != algebra.End; s = p.keyword() {
		if s == endSection {
			p.in = s
			p.readAfterEnd()
			return
		}
		p.enter(s)
		p.readSection()
	}
	p.Warnings.Add(p.PreviousLine, "the file has no End, so it may have been cut short", nil)
}

func (p *parser) readSection() {
	if p.in == maximizeSection {
		p.Model.Sense = lp.Maximize
	}
	if p.in < rowsSection {
		p.readObjective()
	}
	for p.more() { // some writers leave a section empty that would be refused
		switch p.in {
		case rowsSection:
			p.readStatement()
		case boundsSection:
			p.readBounds()
		case generalSection, binarySection:
			p.readInteger()
		case semiSection:
			p.readSemiContinuous()
		case sosSection:
			p.readSetPart()
		default:
			p.Unsupported(refused[p.in])
		}
	}
}
