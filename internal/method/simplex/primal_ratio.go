package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// primalRatio moves the variable whose column is loaded in a direction, 1 or −1,
// by at most limit. It returns the position that blocks, or nonbasic, and the step.
//
// The test is Harris's. The first pass finds the longest step that keeps every basic
// variable within its tolerance, and the second takes the largest pivot among those that
// block within that step.
func (s *Solver) primalRatio(direction, limit, leastPivot float64) (position int32, step float64) {
	points, longest := s.breakpoints[:0], limit
	bounds := [2][]float64{s.upper, s.lower}
	for _, k := range s.column.Index {
		j, change := s.basis[k], -direction*s.column.Value[k]
		bound := bounds[math.Float64bits(change)>>63][j] // the sign cannot be predicted
		room, rate := (bound-s.x[j])*math.Copysign(1, change), math.Abs(change)
		if room <= longest*rate && arith.Finite(room) && rate > leastPivot {
			points = append(points, breakpoint{k, room, rate})
			longest = min(longest, max(0, room+s.primalTolerance(j, bound)/2)/rate)
		}
	}
	s.breakpoints = points
	if longest == limit {
		return nonbasic, limit
	}
	best := largestWithin(points, longest)
	return best.variable, best.step()
}

// blockingBound returns the bound that the variable at a position runs into.
func (s *Solver) blockingBound(position int32, direction float64) float64 {
	if direction*s.column.Value[position] < 0 {
		return s.upper[s.basis[position]]
	}
	return s.lower[s.basis[position]]
}
