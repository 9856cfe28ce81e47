package lpformat

import (
	"bytes"
	"slices"

	"github.com/lpabo/lpabo/internal/text/algebra"
	"github.com/lpabo/lpabo/internal/text/input"
)

// Three comments of the writer carry data.
const (
	nameComment     = `\Problem name:`
	constantComment = `\The last variable is fixed at 1, and carries the objective's constant.`
	rangeComment    = `\The next row is the upper side of the range above.`
)

// signatures open the files of programs: lpabo and Clp; GLPK, PuLP and Pyomo; CPLEX; HiGHS; SCIP.
var signatures = []string{nameComment, `\* `, `\ENCODING=`, `\ File written by`, `\ SCIP STATISTICS`}

// gurobiComment is in the header of Gurobi's files, in which only white space parts the names.
const gurobiComment = `\ LP format - for model browsing`

// glpkConstant opens the comment in which GLPK leaves the objective's constant.
const glpkConstant = `\* constant term = `

// skipComment reports whether a comment opened the window. One of them is a token.
func (p *parser) skipComment(t *algebra.Token) bool {
	switch c := p.Window[0]; {
	case c == '/':
		return p.SkipComment()
	case c == '\\':
		p.readComment(t)
	case (c == '#' || c == '!') && !p.markedName():
	case p.previousLine == 0 && input.IsTitle(p.Window):
	default:
		return false
	}
	p.SkipLine()
	return true
}

func (p *parser) readComment(t *algebra.Token) {
	line, _, _ := bytes.Cut(p.Window, []byte("\n"))
	line = bytes.TrimSpace(line)
	name, named := bytes.CutPrefix(line, []byte(nameComment))
	p.spaced = p.spaced || p.previousLine == 0 && algebra.HasPrefix(line, gurobiComment)
	p.Generated = p.Generated || p.spaced ||
		p.previousLine == 0 && slices.ContainsFunc(signatures, func(s string) bool {
			return algebra.HasPrefix(line, s)
		})
	switch {
	case named && len(name) <= input.MaxName:
		p.Model.Name = string(bytes.TrimSpace(name))
	case string(line) == rangeComment:
		t.Kind = algebra.Directive
	case string(line) == constantComment:
		p.hasCarrier = true
	case algebra.HasPrefix(line, glpkConstant):
		text := bytes.Trim(line[len(glpkConstant):], `*\ `)
		p.commented, _ = p.Written(text)
		p.Warnings.Add(p.Line, "GLPK gives the objective's constant only in this comment; it counts here, "+
			"though most solvers ignore it", text)
	}
}

// markedName reports whether the # or ! that opens the window belongs to a name.
func (p *parser) markedName() bool {
	text := p.Window[:min(len(p.Window), algebra.Lookahead)]
	word := text[:nameLength(text)]
	rest, _, _ := bytes.Cut(text[len(word):], []byte("\n"))
	next, startsLine := following(rest), p.Line > p.previousLine
	switch {
	case p.previousLine == 0:
		return false
	case len(bytes.Trim(word, "#!")) == 0:
		return !startsLine && algebra.HasPrefix(text, "!=")
	case p.Known(word), p.previous == algebra.Sign, p.previous == algebra.Star:
		return true
	case startsLine && next == algebra.Colon && !p.Generated:
		p.Warnings.Add(p.Line, "this is a label, so its row counts; a comment needs a space after its mark", word)
		return true
	case startsLine || p.previous == algebra.Colon && p.in == rowsSection:
		return next != algebra.End
	}
	return p.previous == algebra.Relation || p.previous == algebra.Colon ||
		p.previous == algebra.Number && p.relationLine != p.Line
}
