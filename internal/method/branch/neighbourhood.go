package branch

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
)

// A neighbourhood is the problem with most integer columns fixed. A small search of its own solves it.

// The share of the integer columns to fix starts at firstShare. It falls after a neighbourhood that was
// exhausted, and rises after one that was too large.
const firstShare, leastShare, mostShare, shareStep = 0.6, 0.3, 0.95, 0.1

// searchRoundings is RENS (Berthold, RENS: the optimal rounding). It keeps each integer column
// between the whole numbers around its value.
func searchRoundings(w *worker, deadline int64) {
	w.searchNeighbourhood(deadline, lockRule, func(int32) bool { return true })
}

// searchAgreement is RINS (Danna, Rothberg and Le Pape, Exploring relaxation induced neighborhoods to
// improve MIP solutions). It fixes the columns on which the optimum agrees with the best point.
func searchAgreement(w *worker, deadline int64) {
	w.searchNeighbourhood(deadline, guidedRule, func(j int32) bool {
		return math.Abs(w.x[j]-w.valueIn(w.best.X, j)) < mip.Integrality
	})
}

// searchNeighbourhood fixes the chosen columns that are whole. While those are too few, it dives.
func (w *worker) searchNeighbourhood(deadline int64, by rule, chosen func(j int32) bool) {
	fixable := func(j int32) bool { return w.domain.IsFixed(j) || !mip.IsFractional(w.x[j]) && chosen(j) }
	d := diver{worker: w, by: by, share: boldDive, deadline: deadline}
	for w.shareOf(fixable) < w.neighbourhoodShare && len(w.fractional) > 0 {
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
	if w.solveNeighbourhood(p, deadline) {
		w.neighbourhoodShare = max(leastShare, w.neighbourhoodShare-shareStep)
	} else {
		w.neighbourhoodShare = min(mostShare, w.neighbourhoodShare+shareStep)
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

// solveNeighbourhood reports whether it was exhausted.
func (w *worker) solveNeighbourhood(p *mip.Problem, deadline int64) bool {
	const mostNodes = 500
	t := &task{ctx: w.ctx, team: team.New(1), tolerance: w.tolerance}
	t.Options = Options{Check: w.Check, NodeLimit: mostNodes, Without: w.Without | part.RENS | part.RINS}
	t.Best = w.best
	t.Bound, t.tolerance.gap, t.tolerance.absoluteGap = math.Inf(-1), 0, 0
	takeBest := func() {
		if t.Best.beats(w.best) {
			w.take(t.Best)
			w.foundOwn = true
		}
	}
	t.pace = func(work int64) error {
		takeBest()
		if w.otherWork += work; !w.goesOn() || w.clock() > deadline {
			return errDeadline
		}
		return nil
	}
	t.solve(p, w.view)
	takeBest()
	return t.Stop == nil
}
