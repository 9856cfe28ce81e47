package benchmarks

import (
	"context"
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/input"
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
	statuses             []string
	objective, tolerance float64
	beatable             bool // the objective is only the best that is known
}

// optima lists what is known under each name.
type optima struct {
	given   map[string][]optimum // by the canonical name
	builtIn map[string][]optimum // by the bare name
}

func loadOptima(ctx context.Context, path string) (optima, error) {
	known := optima{map[string][]optimum{}, map[string][]optimum{}}
	if path != "" {
		if err := readLines(ctx, path, optimaBytes, optimaParser(known.given, canonical)); err != nil {
			return optima{}, err
		}
	}
	return known, scanLines(strings.NewReader(builtInOptima), optimaBytes, optimaParser(known.builtIn, bare))
}

// optimaParser reads lines of fields, parted by tabs, commas or spaces. They are a name
// and an objective, unless a heading names the fields, or the line is one of MIPLIB's .solu.
func optimaParser(into map[string][]optimum, key func(name string) string) func([]byte, int) error {
	heading := []string{"name", "objective"}
	add := func(name string, known optimum) { into[key(name)] = append(into[key(name)], known) }
	return func(text []byte, number int) error {
		line := strings.Trim(string(text), "\ufeff\n")
		fields, lower := splitFields(line), splitFields(strings.ToLower(line))
		switch {
		case len(fields) == 0 || strings.HasPrefix(fields[0], "#"):
			return nil
		case strings.HasPrefix(fields[0], "="):
			return parseSolu(lower, number, add)
		case slices.Contains(lower, "name") &&
			(slices.Contains(lower, "objective") || slices.Contains(lower, "status")):
			heading = lower
			return nil
		case len(fields) != len(heading):
			return fmt.Errorf("line %d: it has %d fields, not those of %s",
				number, len(fields), strings.Join(heading, ", "))
		}
		name, known, err := parseOptimum(heading, fields)
		if err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
		add(name, known)
		return nil
	}
}

// parseSolu takes a line such as "=opt= air05 26374". A best known objective, =best=, may still be beaten.
func parseSolu(fields []string, number int, add func(name string, known optimum)) error {
	fields = append(fields, "", "")
	status, heading := map[string]string{"=opt=": "optimal", "=best=": "optimal", "=inf=": "infeasible",
		"=unbd=": "unbounded"}[fields[0]], []string{"name", "objective", "status"}
	name, known, err := parseOptimum(heading, []string{fields[1], fields[2], status})
	if known.beatable = fields[0] == "=best="; err != nil {
		return fmt.Errorf("line %d: %w", number, err)
	} else if status != "" { // the other lines, such as =unkn=, know nothing
		add(name, known)
	}
	return nil
}

func parseOptimum(heading, fields []string) (name string, known optimum, err error) {
	known = optimum{statuses: []string{string(lp.Optimal)}, objective: math.NaN(), tolerance: defaultAgreement}
	for k, field := range fields {
		switch key := heading[k]; {
		case field == "" || field == "-":
		case key == "name":
			name = nameOf(field)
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
			return name, known, fmt.Errorf("the %s %s is not a number", heading[k], input.Quote([]byte(field)))
		}
	}
	return name, known, nil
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

// find prefers an optimum of the model's size, since sets share some names. A built-in one
// applies only at its size, since a name alone may be anyone's.
func (o optima) find(name string, size report.Size) (optimum, bool) {
	fits := func(known optimum) bool { return known.rows == size.Rows && known.columns == size.Columns }
	if given := o.given[canonical(name)]; given != nil {
		return given[max(0, slices.IndexFunc(given, fits))], true
	}
	builtIn := o.builtIn[bare(name)]
	if at := slices.IndexFunc(builtIn, fits); at >= 0 {
		return builtIn[at], true
	}
	return optimum{}, false
}

// accepts reports whether a status and an objective agree, and the objective's
// relative error.
func (o optimum) accepts(status lp.Status, objective report.Number) (bool, report.Number) {
	if status == noOptimum {
		return slices.Contains(o.statuses, string(lp.Infeasible)) || slices.Contains(o.statuses, string(lp.Unbounded)),
			report.Absent
	}
	if status != lp.Optimal || math.IsNaN(o.objective) {
		return slices.Contains(o.statuses, string(status)), report.Absent
	}
	relative := math.Abs(float64(objective)-o.objective) / (1 + math.Abs(o.objective))
	return slices.Contains(o.statuses, string(status)) && relative <= o.tolerance, report.Number(relative)
}

// leastAgreement allows for a search, in which each solver may end anywhere within the gap.
func leastAgreement(searched bool) float64 {
	if searched {
		return usualGap + defaultAgreement
	}
	return defaultAgreement
}

// judge decides whether lpabo, each of its settings and each peer solved the model. Without a known
// optimum, lpabo's proof stands in for one.
func (r *row) judge(known optima) {
	truth, found := known.find(r.Name, r.Size)
	if gain := truth.objective - float64(r.Objective); truth.beatable && gain*senseOf(r) > 0 {
		truth.objective = float64(r.Objective)
	}
	if r.Solved, r.Error = isProof(r.Status), report.Absent; r.Search != nil {
		truth.tolerance = max(truth.tolerance, leastAgreement(true))
	}
	if found && !r.Changed {
		var agrees bool
		agrees, r.Error = truth.within(r.Agreement).accepts(r.Status, r.Objective)
		r.Solved = r.Solved && agrees
	} else if !found && r.Solved && !r.Changed {
		truth = optimum{
			statuses: []string{string(r.Status)}, objective: float64(r.Objective),
			tolerance: max(r.Agreement, leastAgreement(r.Search != nil)),
		}
	}
	for k := range r.Trials {
		t := &r.Trials[k]
		agrees, _ := truth.within(t.Agreement).accepts(t.Status, t.Objective)
		t.Solved = isProof(t.Status) && (agrees || t.Changed || t.Relaxed != r.Relaxed || truth.statuses == nil)
	}
	for k := range r.Peers {
		p := &r.Peers[k]
		p.Solved, _ = truth.within(r.searchAgreement()).accepts(p.Status, p.Objective)
		if truth.statuses == nil {
			p.Solved = p.Status == lp.Optimal
		}
	}
}

func senseOf(r *row) float64 {
	return map[bool]float64{false: 1, true: -1}[r.Sense == lp.Maximize.String()]
}

func (o optimum) within(tolerance float64) optimum {
	o.tolerance = max(o.tolerance, tolerance)
	return o
}

// searchAgreement is what a wide gap allows a peer too.
func (r *row) searchAgreement() float64 {
	if r.Search == nil {
		return 0
	}
	return r.Agreement
}
