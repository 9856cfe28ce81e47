package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// Details returns the solution for people: its values, its conflict or its ray.
// Those last two are cut to the given number of lines.
func (s *Solution) Details(lines int) string {
	text := s.tables(lines)
	if s.rounded {
		text += "\nA decimal stands for a long fraction, which --solution FILE.json gives in full.\n"
	}
	return text
}

func (s *Solution) tables(lines int) string {
	var text string
	switch {
	case s.Conflict != nil:
		text = "These limits cannot all hold; --iis narrows them down:\n"
		if s.Conflict.Irreducible {
			text = "These limits cannot all hold, but without any one of them the others can:\n"
		}
		return text + shorten(s.conflictTable(), lines)
	case s.Status == lp.Infeasible && s.Search != nil:
		return ""
	case slices.ContainsFunc(s.Columns, func(c Column) bool { return c.Ray != nil }):
		return "From a feasible point, these columns can move together without limit:\n" + shorten(s.rayTable(), lines)
	}
	for _, table := range [...]Table{s.columnTable(), s.rowTable()} {
		if len(table) > 1 {
			text += "\n" + table.WithoutEmptyColumns().String()
		}
	}
	for _, part := range [...]string{s.remarks(), s.OptimaTable(), s.SolutionsTable()} {
		if part != "" {
			text += "\n" + part
		}
	}
	return strings.TrimPrefix(text, "\n")
}

func shorten(t Table, lines int) string {
	if hidden := len(t) - 1 - lines; hidden > 0 {
		return t[:lines+1].String() + fmt.Sprintf("and %d more, which --solution lists\n", hidden)
	}
	return t.String()
}

func (s *Solution) conflictTable() Table {
	t := Table{{"Name", "Kind", "Limit"}}
	for _, m := range s.Conflict.Members {
		relation := map[string]string{"lower": ">= ", "upper": "<= "}[m.Side]
		side := s.or(m.ValueExact, m.Value.Rounded(vertexDigits))
		t = append(t, []string{names.Printable(m.Name), m.Kind, relation + side})
	}
	return t
}

func (s *Solution) rayTable() Table {
	t := Table{{"Column", "Value", "Direction"}}
	for j, c := range s.Columns {
		if *c.Ray != 0 || c.RayExact != nil && c.RayExact.Rat().Sign() != 0 {
			unit, _ := s.unitsOf(lp.Place{Index: j})
			value, direction := s.show(c.Value, c.ValueExact, unit), s.or(c.RayExact, c.Ray.Rounded(interiorDigits))
			t = append(t, []string{names.Printable(c.Name), value, direction})
		}
	}
	return t
}

// unitsOf returns the natural units of a row's or a column's value and multiplier,
// or 0 for a point that has no noise.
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

// or returns a fraction if there is a short one, and else its decimal.
func (s *Solution) or(exact *Fraction, decimal string) string {
	short := exact.short()
	s.rounded = s.rounded || exact != nil && short == ""
	return cmp.Or(short, decimal)
}

// show rounds a number of the given natural unit to the digits that mean something.
func (s *Solution) show(v Number, exact *Fraction, unit float64) string {
	const noise = 1e-7 // what an interior point leaves of a 0
	if s.Vertex || s.Search != nil || s.Objectives != nil || exact != nil {
		return s.or(exact, v.Rounded(vertexDigits))
	}
	if math.Abs(float64(v)) < noise*min(1, unit) {
		v = 0
	}
	return v.Rounded(interiorDigits)
}

func (s *Solution) rangeCells(r *Range) []string {
	if r == nil {
		return make([]string, 3)
	}
	return []string{
		s.show(r.Current, r.CurrentExact, 0),
		s.show(r.Increase, r.IncreaseExact, 0), s.show(r.Decrease, r.DecreaseExact, 0),
	}
}

func (s *Solution) columnTable() Table {
	t := Table{{"Column", "Value", "Reduced cost", "Basis", "Cost", "Allowable increase", "Allowable decrease"}}
	for j, c := range s.Columns {
		unit, priceUnit := s.unitsOf(lp.Place{Index: j})
		value, price := s.show(c.Value, c.ValueExact, unit), s.show(c.ReducedCost, c.ReducedCostExact, priceUnit)
		cells := []string{names.Printable(c.Name), value, price, c.Basis}
		t = append(t, append(cells, s.rangeCells(c.Range)...))
	}
	return t
}

func (s *Solution) rowTable() Table {
	t := Table{{
		"Row", "Activity", "Slack", "Shadow price", "Price below", "Price above", "Binding",
		"RHS", "Allowable increase", "Allowable decrease",
	}}
	twoSided := s.hasTwoPrices()
	for i, r := range s.Rows {
		unit, priceUnit := s.unitsOf(lp.Place{Row: true, Index: i})
		slack := s.show(r.Slack, r.SlackExact, unit)
		if r.Slack < 0 { // a violation is never noise
			slack = r.Slack.Rounded(violationDigits)
		}
		activity, price := s.show(r.Activity, r.ActivityExact, unit), s.show(r.Dual, r.DualExact, priceUnit)
		if !twoSided {
			r.Prices = nil
		}
		t = append(t, slices.Concat([]string{names.Printable(r.Name), activity, slack, price}, r.Prices.cells(),
			[]string{yesNo(r.Binding)}, s.rangeCells(r.Range)))
	}
	return t
}
