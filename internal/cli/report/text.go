package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// Digits shown to people. An interior point has about eight that are right.
const (
	objectiveDigits = 12
	vertexDigits    = 10
	interiorDigits  = 7
	violationDigits = 3
	errorDigits     = 2
)

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (s Size) String() string {
	return count(s.Rows, "row") + ", " + count(s.Columns, "column") + ", " + count(s.Nonzeros, "nonzero")
}

// Less returns what is gone from s in a smaller size.
func (s Size) Less(left Size) Size {
	return Size{s.Rows - left.Rows, s.Columns - left.Columns, s.Nonzeros - left.Nonzeros}
}

// Field returns a line of a summary.
func Field(label, value string) string {
	return fmt.Sprintf("%-11s %s\n", label, names.Printable(value))
}

func (e Errors) String() string {
	var parts []string
	for k, v := range [...]Number{e.Primal, e.Dual, e.Gap} {
		if text := v.Rounded(errorDigits); text != "" {
			parts = append(parts, [...]string{"primal", "dual", "gap"}[k]+" "+text)
		}
	}
	return strings.Join(parts, ", ")
}

// Summary returns the report for people.
func (r Report) Summary() string {
	var text strings.Builder
	field := func(label, value string) {
		if value != "" {
			text.WriteString(Field(label, value))
		}
	}
	field("Model", fmt.Sprintf("%s: %s, %s", r.Model, r.Sense, r.Size))
	if r.Seconds.Presolve > 0 || r.Presolved != r.Size {
		field("Presolve", fmt.Sprintf("removed %s; left %s", r.Size.Less(r.Presolved), r.Presolved))
	}
	field("Status", strings.TrimSuffix(string(r.Status)+": "+r.Message, ": "))
	field("Objective", r.Objective.Rounded(objectiveDigits))
	work := count(r.Iterations, "interior-point iteration")
	if r.Method == lpabo.MethodSimplex.String() {
		work = count(r.Pivots, "pivot") + " of the simplex method"
	} else if r.Vertex {
		work += ", then " + count(r.Pivots, "pivot") + " to a vertex"
	}
	field("Work", work)
	field("Recovery", strings.Join(r.Recovery, ", "))
	field("Errors", r.Errors.String())
	field("Forgiven", r.Forgiven.String())
	s := r.Seconds
	field("Seconds", fmt.Sprintf("%.4f in all: read %.4f, scaling %.4f, presolve %.4f, ordering %.4f,",
		s.Total, s.Read, s.Scaling, s.Presolve, s.Ordering))
	rest := fmt.Sprintf("ipm %.4f, postsolve %.4f, check %.4f, crossover %.4f",
		s.IPM, s.Postsolve, s.Check, s.Crossover)
	if !math.IsNaN(s.Ratio()) {
		rest += fmt.Sprintf("; postsolve/presolve %.2f", s.Ratio())
	}
	field("", rest)
	for _, note := range r.Notes {
		field("Note", note)
	}
	return text.String()
}

// Details returns the solution for people: its values, its conflict or its ray.
// Those last two are cut to the given number of lines.
func (s *Solution) Details(lines int) string {
	var text string
	switch {
	case s.Conflict != nil:
		text = "These limits cannot all hold; --iis narrows them down:\n"
		if s.Conflict.Irreducible {
			text = "These limits cannot all hold, but without any one of them the others can:\n"
		}
		return text + shorten(s.Conflict.table(), lines)
	case slices.ContainsFunc(s.Columns, func(c Column) bool { return c.Ray != nil }):
		return "From a feasible point, these columns can move together without limit:\n" + shorten(s.rayTable(), lines)
	}
	for _, table := range [...]Table{s.columnTable(), s.rowTable()} {
		if len(table) > 1 {
			text += "\n" + table.WithoutEmptyColumns().String()
		}
	}
	remarks := ""
	if s.Degenerate != nil && *s.Degenerate {
		remarks += "The vertex is degenerate, so other shadow prices and ranges may be valid too.\n"
	}
	if s.OtherOptima != nil && *s.OtherOptima {
		remarks += "A nonbasic column or row has a reduced cost or shadow price of 0, so other optima may exist.\n"
	}
	if remarks != "" {
		text += "\n" + remarks
	}
	return strings.TrimPrefix(text, "\n")
}

func shorten(t Table, lines int) string {
	if hidden := len(t) - 1 - lines; hidden > 0 {
		return t[:lines+1].String() + fmt.Sprintf("and %d more, which --solution lists\n", hidden)
	}
	return t.String()
}

func (c *Conflict) table() Table {
	t := Table{{"Name", "Kind", "Limit"}}
	for _, m := range c.Members {
		relation := map[string]string{"lower": ">= ", "upper": "<= "}[m.Side]
		t = append(t, []string{names.Printable(m.Name), m.Kind, relation + m.Value.Rounded(vertexDigits)})
	}
	return t
}

func (s *Solution) rayTable() Table {
	t := Table{{"Column", "Value", "Direction"}}
	for j, c := range s.Columns {
		if *c.Ray != 0 {
			unit, _ := s.unitsOf(lp.Place{Index: j})
			t = append(t, []string{names.Printable(c.Name), s.show(c.Value, unit), c.Ray.Rounded(interiorDigits)})
		}
	}
	return t
}

// unitsOf returns the natural units of a row's or a column's value and multiplier,
// or 0 for a point that has no dust.
func (s *Solution) unitsOf(at lp.Place) (value, multiplier float64) {
	if s.scale == nil {
		return 0, 0
	}
	natural := s.scale.Col
	if at.Row {
		natural = s.scale.Row
	}
	return natural[at.Index], s.scale.Objective / natural[at.Index]
}

// show rounds a number of the given natural unit to the digits that mean something.
func (s *Solution) show(v Number, unit float64) string {
	const dust = 1e-7 // what an interior point leaves of a 0
	if s.Vertex {
		return v.Rounded(vertexDigits)
	}
	if math.Abs(float64(v)) < dust*min(1, unit) {
		v = 0
	}
	return v.Rounded(interiorDigits)
}

func rangeCells(r *Range) []string {
	if r == nil {
		return make([]string, 3)
	}
	return []string{r.Current.Rounded(vertexDigits), r.Increase.Rounded(vertexDigits), r.Decrease.Rounded(vertexDigits)}
}

func (s *Solution) columnTable() Table {
	t := Table{{"Column", "Value", "Reduced cost", "Basis", "Cost", "Allowable increase", "Allowable decrease"}}
	for j, c := range s.Columns {
		unit, priceUnit := s.unitsOf(lp.Place{Index: j})
		cells := []string{names.Printable(c.Name), s.show(c.Value, unit), s.show(c.ReducedCost, priceUnit), c.Basis}
		t = append(t, append(cells, rangeCells(c.Range)...))
	}
	return t
}

func (s *Solution) rowTable() Table {
	t := Table{{
		"Row", "Activity", "Slack", "Shadow price", "Binding", "RHS", "Allowable increase", "Allowable decrease",
	}}
	for i, r := range s.Rows {
		unit, priceUnit := s.unitsOf(lp.Place{Row: true, Index: i})
		slack := s.show(r.Slack, unit)
		if r.Slack < 0 { // a violation is never dust
			slack = r.Slack.Rounded(violationDigits)
		}
		cells := []string{
			names.Printable(r.Name), s.show(r.Activity, unit), slack, s.show(r.Dual, priceUnit), yesNo(r.Binding),
		}
		t = append(t, append(cells, rangeCells(r.Range)...))
	}
	return t
}
