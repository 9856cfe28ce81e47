package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// crash returns a triangular first basis with columns in place of some equations'
// activities, each of which would otherwise take a pivot to remove. A column with a cost
// would spoil the dual feasibility of the others, so it is taken only if it is free.
func (s *Solver) crash() (basic []int32) {
	const leastPivot = 0.5 // a column's largest entry is about 1
	cols := int32(s.cols)
	var candidates []int32
	bounds := func(j int32) (count int) {
		for _, bound := range [...]float64{s.lower[j], s.upper[j]} {
			if arith.Finite(bound) {
				count++
			}
		}
		return count
	}
	for j := range cols {
		if bounds(j) == 0 || bounds(j) == 1 && s.cost[j] == 0 {
			candidates = append(candidates, j)
		}
	}
	slices.SortStableFunc(candidates, func(j, k int32) int {
		return cmp.Or(bounds(j)-bounds(k), s.a.Len(int(j))-s.a.Len(int(k)))
	})
	touched, replaced := make([]bool, s.a.Rows), make([]bool, s.a.Rows)
	for _, j := range candidates {
		index, value := s.a.Column(int(j))
		best, largest := int32(none), leastPivot
		for p, i := range index {
			if !touched[i] && s.lower[cols+i] == s.upper[cols+i] && math.Abs(value[p]) > largest {
				best, largest = i, math.Abs(value[p])
			}
		}
		if best == none {
			continue
		}
		basic, replaced[best] = append(basic, j), true
		for _, i := range index {
			touched[i] = true
		}
	}
	for i, gone := range replaced {
		if !gone {
			basic = append(basic, cols+int32(i))
		}
	}
	return basic
}
