// Package auxiliary derives from a model the problems whose solutions settle or
// explain its status.
package auxiliary

import (
	"math"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// Feasibility returns the problem of the least total violation of m's rows. Its
// first columns are m's, and each finite side has one more that makes up for a
// violation at a cost of 1.
func Feasibility(m *lp.Model) *lp.Model {
	a := m.A.RawMatrix()
	start, index, value := slices.Clone(a.Indptr), slices.Clone(a.Ind), slices.Clone(a.Data)
	f := &lp.Model{
		Cost: make([]float64, len(m.Cost)), ColLower: slices.Clone(m.ColLower), ColUpper: slices.Clone(m.ColUpper),
		RowLower: m.RowLower, RowUpper: m.RowUpper,
	}
	for i := range m.RowLower {
		for k, side := range [...]float64{m.RowLower[i], m.RowUpper[i]} {
			if !math.IsInf(side, 0) {
				index, value = append(index, i), append(value, float64(1-2*k))
				start = append(start, len(index))
				f.Cost = append(f.Cost, 1)
				f.ColLower = append(f.ColLower, 0)
				f.ColUpper = append(f.ColUpper, math.Inf(1))
			}
		}
	}
	f.A = sparse.NewCSC(len(m.RowLower), len(f.Cost), start, index, value)
	return f
}

// Ray returns the problem of the best direction of at most unit length that
// moves toward no finite side. Its optimum is negative if m has an improving ray.
func Ray(m *lp.Model) *lp.Model {
	cost := make([]float64, len(m.Cost))
	for j, c := range m.Cost {
		cost[j] = m.Sense.Sign() * c
	}
	return &lp.Model{
		A: m.A, Cost: cost, ColLower: cone(m.ColLower, 1), ColUpper: cone(m.ColUpper, 1),
		RowLower: cone(m.RowLower, math.Inf(1)), RowUpper: cone(m.RowUpper, math.Inf(1)),
	}
}

// cone returns the limits of a direction: 0 for a finite bound, and ±open for an infinite one.
func cone(bounds []float64, open float64) []float64 {
	limits := make([]float64, len(bounds))
	for k, v := range bounds {
		if math.IsInf(v, 0) {
			limits[k] = math.Copysign(open, v)
		}
	}
	return limits
}

// Constraints returns m without its objective.
func Constraints(m *lp.Model) *lp.Model {
	bare := *m
	bare.Cost, bare.Q, bare.Offset = make([]float64, len(m.Cost)), nil, 0
	return &bare
}

// InBox returns m with each column within a radius of its value nearest to 0.
func InBox(m *lp.Model, radius float64) *lp.Model {
	boxed := *m
	boxed.ColLower, boxed.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for j, lower := range m.ColLower {
		centre := arith.Clamp(0, lower, m.ColUpper[j])
		boxed.ColLower[j], boxed.ColUpper[j] = max(lower, centre-radius), min(m.ColUpper[j], centre+radius)
	}
	return &boxed
}

// Recession returns the linear program of the directions d that move toward no finite side, and
// have Qd = 0. It is unbounded if and only if a quadratic model has an improving ray.
func Recession(m *lp.Model) *lp.Model {
	rows, cols, inf := len(m.RowLower), len(m.Cost), math.Inf(1)
	var entries csc.Triplets
	m.A.DoNonZero(entries.Add)
	m.Q.DoNonZero(func(i, j int, q float64) { entries.Add(rows+i, j, q) })
	flat := make([]float64, cols)
	return &lp.Model{
		Sense: m.Sense, Cost: m.Cost, ColLower: cone(m.ColLower, inf), ColUpper: cone(m.ColUpper, inf),
		RowLower: append(cone(m.RowLower, inf), flat...), RowUpper: append(cone(m.RowUpper, inf), flat...),
		A: entries.Compress(rows+cols, cols),
	}
}

// Support returns m without its objective and with only the rows that a Farkas
// ray uses, and the index of each of those in m.
func Support(m *lp.Model, y []float64) (part *lp.Model, rows []int) {
	part = &lp.Model{Cost: make([]float64, len(m.Cost)), ColLower: m.ColLower, ColUpper: m.ColUpper}
	number := make([]int, len(y))
	for i, v := range y {
		if v != 0 {
			number[i], rows = len(rows), append(rows, i)
			part.RowLower, part.RowUpper = append(part.RowLower, m.RowLower[i]), append(part.RowUpper, m.RowUpper[i])
		}
	}
	var entries csc.Triplets
	m.A.DoNonZero(func(i, j int, a float64) {
		if y[i] != 0 {
			entries.Add(number[i], j, a)
		}
	})
	part.A = entries.Compress(len(rows), len(m.Cost))
	return part, rows
}
