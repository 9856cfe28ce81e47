package proof

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// Point is a primal-dual pair with its measures.
type Point struct {
	lp.Point
	Activities []arith.Sum
	// Objective's size is that of the primal and the dual terms together.
	Objective arith.Sum
	// Terms adds to its size the rows' terms, as their duals weigh them. The rounding of
	// the data and of the values moves the objective by a share of that.
	Terms float64
	// Rows measures the primal conditions, and Columns the dual ones.
	Rows, Columns, Gap Measure

	strictColumns float64     // the largest residual of a column, as a share of its terms
	unseen        float64     // what the columns' residuals could gain on the way to finite bounds
	qx            []arith.Sum // nil for a linear program
}

// Measure says how well one of the optimality conditions holds.
type Measure struct {
	// Error is the published error, but where the 1 in its denominator is large beside
	// the model's data, a share of a natural unit takes its place.
	Error float64
	// Fine is the error with next to nothing in that place: about the worst that
	// any other units could show. The iteration tries to make it acceptable too.
	Fine float64
	// Doubt is the violation as a multiple of what could hide a clear fault. Above
	// 1, only a basis can tell whether there is one.
	Doubt float64

	worstSize float64 // of the terms of the sum with the worst fine error
}

// orWorst turns a NaN into infinity.
func (m Measure) orWorst() Measure {
	if inf := math.Inf(1); math.IsNaN(m.Error + m.Doubt) {
		return Measure{Error: inf, Fine: inf, Doubt: inf}
	}
	return m
}

// Error returns the largest of the three errors.
func (p *Point) Error() float64 { return max(p.Rows.Error, p.Columns.Error, p.Gap.Error) }

// Doubt returns the largest of the three doubts.
func (p *Point) Doubt() float64 { return max(p.Rows.Doubt, p.Columns.Doubt, p.Gap.Doubt) }

// Judgement ranks a point for the iteration. It is within the tolerance if nothing
// is left to improve, and acceptable if the errors are and there is no doubt.
func (j *Judge) Judgement(p *Point) float64 {
	m := Measure{Error: p.Error(), Fine: max(p.Rows.Fine, p.Columns.Fine, p.Gap.Fine), Doubt: p.Doubt()}
	if j.coarse && j.isUndecided(p) {
		return max(j.judgement(m), j.wanting(decidedRatio*p.Gap.Error))
	}
	return j.judgement(m)
}

func (j *Judge) judgement(m Measure) float64 {
	acceptable := j.Tolerance.Acceptable()
	if m.Doubt > 1 {
		return max(m.Error, m.Doubt*acceptable)
	}
	if j.coarse {
		return m.Error
	}
	// A fine error exceeds the tolerance here when it exceeds half the acceptable error.
	return max(m.Error, j.wanting(m.Fine/(caution*acceptable)*float64(j.Tolerance)))
}

// wanting takes an error that should be small, but need not. Above the tolerance, that keeps the
// iteration going. It is capped below the acceptable error, so that it can never reject a point.
func (j *Judge) wanting(err float64) float64 { return 1 / (1/err + 1/j.Tolerance.Acceptable()) }

// Measure judges a point, whose vectors fit the model. It tidies them in place:
// each value moves within its bounds, a multiplier that points at an infinite side
// becomes 0, and a reduced cost that is about right becomes c − aᵀy.
func (j *Judge) Measure(p lp.Point) *Point {
	m := j.Model
	for i, y := range p.Dual {
		if !arith.Finite(check.PointedAt(m.Sense.Sign()*y, m.RowLower[i], m.RowUpper[i])) {
			p.Dual[i] = 0
		}
	}
	return j.measure(p, repriceNear)
}

// repricing says which nonzero reduced costs give way to c − aᵀy, or to 0 if that
// has the other sign.
type repricing int

const (
	repriceNone repricing = iota
	repriceNear           // unless that is over twice as large, and so mostly residual
	repriceAll
	// repriceBounded takes c − aᵀy wherever that points at a finite bound, even for 0.
	repriceBounded
)

func (j *Judge) measure(from lp.Point, reprice repricing) *Point {
	p := &Point{Point: from}
	j.loadValues(p)
	team.Apart(j.Threads, j.Model.A.NNZ(), func() { j.measureDual(p, reprice) }, func() { j.measureRows(p) })
	p.Gap = j.measureGap(p)
	return p
}

func (j *Judge) measurePrimal(p *Point) {
	j.loadValues(p)
	j.measureRows(p)
}

// loadValues moves the values within their bounds, and multiplies them by Q. The measures of the rows
// and of the columns are independent from then on.
func (j *Judge) loadValues(p *Point) {
	m := j.Model
	for k, x := range p.Value {
		p.Value[k] = arith.Clamp(x, m.ColLower[k], m.ColUpper[k])
	}
	if m.Q != nil {
		p.qx = make([]arith.Sum, len(p.Value))
		for k := range p.qx {
			p.qx[k] = csc.SymmetricDot(m.Q, k, p.Value)
		}
	}
}

func (j *Judge) measureRows(p *Point) {
	m, t := j.Model, j.newTally(j.finestSide)
	p.Activities = csc.Times(m.A, p.Value)
	for i, activity := range p.Activities {
		side := arith.Clamp(activity.Value, m.RowLower[i], m.RowUpper[i])
		if violation := math.Abs(activity.Value - side); violation != 0 {
			size := math.Abs(side) + activity.Size
			t.addError(violation, size, j.Row[i])
			t.addDoubt(violation, side, size, j.Row[i])
		}
	}
	p.Rows = t.measure()
}

func (j *Judge) measureDual(p *Point, reprice repricing) {
	m, t, sign := j.Model, j.newTally(j.finestCost), j.Model.Sense.Sign()
	var unseen, strict float64
	for k, cost := range m.Cost {
		price, z, lower, upper := j.price(p, k), p.ReducedCost[k], m.ColLower[k], m.ColUpper[k]
		switch {
		case reprice == repriceBounded && arith.Finite(check.PointedAt(sign*price.Value, lower, upper)):
			z = price.Value
		case !arith.Finite(check.PointedAt(sign*z, lower, upper)), reprice != repriceNone && price.Value*z <= 0:
			z = 0
		case reprice == repriceAll, reprice == repriceNear && math.Abs(price.Value-z) < math.Abs(z):
			z = price.Value
		}
		p.ReducedCost[k] = z
		residual := math.Abs(price.Value - z)
		if residual == 0 {
			continue
		}
		if !(residual <= strict*price.Size) {
			strict = max(strict, residual/price.Size)
		}
		unit := j.Objective / j.Col[k]
		t.addError(residual, price.Size, unit)
		if price.Size > vast && residual > reachable(price.Size) { // the column may be unable to move
			lower, upper = j.implied().lower[k], j.implied().upper[k]
		}
		if bound := check.PointedAt(sign*price.Value, lower, upper); arith.Finite(bound) {
			unseen += max(0, residual-reachable(price.Size)) * math.Abs(p.Value[k]-bound)
		} else {
			t.addDoubt(math.Abs(price.Value), cost, price.Size, unit)
		}
	}
	p.Columns, p.unseen, p.strictColumns = t.measure(), unseen, strict
}
