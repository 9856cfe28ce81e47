package mps

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// The widths of a name and of a number in fixed format.
const (
	nameWidth   = 8
	numberWidth = 12
)

// Write writes a model so that [Read] gives back the same numbers in the same
// order: in fixed format if everything fits, and otherwise in free format. A
// warning tells of names that had to change, or of a range that had to be rounded.
func Write(w io.Writer, m *lp.Model) (warnings []string, err error) {
	out, err := newWriter(w, m)
	if err != nil {
		return nil, err
	}
	for i, lower := range out.model.RowLower {
		if lower > out.model.RowUpper[i] {
			return nil, fmt.Errorf("the sides of %s cross, which MPS cannot express; use LP format",
				m.Describe(lp.Place{Row: true, Index: i}))
		}
	}
	out.sections(out.put)
	if out.renamed > 0 {
		warnings = append(warnings,
			fmt.Sprintf("%d names were changed, since MPS format cannot carry them", out.renamed))
	}
	if out.rounded > 0 {
		warnings = append(warnings,
			fmt.Sprintf("%d ranges were rounded in their last digit, since MPS format stores a range's width",
				out.rounded))
	}
	return warnings, out.Flush()
}

// record is a line: a header if it has only a kind.
type record struct {
	kind, first, second, value string
}

type writer struct {
	*bufio.Writer
	model                      *lp.Model
	rowNames, colNames         []string // the objectives' come after the rows'
	goals                      []goal.Goal
	rhsSet, rangeSet, boundSet string
	free                       bool
	renamed, rounded           int
}

// newWriter chooses the format and the names.
func newWriter(w io.Writer, m *lp.Model) (*writer, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	out := &writer{Writer: bufio.NewWriter(w), model: discrete.AsWritten(m), goals: goal.All(m)}
	out.chooseNames()
	out.rhsSet, out.rangeSet, out.boundSet = out.unused("RHS"), out.unused("RANGE"), out.unused("BOUND")
	out.sections(func(r record) {
		out.free = out.free ||
			r.first != "" && (len(r.first) > nameWidth || len(r.second) > nameWidth || len(r.value) > numberWidth)
	})
	out.rounded = 0
	if out.free {
		out.chooseNames()
	}
	return out, nil
}

func (w *writer) repair(name string) string {
	if is([]byte(name), "'MARKER'") || name[0] == '$' || name != strings.TrimSpace(name) {
		name = "_" + name + "_"
	}
	return strings.Map(func(r rune) rune {
		if r == ' ' && !w.free || unicode.IsPrint(r) && r != ' ' && r != '−' && r != unicode.ReplacementChar {
			return r
		}
		return '_'
	}, name[:min(len(name), input.MaxName)])
}

func (w *writer) chooseNames() {
	m, rows := w.model, len(w.model.RowLower)
	var changedRows, changedCols int
	w.rowNames, changedRows = names.Legal(rows+len(w.goals), func(i int) string {
		if i == rows {
			return cmp.Or(m.ObjectiveName, "COST")
		} else if i > rows {
			return w.goals[i-rows].Name
		}
		return m.RowName(i)
	}, w.repair)
	w.colNames, changedCols = names.Legal(len(m.Cost), m.ColName, w.repair)
	w.renamed = changedRows + changedCols
}

// put writes a record in the columns of fixed format, which free format may overrun.
func (w *writer) put(r record) {
	line := r.kind
	if r.first != "" {
		line = strings.TrimRight(fmt.Sprintf(" %-2s %-8s  %-8s  %s", r.kind, r.first, r.second, r.value), " ")
	}
	_, _ = w.WriteString(line + "\n") // the buffered writer keeps any error for Flush
}

func (w *writer) nameLine() record {
	line := fmt.Sprintf("%-14s%s", "NAME",
		strings.Join(strings.Fields(names.Printable(cmp.Or(w.model.Name, "UNNAMED"))), " "))
	if w.free {
		line += " FREE" // tells Clp not to read by columns
	}
	return record{kind: line}
}

func text(v float64) string {
	if math.IsInf(v, -1) {
		return "-1e30"
	}
	plain := string(input.AppendNumber(nil, v))
	if len(plain) > numberWidth && math.Abs(v) < 1 { // a leading 0 may be all that does not fit
		return strings.Replace(plain, "0.", ".", 1)
	}
	return plain
}

func (w *writer) sections(emit func(record)) {
	emit(w.nameLine())
	if w.model.Sense == lp.Maximize {
		emit(record{kind: "OBJSENSE"})
		emit(record{first: "MAX"})
	}
	rows := make([]row, len(w.model.RowLower))
	objective := w.rowNames[len(rows)]
	emit(record{kind: "ROWS"})
	w.objectiveRows(emit)
	for i := range rows {
		rows[i] = w.encode(w.model.RowLower[i], w.model.RowUpper[i])
		emit(record{kind: string(rows[i].kind), first: w.rowNames[i]})
	}
	w.columns(emit, objective)
	emit(record{kind: "RHS"})
	for k, g := range w.goals {
		if g.Offset.Value != 0 {
			emit(record{"", w.rhsSet, w.rowNames[len(rows)+k], text(-g.Offset.Value)})
		}
	}
	for i, r := range rows {
		if r.rhs != 0 {
			emit(record{"", w.rhsSet, w.rowNames[i], text(r.rhs)})
		}
	}
	ranges := lazySection("RANGES", emit)
	for i, r := range rows {
		if r.hasRange {
			ranges(record{"", w.rangeSet, w.rowNames[i], text(r.width)})
		}
	}
	w.bounds(lazySection("BOUNDS", emit))
	w.sets(lazySection("SOS", emit))
	w.products(lazySection(oneTriangle, emit))
	w.indicators(lazySection("INDICATORS", emit))
	emit(record{kind: "ENDATA"})
}

// lazySection emits a header only before its first record.
func lazySection(header string, emit func(record)) func(record) {
	return func(r record) {
		if header != "" {
			emit(record{kind: header})
			header = ""
		}
		emit(r)
	}
}

// encode finds the row that has the given sides.
func (w *writer) encode(lower, upper float64) row {
	switch {
	case lower == upper:
		return row{kind: 'E', rhs: lower}
	case math.IsInf(upper, 0):
		return row{kind: 'G', rhs: lower}
	case math.IsInf(lower, 0):
		return row{kind: 'L', rhs: upper}
	}
	width := upper - lower
	for _, width := range [...]float64{width, math.Nextafter(width, 0), math.Nextafter(width, math.Inf(1))} {
		for _, r := range [...]row{{kind: 'G', rhs: lower}, {kind: 'L', rhs: upper}} {
			r.hasRange, r.width = true, width
			if l, u := r.sides(nil); l.Value == lower && u.Value == upper {
				return r
			}
		}
	}
	w.rounded++
	return row{kind: 'G', rhs: lower, hasRange: true, width: width}
}

func (w *writer) isInteger(j int) bool {
	return j >= 0 && discrete.IsInteger(w.model, j)
}

func (w *writer) columns(emit func(record), objective string) {
	marker := func(kind string) { emit(record{kind: "    MARKER    'MARKER'                 " + kind}) }
	a, later := w.model.A.RawMatrix(), w.laterEntries()
	emit(record{kind: "COLUMNS"})
	for j, name := range w.colNames {
		if w.isInteger(j) && !w.isInteger(j-1) {
			marker("'INTORG'")
		}
		if c := w.model.Cost[j]; c != 0 || a.Indptr[j] == a.Indptr[j+1] {
			emit(record{"", name, objective, text(c)})
		}
		for _, entry := range later[j] {
			emit(entry)
		}
		for p := a.Indptr[j]; p < a.Indptr[j+1]; p++ {
			emit(record{"", name, w.rowNames[a.Ind[p]], text(a.Data[p])})
		}
		if w.isInteger(j) && !w.isInteger(j+1) {
			marker("'INTEND'")
		}
	}
}

// bounds spells out whatever readers assume differently.
func (w *writer) bounds(emit func(record)) {
	for j, name := range w.colNames {
		bound := func(kind, value string) { emit(record{kind, w.boundSet, name, value}) }
		lower, upper, semi := discrete.FileBounds(w.model, j)
		switch {
		case semi:
			bound("LO", text(lower))
			bound(map[bool]string{false: "SC", true: "SI"}[w.isInteger(j)], text(upper))
			continue
		case lower == upper:
			bound("FX", text(lower))
			continue
		case math.IsInf(lower, 0) && math.IsInf(upper, 0):
			bound("FR", "")
			continue
		case math.IsInf(lower, 0):
			bound("MI", "")
		case lower != 0 || upper < 0:
			bound("LO", text(lower))
		}
		if !math.IsInf(upper, 0) {
			bound("UP", text(upper))
		} else if w.isInteger(j) {
			bound("PL", "")
		}
	}
}

// unused returns a name for a set. Some readers take a set for missing if a row or a column has its name.
func (w *writer) unused(name string) string {
	if !slices.Contains(w.rowNames, name) && !slices.Contains(w.colNames, name) {
		return name
	}
	return w.unused(name + "_")
}
