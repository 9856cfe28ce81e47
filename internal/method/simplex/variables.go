package simplex

import (
	"math"
	"slices"
)

func (s *Solver) canRise(j int32) bool { return s.x[j] < s.upper[j] }

func (s *Solver) canFall(j int32) bool { return s.x[j] > s.lower[j] }

// wrongSign returns a nonbasic variable's dual infeasibility.
func (s *Solver) wrongSign(j int32) float64 {
	if d := s.d[j]; d < 0 && s.canRise(j) || d > 0 && s.canFall(j) {
		return math.Abs(d)
	}
	return 0
}

// dualInfeasible reports whether a variable's dual infeasibility is beyond the tolerance.
func (s *Solver) dualInfeasible(j int32) bool { return s.wrongSign(j) > s.dualTolerance(j) }

// violation returns how far variable j is above its bounds, or below them if
// negative, and the bound that it violates.
func (s *Solver) violation(j int32) (by, bound float64) {
	if x := s.x[j]; x > s.upper[j] {
		return x - s.upper[j], s.upper[j]
	} else if x < s.lower[j] {
		return x - s.lower[j], s.lower[j]
	}
	return 0, 0
}

func (s *Solver) primalFeasible() bool {
	x, lower, upper := s.x, s.lower, s.upper
	for _, j := range s.basis {
		if x[j] < lower[j] || x[j] > upper[j] {
			if by, bound := s.violation(j); math.Abs(by) > s.primalTolerance(j, bound) {
				return false
			}
		}
	}
	return true
}

func (s *Solver) dualFeasible() bool { return s.nextDualInfeasible(0) == none }

// nextDualInfeasible returns the first such variable from a given one on, or none.
func (s *Solver) nextDualInfeasible(from int32) int32 {
	x, d, bounds := s.x, s.d[:len(s.x)], [...][]float64{s.lower, s.upper}
	for j := from; int(j) < len(x); j++ {
		// Most are at the bound that they point at, or have no reduced cost. Which of
		// those it is cannot be predicted, so one branch tests both.
		if d[j]*(x[j]-bounds[math.Float64bits(d[j])>>63][j]) > 0 && s.dualInfeasible(j) {
			return j
		}
	}
	return none
}

// restingPlace returns the bound of a variable that is nearest to its value, or
// 0 if it has none.
func (s *Solver) restingPlace(j int32) float64 {
	switch x, lower, upper := s.x[j], s.lower[j], s.upper[j]; {
	case upper-x < x-lower:
		return upper
	case math.IsInf(lower, 0):
		return 0
	default:
		return lower
	}
}

// isInside reports whether a nonbasic variable has yet to be pushed to a bound.
func (s *Solver) isInside(j int32) bool {
	x := s.x[j]
	return x != s.lower[j] && x != s.upper[j] && s.position[j] == nonbasic && x != s.restingPlace(j)
}

func (s *Solver) restoreCosts() {
	if !slices.Equal(s.cost, s.original.cost) {
		copy(s.cost, s.original.cost)
		s.refined &^= prices
	}
}

func (s *Solver) restoreBounds() {
	if slices.Equal(s.lower, s.original.lower) && slices.Equal(s.upper, s.original.upper) {
		return
	}
	copy(s.lower, s.original.lower)
	copy(s.upper, s.original.upper)
	for j, at := range s.position {
		atZero := s.x[j] == 0 && s.lower[j] < 0 && s.upper[j] > 0
		if at == nonbasic && !atZero {
			s.x[j] = s.restingPlace(int32(j))
		}
	}
	s.refined &^= values
}
