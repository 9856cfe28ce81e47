// Package plugin is all that a technique of the search sees of the core: the [Node] that a worker is at, and the
// four interfaces through which the core calls the technique.
//
// A technique may pause wherever it calls [Search.GoesOn], or solves the LP. Meanwhile the other workers run. So it
// keeps no state that another worker could reach, and counts its work with [Relaxation.Spend].
package plugin

import (
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/part"
)

// Parts are the techniques of one worker, each list in the order in which they are tried.
type Parts struct {
	Heuristics  []Heuristic
	Separators  []Separator
	Branchers   []Brancher
	Constraints []Constraint
}

// Technique is what can be switched off, and has its own [Record].
type Technique interface {
	Part() part.Set
}

// Heuristic looks for integer points.
type Heuristic interface {
	Technique
	Timing() Timing
	// Suits reports whether the heuristic has what it needs.
	Suits(n *Node) bool
	// Run starts from the node's optimum and bounds, and works until about the deadline on the node's clock. It may
	// leave the LP and the domain's higher levels as it likes, unless it runs at [EveryLP].
	Run(n *Node, deadline int64)
}

// Timing is a set of times at which a heuristic runs.
type Timing uint8

// The times.
const (
	BeforeLP   Timing = 1 << iota // while a large root has no optimum yet
	BeforeCuts                    // once, from the root's first optimum
	AfterCuts                     // once, from the root's last optimum
	InTree                        // whenever the heuristics' share of the work allows
	EveryLP                       // after each LP of a node
)

// Separator finds cuts.
type Separator interface {
	Technique
	// Separate returns rows with only an upper side, which the node's optimum violates and which hold in the whole
	// tree. It takes about the given work at most. The list holds until the next call.
	Separate(n *Node, budget int64) []mip.Row
}

// Brancher says how to divide a node.
type Brancher interface {
	Technique
	// Branch fills in or adds to what the branchers before it have left.
	Branch(n *Node, b *Branching) Verdict
}

// Branching divides a node at the value of an integer column: see [Relaxation.Split].
type Branching struct {
	Column int32 // or [None]
	// Down and Up have further bounds for the two children. Those may drop a point for another that is as good.
	Down, Up []mip.Literal
	// Memo is what the brancher has left at the node's parent. It may change that for the children.
	Memo int32
}

// None is the number of no column.
const None = -1

// Verdict is what a brancher has made of a node.
type Verdict int

// The verdicts.
const (
	Divide     Verdict = iota
	SolveAgain         // the brancher has tightened the node's bounds
	Prune              // no wanted point is left in the node
)

// Constraint is a condition on a solution that is neither a row nor integrality. It can cut an optimum off, have it
// branched on, or refuse a point. [Lenient] stands in for those of the three that it does not do.
type Constraint interface {
	// Cuts takes each optimum of a node, and returns cuts that it violates and that the LP lacks. The node is solved
	// again until there are none. pass counts the times that this has happened.
	Cuts(n *Node, pass int) []*Cut
	// Violated takes an optimum whose integer columns are whole. If that violates the constraint, it returns
	// an integer column on which a branch does away with the optimum. Otherwise it returns [None].
	Violated(r *Relaxation) (column int32)
	// Admits sees each point of the given problem that has passed the check, before it counts. isBetter tells that it
	// would then be the incumbent. A point that is refused is checked again, and the check must not return it again.
	Admits(n *Node, x []float64, isBetter bool) bool
}

// Lenient is the constraint that everything satisfies.
type Lenient struct{}

// Cuts returns none.
func (Lenient) Cuts(*Node, int) []*Cut { return nil }

// Violated returns [None].
func (Lenient) Violated(*Relaxation) int32 { return None }

// Admits returns true.
func (Lenient) Admits(*Node, []float64, bool) bool { return true }
