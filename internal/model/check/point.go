package check

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// Point is the measures of a point. The place of Gap is the one that adds most to it.
type Point struct {
	Activity          []float64
	Objective         float64
	Primal, Dual, Gap Worst

	// The sums behind those, of which only [Model.Measure] leaves the first two: Ax, c − Aᵀy, cᵀx,
	// and each multiplier times the side that it points at.
	Activities, Prices []arith.Sum
	Costs, Sides       arith.LongSum

	sign float64
}

// Point measures the values x with the duals y and the reduced costs z.
func (m Model) Point(x, y, z []float64) Point {
	var space workspace.Space
	defer space.Close()
	p := Point{
		Activity:   []float64{},
		Activities: workspace.Room[arith.Sum](&space, len(y)), Prices: workspace.Room[arith.Sum](&space, len(x)),
	}
	m.Measure(&p, x, y, z)
	p.Activities, p.Prices = nil, nil
	return p
}

// Measure is [Model.Point] in the space of p.
func (m Model) Measure(p *Point, x, y, z []float64) {
	*p = Point{
		Activity: arith.Resized(p.Activity, len(y)), Primal: nothing, Dual: nothing, Gap: nothing, sign: m.Sign,
		Activities: csc.TimesInto(p.Activities, m.A, x), Prices: arith.Resized(p.Prices, len(x)),
	}
	for j, cost := range m.Cost {
		at, aty := Place{false, j}, csc.ColumnDot(m.A, j, y)
		if m.Q != nil {
			qx := csc.SymmetricDot(m.Q, j, x)
			aty = arith.Sum{Value: aty.Value - qx.Value, Size: aty.Size + qx.Size}
			AddCurvature(&p.Costs, &p.Sides, x[j], qx)
		}
		price, size := cost-aty.Value, aty.Size+(1+math.Abs(cost))
		p.Prices[j] = arith.Sum{Value: price, Size: aty.Size + math.Abs(cost)}
		if residual := math.Abs(price - z[j]); residual != 0 || !arith.Finite(size) {
			p.Dual.add(residual/size, at)
		}
		if x[j] != 0 {
			p.Costs.Add(cost * x[j])
		}
		if !(x[j] >= m.ColLower[j] && x[j] <= m.ColUpper[j] && arith.Finite(x[j])) {
			p.addValue(at, arith.Sum{Value: x[j]}, m.ColLower[j], m.ColUpper[j])
		}
		p.addMultiplier(at, z[j], x[j], m.ColLower[j], m.ColUpper[j], size)
	}
	for i, activity := range p.Activities {
		p.Activity[i] = activity.Value
		p.addValue(Place{true, i}, activity, m.RowLower[i], m.RowUpper[i])
		p.addMultiplier(Place{true, i}, y[i], activity.Value, m.RowLower[i], m.RowUpper[i], 1)
	}
	primal, dual := p.Costs, p.Sides
	primal.Add(m.Offset)
	dual.Add(m.Offset)
	p.Objective = primal.Value()
	p.Gap.Value = math.Abs(p.Objective-dual.Value()) / (1 + math.Abs(p.Objective))
	if math.IsNaN(p.Gap.Value) {
		p.Gap.Value = math.Inf(1)
	}
}

// AddCurvature gives one column's part of xᵀQx / 2 to the primal objective, and takes it from the dual one.
func AddCurvature(primal, dual *arith.LongSum, x float64, qx arith.Sum) {
	term := x * qx.Value / 2
	cancelled := math.Abs(x)*qx.Size/2 - math.Abs(term)
	primal.Add(term)
	dual.Add(-term)
	primal.Size, dual.Size = primal.Size+cancelled, dual.Size+cancelled
}

func (p *Point) addValue(at Place, v arith.Sum, lower, upper float64) {
	switch {
	case !arith.Finite(v.Value):
		p.Primal.add(math.Inf(1), at)
	case v.Value < accuracy.Bound(lower):
		p.Primal.add((lower-v.Value)/(1+math.Abs(lower)+v.Size), at)
	case v.Value > accuracy.Bound(upper):
		p.Primal.add((v.Value-upper)/(1+math.Abs(upper)+v.Size), at)
	}
}

func (p *Point) addMultiplier(at Place, multiplier, v, lower, upper, size float64) {
	if multiplier == 0 {
		return
	}
	side := sideOf(p.sign*multiplier, lower, upper)
	if !arith.Finite(side) || !arith.Finite(multiplier) {
		p.Dual.add(math.Abs(multiplier)/size, at)
		return
	}
	if side != 0 {
		p.Sides.Add(multiplier * side)
	}
	p.Gap.add(math.Abs(multiplier*(v-side)), at)
}
