package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"

	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// Terminal escapes, in JSON text, the control characters that JSON lets through.
func Terminal(text []byte) []byte {
	unsafe := func(r rune) bool { return r >= unicode.MaxASCII && r <= '\uffff' && !unicode.IsGraphic(r) }
	var safe []byte
	for k := bytes.IndexFunc(text, unsafe); k >= 0; k = bytes.IndexFunc(text, unsafe) {
		r, size := utf8.DecodeRune(text[k:])
		safe, text = fmt.Appendf(append(safe, text[:k]...), `\u%04x`, r), text[k+size:]
	}
	return append(safe, text...)
}

// WriteJSON writes the report on one line.
func (r Report) WriteJSON(w io.Writer) error { return writeLine(w, r) }

// WriteJSONLine writes all of a solution on one line.
func (s *Solution) WriteJSONLine(w io.Writer) error { return writeLine(w, s) }

func writeLine[T Report | *Solution | *Sweep](w io.Writer, value T) error {
	text, err := json.Marshal(value)
	if err == nil {
		_, err = w.Write(append(Terminal(text), '\n'))
	}
	return err
}

// WriteJSON writes a solution file, with a line for each column and row.
func (s *Solution) WriteJSON(w io.Writer) error {
	head, err := json.MarshalIndent(s.Report, "", "  ")
	if err != nil {
		return err
	}
	text := bytes.TrimSuffix(head, []byte("\n}"))
	text, err = appendList(text, "columns", s.Columns)
	if err != nil {
		return err
	}
	text, err = appendList(text, "rows", s.Rows)
	if err != nil {
		return err
	}
	_, err = w.Write(Terminal(append(text, "\n}\n"...)))
	return err
}

func appendList[T Column | Row](text []byte, key string, items []T) ([]byte, error) {
	text = fmt.Appendf(text, ",\n  %q: [", key)
	for k := range items {
		item, err := json.Marshal(&items[k])
		if err != nil {
			return nil, err
		}
		if k > 0 {
			text = append(text, ',')
		}
		text = append(append(text, "\n    "...), item...)
	}
	return append(text, "\n  ]"...), nil
}

// ReadSolution reads a JSON solution file.
func ReadSolution(r io.Reader) (*Solution, error) {
	plain, err := input.Unpack(r)
	if err != nil {
		return nil, err
	}
	s := &Solution{Report: Report{Format: Format, Objective: Absent, Errors: Errors{Absent, Absent, Absent}}}
	// The decoder keeps the whole text in a buffer that it doubles, and the old ones leave holes.
	const copies = 8
	text := &io.LimitedReader{R: plain, N: memory.Total() / copies}
	decoder := json.NewDecoder(text)
	err = decoder.Decode(s)
	switch {
	case err != nil && text.N == 0:
		return nil, limit.Memory
	case s.Format != Format:
		return nil, fmt.Errorf("the solution has format %d, and this release reads format %d; use a newer lpabo",
			s.Format, Format)
	case err != nil:
		return nil, fmt.Errorf("this is no JSON solution, such as lpabo solve --solution FILE.json writes: %w", err)
	case decoder.More():
		return nil, errors.New("more text follows the solution")
	case s.Columns == nil || s.Rows == nil:
		return nil, errors.New("the file has no columns and rows; write it with --solution FILE.json, not --json")
	}
	return s, nil
}

// UnmarshalJSON tells an activity or a slack that is left out from one of 0.
func (r *Row) UnmarshalJSON(text []byte) error {
	type plain Row // without this method
	r.Activity, r.Slack = Absent, Absent
	return json.Unmarshal(text, (*plain)(r))
}

// Vectors is the numbers of a solution file, in a model's order. A ray is nil
// if the file has none.
type Vectors struct {
	lp.Point
	RowRay, BoundRay, ColRay []float64
}

// Vectors extracts the numbers. A ray's missing entries are 0.
func (s *Solution) Vectors() Vectors {
	var v Vectors
	setRay := func(ray *[]float64, k, length int, entry *Number) {
		if entry != nil && *ray == nil {
			*ray = make([]float64, length)
		}
		if entry != nil {
			(*ray)[k] = float64(*entry)
		}
	}
	v.Value = make([]float64, len(s.Columns))
	v.ReducedCost = make([]float64, len(s.Columns))
	v.Dual = make([]float64, len(s.Rows))
	for j, c := range s.Columns {
		v.Value[j], v.ReducedCost[j] = float64(c.Value), float64(c.ReducedCost)
		setRay(&v.ColRay, j, len(s.Columns), c.Ray)
		setRay(&v.BoundRay, j, len(s.Columns), c.BoundRay)
	}
	for i, r := range s.Rows {
		v.Dual[i] = float64(r.Dual)
		setRay(&v.RowRay, i, len(s.Rows), r.Ray)
	}
	return v
}
