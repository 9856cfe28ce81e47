package api

import (
	"fmt"
	"math/big"
	"time"

	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// Result is a solution with an account of how it was found.
type Result struct {
	lp.Solution

	// Exact is set if [Options.Exact] has proved the status. The solution is then its
	// rounding, and its errors are 0. Otherwise a note says why it is not proved.
	Exact *Exact

	// Search is set if the model was searched for integers. The point is then no vertex, and its duals,
	// reduced costs and ranges are those of the LP with the integers fixed. After a stop it may have none.
	Search *Search `json:",omitempty"`

	// Solutions is set by [Options.Solutions]. It has so many points that differ in their integer columns, the best
	// first. If the status is Optimal, no other point is better than the last by more than the gap, and a shorter
	// list has all points.
	Solutions []Point `json:",omitempty"`

	// Objectives has the point's value in each objective of a model that has several, its own first. The duals are
	// those of that one. There are none if it may give something up, or after a search for integers.
	Objectives []float64 `json:",omitempty"`

	// Unique tells whether the optimum is the only one, or is nil if that is not known. Optima is set
	// if [Options.Optima] has asked for vertices, and Prices by [Options.TwoSided], with an entry for each row.
	Unique *bool   `json:",omitempty"`
	Optima *Optima `json:",omitempty"`
	Prices []Price `json:",omitempty"`

	// Forgiven lists what an optimal or unbounded solution violates by too little
	// to be a clear fault of the model, the relatively largest first.
	Forgiven []Violation

	// Conflict lists sides and bounds of an infeasible model that cannot all
	// hold. If Irreducible, they can once any one of them is dropped.
	Conflict    []Limit
	Irreducible bool

	// LastBasis is where the simplex method ended in a solve without an optimum, if it ran.
	// [Options.Start] goes on from it.
	LastBasis *Basis `json:",omitempty"`

	// Method gave the answer. Crossover and recovery count as the method that they follow.
	Method Method

	Iterations int // of the interior-point method, in all attempts
	Pivots     int // of crossover and the simplex method

	Presolved  lp.Size // the model's own size, without presolve
	Reductions []presolve.Count

	// The size of the first attempt's Cholesky factor, and its flops in one iteration.
	// Conjugate gradients may have made it needless.
	FactorNonzeros, FactorFlops float64

	// Recovery names the steps that ran because the first attempt proved nothing: "simplex",
	// "feasibility", "no_presolve", "ray" and "long_simplex". It also has "simplex" if, without
	// crossover, a basis has overruled the interior optimum of a small model.
	Recovery []string
	// Notes tells people of anything asked for that could not be done, and of
	// a proof that is less than decisive.
	Notes []string

	Times Times
}

// Search is what a search for integers has proved.
type Search struct {
	// Bound is an objective that no integer point is better than. Gap is its distance from the
	// point's objective, as a share of that. Each is NaN if it is not known.
	Bound, Gap float64
	Nodes      int
}

// Point is a solution of an integer model.
type Point struct {
	Objective float64
	Value     []float64
}

// Basis has the state of each column and of each row's activity.
type Basis struct {
	Columns, Rows []lp.Basis
}

// Exact is a solution in fractions. Its fields mean what those of [lp.Solution] do, and
// are nil where they do not apply to the status.
type Exact struct {
	Objective            *big.Rat // of an optimum
	Value, ReducedCost   []*big.Rat
	Activity, Dual       []*big.Rat
	RowRay, ColRay       []*big.Rat
	CostRange, SideRange []ExactInterval
}

// ExactInterval is a closed range of numbers. A nil end is infinite.
type ExactInterval struct {
	Lower, Upper *big.Rat
}

// Violation is what a solution misses at a row or a column, in the model's units.
type Violation struct {
	lp.Place
	// For a row, Amount is the activity less the side that it passes. For a column,
	// it is a reduced cost that points at an infinite bound.
	Amount float64
}

// Limit is one side of a row or one bound of a column.
type Limit struct {
	lp.Place
	Upper bool
	Name  string // of the row or column
	Value float64
}

// String returns the limit as an inequality, such as `row "timber" <= 110`.
func (l Limit) String() string {
	return fmt.Sprintf("%s %q %s %v", map[bool]string{true: "row", false: "column"}[l.Row], l.Name,
		map[bool]string{true: "<=", false: ">="}[l.Upper], l.Value)
}

// Times is the time of each phase.
type Times struct {
	Scaling  time.Duration // to the natural scale
	Presolve time.Duration
	Ordering time.Duration // with the rest of the symbolic analysis
	IPM      time.Duration
	// Postsolve is the one replay of the history that gave the solution. Check
	// is the tests on the original model, with any replays that they rejected.
	Postsolve, Check time.Duration
	Crossover        time.Duration // all work on a basis, but for its ranges
	Ranging          time.Duration
	Exact            time.Duration // all that [Options.Exact] adds to a vertex
	Search           time.Duration // for integers, with all of its LPs
	Total            time.Duration
}

// Verdict says whether a solution holds.
type Verdict struct {
	Holds bool
	// Message says what is proved, or else what is wrong. Details has a line for each measurement.
	Message, Details string
}
