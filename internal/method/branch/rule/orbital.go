package rule

import (
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/branch/rule/symmetry"
	"github.com/lpabo/lpabo/internal/method/part"
)

// Orbital branching (Ostrowski, Linderoth, Rossi and Smriglio). If a node's symmetries take column j to each column of
// an orbit, then a point with any of those above k has a twin with j above k. So the child with j ≤ k can have
// that bound for the whole orbit. The symmetries are those of the node's own bounds, and all else in the search keeps
// every wanted point, so a twin is never lost.

// symmetryPatience is how many nodes in a row may have no orbit, before those below them are not looked at.
// The memo counts them.
const symmetryPatience = 4

func newOrbital() brancher {
	var finder *symmetry.Finder
	return func(n *plugin.Node, b *plugin.Branching) plugin.Verdict {
		// It may take a small share of the work, and up to as much as the nodes where it finds orbits.
		const floor, leastShare = 2e6, 0.05
		budget := floor + n.Effort.Root // of one orbit
		share := leastShare + float64(n.Own.Wins)/float64(n.Own.Level+1)
		if b.Memo >= symmetryPatience || n.Without.Has(part.DualReductions) || len(n.Model.Indicators) > 0 ||
			float64(n.Own.Work) > float64(budget)+share*float64(n.Effort.Tree-n.Own.Work) {
			return plugin.Divide
		}
		if finder == nil {
			finder = symmetry.New(n.Model.Problem)
		}
		var others []int32
		before := finder.Work
		n.Own.Level, b.Memo = n.Own.Level+1, b.Memo+1 // the level counts the nodes that have been looked at
		if finder.Load(n.Domain.Bound) {
			others = finder.Orbit(b.Column, budget)
		} else if n.Depth == 0 {
			b.Memo = symmetryPatience
		}
		n.Spend(finder.Work - before)
		if others != nil {
			n.Own.Wins, b.Memo = n.Own.Wins+1, 0
			branchOnOrbit(n, b, others)
		}
		return plugin.Divide
	}
}

// branchOnOrbit gives the lower child's bound to the whole orbit. Where most of that lies near the
// upper child's bound, the mirror image settles more.
func branchOnOrbit(n *plugin.Node, b *plugin.Branching, others []int32) {
	const nearTop = 0.3
	sum := n.X[b.Column]
	for _, k := range others {
		sum += n.X[k]
	}
	bound, up := n.Split(b.Column)
	child := &b.Down
	if sum/float64(len(others)+1) > up.Value-nearTop {
		bound, child = up, &b.Up
	}
	for _, k := range others {
		*child = append(*child, mip.Literal{Side: mip.SideOf(k, bound.Side.Sign()), Value: bound.Value})
	}
}
