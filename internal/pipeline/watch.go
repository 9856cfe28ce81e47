package pipeline

import (
	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
)

// The phases of a [api.Progress].
const (
	IPM       = "ipm"
	Crossover = "crossover"
	Simplex   = "simplex"
	Searching = "search"
)

// The first report of some pivoting comes after firstReport of work, so that a small crossover has
// none. The time to the next one doubles, up to longestSilence.
const firstReport, longestSilence = 2e6, 1e8

// watcher books the work of the simplex method while that runs, and reports its progress.
type watcher struct {
	job
	solver           *simplex.Solver
	problem          lp.Size
	phase            string
	booked, reported int64 // the work up to then
}

// watch is [simplex.Options.Watch].
func (w *watcher) watch() error {
	work := w.solver.Work()
	if work-w.reported >= min(max(firstReport, w.reported), longestSilence) {
		w.report()
	}
	work, w.booked = work-w.booked, work
	return w.book(work, &w.account.Times.Crossover)
}

// finish reports the end of what has been reported before, and of an engine's pivots.
func (w *watcher) finish(isEngine bool) {
	if isEngine || w.reported > 0 {
		w.report()
	}
}

func (w *watcher) report() {
	if w.reported = w.solver.Work(); w.Progress == nil {
		return
	}
	p := w.solver.Progress()
	p.Objective *= w.judge.Objective
	w.Progress(api.Progress{
		Iteration: ipm.Iteration{
			Number: w.account.Iterations, PrimalObjective: p.Objective, DualObjective: p.Objective,
			PrimalResidual: p.Primal, DualResidual: p.Dual,
		},
		Size: w.problem, Recovery: w.recovery, Phase: w.phase, Pivots: w.solver.Pivots, Left: p.Left,
	})
}
