package heur

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// rens is RENS (Berthold, RENS: the optimal rounding). It keeps each integer column between the whole numbers
// around its value. While too few of them are whole, it dives.
func rens(n *plugin.Node, deadline int64) {
	const usualShare = 0.3 // of the integer columns, which are left free
	d := diver{Node: n, by: lockRule, share: bold, deadline: deadline}
	most := freeColumns(n, usualShare*float64(len(n.Model.Integers)))
	for len(n.Fractional) > most {
		if !d.step() {
			return
		}
	}
	if n.Own.Level > 0 { // earlier ones were exhausted, so more than the fractional columns stay free
		searchAround(n, deadline, n.X, byReducedCost(n, func(j int32) bool { return !mip.IsFractional(n.X[j]) }),
			freeColumns(n, float64(len(n.Fractional))))
		return
	}
	p := n.Domain.Problem()
	for _, j := range n.Model.Integers {
		p.Lower[j] = max(p.Lower[j], math.Floor(n.X[j]+mip.Integrality))
		p.Upper[j] = min(p.Upper[j], math.Ceil(n.X[j]-mip.Integrality))
	}
	solveSubMIP(n, p, deadline)
}
