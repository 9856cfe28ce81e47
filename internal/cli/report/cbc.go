package report

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/lp"
)

// WriteCBC writes the solution as CBC does for "printingOptions all".
func (s *Solution) WriteCBC(w io.Writer) error {
	// PuLP reads "Stopped on time - objective" as optimal, so a word comes between.
	status := cmp.Or(map[lp.Status]string{
		lp.Optimal: "Optimal", lp.Infeasible: "Infeasible", lp.Unbounded: "Unbounded",
		lp.Interrupted: "Stopped on ctrl-c (interrupted)",
	}[s.Status], "Stopped on difficulties (numerical)")
	switch {
	case s.Status != lp.Limit:
	case strings.Contains(s.Message, "iteration limit"):
		status = "Stopped on iterations limit"
	case strings.Contains(s.Message, "time limit"):
		status = "Stopped on time limit"
	default:
		status = "Stopped on difficulties (memory)"
	}
	number := func(v Number) string { return cmp.Or(v.Exact(), "0") }
	var text strings.Builder
	line := func(index int, name string, value, multiplier Number) {
		name = strings.ReplaceAll(names.Printable(name), " ", "_")
		fmt.Fprintf(&text, "%7d %-22s %23s %23s\n", index, name, number(value), number(multiplier))
	}
	fmt.Fprintf(&text, "%s - objective value %s\n", status, s.cbcObjective())
	for i, r := range s.Rows {
		line(i, r.Name, r.Activity, r.Dual)
	}
	for j, c := range s.Columns {
		line(j, c.Name, c.Value, c.ReducedCost)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// cbcObjective has no exponent, which linopy could not read.
func (r Report) cbcObjective() string {
	if !r.Objective.Finite() {
		return "0"
	}
	return strconv.FormatFloat(float64(r.Objective)+0, 'f', -1, 64)
}

// CBCLog returns the lines of CBC's log from which Pyomo takes the sense, the size and the
// objective's bounds.
func (r Report) CBCLog(m *lp.Model) string {
	var text string
	if m.Sense == lp.Maximize {
		text = "CoinLpIO::readLp(): Maximization problem reformulated as minimization\n"
	}
	costs := 0
	for _, c := range m.Cost {
		if c != 0 {
			costs++
		}
	}
	text += fmt.Sprintf("Problem has %d rows, %d columns (%d with objective) and %d elements\n",
		r.Size.Rows, r.Size.Columns, costs, r.Size.Nonzeros)
	if r.Status == lp.Optimal {
		text += fmt.Sprintf("Optimal objective %s - %d iterations time %.3f\n",
			r.cbcObjective(), r.Iterations+r.Pivots, r.Seconds.Total)
	}
	return text
}
