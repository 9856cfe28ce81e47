package constraint

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// outward covers the rounding of the few operations that make a cut's number.
const outward = 1 + 4*arith.Epsilon

// tangent returns the cut that touches a square at a value. If a binary column z switches the square's column x on,
// it is the perspective cut (Frangioni and Gentile), which touches x² / z wherever x / z has that value.
func (s square) tangent(at float64) mip.Row {
	slope := s.curvature * at
	drop := outward * slope * slope / (2 * s.curvature)
	row := mip.Row{Index: []int32{s.of, s.above}, Value: []float64{slope, -1}, Lower: math.Inf(-1), Upper: drop}
	if s.off >= 0 && drop > 0 { // the side is then 0 at that literal
		row.Index, row.Value = append(row.Index, s.off.Column()), append(row.Value, s.off.Sign()*drop)
		row.Upper = drop * s.off.Raised().Value
	}
	return row
}

// secant returns the cut through the square at the two whole numbers around a value, for an integer column.
func (s square) secant(at float64) mip.Row {
	below := math.Floor(at)
	slope := s.curvature * (below + 0.5)
	side := s.curvature*below*(below+1)/2 + (outward-1)*math.Abs(slope)*(math.Abs(below)+1)
	return mip.Row{Index: []int32{s.of, s.above}, Value: []float64{slope, -1}, Lower: math.Inf(-1), Upper: side}
}

// tangents is one worker's constraint that each square's column is what it stands for.
type tangents struct {
	plugin.Lenient
	*Approximation
	touched    []float64 // the last point that has passed the check, until its tangents have been made
	rows       []mip.Row
	violations []float64
}

// Constraint returns one worker's constraint.
func (a *Approximation) Constraint() plugin.Constraint { return &tangents{Approximation: a} }

func (t *tangents) Admits(_ *plugin.Node, x []float64, _ bool) bool {
	t.touched = x
	return true
}

// cutAt returns a square's best cut for a point.
func (t *tangents) cutAt(s square, x []float64) mip.Row {
	const leastOn = 1e-4 // below which x / z is mostly the LP's tolerance
	at := x[s.of]
	if s.off >= 0 {
		at = arith.Clamp(at/max(leastOn, 1-s.off.Truth(x)), t.Lower[s.of], t.Upper[s.of])
	} else if t.Integer[s.of] {
		return s.secant(at)
	}
	return s.tangent(at)
}

// Cuts goes on while the squares' columns fall short by a fair share of what the node lacks to be pruned. At an
// optimum with whole integers, it takes the tangents at those integers' own optimum, which close their gap at once.
func (t *tangents) Cuts(n *plugin.Node, pass int) []*plugin.Cut {
	const tolerance = 1e-6 // above the LP's own
	const rootShare, treeShare, shareOfMean = 0.002, 0.2, 0.5
	const rootPasses, treePasses, leafPasses = 200, 2, 20
	x := n.Restore(n.X)
	from, share, passes := x, treeShare, treePasses
	if n.Depth == 0 {
		share, passes = rootShare, rootPasses
	}
	if t.touched != nil && len(n.Fractional) == 0 {
		from, share, passes = t.Extended(t.touched), 0, max(passes, leafPasses)
	}
	if t.touched = nil; pass >= passes {
		return nil
	}
	t.rows, t.violations = t.rows[:0], t.violations[:0]
	total := 0.0
	for _, s := range t.squares {
		if from[s.of] == 0 {
			continue
		}
		row := t.cutAt(s, from)
		if violation := row.Activity(x) - row.Upper; violation > tolerance*(1+math.Abs(row.Value[0])+x[s.above]) {
			t.rows, t.violations, total = append(t.rows, row), append(t.violations, violation), total+violation
		}
	}
	n.Spend(int64(100 * len(t.squares)))
	gap := n.Ceiling - n.LP.Bound
	if math.IsInf(gap, 1) {
		gap = t.unit * float64(len(t.squares))
	}
	if total*t.unit <= share*gap {
		return nil
	}
	chosen := t.rows[:0]
	for k, row := range t.rows {
		if share == 0 || t.violations[k] >= shareOfMean*total/float64(len(t.rows)) {
			chosen = append(chosen, row)
		}
	}
	return plugin.NewCuts(n.Forward(chosen))
}
