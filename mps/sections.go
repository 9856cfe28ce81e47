package mps

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

type section int

const (
	nameSection section = iota
	senseSection
	objectiveSection
	rowsSection
	columnsSection
	rhsSection
	rangesSection
	boundsSection
	setsSection
	indicatorsSection
	quadraticSection
	trailingSection // after ENDATA, where some writers put Q
	endSection
	refusedSection
)

type header struct {
	keyword string
	section section
	feature string // what a refused section holds
}

var headers = [...]header{
	{keyword: "NAME", section: nameSection},
	{keyword: "OBJSENSE", section: senseSection},
	{keyword: "OBJSENCE", section: senseSection},
	{keyword: "OBJNAME", section: objectiveSection},
	{keyword: "ROWS", section: rowsSection},
	{keyword: "LAZYCONS", section: rowsSection},
	{keyword: "USERCUTS", section: rowsSection},
	{keyword: "COLUMNS", section: columnsSection},
	{keyword: "RHS", section: rhsSection},
	{keyword: "RANGES", section: rangesSection},
	{keyword: "BOUNDS", section: boundsSection},
	{keyword: "SOS", section: setsSection},
	{keyword: "SETS", section: setsSection},
	{keyword: "INDICATORS", section: indicatorsSection},
	{keyword: "ENDATA", section: trailingSection},
	{keyword: oneTriangle, section: quadraticSection},
	{keyword: bothTriangles, section: quadraticSection},
	{keyword: "QSECTION", section: quadraticSection},
	{"QCMATRIX", refusedSection, input.QuadraticRows},
	{"CSECTION", refusedSection, "cones"},
	{"GENCONS", refusedSection, "general constraints"},
	{"PWLOBJ", refusedSection, "piecewise-linear objectives"},
}

func findHeader(word []byte) *header {
	for k := range headers {
		if is(word, headers[k].keyword) {
			return &headers[k]
		}
	}
	return nil
}

// isHeader tells a header from a line of data that starts with a keyword, such
// as an unindented line of a set called RHS.
func (p *parser) isHeader() bool {
	const shortestData = 3
	h := findHeader(p.fields.text[0])
	switch {
	case h == nil:
		return false
	case p.section < rowsSection:
		return true
	case h.section == refusedSection && p.fields.count > shortestData-1:
		return p.section != columnsSection
	}
	return p.fields.count < shortestData
}

func (p *parser) readHeader(line []byte) error {
	h := findHeader(p.fields.text[0])
	rest := bytes.TrimSpace(bytes.TrimSpace(line)[len(h.keyword):])
	switch {
	case h.section == refusedSection:
		return input.Unsupported(h.feature + " (" + h.keyword + ")")
	case h.section == rowsSection && p.colNames.Len() > 0:
		return errors.New("a " + h.keyword + " section follows COLUMNS; declare all rows first")
	case h.section == objectiveSection && p.rowNames.Len() > 0:
		return errors.New("OBJNAME follows ROWS; move it before ROWS")
	case h.section == quadraticSection:
		return p.openQuadratic(h.keyword, rest)
	}
	p.section = h.section
	if p.lazy = h.section == rowsSection && h.keyword != "ROWS"; h.keyword == "USERCUTS" {
		p.warnings.Add(p.line, input.UserCuts, nil)
	}
	if len(rest) == 0 {
		return nil
	}
	switch h.section {
	case nameSection:
		// Netlib's files follow the name with a remark, past a wider gap.
		name, _, _ := bytes.Cut(bytes.TrimSuffix(rest, []byte(" FREE")), []byte("  "))
		p.model.Name = string(name)
	case senseSection:
		return p.readSense([][]byte{rest})
	case objectiveSection:
		return p.readObjectiveName([][]byte{rest})
	}
	return nil
}

func (p *parser) readSense(words [][]byte) error {
	switch word := bytes.Join(words, []byte(" ")); {
	case is(word, "MAX"), is(word, "MAXIMIZE"), is(word, "MAXIMISE"):
		p.model.Sense = lp.Maximize
	case is(word, "MIN"), is(word, "MINIMIZE"), is(word, "MINIMISE"):
		p.model.Sense = lp.Minimize
	default:
		return fmt.Errorf("%s is no objective sense; write MAX or MIN", input.Quote(word))
	}
	return nil
}

func (p *parser) readObjectiveName(words [][]byte) error {
	if p.model.ObjectiveName != "" {
		return errors.New("OBJNAME takes one name")
	}
	p.model.ObjectiveName = string(bytes.Join(words, []byte(" ")))
	return nil
}

// set remembers the first set name of a section, since only that set is used.
type set struct {
	name string
	seen bool
}

// admits reports whether a line belongs to the first set. A line without a
// name continues whichever set that is.
func (s *set) admits(name []byte) bool {
	if !s.seen {
		s.name, s.seen = string(name), true
	}
	return len(name) == 0 || s.name == string(name)
}
