package lpformat

import (
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

type section int

const (
	noSection section = iota
	minimizeSection
	maximizeSection
	rowsSection
	boundsSection
	generalSection
	binarySection
	semiSection
	sosSection
	endSection
)

var keywords = map[string]section{
	"min": minimizeSection, "minimize": minimizeSection, "minimise": minimizeSection, "minimum": minimizeSection,
	"max": maximizeSection, "maximize": maximizeSection, "maximise": maximizeSection, "maximum": maximizeSection,
	"st": rowsSection, "st.": rowsSection, "s.t.": rowsSection,
	"s.t": rowsSection, "subject": rowsSection, "such": rowsSection,
	"bounds": boundsSection, "bound": boundsSection,
	"general": generalSection, "generals": generalSection, "gen": generalSection,
	"integer": generalSection, "integers": generalSection, "int": generalSection,
	"binary": binarySection, "binaries": binarySection, "bin": binarySection,
	"semi": semiSection, "semis": semiSection, "sos": sosSection, "end": endSection,
}

func is(t *token, word string) bool { return t.kind == name && strings.EqualFold(string(t.text), word) }

// keyword returns the section that the current token opens. A keyword starts its
// line. If it goes on like a row or a bound, it is only a name.
func (p *parser) keyword(in section) section {
	if p.token.kind != name || !p.startsLine() || len(p.token.text) > len("minimize") {
		return noSection
	}
	found := keywords[strings.ToLower(string(p.token.text))]
	switch {
	case in == noSection:
	case found == minimizeSection, found == maximizeSection:
		return noSection
	case found == rowsSection:
		lone := is(&p.token, "subject") && !is(&p.next, "to") || is(&p.token, "such") && !is(&p.next, "that")
		if lone || in >= rowsSection {
			return noSection
		}
	case found == semiSection && is(&p.token, "semi") && p.next.kind == sign:
	case p.nextOnLine() &&
		(p.next.kind == relation || p.next.kind == sign && found != boundsSection || is(&p.next, "free")):
		return noSection
	case p.nextOnLine() && p.next.kind == colon && !p.atLineEnd():
		return noSection
	}
	return found
}

// atLineEnd reports whether nothing but space follows the next token on its line.
func (p *parser) atLineEnd() bool {
	for _, c := range p.window {
		if c == '\n' || c > ' ' {
			return c == '\n' || c == '\\'
		}
	}
	return true
}

// more reports whether the given section has another token.
func (p *parser) more(in section) bool {
	return p.token.kind != endOfText && p.keyword(in) == noSection
}

// enter consumes a keyword.
func (p *parser) enter() {
	twoWords := is(&p.token, "subject") || is(&p.token, "such")
	p.advance()
	if twoWords {
		p.advance()
	}
	if p.token.kind == colon {
		p.advance()
	}
}

func (p *parser) readSections() {
	in := p.keyword(noSection)
	if in != minimizeSection && in != maximizeSection {
		p.expected("Minimize or Maximize")
	}
	for ; p.token.kind != endOfText; in = p.keyword(in) {
		switch in {
		case semiSection:
			p.skipEmpty(in, "semi-continuous columns")
			continue
		case sosSection:
			p.skipEmpty(in, "SOS constraints")
			continue
		case endSection:
			p.advance()
			if p.token.kind != endOfText {
				p.warnings.Add(p.token.line, "what follows End is ignored", p.token.text)
			}
			return
		}
		p.enter()
		p.readSection(in)
	}
	p.warnings.Add(p.previousLine, "the file has no End, so it may have been cut short", nil)
}

func (p *parser) readSection(in section) {
	if in == maximizeSection {
		p.model.Sense = lp.Maximize
	}
	if in < rowsSection {
		p.readObjective(in)
	}
	for p.more(in) {
		switch in {
		case rowsSection:
			p.readRow()
		case boundsSection:
			p.readBound()
		default:
			p.readInteger(in == binarySection)
		}
	}
}

// skipEmpty refuses a section unless it is empty, as some writers leave it.
func (p *parser) skipEmpty(in section, feature string) {
	line := p.token.line
	for p.token.line == line && (p.token.kind == sign || is(&p.token, "continuous") || p.startsLine()) {
		p.advance()
	}
	if p.more(in) {
		p.refuse(input.Unsupported(feature).Error())
	}
}
