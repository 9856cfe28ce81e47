package benchmarks

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/lpabo/lpabo/internal/face/report"
)

// column is one column of the table: text, or a number with its format.
type column struct {
	title    string
	text     func(r *row) string
	number   func(r *row) float64
	format   string
	mean     bool // whether the last line has its geometric mean
	extra    bool // it is shown only if it is asked for
	compared bool // it is a setting's, which may have solved a model that the first has not
}

const (
	timeFormat  = "%.4f"
	ratioFormat = "%.2f"
	meanTitle   = "geometric mean"
)

func timeColumn(title string, of func(report.Seconds) float64) column {
	return column{title: title, format: timeFormat, mean: true, number: func(r *row) float64 { return of(r.Seconds) }}
}

func countColumn(title string, mean bool, of func(*row) int) column {
	return column{title: title, format: "%.0f", mean: mean, number: func(r *row) float64 { return float64(of(r)) }}
}

func meanColumn(title, format string, number func(*row) float64) column {
	return column{title: title, format: format, mean: true, number: number}
}

// columns returns the table's columns that are asked for, or else the usual columns.
func columns(c *Config, rows []row) []column {
	all := allColumns(c, rows, rivals(peerMethods(rows)))
	if compares(rows) {
		for k := range all {
			all[k].extra = k > 0 && !slices.Contains(peerMethods(rows), all[k].title)
		}
		all = slices.Insert(all, 1, settingColumns(settingNames(rows))...)
	}
	status := all[slices.IndexFunc(all, titled("status"))]
	chosen := choose(c, all)
	if relaxedMark(rows) != "" && !slices.ContainsFunc(chosen, titled("status")) { // which has the mark
		chosen = append(chosen, status)
	}
	return chosen
}

// relaxedMark returns what follows a status or a title, if any run is that of a relaxation.
func relaxedMark(rows []row) string {
	if slices.ContainsFunc(rows, func(r row) bool {
		return r.Relaxed || slices.ContainsFunc(r.Trials, func(t trial) bool { return t.Relaxed })
	}) {
		return " (relaxed)"
	}
	return ""
}

func choose(c *Config, all []column) []column {
	if len(c.Columns) == 0 {
		return slices.DeleteFunc(all, func(col column) bool { return col.extra })
	}
	chosen := all[:1:1]
	for _, title := range c.Columns {
		switch at := slices.IndexFunc(all, titled(title)); {
		case at > 0:
			chosen = append(chosen, all[at])
		case at < 0:
			c.warn(fmt.Sprintf("there is no column %q, since the batch lacks the peers for it", title))
		}
	}
	return chosen
}

// titled lets a dash or an underscore stand for a space, which a shell would want quoted.
func titled(title string) func(column) bool {
	spaced := strings.NewReplacer("-", " ", "_", " ").Replace
	return func(col column) bool { return strings.EqualFold(spaced(col.title), spaced(strings.TrimSpace(title))) }
}

// checkColumns finds a slip before the batch has run.
func checkColumns(c *Config, rows []row) error {
	var peers, titles []string
	settings := settingNames(rows)
	for _, s := range c.Compare {
		settings = append(settings, s.Name)
	}
	for _, p := range slices.Concat(methods, commandPeers(c.Peers)) {
		peers = append(peers, p.method)
	}
	peers = append(peers, peerMethods(rows)...)
	for _, col := range allColumns(c, nil, nil) {
		titles = append(titles, col.title)
	}
	for _, title := range c.Columns {
		ofSettings := slices.ContainsFunc(settingColumns(settings), titled(title))
		if !slices.ContainsFunc(allColumns(c, nil, rivals(peers)), titled(title)) && !ofSettings {
			return fmt.Errorf("%q is no column; choose from %s, and those of a peer, such as hipo and hipo/lpabo",
				title, strings.Join(titles, ", "))
		}
	}
	return nil
}

// allColumns opens with those of the paper's Table 1.
func allColumns(c *Config, rows []row, rivals []rival) []column {
	all := []column{
		{title: "name", text: func(r *row) string { return r.Name }},
		meanColumn("postsolving", "%.5f", func(r *row) float64 { return r.Seconds.Postsolve }),
		timeColumn("solving", func(s report.Seconds) float64 { return s.Total - s.Read }),
		meanColumn("postsolving/presolving", "%.3f", func(r *row) float64 { return r.Seconds.Ratio() }),
	}
	if c.Table1 {
		inPaper := func(r *row) float64 { return table1[placeInPaper(r.Name)].ratio }
		all = append(all, meanColumn("paper", ratioFormat, inPaper))
	}
	all = append(all,
		countColumn("rows", false, func(r *row) int { return r.Size.Rows }),
		countColumn("columns", false, func(r *row) int { return r.Size.Columns }),
		countColumn("nonzeros", false, func(r *row) int { return r.Size.Nonzeros }),
		column{title: "status", text: (*row).verdict},
		column{title: "objective", format: "%.10g", number: func(r *row) float64 { return float64(r.Objective) }},
		column{title: "error", format: "%.0e", number: func(r *row) float64 { return float64(r.Error) }},
		countColumn("iterations", true, func(r *row) int { return r.Iterations }))
	pivots := countColumn("pivots", true, func(r *row) int { return r.Pivots })
	pivots.extra = true
	searched := slices.ContainsFunc(rows, func(r row) bool { return r.Search != nil })
	nodes := countColumn("nodes", true, func(r *row) int { return cmp.Or(r.Search, &report.Search{}).Nodes })
	nodes.extra = !searched
	all = append(all, pivots, nodes)
	proved := func(r *row) *report.Search {
		return cmp.Or(r.Search, &report.Search{Bound: report.Absent, RelativeGap: report.Absent})
	}
	bound := column{title: "bound", format: "%.10g", number: func(r *row) float64 { return float64(proved(r).Bound) }}
	gap := column{title: "gap", format: "%.2g", number: func(r *row) float64 { return float64(proved(r).RelativeGap) }}
	bound.extra, gap.extra = !searched, !searched
	all = slices.Insert(all, slices.IndexFunc(all, titled("error")), bound, gap)
	crossedOver := slices.ContainsFunc(rows, func(r row) bool { return r.Seconds.Crossover > 0 })
	for _, phase := range phases {
		col := timeColumn(phase.name, phase.of)
		col.extra = phase.name == "postsolve" || phase.name == "crossover" && !crossedOver
		all = append(all, col)
	}
	search := timeColumn("search", func(s report.Seconds) float64 { return s.Search })
	search.extra = !searched
	all = append(all, search,
		meanColumn("wall", timeFormat, func(r *row) float64 { return r.Wall }),
		meanColumn("peak MiB", "%.0f", func(r *row) float64 { return float64(r.PeakMiB) }))
	for _, rival := range rivals {
		all = append(all, column{
			title: rival.name + "/lpabo", format: ratioFormat, mean: true, number: rival.ratio, text: rival.failure,
		})
	}
	for _, rival := range rivals {
		all = append(all, column{
			title: rival.name, format: timeFormat, mean: true, number: rival.wall, text: rival.failure,
			extra: len(rival.methods) > 1,
		})
	}
	return all
}

type phase struct {
	name string
	of   func(report.Seconds) float64
}

var phases = []phase{
	{"read", func(s report.Seconds) float64 { return s.Read }},
	{"presolve", func(s report.Seconds) float64 { return s.Scaling + s.Presolve }},
	{"ordering", func(s report.Seconds) float64 { return s.Ordering }},
	{"ipm", func(s report.Seconds) float64 { return s.IPM }},
	{"postsolve", func(s report.Seconds) float64 { return s.Postsolve }},
	{"check", func(s report.Seconds) float64 { return s.Check }},
	{"crossover", func(s report.Seconds) float64 { return s.Crossover }},
}

// verdict is the status, marked if it is that of a relaxation, or a proof that disagrees with the reference.
func (r *row) verdict() string {
	text := string(r.Status)
	if r.Relaxed {
		text += " (relaxed)"
	} else if relaxedMark([]row{*r}) != "" {
		text += " (relaxed by some settings)"
	}
	if !r.Solved && isProof(r.Status) {
		text += " (disagrees)"
	}
	return text
}

// values returns a column's numbers in the solved rows.
func (c column) values(rows []row) []float64 {
	var values []float64
	for k := range rows {
		if v := c.number(&rows[k]); (rows[k].Solved || c.compared) && v >= 0 && !math.IsInf(v, 0) {
			values = append(values, v)
		}
	}
	return values
}

func (c column) show(v float64, exact bool) string {
	switch {
	case math.IsNaN(v):
		return ""
	case exact:
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return fmt.Sprintf(c.format, v)
}

// buildTable ends with a line of geometric means over the solved models, without zeros.
func buildTable(c *Config, rows []row, exact bool) report.Table {
	table := make(report.Table, len(rows)+2)
	for n, col := range columns(c, rows) {
		table[0] = append(table[0], col.title)
		for k := range rows {
			var cell string
			if col.number != nil && (rows[k].Status != report.StatusError || col.compared) {
				cell = col.show(col.number(&rows[k]), exact)
			}
			if cell == "" && col.text != nil {
				cell = col.text(&rows[k])
			}
			table[k+1] = append(table[k+1], cell)
		}
		last := ""
		if n == 0 {
			last = meanTitle
		} else if col.mean {
			positive := slices.DeleteFunc(col.values(rows), func(v float64) bool { return v == 0 })
			if len(positive) > 0 {
				last = col.show(stat.GeometricMean(positive, nil), exact)
			}
		}
		table[len(rows)+1] = append(table[len(rows)+1], last)
	}
	return table
}

// summary returns the lines under the table.
func summary(c *Config, rows []row) []string {
	solved := 0
	var lines []string
	for _, r := range rows {
		if r.allSolved() {
			solved++
		} else if r.Message != "" {
			lines = append(lines, fmt.Sprintf("%s: %s.", r.Name, r.Message))
		}
	}
	for _, col := range allColumns(c, rows, nil) {
		if (col.title == "postsolving/presolving" || col.title == "paper" || col.title == "iterations") &&
			!compares(rows) && len(col.values(rows)) > 0 {
			lines = append(lines,
				fmt.Sprintf("Arithmetic mean of %s: %.3g.", col.title, stat.Mean(col.values(rows), nil)))
		}
	}
	for _, rival := range rivals(peerMethods(rows)) {
		lines = append(lines, rival.summary(rows))
		if c.TimeLimit > 0 && len(comparableRows(rows)) > 0 {
			lines = append(lines, rival.summaryAtLimit(rows, c.TimeLimit.Seconds()))
		}
	}
	lines = append(lines, provenance(rows)...)
	return append(lines,
		fmt.Sprintf("%d of %d solved. Times are in seconds, and means are over the solved models.", solved, len(rows)))
}
