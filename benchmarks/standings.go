package benchmarks

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/lpabo/lpabo/internal/face/report"
)

// entrant is a setting or a peer, with its time on a model, which is NaN if it has not solved that.
type entrant struct {
	name string
	wall func(*row) float64
}

// entrants lists the settings, and then the peers.
func entrants(rows []row) (all []entrant) {
	for _, name := range settingNames(rows) {
		all = append(all, entrant{name, func(r *row) float64 { return r.trial(name).wall() }})
	}
	if all == nil {
		all = []entrant{{ownName, func(r *row) float64 {
			if !r.Solved {
				return math.NaN()
			}
			return r.Wall
		}}}
	}
	for _, method := range peerMethods(rows) {
		// In a batch of LPs and integer models, a program stands for whichever of its methods is fastest.
		next := rival{method, []string{method}}
		if slices.ContainsFunc(rows, func(r row) bool { return r.Peers != nil && !r.hasPeer(method) }) {
			program := methodNamed(method).program
			next = rival{"best of " + program, slices.DeleteFunc(peerMethods(rows), func(other string) bool {
				return methodNamed(other).program != program
			})}
		}
		if !slices.ContainsFunc(all, func(e entrant) bool { return e.name == next.name }) {
			all = append(all, entrant{next.name, next.wall})
		}
	}
	return all
}

func (r *row) hasPeer(method string) bool {
	return slices.ContainsFunc(r.Peers, func(p peerResult) bool { return p.Method == method })
}

// comparableRows leaves out the models that some peer could not be given.
func comparableRows(rows []row) []row {
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool {
		return r.Solved && slices.ContainsFunc(r.Peers, func(p peerResult) bool { return p.Status == notComparable })
	})
}

// bestWall returns the least time of any entrant, or infinity.
func bestWall(all []entrant, r *row) float64 {
	best := math.Inf(1)
	for _, e := range all {
		if wall := e.wall(r); wall < best {
			best = wall
		}
	}
	return best
}

// usualShift is about what starting a process and reading a small model take, so that those do not decide a mean.
const usualShift = 10 * time.Millisecond

// shiftedMean is the geometric mean of time + shift, less the shift (Achterberg, Constraint Integer Programming, A.3).
func shiftedMean(times []float64, shift float64) float64 {
	shifted := slices.Clone(times)
	for k := range shifted {
		shifted[k] += shift
	}
	return stat.GeometricMean(shifted, nil) - shift
}

// standings returns a line for each entrant, and a sentence that explains them.
func standings(c *Config, rows []row) (report.Table, string) {
	all, limit, shift := entrants(rows), c.TimeLimit.Seconds(), c.Shift.Seconds()
	counted, over := comparableRows(rows), fmt.Sprintf("all models, with an unsolved one at the limit of %g s", limit)
	if limit == 0 {
		counted = slices.DeleteFunc(counted, func(r row) bool {
			return slices.ContainsFunc(all, func(e entrant) bool { return math.IsNaN(e.wall(&r)) })
		})
		over = fmt.Sprintf("the %d models that all have solved", len(counted))
	}
	t := report.Table{{
		"setting", "solved", "shifted mean", "ratio", "wins", "spread of repeats", "spread of permutations",
	}}
	var first float64
	for n, e := range all {
		var times []float64
		for k := range counted {
			if times = append(times, e.wall(&counted[k])); math.IsNaN(times[k]) {
				times[k] = limit
			}
		}
		mean := shiftedMean(times, shift)
		if n == 0 {
			first = mean
		}
		solved, wins := tally(e, all, rows)
		repeats, orders := spreads(e.name, rows)
		t = append(t, []string{
			e.name, strconv.Itoa(solved), show(timeFormat, mean), show(ratioFormat, mean/first), strconv.Itoa(wins),
			show(ratioFormat, repeats), show(ratioFormat, orders),
		})
	}
	return t.WithoutEmptyColumns(),
		fmt.Sprintf("The shifted geometric mean has a shift of %g s, and is over %s.", shift, over)
}

// tally counts the models that an entrant has solved, and those on which it was the fastest.
func tally(e entrant, all []entrant, rows []row) (solved, wins int) {
	for k := range rows {
		if wall := e.wall(&rows[k]); !math.IsNaN(wall) {
			solved++
			if wall == bestWall(all, &rows[k]) {
				wins++
			}
		}
	}
	return solved, wins
}

// spreads returns the geometric means, over the solved models, of a setting's slowest run over its fastest: among the
// repeats of one order, and among the orders.
func spreads(name string, rows []row) (ofRepeats, ofOrders float64) {
	var repeats, orders []float64
	for k := range rows {
		if t := rows[k].trial(name); t != nil && t.Solved {
			for _, walls := range t.Walls {
				repeats = append(repeats, spread(walls))
			}
			orders = append(orders, spread(t.fastest()))
		}
	}
	return stat.GeometricMean(repeats, nil), stat.GeometricMean(orders, nil)
}

func show(format string, v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return fmt.Sprintf(format, v)
}

// settingColumns returns the columns that put some settings side by side. Each ratio is to the first setting.
func settingColumns(settings []string) (all []column) {
	for _, kind := range []struct {
		title, format string
		extra         bool
		of            func(*trial) float64
	}{
		{"", timeFormat, false, (*trial).wall},
		{" solving", timeFormat, true, func(t *trial) float64 { return t.Solving }},
		{" iterations", "%.0f", false, func(t *trial) float64 { return float64(t.Iterations) }},
		{" pivots", "%.0f", true, func(t *trial) float64 { return float64(t.Pivots) }},
		{" nodes", "%.0f", true, func(t *trial) float64 { return float64(t.Nodes) }},
		{" objective", "%.10g", true, func(t *trial) float64 { return float64(t.Objective) }},
		{" spread", ratioFormat, true, func(t *trial) float64 { return spread(slices.Concat(t.Walls...)) }},
	} {
		for _, name := range settings {
			col := column{title: name + kind.title, format: kind.format, extra: kind.extra, compared: true}
			col.mean = kind.title != " objective"
			col.number = func(r *row) float64 {
				if t := r.trial(name); t != nil && t.Solved {
					return kind.of(t)
				}
				return math.NaN()
			}
			if kind.title == "" {
				col.text = func(r *row) string { return r.trial(name).failure() }
			}
			all = append(all, col)
		}
		for k := 1; k < len(settings) && kind.title == ""; k++ {
			ratio := meanColumn(settings[k]+"/"+settings[0], ratioFormat, func(r *row) float64 {
				return r.trial(settings[k]).wall() / r.trial(settings[0]).wall()
			})
			ratio.compared = true
			all = append(all, ratio)
		}
	}
	return all
}

// failure says why a trial has no time.
func (t *trial) failure() string {
	switch {
	case t == nil || t.Solved:
		return ""
	case isProof(t.Status):
		return "wrong"
	}
	return string(t.Status)
}
