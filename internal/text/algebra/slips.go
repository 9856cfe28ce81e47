package algebra

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
)

const (
	// mostTyped is the most columns of a model that a person may have typed.
	mostTyped = 10_000
	// mostSlips is how many get a warning of their own.
	mostSlips = 8
)

// NoteConstant is told of a number that multiplies no variable, since 3e1 may be meant as
// 3 e1, and 3e-1 as 3 e − 1. On the right of a relation, the latter is usual.
func (p *Parser) NoteConstant(number []byte, onTheRight bool) {
	mark := bytes.IndexAny(number, "eE")
	if mark < 0 || len(p.exponents) >= mostTyped {
		return
	}
	name := string(number[mark:])
	if !IsDigit(number, mark+1) {
		if onTheRight {
			return
		}
		name = name[:1]
	}
	if p.exponents == nil {
		p.exponents = map[string]mention{}
	}
	if _, found := p.exponents[name]; !found {
		p.exponents[name] = mention{line: p.PreviousLine, column: mark, text: string(number)}
	}
}

// warnOfSlips tells of what is legal, but almost surely not meant.
func (p *Parser) warnOfSlips(colNames []string) {
	for _, n := range p.negative {
		if !p.HasLower(n.column) && p.Model.ColUpper[n.column] < 0 {
			p.Warnings.Add(n.line, "a negative upper bound leaves the lower bound at 0, so nothing is feasible; "+
				"write -inf <= x <= ... to free it", p.ColName(n.column))
		}
	}
	if name := []byte(p.equated.text); len(name) > 0 && p.Known(name) {
		p.Warnings.Add(p.equated.line, "this only names the objective; the variable of that name is another", name)
	}
	if len(colNames) > mostTyped || p.Generated && !slices.Contains(p.Model.RowNames, "") {
		return
	}
	slips, firstSpelling := 0, map[string]string{}
	warn := func(line int, text, cause string) {
		slips++
		if slips > mostSlips {
			cause = "this too is legal, but probably a slip"
		}
		p.Warnings.Add(line, cause, []byte(text))
	}
	for j, name := range colNames {
		meant, folded := p.meant(name), strings.ToLower(name)
		if first, found := firstSpelling[folded]; found {
			meant = input.Quote([]byte(first)) + "? Upper and lower case differ"
		} else {
			firstSpelling[folded] = name
		}
		if meant != "" {
			warn(p.columns[j].line, name, "this is a variable of its own; did you mean "+meant)
		}
		if n, found := p.exponents[name]; found {
			warn(n.line, n.text, fmt.Sprintf("this is a number with an exponent; did you mean %q?",
				n.text[:n.column]+" "+n.text[n.column:]))
		}
	}
}

// meant returns the question of what a name may stand for, or nothing.
func (p *Parser) meant(name string) string {
	known := func(part string) bool { return part != "" && part != name && p.Known([]byte(part)) }
	quote := func(text string) string { return input.Quote([]byte(text)) + "?" }
	stem, divisor, _ := strings.Cut(name, "/")
	_, byNumber := input.Number([]byte(divisor))
	base, _, _ := strings.Cut(strings.TrimRight(name, "²³"), "^")
	parts := strings.Split(name, ",")
	switch bare := strings.Trim(name, "();,.#!/$"); {
	case strings.IndexByte("#!", name[0]) >= 0 && known(strings.TrimLeft(name, "#!.0123456789")):
		return "a comment? That needs a space after " + name[:1]
	case known(bare):
		return quote(bare)
	case known(stem) && byNumber:
		return quote("1/"+divisor+" "+stem) + " A coefficient stands before its variable"
	case known(stem) && known(divisor), known(base):
		return "a quotient or a power? A linear program has neither"
	case slices.ContainsFunc(parts, known) && !strings.ContainsAny(name, "([{"):
		return quote(strings.Join(parts, ", ")) + " A list needs a space after each comma"
	}
	return ""
}
