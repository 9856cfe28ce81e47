package simplex

import (
	"math"

	"github.com/lpabo/lpabo/lp"
)

// snap is the relative distance from a bound or from 0 that is put down to the
// model's decimal data having been rounded to binary.
const snap = 1e-13

// value returns variable j as the model sees it.
func (s *Solver) value(j int) float64 {
	x := s.x[j]
	for _, round := range [...]float64{s.original.lower[j], s.original.upper[j], 0} {
		if !math.IsInf(round, 0) && math.Abs(x-round) <= snap*max(math.Abs(round), min(1, 1/s.scale[j])) {
			x = round
			break
		}
	}
	return x*s.scale[j] + 0
}

// multiplier returns the reduced cost or dual of variable j as the model sees it.
func (s *Solver) multiplier(j int) float64 {
	if v := s.d[j] * s.costScale / s.scale[j]; math.Abs(s.d[j]) > snap || math.Abs(v) > snap {
		return v
	}
	return 0
}

func (s *Solver) point() lp.Point {
	values, multipliers := make([]float64, len(s.model.Cost)), make([]float64, len(s.x))
	for j := range values {
		values[j] = s.value(j)
	}
	for j := range multipliers {
		multipliers[j] = s.multiplier(j)
	}
	n := len(values)
	return lp.Point{Value: values, ReducedCost: multipliers[:n:n], Dual: multipliers[n:]}
}

// vertex returns the solution of the basis, for the model's own data.
func (s *Solver) vertex() (lp.Solution, error) {
	s.restoreBounds()
	copy(s.cost, s.original.cost)
	if err := s.refresh(); err != nil {
		return lp.Solution{}, err
	}
	solution, err := s.model.Check(s.point())
	if err != nil {
		return solution, err
	}
	n := len(s.model.Cost)
	states := make([]lp.Basis, len(s.x))
	for j := range states {
		if states[j] = s.state(j); j >= n {
			solution.Activity[j-n] = s.value(j)
		}
	}
	solution.Status, solution.ColBasis, solution.RowBasis = lp.Optimal, states[:n:n], states[n:]
	return solution, nil
}

func (s *Solver) state(j int) lp.Basis {
	switch atLower, atUpper := s.x[j] == s.lower[j], s.x[j] == s.upper[j]; {
	case s.position[j] != nonbasic:
		return lp.Basic
	case atUpper && (!atLower || s.d[j] < 0):
		return lp.AtUpper
	case atLower:
		return lp.AtLower
	}
	return lp.Free
}
