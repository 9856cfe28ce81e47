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
	case strings.Contains(s.Message, "iteration limit"), strings.Contains(s.Message, "node limit"):
		status = "Stopped on iterations limit"
	case strings.Contains(s.Message, "time limit"):
		status = "Stopped on time limit"
	default:
		status = "Stopped on difficulties (memory)"
	}
	if s.Search != nil {
		status = s.integerStatus(status)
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

// integerStatus turns the status of an LP into CBC's for a search. Tools read the point
// of one that has stopped only if "objective" follows the cause at once.
func (s *Solution) integerStatus(status string) string {
	switch stopped := strings.HasPrefix(status, "Stopped"); {
	case s.Status == lp.Optimal && s.RelativeGap > 0:
		return "Optimal (within gap tolerance)"
	case s.Status == lp.Infeasible && s.Conflict == nil:
		return "Integer infeasible"
	case stopped && s.Objective.Finite():
		return strings.Join(strings.Fields(status)[:3], " ")
	case stopped:
		return strings.Join(strings.Fields(status)[:3], " ") + " (no integer solution - continuous used)"
	}
	return status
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
	if r.Search != nil {
		return text + r.cbcSearchLog(m)
	}
	if r.Status == lp.Optimal {
		text += fmt.Sprintf("Optimal objective %s - %d iterations time %.3f\n",
			r.cbcObjective(), r.Iterations+r.Pivots, r.Seconds.Total)
	}
	return text
}

func (r Report) cbcSearchLog(m *lp.Model) (text string) {
	if r.Objective.Finite() && r.Bound.Finite() { // the only line from which Pyomo keeps the bound
		text = fmt.Sprintf("Cbc0005I Partial search - best objective %s (best possible %s), "+
			"took %d iterations and %d nodes\n", r.cbcObjective(), r.Bound.Exact(), r.Pivots, r.Nodes)
	}
	if r.Objective.Finite() {
		text += "Objective value:                " + r.cbcObjective() + "\n"
	}
	if r.Bound.Finite() {
		side := map[lp.Sense]string{lp.Minimize: "Lower", lp.Maximize: "Upper"}[m.Sense]
		text += side + " bound:                    " + r.Bound.Exact() + "\n"
	}
	if r.RelativeGap.Finite() {
		text += "Gap:                            " + r.RelativeGap.Exact() + "\n"
	}
	return text +
		fmt.Sprintf("Enumerated nodes:               %d\nTotal iterations:               %d\n", r.Nodes, r.Pivots)
}
