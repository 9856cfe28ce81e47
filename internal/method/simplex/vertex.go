package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// Until tightening has estimated the sizes, only what is lost in the last digits
// of a bound counts as 0. Afterwards it is what the tolerance covers, if that is negligible.

// value returns variable j as the model sees it.
func (s *Solver) value(j int32) float64 {
	x := s.x[j]
	if s.position[j] != nonbasic && x != 0 {
		x = s.rounded(j, x)
	}
	return x*s.scale[j] + 0
}

// rounded returns a bound, or 0, if a basic variable's value stands for that.
func (s *Solver) rounded(j int32, x float64) float64 {
	for _, round := range [...]float64{s.original.lower[j], s.original.upper[j], 0} {
		near := accuracy.Rounding * math.Abs(round)
		if s.tight() {
			near = min(s.primalTolerance(j, round), s.options.Tolerance.Negligible()*(1+math.Abs(round)))
		}
		if math.Abs(x-round) <= near && arith.Finite(round) {
			return round
		}
	}
	return x
}

// multiplier returns the reduced cost or dual of variable j as the model sees it.
// It has no noise of the wrong sign, which would mislead postsolve about the basis.
func (s *Solver) multiplier(j int32) float64 {
	if s.d[j] == 0 || (s.tight() || s.wrongSign(j) > 0) && math.Abs(s.d[j]) <= s.dualTolerance(j) {
		return 0
	}
	return s.d[j] * s.costScale / s.scale[j]
}

// Reached returns the point that a solve had reached when it was stopped.
func (s *Solver) Reached() lp.Point {
	n := s.cols
	values, multipliers := make([]float64, n), make([]float64, len(s.x))
	for j := range multipliers {
		multipliers[j] = s.d[j] * s.costScale / s.scale[j]
	}
	for j := range values {
		values[j] = s.x[j] * s.scale[j]
	}
	return lp.Point{Value: values, ReducedCost: multipliers[:n:n], Dual: multipliers[n:]}
}

// outputs is the vectors of a solution.
type outputs struct {
	values, multipliers []float64
	states              []lp.Basis
}

// solution returns the solution of the basis.
func (s *Solver) solution() lp.Solution {
	if !s.options.Overwrites {
		s.out = outputs{}
	}
	o := &s.out
	o.values, o.multipliers = arith.Resized(o.values, len(s.x)), arith.Resized(o.multipliers, len(s.x))
	o.states = arith.Resized(o.states, len(s.x))
	values, multipliers, states := o.values, o.multipliers, o.states
	for j := range int32(len(s.x)) {
		values[j], multipliers[j], states[j] = s.value(j), s.multiplier(j), s.state(j)
	}
	n := s.cols
	if s.improving != nil {
		return lp.Solution{Status: lp.Unbounded, Point: lp.Point{Value: values[:n:n]}, ColRay: s.improving.Entries}
	}
	return lp.Solution{
		Status:   lp.Optimal,
		Point:    lp.Point{Value: values[:n:n], ReducedCost: multipliers[:n:n], Dual: multipliers[n:]},
		Activity: values[n:], ColBasis: states[:n:n], RowBasis: states[n:],
	}
}

func (s *Solver) state(j int32) lp.Basis {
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
