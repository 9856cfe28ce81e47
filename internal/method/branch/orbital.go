package branch

import (
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/symmetry"
	"github.com/lpabo/lpabo/internal/method/part"
)

// Orbital branching (Ostrowski, Linderoth, Rossi and Smriglio). If a node's symmetries take column j to each column of
// an orbit, then a point with any of those above k has a twin with j above k. So the child with j ≤ k can have
// that bound for the whole orbit. The symmetries are those of the node's own bounds, and all else in the search keeps
// every wanted point, so a twin is never lost.

type orbitalState struct {
	finder *symmetry.Finder
	// symmetric tells that the finder has the bounds of the node that is being divided.
	symmetric bool
	// The nodes that have been looked at, and those of them that had an orbit.
	looks, orbits int64
}

// symmetryPatience is how many nodes in a row may have no orbit, before those below them are not looked at.
const symmetryPatience = 4

// lookForSymmetry may take a small share of the work, and up to as much as the nodes' LPs where it finds orbits.
func (w *worker) lookForSymmetry(n *node) {
	const leastShare = 0.05
	w.symmetric = false
	if n.asymmetric >= symmetryPatience || !w.uses(part.Symmetry) || len(w.problem.Indicators) > 0 {
		return
	}
	if w.finder == nil {
		w.finder = symmetry.New(w.problem)
	}
	share := leastShare + float64(w.orbits)/float64(w.looks+1)
	if float64(w.finder.Work) > float64(w.symmetryBudget())+share*float64(w.nodeWork+w.strongWork) {
		return
	}
	before := w.finder.Work
	w.symmetric, w.looks = w.finder.Load(w.domain.Bound), w.looks+1
	w.otherWork += w.finder.Work - before
	n.asymmetric++
	if !w.symmetric && n.depth == 0 {
		n.asymmetric = symmetryPatience
	}
}

// symmetryBudget is the work for one orbit.
func (w *worker) symmetryBudget() int64 {
	const floor = 2e6
	return floor + w.root.work
}

// branchOnOrbit gives the lower child's bound to the whole orbit. Where most of that lies near the
// upper child's bound, the mirror image settles more.
func (w *worker) branchOnOrbit(down, up *node) {
	const nearTop = 0.3
	j := down.decision.Side.Column()
	if !w.symmetric || w.domain.IsFixed(j) {
		return
	}
	before := w.finder.Work
	others := w.finder.Orbit(j, w.symmetryBudget())
	if w.otherWork += w.finder.Work - before; others == nil {
		return
	}
	w.orbits, down.asymmetric, up.asymmetric = w.orbits+1, 0, 0
	sum := w.x[j]
	for _, k := range others {
		sum += w.x[k]
	}
	child := down
	if sum/float64(len(others)+1) > up.decision.Value-nearTop {
		child = up
	}
	for _, k := range others {
		side := mip.SideOf(k, child.decision.Side.Sign())
		child.fixed = append(child.fixed, mip.Literal{Side: side, Value: child.decision.Value})
	}
	child.move = 0 // its gain is not the column's own
}
