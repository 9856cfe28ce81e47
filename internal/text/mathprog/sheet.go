package mathprog

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// sheet is a CSV file as a spreadsheet may have saved it.
type sheet struct {
	*Source
	separator byte
	headings  []string
	// allQuoted tells that the writer quotes numbers too, so that quotes mean nothing.
	allQuoted bool
	// The first number that has each decimal mark.
	point, comma *cell
	// hasDecimals tells that some number shows the unusual mark to be a decimal one.
	hasDecimals bool

	reader    *csv.Reader
	lineStart []int
	record    []string
	number    int
}

type cell struct {
	text   string
	quoted bool
	place
}

func openSheet(source *Source) *sheet {
	s := &sheet{Source: source, separator: ','}
	text, at := source.Text, 0
	if line, rest, _ := bytes.Cut(text, []byte("\n")); len(line) == len("sep=;") &&
		bytes.HasPrefix(line, []byte("sep=")) {
		text, at = rest, len(text)-len(rest) // Excel's hint
	}
	for isComment(text) {
		_, text, _ = bytes.Cut(text, []byte("\n"))
		at = len(source.Text) - len(text)
	}
	heading, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	for _, separator := range []byte{';', '\t'} {
		if bytes.Count(heading, []byte{separator}) > bytes.Count(heading, []byte{s.separator}) {
			s.separator = separator
		}
	}
	if bytes.ContainsRune(text, '\'') {
		s.Source = &Source{Name: source.Name, Text: appendRequoted(slices.Clone(source.Text[:at]), text, s.separator)}
		text = s.Text[at:]
	}
	for line := range bytes.Lines(text) {
		s.lineStart, at = append(s.lineStart, at), at+len(line)
	}
	s.lineStart = append(s.lineStart, at)
	s.allQuoted = s.quotesAll(text)
	s.start(text)
	if !s.next() {
		place{source, 0}.fail("the table has no line of headings")
	}
	for _, heading := range s.record {
		s.headings = append(s.headings, strings.TrimSpace(heading))
	}
	s.number = 0
	return s
}

// isComment reports whether a comment opens a text. A column of line numbers may have the heading "#".
func isComment(text []byte) bool {
	return len(text) > 1 && text[0] == '#' && !bytes.ContainsAny(text[1:2], ",;\t")
}

// appendRequoted appends a table with quotes round each field that stands in apostrophes, as glpsol allows.
func appendRequoted(to, text []byte, separator byte) []byte {
	field := regexp.MustCompile(strings.ReplaceAll(
		`^ *(?:"(?:[^"]|"")*"|'((?:[^'\n]|'')*)' *|[^@\n]*)([@\n]|$)`, "@", string(separator)))
	requote := strings.NewReplacer(`''`, `'`, `"`, `""`)
	for len(text) > 0 {
		match := field.FindSubmatch(text)
		if text = text[len(match[0]):]; match[1] == nil {
			to = append(to, match[0]...)
		} else {
			inside := requote.Replace(string(match[1]))
			to = append(append(to, `"`+inside+`"`...), match[2]...)
		}
	}
	return to
}

func (s *sheet) start(text []byte) {
	s.reader = csv.NewReader(bytes.NewReader(text))
	s.reader.Comma, s.reader.FieldsPerRecord, s.reader.ReuseRecord = rune(s.separator), -1, true
	s.reader.TrimLeadingSpace = s.separator != '\t'
}

// quotesAll takes a single column for one of texts.
func (s *sheet) quotesAll(text []byte) bool {
	for s.start(text); s.next(); {
		for k := range s.record {
			if c := s.cell(k); len(s.record) == 1 || !c.quoted && c.text != "" {
				return false
			}
		}
	}
	return true
}

func (s *sheet) placeAt(line, column int) place {
	return place{s.Source, min(s.lineStart[min(line, len(s.lineStart))-1]+max(column, 1)-1, len(s.Text))}
}

// next goes to the next record that is not empty.
func (s *sheet) next() bool {
	filled := func(field string) bool { return strings.TrimSpace(field) != "" }
	for {
		var err error
		s.record, err = s.reader.Read()
		if errors.Is(err, io.EOF) {
			return false
		} else if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			s.placeAt(fault.Line, fault.Column).fail("a field with a quote needs quotes round it, and that one doubled")
		}
		if !slices.ContainsFunc(s.record, filled) {
			continue
		}
		if most := len(s.headings); most > 0 && len(s.record) > most && slices.ContainsFunc(s.record[most:], filled) {
			s.cell(most).fail(fmt.Sprintf("this row has more fields than the %s; a number needs a decimal point here",
				counted(most, "heading")))
		} else if len(s.record) < most {
			s.cell(len(s.record) - 1).fail(fmt.Sprintf("this row has only %d of the %d fields", len(s.record), most))
		}
		s.number++
		return true
	}
}

// cell returns a field, or the record's number for a negative one.
func (s *sheet) cell(k int) cell {
	at := s.placeAt(s.reader.FieldPos(max(k, 0)))
	if k < 0 {
		return cell{text: strconv.Itoa(s.number), place: at}
	}
	c := cell{s.record[k], !s.allQuoted && bytes.HasPrefix(s.Text[at.at:], []byte(`"`)), at}
	if !c.quoted || strings.TrimSpace(c.text) == "" {
		c.text = strings.TrimSpace(c.text)
	}
	return c
}

// withDecimalPoint returns a cell's text with that for a decimal comma. 1,234 and 1.234 may each be a
// thousand or so, and are refused where the rest of the file leaves room for that.
func (s *sheet) withDecimalPoint(c cell, numeric bool) []byte {
	text := []byte(strings.Replace(strings.TrimSpace(c.text), ",", ".", 1))
	mark := strings.IndexAny(c.text, ".,")
	if mark < 0 || !isNumber(text) || !numeric {
		return text
	}
	whole := strings.TrimLeft(c.text[:mark], "+- ")
	grouped := len(c.text) == mark+len(".000") && whole != "" && len(whole) <= 3 && whole[0] != '0'
	switch {
	case grouped && s.mayGroup(c.text[mark]):
		c.fail(c.text + " may have a decimal mark or a mark between the thousands; leave that out, or add a 0")
	case c.text[mark] == ',' && s.comma == nil:
		s.comma = &c
	case c.text[mark] == '.' && s.point == nil:
		s.point = &c
	}
	if s.comma != nil && s.point != nil {
		c.fail(fmt.Sprintf("the table has both %s and %s; write every number with the same decimal mark, "+
			"and none between the thousands", s.comma.text, s.point.text))
	}
	return text
}

// mayGroup reports whether a mark may part the thousands. It does not if it is the usual decimal mark beside the
// table's separator, or if some other number has it where no thousands end.
func (s *sheet) mayGroup(mark byte) bool {
	if mark == s.separator || (mark == ',') == (s.separator == ';') {
		return mark == s.separator
	}
	if !s.hasDecimals {
		decimals := `\d@(\d\d?|\d{4,})\b|(\b0|\d{4})@\d`
		s.hasDecimals = regexp.MustCompile(strings.ReplaceAll(decimals, "@", "["+string(mark)+"]")).Match(s.Text)
	}
	return !s.hasDecimals
}
