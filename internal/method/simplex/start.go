package simplex

import (
	"errors"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/check"
	"github.com/lpabo/lpabo/lp"
)

// startCold starts from the rows' activities, with each column as near to 0 as it can be.
func (s *Solver) startCold() error {
	s.restNearZero()
	if err := s.factor(s.crash(), singular); err != nil {
		return err
	}
	s.perturbCosts()
	return s.makeDualFeasible()
}

// startWarm starts from the given states, whatever has changed since they were a basis.
func (s *Solver) startWarm(states []lp.Basis) error {
	if err := s.load(states); err != nil || s.primalFeasible() {
		return err
	}
	if s.flipDualInfeasible() > 0 {
		s.refined &^= values
	}
	return nil
}

func (s *Solver) restNearZero() {
	for j := range s.x {
		s.x[j] = arith.Clamp(0, s.lower[j], s.upper[j])
	}
}

// load takes the given state for each variable, as far as its bounds and a basis allow.
func (s *Solver) load(states []lp.Basis) error {
	s.restNearZero()
	for j, state := range states {
		if state == lp.AtLower && arith.Finite(s.lower[j]) {
			s.x[j] = s.lower[j]
		} else if state == lp.AtUpper && arith.Finite(s.upper[j]) {
			s.x[j] = s.upper[j]
		}
	}
	if err := s.factor(basicIn(states), loadPivot); err != nil {
		return err
	}
	return s.refine()
}

// loadPivot is the least pivot of a basis that comes from elsewhere.
const loadPivot = 1e-11

// basicIn returns the basic variables. The rows' come first, since they cost nothing.
func basicIn(states []lp.Basis) (variables []int32) {
	for j, state := range slices.Backward(states) {
		if state == lp.Basic {
			variables = append(variables, int32(j))
		}
	}
	return variables
}

// flipDualInfeasible moves each nonbasic variable to the bound that its reduced cost points at,
// unless that is far. It returns how many it has moved.
func (s *Solver) flipDualInfeasible() (moved int) {
	for j := s.nextDualInfeasible(0); j != none; j = s.nextDualInfeasible(j + 1) {
		if to := check.PointedAt(s.d[j], s.lower[j], s.upper[j]); s.isNear(j, to) {
			s.x[j] = to
			moved++
		}
	}
	return moved
}

// isNear reports whether a bound of a variable is finite, and no further out than it has to be.
func (s *Solver) isNear(j int32, bound float64) bool {
	return math.Abs(bound) <= accuracy.Far+2*math.Abs(arith.Clamp(0, s.original.lower[j], s.original.upper[j]))
}

// makeDualFeasible is the dual method's first phase. The least total of the wrong signs
// is the optimum of the same problem with each near bound at 0, and each other one
// at ±1. There every basis is dual feasible, since every variable can flip.
// What that leaves, if the model is unbounded, is left to the primal method.
func (s *Solver) makeDualFeasible() error {
	s.recompute(plain)
	s.flipDualInfeasible()
	if s.dualFeasible() {
		return nil
	}
	for j := range int32(len(s.x)) {
		s.lower[j], s.upper[j] = s.firstPhaseBounds(j)
		s.x[j] = check.PointedAt(s.d[j], s.lower[j], s.upper[j])
	}
	s.completeColumns(s.x, plain)
	s.firstPhase = true
	err := s.dualPivots()
	s.firstPhase = false
	copy(s.lower, s.original.lower)
	copy(s.upper, s.original.upper)
	s.restNearZero()
	if err != nil && !errors.Is(err, ErrFailed) {
		return err
	}
	err = s.refresh(plain)
	s.flipDualInfeasible()
	return err
}

func (s *Solver) firstPhaseBounds(j int32) (lower, upper float64) {
	// A free variable has to become basic, and so weighs more.
	const free = 1000
	switch hasLower, hasUpper := s.isNear(j, s.lower[j]), s.isNear(j, s.upper[j]); {
	case hasLower && hasUpper:
		return 0, 0
	case hasLower:
		return 0, 1
	case hasUpper:
		return -1, 0
	}
	return -free, free
}

// perturbCosts gives each column's cost a small random push toward its resting place.
// That breaks the ties among the breakpoints, at which the dual method would stall. A
// small model does better with the ties, which keep its numbers round.
func (s *Solver) perturbCosts() {
	const share, leastRows = 5e-7, 50
	if len(s.basis) < leastRows {
		return
	}
	for j, cost := range s.cost[:s.cols] {
		push := share * (1 + math.Abs(cost)) * (1 + s.random.Float64())
		switch hasLower, hasUpper := arith.Finite(s.lower[j]), arith.Finite(s.upper[j]); {
		case s.position[j] != nonbasic:
		case hasLower && (!hasUpper || cost >= 0):
			s.cost[j] += push
		case hasUpper:
			s.cost[j] -= push
		}
	}
}

// perturbTies moves the reduced costs that are 0 to the right side, by different amounts.
func (s *Solver) perturbTies() {
	for j, w := range s.ways {
		j := int32(j)
		if (w == rise || w == fall) && math.Abs(s.d[j]) <= s.dualTolerance(j) {
			width := s.dualTolerance(j) + max(s.primalTol.share, accuracy.Rounding)*math.Abs(s.original.cost[j])
			d := perturbation * (1 + s.random.Float64()) * width
			if w == fall {
				d = -d
			}
			s.shiftCost(j, d)
		}
	}
	s.spend(3 * len(s.x))
}
