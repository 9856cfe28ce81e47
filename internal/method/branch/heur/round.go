package heur

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// round is simple rounding (Achterberg, Constraint Integer Programming, section 9.1): where no row locks
// one way of a fractional column, the optimum stays feasible as the column moves that way.
func round(n *plugin.Node, _ int64) {
	m := n.Model
	if len(m.Indicators) > 0 || slices.ContainsFunc(n.Fractional, func(j int32) bool { return !isRoundable(n, j) }) {
		return
	}
	rounded := func(j int32) float64 {
		if m.Locks[mip.LowerOf(j)] == 0 {
			return math.Floor(n.X[j])
		}
		return math.Ceil(n.X[j])
	}
	objective := m.Offset + floats.Dot(m.Cost, n.X)
	for _, j := range n.Fractional {
		objective += m.Cost[j] * (rounded(j) - n.X[j])
	}
	if objective <= n.Ceiling {
		x := slices.Clone(n.X)
		for _, j := range n.Fractional {
			x[j] = rounded(j)
		}
		n.Offer(x)
	}
}

func isRoundable(n *plugin.Node, j int32) bool {
	return n.Model.Locks[mip.LowerOf(j)] == 0 || n.Model.Locks[mip.UpperOf(j)] == 0
}
