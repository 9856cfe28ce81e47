package mps

import (
	"bytes"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
)

// Nearly every line after ROWS is plain: a name, and one or two known rows with their
// numbers. What such a line says does not depend on the lines before it, so any core can
// work that out. Every other line is left to the parser.

// scanned is a line of a piece.
type scanned struct {
	end            int32
	name, nameEnd  int32
	pairs          uint8 // 0 unless the line is plain
	continuesAbove bool  // the line above is plain too, and has the same name
	row            [2]int32
	value          [2]float64
}

func (s *scanned) pair(k uint8) pair { return pair{int(s.row[k]), written.Plain(s.value[k])} }

// piece is whole lines of the text.
type piece struct {
	text  []byte
	lines []scanned
}

// scan finds the lines of a piece. Of the parser, it reads only the rows' names.
func (p *parser) scan(in *piece, forPairs bool) {
	var words fields
	var above []byte
	text := in.text
	lines := workspace.Resized(p.space, in.lines, bytes.Count(text, []byte("\n")))[:0]
	for from, end := 0, 0; from < len(text); from = end {
		end = from + bytes.IndexByte(text[from:], '\n') + 1
		lines = append(lines, scanned{end: int32(end)})
		s := &lines[len(lines)-1]
		if !forPairs || !p.scanPairs(text[from:end], &words, s) {
			above = nil
			continue
		}
		name := words.text[0]
		s.name = int32(cap(text) - cap(name))
		s.nameEnd, s.continuesAbove = s.name+int32(len(name)), bytes.Equal(name, above)
		above = name
	}
	in.lines = lines
}

// scanPairs reports whether a line is plain.
func (p *parser) scanPairs(line []byte, words *fields, s *scanned) bool {
	words.split(line)
	if words.count != 3 && words.count != 5 || words.longest > input.MaxName || words.text[1][0] == '\'' ||
		line[0] > ' ' && (line[0] == '*' || line[0] == '$' || findHeader(words.text[0]) != nil) {
		return false
	}
	for k := range words.count / 2 {
		number := words.text[2*k+2]
		id := p.rowNames.Find(words.text[2*k+1])
		v, ok := input.Number(number)
		if id < 0 || !ok || !arith.Finite(v) || k == 1 && id == int(s.row[0]) ||
			p.notes != nil && p.notes.Decimal(number, v) != written.Plain(v) {
			return false
		}
		s.row[k], s.value[k] = int32(id), v
	}
	s.pairs = uint8(words.count / 2)
	return true
}

// readPiece reads the lines of a scanned piece.
func (p *parser) readPiece(in *piece) error {
	if p.section == columnsSection && p.colNames.IsLarge() {
		for k := range in.lines {
			if s := &in.lines[k]; s.pairs > 0 && !s.continuesAbove {
				p.colNames.Expect(in.text[s.name:s.nameEnd])
			}
		}
	}
	from, tookAbove := int32(0), false
	for k := 0; k < len(in.lines) && p.section != endSection; k++ {
		s := &in.lines[k]
		line := in.text[from:s.end]
		from = s.end
		p.line++
		if len(line) > p.text.Size() && p.section != trailingSection {
			return p.tooLong()
		}
		tookAbove = s.pairs > 0 && !p.spaced && p.take(s, in.text[s.name:s.nameEnd], tookAbove && s.continuesAbove)
		if tookAbove {
			continue
		}
		if err := p.readLine(line); err != nil {
			return &input.Error{Line: p.line, Cause: err.Error()}
		}
	}
	return nil
}

// take reads a plain line, unless it reports false. [parser.readLine] then finds the fault.
func (p *parser) take(s *scanned, name []byte, sameName bool) bool {
	if p.section != columnsSection {
		return p.section == rhsSection && p.takeSides(name, []pair{s.pair(0), s.pair(1)}[:s.pairs]) == nil
	}
	if !sameName && p.enterColumn(name) != nil {
		return false
	}
	if p.hasEntry(int(s.row[0])) || s.pairs > 1 && p.hasEntry(int(s.row[1])) ||
		p.text.Count(p.matrix.count+int(s.pairs), "nonzeros") != nil {
		return false
	}
	for k := range s.pairs {
		p.setEntry(s.pair(k))
	}
	return true
}
