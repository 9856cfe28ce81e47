package benchmarks

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/lp"
)

// usualGap is where all solvers end a search unless a flag says otherwise, since that is HiGHS's default.
const usualGap = 1e-4

// task is what a run of lpabo is asked for. The peers get that of the first setting.
type task struct {
	threads       int
	gap           float64
	relax, vertex bool
	crossover     string // for a peer: on or off
}

func taskOf(args []string) task {
	threads, _ := valueOf(args, "--threads")
	crossover, _ := valueOf(args, "--crossover")
	t := task{gap: numberOf(args, "--gap"), relax: hasAny(args, "--relax"), vertex: crossover == "on", crossover: "on"}
	if t.threads, _ = strconv.Atoi(threads); crossover == "off" {
		t.crossover = "off"
	}
	return t
}

func (t task) gapText() string { return strconv.FormatFloat(t.gap, 'f', -1, 64) }

// The files of options, for HiGHS's two kinds of method and for SCIP. Most versions have no flags for these.
const optionsFile, searchOptionsFile, settingsFile = "options.txt", "search.txt", "settings.set"

func (t task) writeOptions(folder string) (err error) {
	for name, text := range map[string]string{
		optionsFile: fmt.Sprintf("threads = %d\nrun_crossover = %s\nsolve_relaxation = true\n",
			t.threads, t.crossover),
		searchOptionsFile: fmt.Sprintf("threads = %d\nmip_rel_gap = %s\n", t.threads, t.gapText()),
		settingsFile:      "limits/gap = " + t.gapText() + "\n",
	} {
		err = cmp.Or(err, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return err
}

// demand takes the status from an optimum that a limit has left without its vertex or its fractions.
func demand(r *report.Report, vertex bool) {
	switch {
	case r.Status != lp.Optimal || r.Search != nil || r.Quadratic:
	case r.Exact != nil && !*r.Exact:
		r.Status, r.Message = lp.Limit, "the run was stopped before its exact answer"
	case vertex && !r.Vertex && r.Objectives == nil:
		r.Status, r.Message = lp.Limit, "the run was stopped before its vertex"
	}
}
