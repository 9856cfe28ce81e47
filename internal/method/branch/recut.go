package branch

import (
	"math"

	"github.com/lpabo/lpabo/internal/method/part"
)

// Nothing tells beforehand how many rounds of cuts a problem repays: on a degenerate one the bound may rest for
// ten rounds, and then jump. So the root stops early, and a third worker goes on cutting it beside the tree, with
// a share of the work. The tree takes the new LP once its bound has gained enough to pay for the rows.

// isDue reports whether the cutter takes the next turn of a worker.
func (c *cutter) isDue(treeWork int64) bool {
	const mostBarren = 2 // after the first, each family is tried with both of its ways to choose bounds
	if !c.uses(part.Recutting) || c.barren > mostBarren || c.root.x == nil || c.isBrief() {
		return false
	}
	// Its share of the tree's work halves after so many rounds that the tree has had nothing of. It is
	// larger while branching has not raised the bound either.
	const firstShare, halvingRounds, stuckFactor = 0.25, 20, 4
	share := firstShare / (1 + float64(c.round-c.published)/halvingRounds)
	if c.leastBound <= c.treeRoot+c.tolerance.noise(c.treeRoot) {
		share *= stuckFactor
	}
	return float64(c.laterWork) < share*float64(treeWork-c.laterWork-c.root.work)
}

// cutBesideTree makes a round, while one of the tree's workers does about as much.
func (c *cutter) cutBesideTree() ending {
	if c.lead.inTree {
		return c.takeNewLead()
	}
	w, began := c.lead, c.lead.clock()
	w.inbox = w.inbox[:0] // it has no use for clauses
	end := c.cutRound(c.workers[c.round%treeWorkers])
	if c.laterWork += w.clock() - began; end != goingOn || c.root.x == nil || !c.hasGainedEnough() {
		return end
	}
	// If the cuts have gained more than all branching, the tree is worth nothing. A restart may lose some cuts, and
	// win them again, so only the first searches end that way.
	const firstSearches = 10
	if c.mayRestart() && c.searches < firstSearches && w.lp.Bound > c.leastBound {
		return restarting
	}
	end = c.keepCuts(0)
	c.publish()
	return end
}

// takeNewLead replaces the one that has gone into the tree.
func (c *cutter) takeNewLead() ending {
	c.lead = c.addLead(c.root.problem)
	c.lead.lp.Load(c.root.basis)
	return c.afterRootLP(c.lead, c.lead.solveLP(allPivots))
}

// hasGainedEnough compares the gain over the tree's LP with the gap, and with what branching has gained.
func (c *cutter) hasGainedEnough() bool {
	const ofGap, ofBranching = 0.1, 0.3
	gain, gap := c.lead.lp.Bound-c.treeRoot, c.lead.ceiling-c.treeRoot
	if math.IsInf(gap, 1) {
		gap = usualGap * math.Abs(c.treeRoot)
	}
	return gain > c.tolerance.noise(c.treeRoot)+max(ofGap*gap, ofBranching*(c.leastBound-c.treeRoot))
}

// publish makes the lead's LP that of the tree.
func (c *cutter) publish() {
	r := &c.root
	r.problem, r.basis, r.edition = c.withCuts(), c.lead.lp.Snapshot(), r.edition+1
	c.published, c.treeRoot = c.round, c.lead.lp.Bound
}

// takeRootLP brings the worker's LP up to date.
func (w *worker) takeRootLP() {
	if r := &w.root; w.edition != r.edition {
		w.useLP(r.problem)
		w.lp.Load(r.basis)
		w.edition, w.solved = r.edition, nil
	}
}
