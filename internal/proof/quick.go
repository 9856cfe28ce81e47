package proof

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// QuickJudge passes a vertex that leaves no doubt, in one pass over the nonzeros of the given
// model and in the same space each time. It asks all that a [Judge] does of a point on its own,
// and that [Judge.Loose] does, and mends nothing. What it does not pass may still be optimal.
type QuickJudge struct {
	judge Judge
	point lp.Point
	sums  check.Point
	// Forgiven is [Judge.Violations] for the last vertex that has passed.
	Forgiven []Violation
}

// Vertex takes a basic optimum in natural units, whose residuals may each be a share of their
// own terms. The solution that it returns holds until the next call.
func (q *QuickJudge) Vertex(
	m *units.Scaled, tolerance accuracy.Tolerance, basic lp.Solution, share float64,
) (_ lp.Solution, passed bool) {
	j, p := &q.judge, &q.point
	j.reset(m, tolerance)
	q.convert(basic.Point)
	j.givenNumbers().Measure(&q.sums, p.Value, p.Dual, p.ReducedCost)
	solution := solutionOf(*p, &q.sums)
	solution.ColBasis, solution.RowBasis = basic.ColBasis, basic.RowBasis
	if !(solution.Errors.Max() <= tolerance.Acceptable()) {
		return solution, false
	}
	found := ranking{share: accuracy.Rounding}
	weighed, rowsHold := q.rows(basic.Activity, share, &found)
	unseen, columnsHold := q.columns(share, &found)
	natural := Point{Point: basic.Point, unseen: unseen}
	gap := j.gapOf(&natural, q.sums.Costs.Times(1/j.Objective), q.sums.Sides.Times(1/j.Objective))
	natural.Terms += weighed / j.Objective
	q.Forgiven = found.sorted()
	return solution, rowsHold && columnsHold &&
		gap.Error <= caution*tolerance.Acceptable() && gap.Doubt <= 1 && !j.Vague(&natural)
}

// convert takes a point to the user's units, with its values within their bounds.
func (q *QuickJudge) convert(from lp.Point) {
	j, p, m := &q.judge, &q.point, q.judge.Given
	p.Value, p.ReducedCost = arith.Resized(p.Value, len(j.Col)), arith.Resized(p.ReducedCost, len(j.Col))
	for k, unit := range j.Col {
		p.Value[k] = arith.Clamp(from.Value[k]*unit, m.ColLower[k], m.ColUpper[k])
		p.ReducedCost[k] = from.ReducedCost[k] * (j.Objective / unit)
	}
	p.Dual = arith.Resized(p.Dual, len(j.Row))
	for i, unit := range j.Row {
		p.Dual[i] = from.Dual[i] * (j.Objective / unit)
	}
}

// rows compares each activity with its sides and with the basis's own, and rounds it. It also
// returns the rows' terms as their duals weigh them.
func (q *QuickJudge) rows(exact []float64, share float64, found *ranking) (weighed float64, hold bool) {
	j, m := &q.judge, q.judge.Given
	t, sign := j.newTally(j.finestSide), m.Sense.Sign()
	for i, sum := range q.sums.Activities {
		unit, y, lower, upper := j.Row[i], q.point.Dual[i], m.RowLower[i], m.RowUpper[i]
		own, side := exact[i]*unit, arith.Clamp(sum.Value, lower, upper)
		if y != 0 && own != check.PointedAt(sign*y, lower, upper) {
			return 0, false
		}
		weighed += math.Abs(y) * sum.Size
		if sum.Value == own && own == side {
			continue
		}
		violation := math.Abs(sum.Value - side)
		if !(max(violation, math.Abs(sum.Value-own)) <= share*sum.Size) {
			return 0, false
		}
		if violation != 0 {
			t.addDoubt(violation/unit, side/unit, (math.Abs(side)+sum.Size)/unit, unit)
			found.add(lp.Place{Row: true, Index: i}, arith.Sum{Value: sum.Value - side, Size: sum.Size}, 1)
		}
		q.sums.Activity[i] = roundActivity(sum, own, lower, upper)
	}
	return weighed, t.measure().Doubt <= 1
}

// columns compares each reduced cost with its price and its value. It also returns what the
// residuals could gain on the way to finite bounds.
func (q *QuickJudge) columns(share float64, found *ranking) (unseen float64, hold bool) {
	j, m := &q.judge, q.judge.Given
	t, sign := j.newTally(j.finestCost), m.Sense.Sign()
	for k, price := range q.sums.Prices {
		x, z, lower, upper := q.point.Value[k], q.point.ReducedCost[k], m.ColLower[k], m.ColUpper[k]
		residual := math.Abs(price.Value - z)
		if z != 0 && x != check.PointedAt(sign*z, lower, upper) || !(residual <= share*price.Size) {
			return 0, false
		}
		bound := check.PointedAt(sign*price.Value, lower, upper)
		if residual == 0 || bound == x {
			continue
		}
		perUnit := j.Col[k] / j.Objective
		residual, size := residual*perUnit, price.Size*perUnit
		if arith.Finite(bound) {
			unseen += max(0, residual-reachable(size)) * math.Abs(x-bound) / j.Col[k]
		} else {
			t.addDoubt(math.Abs(price.Value)*perUnit, m.Cost[k]*perUnit, size, 1/perUnit)
			found.add(lp.Place{Index: k}, price, 1)
		}
	}
	return unseen, t.measure().Doubt <= 1
}
