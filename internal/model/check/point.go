package check

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// Point is the measures of a point. The place of Gap is the one that adds most to it.
type Point struct {
	Activity          []float64
	Objective         float64
	Primal, Dual, Gap Worst

	sign          float64
	dualObjective arith.LongSum
}

// Point measures the values x with the duals y and the reduced costs z.
func (m Model) Point(x, y, z []float64) Point {
	p := Point{Activity: make([]float64, len(y)), Primal: nothing, Dual: nothing, Gap: nothing, sign: m.Sign}
	var objective arith.LongSum
	objective.Add(m.Offset)
	p.dualObjective.Add(m.Offset)
	for j, cost := range m.Cost {
		objective.Add(cost * x[j])
		at, aty := Place{false, j}, csc.ColumnDot(m.A, j, y)
		size := aty.Size + (1 + math.Abs(cost))
		p.Dual.add(math.Abs(cost-aty.Value-z[j])/size, at)
		p.addValue(at, arith.Sum{Value: x[j]}, m.ColLower[j], m.ColUpper[j])
		p.addMultiplier(at, z[j], x[j], m.ColLower[j], m.ColUpper[j], size)
	}
	for i, activity := range csc.Times(m.A, x) {
		p.Activity[i] = activity.Value
		p.addValue(Place{true, i}, activity, m.RowLower[i], m.RowUpper[i])
		p.addMultiplier(Place{true, i}, y[i], activity.Value, m.RowLower[i], m.RowUpper[i], 1)
	}
	p.Objective = objective.Value()
	p.Gap.Value = math.Abs(p.Objective-p.dualObjective.Value()) / (1 + math.Abs(p.Objective))
	if math.IsNaN(p.Gap.Value) {
		p.Gap.Value = math.Inf(1)
	}
	return p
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
	p.dualObjective.Add(multiplier * side)
	p.Gap.add(math.Abs(multiplier*(v-side)), at)
}
