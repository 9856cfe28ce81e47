package api

import (
	"math/big"
	"time"

	"github.com/lpabo/lpabo/lp"
)

// Number is a value with its fraction, which is nil unless the value is finite and [Options.Exact] is set.
type Number struct {
	Value float64
	Exact *big.Rat
}

// Price is a row's shadow price as its right-hand side falls, and as it rises. Either is NaN if the
// model then turns infeasible.
type Price struct{ Down, Up Number }

// Optima lists optimal vertices, each with a value for each column.
type Optima struct {
	Vertices [][]Number
	// Complete tells that there is no other vertex, and More that there is. With neither, the search has given up.
	Complete, More bool
	// Ray, unless it is nil, is a direction in which the columns stay optimal for ever.
	Ray []Number
}

// Parameter names the number that a sweep moves. Either RHS or Cost is set.
type Parameter struct {
	// RHS is the name of a row, or of any side or bound, such as "timber.lower" or "chairs.upper".
	RHS string `flag:"rhs ROW" help:"move the right-hand side of ROW, or else ROW.lower, COLUMN.upper, ..."`
	// Cost is the name of a column.
	Cost string `flag:"cost COLUMN" help:"move the cost of COLUMN"`
	// From, if not nil, is the least value.
	From *big.Rat `flag:"from VALUE" help:"the least value"`
	// To, if not nil, is the greatest value.
	To *big.Rat `flag:"to VALUE" help:"the greatest value"`
}

// Curve is the optimum as a function of one number of the model.
type Curve struct {
	// Status is Optimal if any piece is, unless the sweep has stopped short. Message then says why.
	Status  lp.Status
	Message string
	// The number is a limit of this row or column, or both limits. With neither, it is the column's cost.
	lp.Place
	Lower, Upper bool
	Value        Number // in the model
	Exact        bool   // the numbers have their fractions

	Pieces       []Piece // as the number rises
	Pivots       int
	Solve, Total time.Duration // of the first solve, and of all
}

// Piece is an interval on which the optimum is linear, or on which the model is infeasible or unbounded.
type Piece struct {
	From, To Number
	Status   lp.Status
	// An optimal piece has its objective at both ends, and its line: Intercept + Slope · value.
	// The line is NaN if the piece is one point.
	ObjectiveFrom, ObjectiveTo, Intercept, Slope Number
	// Entering and Leaving are the changes of basis at From. A row stands for its slack.
	Entering, Leaving []lp.Place
}
