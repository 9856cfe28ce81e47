package lp

// Status is the outcome of a solve. Its values are those of the JSON report.
type Status string

// The statuses. The first three are proved on the model as it was given. With
// the others, a solution holds the best point found. If there was none, its
// objective is NaN, and its vectors are only placeholders.
const (
	Optimal          Status = "optimal"
	Infeasible       Status = "infeasible"
	Unbounded        Status = "unbounded"
	Limit            Status = "limit"
	NumericalFailure Status = "numerical_failure"
	Interrupted      Status = "interrupted"
)

// Point is a primal-dual pair, with multipliers in the model's own sense.
type Point struct {
	Value       []float64 // x, for each column
	Dual        []float64 // y, for each row
	ReducedCost []float64 // z, for each column
}

// Solution is what is known about a model after a solve. A slice that does not
// apply to the status is nil.
type Solution struct {
	Status  Status
	Message string // the reason, for a status other than Optimal

	Point
	Activity  []float64 // Ax, for each row
	Objective float64   // NaN where there is no point
	Errors    Errors

	RowRay []float64 // the Farkas ray of an infeasible model
	ColRay []float64 // the improving ray of an unbounded model

	// RowBasis and ColBasis are set when the point is a vertex.
	RowBasis, ColBasis []Basis

	// CostRange and SideRange give, for each column's cost and each row's
	// right-hand side, the interval over which the basis stays optimal.
	CostRange, SideRange []Interval
}

// Basis is the state of a row or column at a vertex.
type Basis uint8

// The states. Free is a nonbasic variable without bounds, at zero.
const (
	Basic Basis = iota
	AtLower
	AtUpper
	Free
)

// String returns "basic", "lower", "upper" or "free".
func (b Basis) String() string {
	switch b {
	case Basic:
		return "basic"
	case AtLower:
		return "lower"
	case AtUpper:
		return "upper"
	}
	return "free"
}

// Interval is a closed range of numbers, whose ends may be infinite.
type Interval struct {
	Lower, Upper float64
}
