package proof

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// An iterate that is as feasible as the iteration can make it may still leave a doubt in a
// few rows of tiny terms, often by the rounding of an undo. Moving their columns passes
// such a violation on to rows that have slack, or that larger terms excuse. The moved point
// is not optimal. It only shows that the model is feasible, and is judged like any other.
// The same goes for the duals and the columns' prices.

const (
	// mendable is the doubt up to which that tends to succeed.
	mendable = 1e4
	// mendingWork bounds the entries visited, as a multiple of the nonzeros and of
	// leastEntries, which take microseconds.
	mendingWork, leastEntries = 10, 1000
	// A sum is left alone within this share of what it is allowed to miss by.
	mendedShare = 0.5
)

// Mender looks for points of less doubt near given ones. It is not safe for concurrent use.
type Mender struct {
	*Judge
	byColumn, byRow *csc.Matrix // made when they are first needed
}

// mending is some sums that are to lie in intervals, and their variables.
type mending struct {
	byVariable, bySum   *csc.Matrix
	value, lower, upper []float64
	sums                []mendedSum
}

type mendedSum struct {
	value, lower, upper float64
	allowed             float64
	queued              bool
}

func (s *mendedSum) violation() float64 { return s.value - arith.Clamp(s.value, s.lower, s.upper) }

func (m *Mender) matrices() (byColumn, byRow *csc.Matrix) {
	if m.byRow == nil {
		m.byColumn = csc.From(nil, m.Model.A)
		m.byRow = m.byColumn.Transpose(nil)
	}
	return m.byColumn, m.byRow
}

// RowDoubt returns the least doubt that it finds for the rows near a point.
func (m *Mender) RowDoubt(p *Point) float64 {
	if doubt := p.Rows.Doubt; doubt <= 1 || doubt > mendable {
		return doubt
	}
	model, t := m.Model, m.newTally(m.finestSide)
	work := mending{value: slices.Clone(p.Value), lower: model.ColLower, upper: model.ColUpper}
	work.byVariable, work.bySum = m.matrices()
	work.sums = make([]mendedSum, len(p.Activities))
	for i, activity := range p.Activities {
		lower, upper := model.RowLower[i], model.RowUpper[i]
		side := arith.Clamp(activity.Value, lower, upper)
		work.sums[i] = mendedSum{activity.Value, lower, upper, t.allowed(side, math.Abs(side)+activity.Size), false}
	}
	moved := Point{Point: lp.Point{Value: work.run()}}
	m.measurePrimal(&moved)
	return min(p.Rows.Doubt, moved.Rows.Doubt)
}

// ColumnDoubt is the same for the columns. Their sums are aᵀy, on the right side of c.
func (m *Mender) ColumnDoubt(p *Point) float64 {
	if doubt := p.Columns.Doubt; doubt <= 1 || doubt > mendable {
		return doubt
	}
	model, t := m.Model, m.newTally(m.finestCost)
	rows := len(p.Dual)
	work := mending{value: slices.Clone(p.Dual), lower: make([]float64, rows), upper: make([]float64, rows)}
	work.bySum, work.byVariable = m.matrices()
	for i := range p.Dual {
		work.lower[i], work.upper[i] = m.signs(model.RowLower[i], model.RowUpper[i])
	}
	work.sums = make([]mendedSum, len(model.Cost))
	for k, cost := range model.Cost {
		price, slope := m.price(p, k), m.gradient(p, k).Value
		least, most := m.signs(model.ColLower[k], model.ColUpper[k])
		work.sums[k] = mendedSum{slope - price.Value, slope - most, slope - least, t.allowed(cost, price.Size), false}
	}
	moved := Point{Point: lp.Point{Value: p.Value, Dual: work.run(), ReducedCost: slices.Clone(p.ReducedCost)}}
	moved.qx = p.qx
	m.measureDual(&moved, repriceAll)
	return min(p.Columns.Doubt, moved.Columns.Doubt)
}

// signs returns the values that a multiplier of an interval may take.
func (j *Judge) signs(lower, upper float64) (least, most float64) {
	if j.Model.Sense == lp.Maximize {
		lower, upper = upper, lower
	}
	if arith.Finite(lower) {
		most = math.Inf(1)
	}
	if arith.Finite(upper) {
		least = math.Inf(-1)
	}
	return least, most
}

// run lowers the sum of the squared violations, each over what is allowed, one variable at a
// time. It returns the values.
func (m *mending) run() []float64 {
	var queue []int32
	notice := func(i int32) {
		if s := &m.sums[i]; !s.queued && math.Abs(s.violation()) > mendedShare*s.allowed {
			s.queued, queue = true, append(queue, i)
		}
	}
	for i := range int32(len(m.sums)) {
		notice(i)
	}
	for work := mendingWork * (leastEntries + len(m.bySum.Index)); len(queue) > 0 && work > 0; queue = queue[1:] {
		variables, _ := m.bySum.Column(int(queue[0]))
		m.sums[queue[0]].queued = false
		for _, k := range variables {
			sums, _ := m.byVariable.Column(int(k))
			work -= len(sums)
			if m.move(k) {
				for _, i := range sums {
					notice(i)
				}
			}
		}
	}
	return m.value
}

// move takes a Newton step in one variable, on its sums that have no room to spare. It
// reports whether that changed it.
func (m *mending) move(k int32) bool {
	sums, entries := m.byVariable.Column(int(k))
	var slope, curvature float64
	for p, i := range sums {
		if s := &m.sums[i]; min(s.value-s.lower, s.upper-s.value) <= s.allowed {
			weighed := entries[p] / s.allowed
			slope, curvature = slope+weighed*s.violation()/s.allowed, curvature+weighed*weighed
		}
	}
	if slope == 0 {
		return false
	}
	to := arith.Clamp(m.value[k]-slope/curvature, m.lower[k], m.upper[k])
	step := to - m.value[k]
	m.value[k] = to
	for p, i := range sums {
		m.sums[i].value += step * entries[p]
	}
	return step != 0
}
