package report

import (
	"encoding/csv"
	"io"
	"slices"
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
	numbers := []string{
		"value", "reduced_cost", "activity", "dual", "slack",
		"ray", "current", "lower", "upper", "allowable_increase", "allowable_decrease",
	}
	const beforeBinding = 5
	line := func(kind, name, binding, basis, status, format string, plain, exact []string) []string {
		if s.Exact == nil || !*s.Exact {
			exact = nil
		}
		return slices.Concat([]string{kind, name}, plain[:beforeBinding], []string{binding, basis},
			plain[beforeBinding:], []string{status, format}, exact)
	}
	var twins []string
	for _, field := range numbers {
		twins = append(twins, field+"_exact")
	}
	table := [][]string{line("kind", "name", "binding", "basis", "status", "format", numbers, twins)}
	add := func(kind, name, binding, basis string, pairs []Pair) {
		plain, exact := make([]string, len(numbers)), make([]string, len(numbers))
		for _, p := range pairs {
			k := slices.Index(numbers, p.Field)
			plain[k], exact[k] = p.Plain.Exact(), p.Exact.String()
		}
		table = append(table,
			line(kind, CSVText(name), binding, basis, string(s.Status), strconv.Itoa(Format), plain, exact))
	}
	add("objective", s.Model, "", "", []Pair{{"value", s.Objective, s.ObjectiveExact}})
	for _, o := range s.Objectives {
		add("goal", o.Name, "", "", []Pair{{"value", o.Value, o.ValueExact}})
	}
	for _, c := range s.Columns {
		add("column", c.Name, "", c.Basis, c.Pairs())
	}
	for _, r := range s.Rows {
		add("row", r.Name, yesNo(r.Binding), r.Basis, r.Pairs())
	}
	return writeCSV(w, table, s.Relaxed)
}

// writeCSV gives the table of a relaxation a last column that says so.
func writeCSV(w io.Writer, table [][]string, relaxed bool) error {
	if relaxed {
		for k := range table {
			table[k] = append(table[k], "yes")
		}
		table[0][len(table[0])-1] = "relaxed"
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
