package heur

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/plugin"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/simplex"
)

// A dive rounds one column after another, and propagates and solves the LP after each. Where that fails,
// it tries the other way once (Berthold, Primal heuristics for mixed integer programs).

// rule says which way to round a column with a given fraction, and at what penalty.
type rule func(n *plugin.Node, j int32, fraction float64) (up bool, penalty float64)

// lockRule rounds toward the fewest rows that could object.
func lockRule(n *plugin.Node, j int32, fraction float64) (up bool, penalty float64) {
	down, above := float64(n.Model.Locks[mip.LowerOf(j)]), float64(n.Model.Locks[mip.UpperOf(j)])
	if isRoundable(n, j) { // its free way can wait until the end
		up = down == 0
		return up, mip.Huge + distance(up, fraction)
	}
	up = above < down || above == down && fraction > 0.5
	return up, min(down, above) + distance(up, fraction)
}

// pseudocostRule rounds where the other way would cost most beside this one.
func pseudocostRule(n *plugin.Node, j int32, fraction float64) (up bool, penalty float64) {
	const near = 0.3
	down, above := n.Costs.Gains(j, n.X[j])
	up = fraction > 1-near || fraction >= near && above <= down
	own, other, floor := down, above, n.Costs.Typical()+n.Model.FinestCost
	if up {
		own, other = above, down
	}
	return up, distance(up, fraction) * (own + floor) / (other + floor)
}

// lengthRule rounds against the objective, where that costs least for each row that it settles.
// It suits covering and partitioning.
func lengthRule(n *plugin.Node, j int32, fraction float64) (up bool, penalty float64) {
	cost := n.Model.Cost[j]
	up, rows := cost >= 0, float64(1+n.Model.Locks[2*j]+n.Model.Locks[2*j+1])
	return up, distance(up, fraction) * (math.Abs(cost) + n.Model.FinestCost) / rows
}

func distance(up bool, fraction float64) float64 {
	if up {
		return 1 - fraction
	}
	return fraction
}

// These are the first shares of the fractional columns that a dive rounds at a time.
const bold, careful = 0.2, 0.1

// rounding is a way to round a column, with its penalty.
type rounding struct {
	mip.Literal
	penalty float64
}

// diver is a dive under way. An LP is far dearer than a propagation, so it rounds a share of the
// fractional columns at a time. That share falls after each failure, and rises if the deadline is near.
type diver struct {
	*plugin.Node
	by        rule
	share     float64
	deadline  int64
	stepWork  int64 // of the last step
	roundings []rounding
}

// step takes one step of the dive, and reports whether the LP has reached another optimum.
func (d *diver) step() bool {
	d.roundings = d.roundings[:0]
	for _, j := range d.Fractional {
		below := math.Floor(d.X[j])
		up, penalty := d.by(d.Node, j, d.X[j]-below)
		r := rounding{mip.AtMost(j, below), penalty}
		if up {
			r.Literal = r.Negated()
		}
		d.roundings = append(d.roundings, r)
	}
	slices.SortStableFunc(d.roundings, func(a, b rounding) int { return cmp.Compare(a.penalty, b.penalty) })
	d.Spend(int64(100 * len(d.roundings)))
	const caution = 4
	began := d.Clock()
	defer func() { d.stepWork = d.Clock() - began }()
	if d.stepWork > 0 { // to end in time, the fractional columns must shrink to one in the steps that are left
		steps := float64(d.deadline-began) / float64(d.stepWork)
		d.share = min(1, max(d.share, math.Log(float64(len(d.roundings)))/steps))
	}
	for ; d.Clock() < d.deadline && d.GoesOn(); d.share /= caution {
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

func diveBy(by rule, share float64) func(*plugin.Node, int64) {
	return func(n *plugin.Node, deadline int64) {
		for d := (diver{Node: n, by: by, share: share, deadline: deadline}); len(n.Fractional) > 0; round(n, deadline) {
			if !d.step() {
				return
			}
		}
		n.OfferOptimum()
	}
}

// descend applies the roundings that the first rounding leaves possible, and solves the LP. It takes them back
// if that fails.
func (d *diver) descend(roundings []rounding) bool {
	level := d.Domain.Level()
	feasible := d.Decide(roundings[0].Literal)
	for _, r := range roundings[1:] {
		if before := d.Domain.Level(); feasible && !d.Domain.Fails(r.Literal) && !d.Decide(r.Literal) {
			d.Domain.Backtrack(before)
			feasible = d.Decide(r.Negated())
		}
	}
	if feasible && solveBriefly(d.Node) {
		return true
	}
	d.Domain.Backtrack(level)
	return false
}

// solveBriefly solves the LP with few pivots, and reports whether it has found an optimum.
func solveBriefly(n *plugin.Node) bool {
	const leastPivots = 1000
	outcome := n.Solve(leastPivots + len(n.Model.Rows))
	if n.IsPruned(outcome) || outcome != simplex.Optimal {
		return false
	}
	n.Read()
	return true
}
