package heur

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// A sub-MIP is the problem with most integer columns fixed. A small search of its own solves it.

// The share of the integer columns to fix starts at firstShare. It falls by a step after a sub-MIP that was
// exhausted, and rises after one that was too large. The record's level counts the steps.
const firstShare, leastShare, mostShare, shareStep = 0.6, 0.3, 0.95, 0.1

func fixingShare(n *plugin.Node) float64 {
	return arith.Clamp(firstShare+shareStep*float64(n.Own.Level), leastShare, mostShare)
}

func solveSubMIP(n *plugin.Node, p *mip.Problem, deadline int64) {
	own := n.Own
	if finished := n.SolveSubMIP(p, deadline); finished && fixingShare(n) > leastShare {
		own.Level--
	} else if !finished && fixingShare(n) < mostShare {
		own.Level++
	}
}

// rens is RENS (Berthold, RENS: the optimal rounding). It keeps each integer column
// between the whole numbers around its value.
func rens(n *plugin.Node, deadline int64) {
	searchAround(n, deadline, lockRule, func(int32) bool { return true })
}

// rins is RINS (Danna, Rothberg and Le Pape, Exploring relaxation induced neighborhoods to
// improve MIP solutions). It fixes the columns on which the optimum agrees with the incumbent.
func rins(n *plugin.Node, deadline int64) {
	best, _ := n.Incumbent()
	searchAround(n, deadline, guidedRule, func(j int32) bool { return math.Abs(n.X[j]-best[j]) < mip.Integrality })
}

// searchAround fixes the chosen columns that are whole at the optimum. While those are too few, it dives.
func searchAround(n *plugin.Node, deadline int64, by rule, chosen func(j int32) bool) {
	fixable := func(j int32) bool { return n.Domain.IsFixed(j) || !mip.IsFractional(n.X[j]) && chosen(j) }
	d := diver{Node: n, by: by, share: bold, deadline: deadline}
	for shareOf(n, fixable) < fixingShare(n) && len(n.Fractional) > 0 {
		if !d.step() {
			return
		}
	}
	p := n.Domain.Problem()
	for _, j := range n.Model.Integers {
		if chosen(j) {
			p.Lower[j] = max(p.Lower[j], math.Floor(n.X[j]+mip.Integrality))
			p.Upper[j] = min(p.Upper[j], math.Ceil(n.X[j]-mip.Integrality))
		}
	}
	solveSubMIP(n, p, deadline)
}

// shareOf returns the share of the integer columns that count.
func shareOf(n *plugin.Node, counts func(j int32) bool) float64 {
	count := 0
	for _, j := range n.Model.Integers {
		if counts(j) {
			count++
		}
	}
	n.Spend(int64(3 * len(n.Model.Integers)))
	return float64(count) / float64(len(n.Model.Integers))
}
