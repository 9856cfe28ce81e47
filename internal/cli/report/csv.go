package report

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
)

// CSVText returns a name as a CSV field that a spreadsheet leaves alone. One
// that it would take for a formula or a number gets a leading apostrophe, as
// does one that has an apostrophe there already.
func CSVText(name string) string {
	name = names.Printable(name)
	if _, number := input.Number([]byte(name)); number || name != "" && strings.IndexByte("=+-@' ", name[0]) >= 0 {
		return "'" + name
	}
	return name
}

// WriteCSV writes one table, with a line for the objective, each column and each row.
func (s *Solution) WriteCSV(w io.Writer) error {
	table := [][]string{{
		"kind", "name", "value", "reduced_cost", "activity", "dual", "slack", "binding", "basis", "ray",
		"current", "lower", "upper", "allowable_increase", "allowable_decrease", "status", "format",
	}}
	add := func(ray *Number, r *Range, fields ...string) {
		if ray == nil {
			ray = &Absent
		}
		if r == nil {
			r = &Range{Absent, Absent, Absent, Absent, Absent}
		}
		table = append(table, append(fields, ray.Exact(), r.Current.Exact(), r.Lower.Exact(), r.Upper.Exact(),
			r.Increase.Exact(), r.Decrease.Exact(), string(s.Status), strconv.Itoa(Format)))
	}
	add(nil, nil, "objective", CSVText(s.Model), s.Objective.Exact(), "", "", "", "", "", "")
	for _, c := range s.Columns {
		add(c.Ray, c.Range, "column", CSVText(c.Name), c.Value.Exact(), c.ReducedCost.Exact(), "", "", "", "", c.Basis)
	}
	for _, r := range s.Rows {
		add(r.Ray, r.Range, "row", CSVText(r.Name), "", "",
			r.Activity.Exact(), r.Dual.Exact(), r.Slack.Exact(), yesNo(r.Binding), r.Basis)
	}
	return csv.NewWriter(w).WriteAll(table)
}

func yesNo(b *bool) string {
	switch {
	case b == nil:
		return ""
	case *b:
		return "yes"
	}
	return "no"
}
