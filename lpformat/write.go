package lpformat

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

const (
	// longestName leaves room for a suffix within the 100 characters that Clp reads.
	longestName = 90
	// lineWidth is the length from which a line is continued on the next.
	lineWidth = 72
)

// Write writes a model so that [Read] gives back the same numbers in the same
// order. Names that the format cannot carry are changed, with a warning.
//
// A range becomes two rows, and the objective's constant a fixed variable, since
// other readers refuse or misread the plain forms. Comments let Read undo both.
func Write(w io.Writer, m *lp.Model) (warnings []string, err error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	m = discrete.AsWritten(m)
	out := &writer{Writer: bufio.NewWriter(w), model: m}
	rows := len(m.RowLower)
	// The objective and each range's second row need names too, after the rows'.
	extra := []string{m.ObjectiveName}
	if m.ObjectiveName == "" {
		extra[0] = "objective"
	}
	for i := range rows {
		if isRange(m.RowLower[i], m.RowUpper[i]) {
			extra = append(extra, repair(m.RowName(i)+"_upper"))
		}
	}
	rowNames, changedRows := names.Legal(rows+len(extra), func(i int) string {
		if i < rows {
			return m.RowName(i)
		}
		return extra[i-rows]
	}, repair)
	var changedCols int
	cols := len(m.Cost)
	out.colNames, changedCols = names.Legal(cols+1, func(j int) string {
		if j < cols {
			return m.ColName(j)
		}
		return "objective_constant"
	}, repair)
	out.colNames, out.carrier = out.colNames[:cols], out.colNames[cols]
	if changed := changedRows + changedCols; changed > 0 {
		warnings = append(warnings, fmt.Sprintf("%d names were changed, since LP format cannot carry them", changed))
	}
	out.objective(rowNames[rows])
	out.rows(rowNames[:rows], rowNames[rows+1:])
	out.bounds()
	out.integers()
	out.semiContinuous()
	out.sets()
	out.line("End")
	return warnings, out.Flush()
}

func isRange(lower, upper float64) bool {
	return lower != upper && !math.IsInf(lower, 0) && !math.IsInf(upper, 0)
}

// repair makes a name legal for this reader, Clp's and GLPK's.
func repair(name string) string {
	legal := strings.Map(func(r rune) rune {
		switch {
		case r == '[':
			return '('
		case r == ']':
			return ')'
		case 'a' <= r|0x20 && r|0x20 <= 'z', '0' <= r && r <= '9', strings.ContainsRune("!\"#$%&(),.;?@_'`{}~", r):
			return r
		}
		return '_'
	}, name)
	legal = legal[:min(len(legal), longestName)] // what is cut off may be all that made it a name
	lower := strings.ToLower(legal)
	if keywords[lower] != noSection || slices.Contains([]string{"free", "nan", "subject", "such"}, lower) ||
		input.IsInfinity([]byte(lower)) || strings.IndexByte("0123456789.(),;", legal[0]) >= 0 ||
		strings.Trim(legal, "#!") == "" {
		legal = "_" + legal
	}
	// An open bracket would run on to the next name's, and a last comma would make a list.
	text := []byte(legal[:min(len(legal), longestName)])
	for k, c := range slices.Backward(text) {
		if (c == '(' || c == '{') && partner(text[k:]) == 0 || c == ',' && k == len(text)-1 {
			text[k] = '_'
		}
	}
	return string(text)
}

type writer struct {
	*bufio.Writer
	model    *lp.Model
	colNames []string
	carrier  string // the name of the variable that carries the constant
	width    int    // of the line so far
}

// put writes words. The buffered writer keeps any error for Flush.
func (w *writer) put(words ...string) {
	for _, word := range words {
		n, _ := w.WriteString(word)
		w.width += n
	}
}

func (w *writer) line(words ...string) {
	w.put(words...)
	w.put("\n")
	w.width = 0
}

func text(v float64) string {
	if math.IsInf(v, -1) {
		return "-1e30" // more readers take this than "-inf" as a right-hand side
	}
	return string(input.AppendNumber(nil, v))
}

func (w *writer) term(coefficient float64, name string) {
	if w.width > lineWidth {
		w.line()
		w.put(" ")
	}
	if coefficient < 0 {
		w.put(" -")
	} else {
		w.put(" +")
	}
	if size := math.Abs(coefficient); size != 1 || name == "" {
		w.put(" ", text(size))
	}
	if name != "" {
		w.put(" ", name)
	}
}

// carries reports whether a variable carries the constant. The readers of several objectives take a plain one.
func (w *writer) carries() bool { return w.model.Offset != 0 && len(w.model.Then) == 0 }

// objective lists every column, so that they read back in order.
func (w *writer) objective(label string) {
	m := w.model
	if m.Name != "" {
		w.line(nameComment, " ", names.Printable(m.Name))
	}
	if w.carries() {
		w.line(constantComment)
	}
	w.put([...]string{lp.Minimize: "Minimize", lp.Maximize: "Maximize"}[m.Sense])
	if len(m.Then) > 0 {
		w.objectives()
		return
	}
	w.line()
	w.put(" ", label, ":")
	for j, c := range m.Cost {
		w.term(c, w.colNames[j])
	}
	if m.Offset != 0 {
		w.term(m.Offset, w.carrier)
	}
	w.products()
	w.line()
}

func (w *writer) rows(labels, upperLabels []string) {
	w.line("Subject To")
	byRow, conditions := csc.From(nil, w.model.A).Transpose(nil), w.conditions()
	for i, label := range labels {
		columns, values := byRow.Column(i)
		row := func(label, relation string, side float64) {
			w.put(" ", label, ":", conditions[i])
			for p, j := range columns {
				w.term(values[p], w.colNames[j])
			}
			if len(columns) == 0 {
				w.term(0, strings.Join(w.colNames[:min(1, len(w.colNames))], ""))
			}
			w.line(" ", relation, " ", text(side))
		}
		switch lower, upper := w.model.RowLower[i], w.model.RowUpper[i]; {
		case lower == upper:
			row(label, "=", lower)
		case math.IsInf(upper, 0):
			row(label, ">=", lower)
		case math.IsInf(lower, 0):
			row(label, "<=", upper)
		default:
			row(label, ">=", lower)
			w.line(rangeComment)
			row(upperLabels[0], "<=", upper)
			upperLabels = upperLabels[1:]
		}
	}
}

func (w *writer) bounds() {
	w.line("Bounds")
	if w.carries() {
		w.line(" ", w.carrier, " = 1")
	}
	for j, name := range w.colNames {
		switch lower, upper, _ := discrete.FileBounds(w.model, j); {
		case lower == upper:
			w.line(" ", name, " = ", text(lower))
		case math.IsInf(lower, 0) && math.IsInf(upper, 0):
			w.line(" ", name, " free")
		case math.IsInf(lower, 0):
			w.line(" -inf <= ", name, " <= ", text(upper))
		case !math.IsInf(upper, 0):
			w.line(" ", text(lower), " <= ", name, " <= ", text(upper))
		case lower != 0:
			w.line(" ", name, " >= ", text(lower))
		}
	}
}

func (w *writer) integers() {
	opened := false
	for j, integer := range w.model.Integer {
		if integer && !opened {
			w.line("Generals")
			opened = true
		}
		if integer {
			w.line(" ", w.colNames[j])
		}
	}
}
