package plugin

import (
	"math/rand/v2"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
)

// Node is the place in the tree at which a worker is.
type Node struct {
	*Relaxation
	Search
	Depth int
	// Nesting is 0 in the model's own search, 1 in a sub-MIP of that, and so on.
	Nesting int
	// CutRound counts the worker's rounds of cuts.
	CutRound int
	// Thorough tells that the search has turned out long, so that dear cuts may repay their work.
	Thorough bool
	Without  part.Set
	Costs    *Pseudocosts
	Effort   *Effort
	// Own is the record of the technique that is being called.
	Own    *Record
	Random *rand.Rand
}

// Search is what the core does for a technique.
type Search interface {
	// GoesOn lets the other workers have their turn if that is due, and reports whether the search goes on.
	GoesOn() bool
	// Incumbent returns the best point so far and its objective, or nil and infinity.
	Incumbent() (x []float64, objective float64)
	// Bound returns the objective that no point can beat.
	Bound() float64
	// CeilingFor returns the objective above which a point is no better than one with the given objective.
	CeilingFor(objective float64) float64
	// Noise returns what an LP's tolerances can make of an objective.
	Noise(objective float64) float64
	// Offer has a point checked whose integer columns are nearly whole. The check mends the other columns.
	Offer(x []float64)
	// OfferOptimum offers the LP's optimum, whose integer columns are whole, unless it violates a [Constraint].
	OfferOptimum()
	// Fix adds a literal that holds at the node and below it. It reports whether the bounds allow it.
	Fix(l mip.Literal) bool
	// Leave lets a heuristic go from the node to the bounds of the whole tree, at level 0. The LP's optimum stays.
	// It reports whether a wanted point may be left.
	Leave() bool
	// Restore returns the given problem's point for one of the search's, and Forward does the reverse for rows.
	// It leaves out a row that would get no entry, or very many.
	Restore(x []float64) []float64
	Forward(rows []mip.Row) []mip.Row
	// Alone runs a function while all workers pause, and in an order that does not depend on timing. So it may change
	// what they share. It is not run if the search ends first.
	Alone(run func())
	// Finish takes a proof that no wanted point is left anywhere.
	Finish()
	// SolveSubMIP searches a problem with the same columns for a better point, and reports whether that
	// search has finished before the deadline.
	SolveSubMIP(p *mip.Problem, deadline int64) (finished bool)
}

// Effort is what all workers have spent: the others up to the last exchange, and this one up to now.
type Effort struct {
	// Root is the work of the root's LPs and cuts.
	Root int64
	// Tree is the work of the nodes, without heuristics and cuts. LP is that of their LPs alone.
	Tree, LP int64
	// Pivots are those of the nodes' LPs, and Branched counts the nodes that have children.
	Pivots, Branched int64
	// Heuristics is the work of them all, and LastWin was the tree's work when one of them last found an incumbent.
	Heuristics, LastWin int64

	records [64]Record // by part
}

// Record is the account of one technique. The core counts its calls, and their work once they have ended.
type Record struct {
	Calls, Work int64
	// Wins counts the calls that were of use, and Level is for the technique to adapt itself by.
	Wins, Level int64
}

// Of returns the record of a part.
func (e *Effort) Of(p part.Set) *Record { return &e.records[p.Index()] }

// Add adds what a worker has spent between two states of its own account.
func (e *Effort) Add(before, after *Effort) {
	e.Root, e.Tree, e.LP = e.Root+after.Root-before.Root, e.Tree+after.Tree-before.Tree, e.LP+after.LP-before.LP
	e.Pivots, e.Branched = e.Pivots+after.Pivots-before.Pivots, e.Branched+after.Branched-before.Branched
	e.Heuristics, e.LastWin = e.Heuristics+after.Heuristics-before.Heuristics, max(e.LastWin, after.LastWin)
	for k := range e.records {
		r, a, b := &e.records[k], &after.records[k], &before.records[k]
		r.Calls, r.Work = r.Calls+a.Calls-b.Calls, r.Work+a.Work-b.Work
		r.Wins, r.Level = r.Wins+a.Wins-b.Wins, r.Level+a.Level-b.Level
	}
}
