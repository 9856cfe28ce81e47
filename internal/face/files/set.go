package files

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/mathprog"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// Datum is a number of a model: a column's cost, or one or both limits of a row or a column.
type Datum struct {
	lp.Place
	Lower, Upper bool
	Wording      mathprog.Wording // of a side that is meant as it is written
}

// The parts that may follow a name, after a dot. "rhs" is the finite side of a row, or both if they are equal.
var (
	rowParts    = []string{"rhs", "lower", "upper", "lb", "ub"}
	columnParts = []string{"cost", "lower", "upper", "lb", "ub", "value"}
)

// ErrRange is for a row whose side has to be named.
var ErrRange = errors.New("has no one right-hand side")

// FindDatum takes a row's name, or any name with a part. A side of a MathProg constraint is the one that its author
// wrote, but .lb and .ub are the row's own, as in the language.
func FindDatum(file modelfile.File, text string) (Datum, error) {
	var parameters []string
	if file.Program != nil {
		parameters = file.Program.Parameters
	}
	d, part, err := findNumber(file.Model, text, parameters)
	if d.Row && part != "lb" && part != "ub" {
		if d.Wording = file.Program.Wording(d.Index); d.Wording.Turned && part != "rhs" {
			d.Lower, d.Upper = d.Upper, d.Lower
		}
	}
	return d, err
}

// findNumber also returns the part. others are parameters that the user may have meant.
func findNumber(m *lp.Model, text string, others []string) (_ Datum, part string, _ error) {
	name, part := text, "rhs"
	if _, isRow := m.RowIndex(text); !isRow {
		if _, isColumn := m.ColIndex(text); isColumn {
			return Datum{}, part, fmt.Errorf("%s is a column, so name one of its numbers: %[1]s.cost, %[1]s.lower, "+
				"%[1]s.upper, or %[1]s.value to fix it", text)
		}
		if dot := strings.LastIndexByte(text, '.'); dot >= 0 {
			name, part = text[:dot], strings.ToLower(text[dot+1:])
		}
	}
	i, isRow := m.RowIndex(name)
	j, isColumn := m.ColIndex(name)
	d := Datum{Place: lp.Place{Index: j}}
	d.Lower = part == "lower" || part == "lb" || part == "value"
	d.Upper = part == "upper" || part == "ub" || part == "value"
	suitsRow, suitsColumn := slices.Contains(rowParts, part), slices.Contains(columnParts, part)
	switch forRow, forColumn := isRow && suitsRow, isColumn && suitsColumn; {
	case forRow && part == "rhs":
		d, err := rightHandSide(m, i)
		return d, part, err
	case forRow && !forColumn:
		d.Place = lp.Place{Row: true, Index: i}
	case forColumn:
	case isRow:
		return d, part, fmt.Errorf("the row %s has no %q; it has rhs, lower and upper", name, part)
	case isColumn:
		return d, part, fmt.Errorf("the column %s has no %q; it has cost, lower, upper and value", name, part)
	case name != text && (suitsRow || suitsColumn):
		return d, part, unknownName(name, "."+part, allNames(m, suitsRow, suitsColumn, nil))
	default:
		if _, subscripts, found := strings.Cut(text, "["); found {
			others = slices.Clone(others)
			for k := range others {
				others[k] += "[" + subscripts
			}
		}
		return d, part, unknownName(text, "", allNames(m, true, true, others))
	}
	return d, part, nil
}

func rightHandSide(m *lp.Model, i int) (Datum, error) {
	lower, upper := m.RowLower[i], m.RowUpper[i]
	d := Datum{Place: lp.Place{Row: true, Index: i}, Lower: !math.IsInf(lower, 0), Upper: !math.IsInf(upper, 0)}
	if d.Lower == d.Upper && lower != upper {
		return d, fmt.Errorf("the row %s %w, so name a side: %[1]s.lower or %[1]s.upper", m.RowName(i), ErrRange)
	}
	return d, nil
}

func allNames(m *lp.Model, rows, columns bool, others []string) iter.Seq[string] {
	all := slices.Clone(others)
	for i := 0; i < len(m.RowLower) && rows; i++ {
		all = append(all, m.RowName(i))
	}
	for j := 0; j < len(m.Cost) && columns; j++ {
		all = append(all, m.ColName(j))
	}
	return slices.Values(all)
}

// unknownName gives the nearest right one, however far that is.
func unknownName(name, suffix string, choices iter.Seq[string]) error {
	if nearest := names.Nearest(name, choices, input.MaxName); nearest != "" {
		return fmt.Errorf("the model has no %q; did you mean %s?", name, nearest+suffix)
	}
	return fmt.Errorf("the model has no %q", name)
}

// ParseNumber takes a decimal, a fraction or an infinity.
func ParseNumber(text string) (written.Number, error) {
	n, ok := input.Written([]byte(strings.TrimSpace(text)), &written.Notes{})
	if !ok {
		return n, fmt.Errorf("%q is no number; write one like 12.5, 1/3 or inf", text)
	}
	return n, nil
}

// change applies a text such as "timber=117".
func change(file modelfile.File, text string) error {
	sign, m := strings.LastIndexByte(text, '='), file.Model
	*m = *discrete.AsWritten(m) // so that an indicator's row has its sides
	d, err := FindDatum(file, strings.TrimSpace(text[:sign]))
	if err != nil {
		return err
	}
	n, err := ParseNumber(text[sign+1:])
	if err != nil {
		return err
	}
	if err := d.set(m, d.Wording.RowSide(n)); err != nil {
		return err
	}
	discrete.MakeConditional(m)
	return m.Validate()
}

func (d Datum) set(m *lp.Model, n written.Number) error {
	notes, lower, upper := (*written.Notes)(m.Written).Copy(), m.ColLower, m.ColUpper
	if d.Row {
		lower, upper = m.RowLower, m.RowUpper
	}
	if (d.Lower || d.Upper) && !d.Row && discrete.Threshold(m, d.Index) != 0 {
		return errors.New("the bounds of a semi-continuous column can be changed only in its file")
	}
	if d.Lower {
		lower[d.Index] = notes.Keep(written.Limit(d.Row, d.Index, false), input.Bound(n))
	}
	if d.Upper {
		upper[d.Index] = notes.Keep(written.Limit(d.Row, d.Index, true), input.Bound(n))
	}
	if !d.Lower && !d.Upper {
		m.Cost[d.Index] = notes.Keep(written.Place{Part: written.Cost, Col: d.Index}, n)
	}
	m.Written = (*lp.Written)(notes.IfAny())
	return nil
}
