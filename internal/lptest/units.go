package lptest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// UnitChange multiplies parts of a model by powers of ten, from 1e-9 to 1e9.
type UnitChange struct {
	sides, costs int   // of all sides and bounds, and of all costs
	rows, cols   []int // of each row with its sides, and of each column with its cost
}

// UnitKinds is a set of the parts that change.
type UnitKinds int

// The parts.
const (
	SideUnits UnitKinds = 1 << iota
	CostUnits
	RowUnits
	ColumnUnits
	AllUnits = SideUnits | CostUnits | RowUnits | ColumnUnits
)

// NewUnitChange returns a random change for a model. Half of its factors are extreme.
func NewUnitChange(random *rand.Rand, m *lp.Model, kinds UnitKinds) UnitChange {
	const farthest = 9
	exponent := func(kind UnitKinds) int {
		if kinds&kind == 0 {
			return 0
		}
		return min(max(random.IntN(4*farthest+1)-2*farthest, -farthest), farthest)
	}
	u := UniformChange(m, exponent(SideUnits), exponent(CostUnits))
	for i := range u.rows {
		u.rows[i] = exponent(RowUnits)
	}
	for j := range u.cols {
		u.cols[j] = exponent(ColumnUnits)
	}
	return u
}

// UniformChange returns the change of all sides and of all costs by two powers of ten.
func UniformChange(m *lp.Model, sides, costs int) UnitChange {
	return UnitChange{sides, costs, make([]int, len(m.RowLower)), make([]int, len(m.Cost))}
}

// Within returns the change, cut back wherever it would make a number of m infinite.
func (u UnitChange) Within(m *lp.Model) UnitChange {
	overflows := func(lower, upper float64, exponent int) bool {
		return slices.ContainsFunc([]float64{lower, upper}, func(v float64) bool {
			return !math.IsInf(v, 0) && math.Abs(v)*math.Pow10(exponent+1) >= accuracy.Infinity
		})
	}
	u.rows, u.cols = slices.Clone(u.rows), slices.Clone(u.cols)
	for i := range u.rows {
		for overflows(m.RowLower[i], m.RowUpper[i], u.sides+u.rows[i]) {
			u.rows[i]--
		}
	}
	for j := range u.cols {
		for overflows(m.ColLower[j], m.ColUpper[j], u.sides-u.cols[j]) {
			u.cols[j]++
		}
	}
	return u
}

// Objective returns the factor by which the objective changes.
func (u UnitChange) Objective() float64 { return math.Pow10(u.sides + u.costs) }

// scaled returns each v[k] times ten to the power base + sign · own[k].
func scaled(v []float64, base, sign int, own []int) []float64 {
	v = slices.Clone(v)
	for k := range v {
		v[k] *= math.Pow10(base + sign*own[k])
	}
	return v
}

// Apply returns the model in the new units.
func (u UnitChange) Apply(m *lp.Model) *lp.Model {
	changed := *m
	changed.Offset, changed.Cost = m.Offset*u.Objective(), scaled(m.Cost, u.costs, 1, u.cols)
	changed.RowLower, changed.RowUpper = scaled(m.RowLower, u.sides, 1, u.rows), scaled(m.RowUpper, u.sides, 1, u.rows)
	changed.ColLower = scaled(m.ColLower, u.sides, -1, u.cols)
	changed.ColUpper = scaled(m.ColUpper, u.sides, -1, u.cols)
	var entries csc.Triplets
	m.A.DoNonZero(func(i, j int, v float64) { entries.Add(i, j, v*math.Pow10(u.rows[i]+u.cols[j])) })
	changed.A = entries.Compress(len(u.rows), len(u.cols))
	changed.Q = mapQ(m.Q, math.Pow10(u.costs-u.sides),
		func(j int) float64 { return math.Pow10(u.cols[j]) }, func(j int) int { return j })
	return &changed
}

// Back returns a solution's vectors in the first units.
func (u UnitChange) Back(s lp.Solution) lp.Solution {
	return lp.Solution{
		Status: s.Status, Objective: s.Objective / u.Objective(),
		Point: lp.Point{
			Value:       scaled(s.Value, -u.sides, 1, u.cols),
			Dual:        scaled(s.Dual, -u.costs, 1, u.rows),
			ReducedCost: scaled(s.ReducedCost, -u.costs, -1, u.cols),
		},
		RowRay: scaled(s.RowRay, 0, 1, u.rows), ColRay: scaled(s.ColRay, 0, 1, u.cols),
	}
}
