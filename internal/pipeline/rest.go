package pipeline

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/lp"
)

// The LPs that settle a point or a node of the search on the model itself, where its own tolerances cannot.

// solveRest finds the optimum of the LP that a point's choices leave. If that LP has no point, its sides give way
// along its ray, as far as the rule accepts. Where floating point leaves a clear violation, fractions take over.
func (c completer) solveRest(fixed *lp.Model, rest *discrete.Rest, options Options) (Report, error) {
	const spareSolves = 4 // beyond one for each row that may have to give way
	given := make([]float64, 2*len(rest.RowLower))
	var rough Report // the optimum that floating point has found
	for range spareSolves + len(rest.RowLower) {
		if err := rest.Validate(); err != nil {
			return Report{}, err // a side has passed what counts as infinite
		}
		r := solveContinuous(c.ctx, rest.Model, options)
		for j := 0; rest.Q != nil && j < len(r.Value); j++ { // a row of noise alone would count as violated
			if math.Abs(r.Value[j]) <= accuracy.FaintShare*c.form.Unit[j] {
				r.Value[j] = 0
			}
		}
		isLast := options.Exact || rest.Q != nil // a QP is not solved in fractions
		switch {
		case r.Status == lp.Optimal && isSettled(fixed, rest, r, isLast):
			return r, nil
		case r.Status == lp.Infeasible:
			if !c.giveWay(rest, r.RowRay, given) {
				return r, branch.ErrNoPoint
			}
		case r.Status == lp.Unbounded && rough.Status == lp.Optimal && isSettled(fixed, rest, rough, true):
			return rough, nil // which has forgiven a ray that is not clear
		case isLast || c.ctx.Err() != nil:
			return r, errors.New(cmp.Or(r.Message, "its optimum misses a row once it is rounded"))
		default:
			rough, options.Exact = r, true
		}
	}
	return Report{}, errors.New("its rows contradict each other by about their rounding")
}

// isSettled reports whether an optimum of the rest is a solution. A small rest must also be as accurate as a gap of 0
// asks, unless it has been solved exactly.
func isSettled(fixed *lp.Model, rest *discrete.Rest, r Report, exact bool) bool {
	const mostError = 1e-10
	if !exact && rest.Size().Nonzeros <= exactNonzeros {
		terms := 0.0
		for i, activity := range csc.Times(rest.A, r.Value) {
			terms += math.Abs(r.Dual[i]) * activity.Size
		}
		if r.Forgiven != nil || r.Errors.Max() > mostError ||
			accuracy.Rounding*terms > mostError*math.Abs(r.Objective) {
			return false
		}
	}
	return !slices.ContainsFunc(discrete.Misses(fixed, rest.Restore(r.Value)), discrete.Miss.IsClear)
}

// giveWay moves the sides that a Farkas ray points at, each by the same share of what it has left to give, until the
// ray proves nothing. It reports whether they have that much. given has what each side has given so far.
func (c completer) giveWay(rest *discrete.Rest, ray, given []float64) bool {
	// A violation that is large beside the columns which move is no rounding of data, though a big M may hide it.
	const mostOfMoving, beyond = 1e-6, 1 + 1e-6
	moving := make([]float64, len(ray))
	for j, unit := range c.form.Unit {
		rows, values := csc.Entries(rest.A, j)
		for k, i := range rows {
			moving[i] += math.Abs(values[k]) * unit
		}
	}
	left, capacity := make([]float64, len(ray)), 0.0
	sideOf := func(i int) int { return int(mip.SideOf(int32(i), ray[i])) }
	for i, y := range ray {
		if side, accepted, rounding := rest.Side(i, y < 0); y != 0 && arith.Finite(side) {
			accepted -= accuracy.Rounding * math.Abs(side) // which the optimum may lose once it is rounded
			most := max(rounding, min(accepted, mostOfMoving*(moving[i]+math.Abs(side))))
			left[i] = max(0, most-given[sideOf(i)])
			capacity += math.Abs(y) * left[i]
		}
	}
	measured, err := rest.CheckInfeasible(ray)
	margin := beyond * max(measured.Gain, arith.Epsilon*measured.Terms)
	if err != nil || capacity == 0 || margin > capacity && measured.Gain > accuracy.Rounding*measured.Terms+capacity {
		return false
	}
	for i, y := range ray {
		if side, _, rounding := rest.Side(i, y < 0); left[i] > 0 {
			by := min(left[i], max(margin/capacity*left[i], rounding/2))
			to := side - math.Copysign(by, y)
			if to == side {
				to = math.Nextafter(side, -math.Copysign(math.Inf(1), y))
			}
			given[sideOf(i)] += math.Abs(to - side)
			rest.Widen(i, to)
		}
	}
	return true
}

// exactNonzeros is the size up to which an LP in fractions takes about a millisecond.
const exactNonzeros = 1000

// prove is [branch.Options.Prove].
func (c completer) prove(lower, upper []float64) (bound float64, optimum branch.Point, isSolution bool) {
	m, options := discrete.Relaxed(c.model), c.options
	m.ColLower, m.ColUpper, m.Written, options.Exact = slices.Clone(m.ColLower), slices.Clone(m.ColUpper), nil, true
	for j := range m.Cost {
		if c.form.Integer[j] {
			m.ColLower[j] = max(math.Ceil(c.form.Lower[j]), lower[j])
			m.ColUpper[j] = min(math.Floor(c.form.Upper[j]), upper[j])
		}
	}
	r := Solve(c.ctx, m, options)
	if r.Exact != nil && r.Status == lp.Infeasible {
		if ray, err := m.CheckInfeasible(r.RowRay); err != nil || ray.Gain > accuracy.Rounding*ray.Terms {
			return math.Inf(1), optimum, false // which the rounding of the data cannot explain
		}
	}
	if r.Exact == nil || r.Status != lp.Optimal {
		return math.Inf(-1), optimum, false
	}
	bound = r.Objective / c.form.ObjectiveUnit
	isSolution = len(c.form.Zeros)+len(c.model.Indicators) == 0 // or else the added columns' values are not known
	for j, v := range r.Exact.Value {
		isSolution = isSolution && (v.IsInt() || !c.form.Integer[j])
	}
	x := make([]float64, len(c.form.Cost))
	for j, unit := range c.form.Unit {
		x[j] = r.Value[j] / unit
	}
	return bound - arith.Epsilon*math.Abs(bound), branch.NewPoint(c.form.Problem, x), isSolution
}
