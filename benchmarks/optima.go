package benchmarks

import (
	_ "embed"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/lp"
)

// builtInOptima has the optima of the Netlib, Kennington and Gondzio sets. They only
// judge results: no package of the solver imports this one.
//
//go:embed optima.tsv
var builtInOptima string

// defaultAgreement is the relative error up to which an objective agrees.
const defaultAgreement = 1e-6

// optimum is what is known of a model.
type optimum struct {
	rows, columns        int
	builtIn              bool // then it applies only at its size, since a name alone may be anyone's
	statuses             []string
	objective, tolerance float64
}

// optima lists what is known under each canonical name, best source first.
type optima map[string][]optimum

func loadOptima(path string) (optima, error) {
	known := optima{}
	if path != "" {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if err := known.parse(string(text), false); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return known, known.parse(builtInOptima, true)
}

// parse reads lines of fields, parted by tabs, commas or spaces. They are a name
// and an objective, unless a heading names the fields.
func (o optima) parse(text string, builtIn bool) error {
	heading := []string{"name", "objective"}
	for n, line := range strings.Split(strings.TrimPrefix(text, "\ufeff"), "\n") {
		fields := splitFields(line)
		if len(fields) == 0 || strings.HasPrefix(fields[0], "#") {
			continue
		}
		lower := splitFields(strings.ToLower(line))
		if slices.Contains(lower, "name") && (slices.Contains(lower, "objective") || slices.Contains(lower, "status")) {
			heading = lower
			continue
		}
		if len(fields) != len(heading) {
			return fmt.Errorf("line %d: it has %d fields, not those of %s",
				n+1, len(fields), strings.Join(heading, ", "))
		}
		known := optimum{
			statuses: []string{string(lp.Optimal)}, objective: math.NaN(),
			tolerance: defaultAgreement, builtIn: builtIn,
		}
		name := ""
		for k, field := range fields {
			var err error
			switch key := heading[k]; {
			case field == "" || field == "-":
			case key == "name":
				name = canonical(nameOf(field))
			case key == "status":
				known.statuses = strings.Split(field, "|")
			case key == "objective":
				known.objective, err = strconv.ParseFloat(field, 64)
			case key == "tolerance":
				known.tolerance, err = strconv.ParseFloat(field, 64)
			case key == "rows":
				known.rows, err = strconv.Atoi(field)
			case key == "columns":
				known.columns, err = strconv.Atoi(field)
			}
			if err != nil {
				return fmt.Errorf("line %d: the %s %q is not a number", n+1, heading[k], field)
			}
		}
		o[name] = append(o[name], known)
	}
	return nil
}

func splitFields(line string) []string {
	for _, separator := range []string{"\t", ","} {
		if strings.Contains(line, separator) && strings.TrimSpace(line) != "" {
			fields := strings.Split(line, separator)
			for k := range fields {
				fields[k] = strings.Trim(fields[k], " \r\"")
			}
			return fields
		}
	}
	return strings.Fields(line)
}

// find prefers an optimum of the model's size, since sets share some names.
func (o optima) find(name string, size report.Size) (best optimum, found bool) {
	for _, known := range o[canonical(name)] {
		switch fits := known.rows == size.Rows && known.columns == size.Columns; {
		case found && known.builtIn:
		case fits:
			return known, true
		case !found && !known.builtIn:
			best, found = known, true
		}
	}
	return best, found
}

// accepts reports whether a status and an objective agree, and the objective's
// relative error.
func (o optimum) accepts(status lp.Status, objective report.Number) (bool, report.Number) {
	if status != lp.Optimal || math.IsNaN(o.objective) {
		return slices.Contains(o.statuses, string(status)), report.Absent
	}
	relative := math.Abs(float64(objective)-o.objective) / (1 + math.Abs(o.objective))
	return slices.Contains(o.statuses, string(status)) && relative <= o.tolerance, report.Number(relative)
}

// judge decides whether lpabo and each peer solved the model. Without a known
// optimum, lpabo's proof stands in for one.
func (r *row) judge(known optima) {
	truth, found := known.find(r.Name, r.Size)
	r.Solved = slices.Contains([]lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded}, r.Status)
	r.Error = report.Absent
	if found {
		var agrees bool
		agrees, r.Error = truth.accepts(r.Status, r.Objective)
		r.Solved = r.Solved && agrees
	} else if r.Solved {
		truth = optimum{
			statuses: []string{string(r.Status)}, objective: float64(r.Objective), tolerance: defaultAgreement,
		}
	}
	for k := range r.Peers {
		p := &r.Peers[k]
		p.Solved, _ = truth.accepts(p.Status, p.Objective)
		if truth.statuses == nil {
			p.Solved = p.Status == lp.Optimal
		}
	}
}
