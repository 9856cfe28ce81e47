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

// dualInfeasible reports whether that is beyond the tolerance.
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
	return !slices.ContainsFunc(s.basis, func(j int32) bool {
		by, bound := s.violation(j)
		return by != 0 && math.Abs(by) > s.primalTolerance(j, bound)
	})
}

func (s *Solver) dualFeasible() bool {
	for j := range int32(len(s.x)) {
		if s.dualInfeasible(j) {
			return false
		}
	}
	return true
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
	return s.position[j] == nonbasic && s.x[j] != s.restingPlace(j)
}

func (s *Solver) restoreCosts() {
	if !slices.Equal(s.cost, s.original.cost) {
		copy(s.cost, s.original.cost)
		s.isRefined = false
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
	s.isRefined = false
}
