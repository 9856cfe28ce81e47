// Package trace lets an observer watch each step of a solve.
package trace

import (
	"github.com/lpabo/lpabo/lp"
)

// Observer is told of the steps, in the model's own rows, columns and units. So that there are such steps, a solve
// that has one goes without presolve, the simplex method starts and chooses as in a textbook, and the search is plain
// branch and bound. No function may be nil.
type Observer struct {
	// Begin comes before the steps for each objective, with the model that they are for.
	Begin   func(*lp.Model)
	Iterate func(Iterate)
	Basis   func(Basis)
	Node    func(Node)
}

// Iterate is an iterate of the barrier.
type Iterate struct {
	Number                         int
	Value                          []float64
	Mu                             float64 // the mean product of a distance to a bound and its multiplier
	PrimalStep, DualStep           float64
	PrimalObjective, DualObjective float64
	PrimalResidual, DualResidual   float64
}

// Basis is the simplex method's first basis, or the basis after a step.
type Basis struct {
	States []lp.Basis // of the columns, and then of the rows
	// Value has the columns' values, and Objective the objective there.
	Value     []float64
	Objective float64
	// ByDual tells that the step was one of the dual method, and Shifted that it worked with other costs.
	ByDual, Shifted bool
}

// Node is a node of the search, once the search is done with it.
type Node struct {
	Number, Parent int // from 1; the root's parent is 0
	// Decision is the bound that it adds to its parent.
	Decision Decision
	// Value and Objective are its LP's optimum. They are nil and NaN if that was not solved, or has none.
	Value     []float64
	Objective float64
	Outcome   Outcome
	// Branch is the column of its children's decisions.
	Branch int
	// Incumbent is the incumbent's objective after the node, or NaN.
	Incumbent float64
}

// Decision is a bound on a column. One beyond the model's is a switch of a semi-continuous column or of a set.
type Decision struct {
	Column int
	Upper  bool
	Bound  float64
}

// Outcome is what has become of a node.
type Outcome int

// The outcomes.
const (
	Branched Outcome = iota
	Whole            // its optimum is an integer point
	Infeasible
	Unbounded // its LP is, which only the root's can be
	Pruned    // its bound, or its parent's, leaves nothing better than the incumbent
)
