package postsolve

import (
	"errors"
	"fmt"

	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
)

// Explain tells each record in words, in the order in which presolve made them.
func (h *History) Explain(original *lp.Model) ([]string, error) {
	if err := h.fits(original); err != nil {
		return nil, err
	}
	lines := make([]string, len(h.tape().Records))
	for c := lastRecord(h.tape()); c.previous(); {
		lines[c.at] = c.describe(original)
	}
	return lines, nil
}

func (h *History) fits(m *lp.Model) error {
	if h == nil {
		return errNilHistory
	}
	if err := m.Validate(); err != nil {
		return err
	}
	if t := h.tape(); t.Rows != len(m.RowLower) || t.Cols != len(m.Cost) {
		return errors.New("the history belongs to a model of another size")
	}
	return nil
}

func (c *cursor) describe(m *lp.Model) string {
	row := func(i int32) string { return m.Describe(lp.Place{Row: true, Index: int(i)}) }
	column := func(j int32) string { return m.Describe(lp.Place{Index: int(j)}) }
	number := func(k int) float64 { return c.numbers[k] + 0 }
	var what string
	switch c.Kind {
	case record.FixColumn:
		what = fmt.Sprintf("fix %s at %.10g", column(c.Col), number(0))
	case record.DropRow:
		what = "drop " + row(c.Row)
	case record.TightenBound:
		what = fmt.Sprintf("%s gives %s the %s bound %.10g", row(c.Row), column(c.Col), c.Side, number(1))
	case record.ForceRow:
		what = fmt.Sprintf("%s meets its %s side only with all of its %d columns at a bound",
			row(c.Row), c.Side, c.Entries)
	case record.AddRow:
		what = fmt.Sprintf("add %.10g times %s to %s", number(0), row(c.Other), row(c.Row))
	case record.ShiftCost:
		what = fmt.Sprintf("add %.10g times %s to the objective", -m.Sense.Sign()*number(0), row(c.Row))
	case record.RemoveSlack:
		what = fmt.Sprintf("remove %s, whose value follows from %s", column(c.Col), row(c.Row))
	case record.MoveSide:
		what = fmt.Sprintf("%s gives the parallel %s the %s side %.10g", row(c.Other), row(c.Row), c.Side, number(1))
	case record.MergeColumns:
		what = fmt.Sprintf("merge %.10g times %s into %s", number(0), column(c.Other), column(c.Col))
	case record.CoverRow:
		what = fmt.Sprintf("drop %s, which %s can satisfy at no cost", row(c.Row), column(c.Col))
	case record.RelaxBound:
		what = fmt.Sprintf("drop the %s bound of %s, which its rows imply", c.Side, column(c.Col))
	case record.RelaxSide:
		what = fmt.Sprintf("drop the %s side of %s, which its columns' bounds imply", c.Side, row(c.Row))
	case record.Linearise:
		what = fmt.Sprintf("turn the %d quadratic terms of %s, which is fixed, into costs", c.Entries, column(c.Col))
	default:
		what = fmt.Sprintf("%s is at its %s side in every optimum", row(c.Row), c.Side)
	}
	return c.Rule.String() + ": " + what
}
