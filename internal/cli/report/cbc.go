package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// WriteCBC writes the solution as CBC does for "printingOptions all".
func (s *Solution) WriteCBC(w io.Writer) error {
	// PuLP reads "Stopped on time - objective" as optimal, so a word comes between.
	status := cmp.Or(map[lp.Status]string{
		lp.Optimal: "Optimal", lp.Infeasible: "Infeasible", lp.Unbounded: "Unbounded",
		lp.Limit: "Stopped on time limit", lp.Interrupted: "Stopped on user interrupt",
	}[s.Status], "Stopped on numerical difficulties")
	if s.Status == lp.Limit && strings.Contains(s.Message, "iteration") {
		status = "Stopped on iterations limit"
	}
	number := func(v Number) string { return cmp.Or(v.Exact(), "0") }
	var text strings.Builder
	line := func(index int, name string, value, multiplier Number) {
		name = strings.ReplaceAll(names.Printable(name), " ", "_")
		fmt.Fprintf(&text, "%7d %-22s %23s %23s\n", index, name, number(value), number(multiplier))
	}
	fmt.Fprintf(&text, "%s - objective value %s\n", status, number(s.Objective))
	for i, r := range s.Rows {
		line(i, r.Name, r.Activity, r.Dual)
	}
	for j, c := range s.Columns {
		line(j, c.Name, c.Value, c.ReducedCost)
	}
	_, err := io.WriteString(w, text.String())
	return err
}
