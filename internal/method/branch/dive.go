package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// A dive rounds one column after another, and propagates and solves the LP after each. Where that fails,
// it tries the other way once (Berthold, Primal heuristics for mixed integer programs).

// rule says which way to round a column with a given fraction, and at what penalty.
type rule func(w *worker, j int32, fraction float64) (up bool, penalty float64)

// lockRule rounds toward the fewest rows that could object.
func lockRule(w *worker, j int32, fraction float64) (up bool, penalty float64) {
	down, above := float64(w.locks[mip.LowerOf(j)]), float64(w.locks[mip.UpperOf(j)])
	if w.isRoundable(j) { // its free way can wait until the end
		up = down == 0
		return up, mip.Huge + distance(up, fraction)
	}
	up = above < down || above == down && fraction > 0.5
	return up, min(down, above) + distance(up, fraction)
}

// pseudocostRule rounds where the other way would cost most beside this one.
func pseudocostRule(w *worker, j int32, fraction float64) (up bool, penalty float64) {
	const near = 0.3
	down, above := w.costs.gains(j, w.x[j])
	up = fraction > 1-near || fraction >= near && above <= down
	own, other, floor := down, above, w.costs.all.value+w.tolerance.finestCost
	if up {
		own, other = above, down
	}
	return up, distance(up, fraction) * (own + floor) / (other + floor)
}

// lengthRule rounds against the objective, where that costs least for each row that it settles.
// It suits covering and partitioning.
func lengthRule(w *worker, j int32, fraction float64) (up bool, penalty float64) {
	cost := w.problem.Cost[j]
	up, rows := cost >= 0, float64(1+w.locks[2*j]+w.locks[2*j+1])
	return up, distance(up, fraction) * (math.Abs(cost) + w.tolerance.finestCost) / rows
}

// guidedRule rounds toward the incumbent (Danna, Rothberg and Le Pape).
func guidedRule(w *worker, j int32, fraction float64) (up bool, penalty float64) {
	up = w.valueIn(w.incumbent.X, j) > w.x[j]
	return up, distance(up, fraction)
}

func distance(up bool, fraction float64) float64 {
	if up {
		return 1 - fraction
	}
	return fraction
}

// These are the first shares of the fractional columns that a dive rounds at a time.
const boldDive, carefulDive = 0.2, 0.1

// rounding is a way to round a column, with its penalty.
type rounding struct {
	mip.Literal
	penalty float64
}

// diver is a dive under way. An LP is far dearer than a propagation, so it rounds a share of the
// fractional columns at a time. That share falls after each failure.
type diver struct {
	*worker
	by        rule
	share     float64
	deadline  int64
	roundings []rounding
}

// step takes one step of the dive, and reports whether the LP has reached another optimum.
func (d *diver) step() bool {
	d.roundings = d.roundings[:0]
	for _, j := range d.fractional {
		below := math.Floor(d.x[j])
		up, penalty := d.by(d.worker, j, d.x[j]-below)
		r := rounding{mip.AtMost(j, below), penalty}
		if up {
			r.Literal = r.Negated()
		}
		d.roundings = append(d.roundings, r)
	}
	slices.SortStableFunc(d.roundings, func(a, b rounding) int { return cmp.Compare(a.penalty, b.penalty) })
	d.otherWork += int64(100 * len(d.roundings))
	const caution = 4
	for ; d.clock() < d.deadline && d.goesOn(); d.share /= caution {
		count := int(d.share * float64(len(d.roundings)))
		if count <= 1 {
			first := d.roundings[:1]
			return d.descend(first) || d.descend([]rounding{{Literal: first[0].Negated()}})
		}
		if d.descend(d.roundings[:count]) {
			return true
		}
	}
	return false
}

func diveBy(by rule, share float64) func(*worker, int64) {
	return func(w *worker, deadline int64) {
		for d := (diver{worker: w, by: by, share: share, deadline: deadline}); len(w.fractional) > 0; w.round() {
			if !d.step() {
				return
			}
		}
		if w.violatedSwitch() == none {
			w.offer(w.x)
		}
	}
}

// descend applies the roundings that the first rounding leaves possible, and solves the LP. It takes them back
// if that fails.
func (w *worker) descend(roundings []rounding) bool {
	level := w.domain.Level()
	feasible := w.decide(roundings[0].Literal)
	for _, r := range roundings[1:] {
		if before := w.domain.Level(); feasible && !w.domain.Fails(r.Literal) && !w.decide(r.Literal) {
			w.domain.Backtrack(before)
			feasible = w.decide(r.Negated())
		}
	}
	if feasible && w.solveBriefly() {
		return true
	}
	w.domain.Backtrack(level)
	return false
}

// solveBriefly solves the LP with few pivots, and reports whether it has found an optimum.
func (w *worker) solveBriefly() bool {
	const leastPivots = 1000
	outcome := w.solveLP(leastPivots + len(w.problem.Rows))
	if w.isPruned(outcome) || outcome != simplex.Optimal {
		return false
	}
	w.readValues()
	return true
}
