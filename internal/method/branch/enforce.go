package branch

import (
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// This is where the core asks the constraints, and what it does for them.

// solveEnforced solves the LP until the constraints have no cut for its optimum.
func (w *worker) solveEnforced() simplex.Outcome {
	for {
		outcome := w.Solve(plugin.AllPivots)
		if outcome != simplex.Optimal || w.parts.Constraints == nil {
			return outcome
		}
		w.Read()
		if !w.enforce() {
			return outcome
		}
	}
}

// enforce gives the LP the constraints' cuts, and reports whether there were any.
func (w *worker) enforce() bool {
	var cuts []*plugin.Cut
	for _, c := range w.parts.Constraints {
		cuts = append(cuts, c.Cuts(&w.node, w.passes)...)
	}
	if cuts == nil || !w.GoesOn() {
		return false
	}
	w.passes++
	w.AgeCuts()
	w.ChangeCuts(longestIdleAtRoot, cuts) // and none goes to the pool, since a constraint can give it again
	return true
}

// violated returns the column to branch on for a constraint that the optimum violates, or none.
func (w *worker) violated() int32 {
	for _, c := range w.parts.Constraints {
		if j := c.Violated(w.Relaxation); j != none {
			return j
		}
	}
	return none
}

func (w *worker) admits(p Point) bool {
	for _, c := range w.parts.Constraints {
		if !c.Admits(&w.node, p.X, p.beats(w.incumbent)) {
			return false
		}
	}
	return true
}

func (w *worker) Restore(x []float64) []float64 { return w.search.view.restore(x) }

func (w *worker) Forward(rows []mip.Row) []mip.Row { return w.search.view.forward(rows) }

// Alone gives up the rest of the round, and leaves the function to [search.collect].
func (w *worker) Alone(run func()) {
	w.news.request = run
	w.rest()
}
