package branch

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
)

// A sub-MIP is the problem with most integer columns fixed. A small search of its own solves it.

// The share of the integer columns to fix starts at firstShare. It falls after a sub-MIP that was
// exhausted, and rises after one that was too large.
const firstShare, leastShare, mostShare, shareStep = 0.6, 0.3, 0.95, 0.1

// runRENS is RENS (Berthold, RENS: the optimal rounding). It keeps each integer column
// between the whole numbers around its value.
func runRENS(w *worker, deadline int64) {
	w.runSubMIP(deadline, lockRule, func(int32) bool { return true })
}

// runRINS is RINS (Danna, Rothberg and Le Pape, Exploring relaxation induced neighborhoods to
// improve MIP solutions). It fixes the columns on which the optimum agrees with the incumbent.
func runRINS(w *worker, deadline int64) {
	w.runSubMIP(deadline, guidedRule, func(j int32) bool {
		return math.Abs(w.x[j]-w.valueIn(w.incumbent.X, j)) < mip.Integrality
	})
}

// runSubMIP fixes the chosen columns that are whole. While those are too few, it dives.
func (w *worker) runSubMIP(deadline int64, by rule, chosen func(j int32) bool) {
	fixable := func(j int32) bool { return w.domain.IsFixed(j) || !mip.IsFractional(w.x[j]) && chosen(j) }
	d := diver{worker: w, by: by, share: boldDive, deadline: deadline}
	for w.shareOf(fixable) < w.fixingShare && len(w.fractional) > 0 {
		if !d.step() {
			return
		}
	}
	p := w.domain.Problem()
	for _, j := range w.integers {
		if chosen(j) {
			p.Lower[j] = max(p.Lower[j], math.Floor(w.x[j]+mip.Integrality))
			p.Upper[j] = min(p.Upper[j], math.Ceil(w.x[j]-mip.Integrality))
		}
	}
	if w.solveSubMIP(p, deadline) {
		w.fixingShare = max(leastShare, w.fixingShare-shareStep)
	} else {
		w.fixingShare = min(mostShare, w.fixingShare+shareStep)
	}
}

func (w *worker) shareOf(counts func(j int32) bool) float64 {
	count := 0
	for _, j := range w.integers {
		if counts(j) {
			count++
		}
	}
	w.otherWork += int64(3 * len(w.integers))
	return float64(count) / float64(len(w.integers))
}

var errDeadline = errors.New("a brief search has had its work")

// solveSubMIP searches a sub-MIP for a better point, and reports whether that search has finished.
func (w *worker) solveSubMIP(p *mip.Problem, deadline int64) bool {
	const mostNodes = 500
	t := &task{ctx: w.ctx, team: team.New(1), tolerance: w.tolerance}
	t.Options = Options{Check: w.Check, NodeLimit: mostNodes, Without: w.Without | part.RENS | part.RINS}
	t.Incumbent = w.incumbent
	t.Bound, t.tolerance.gap, t.tolerance.absoluteGap = math.Inf(-1), 0, 0
	takeIncumbent := func() {
		if t.Incumbent.beats(w.incumbent) {
			w.take(t.Incumbent)
			w.foundOwn = true
		}
	}
	t.pace = func(work int64) error {
		takeIncumbent()
		if w.otherWork += work; !w.goesOn() || w.clock() > deadline {
			return errDeadline
		}
		return nil
	}
	t.solve(p, w.view)
	takeIncumbent()
	return t.Stop == nil
}
