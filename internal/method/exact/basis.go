package exact

import (
	"errors"
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/padic"
	"github.com/lpabo/lpabo/lp"
)

const none = -1

// factor makes a basis of the basic states, with rows for what is dependent or missing.
func (s *Solver) factor() error {
	for {
		s.basis = s.basis[:0]
		var columns []padic.Line
		for j, state := range s.states {
			if state == lp.Basic {
				s.basis, columns = append(s.basis, j), append(columns, s.columns[j])
			}
		}
		var err error
		s.system, err = padic.Factor(columns, s.rows, s.primes, s.watch)
		singular, ok := errors.AsType[*padic.Singular](err)
		if !ok {
			return err
		}
		// If the prime was at fault, the next one lets the same columns in again.
		s.primes++
		for _, k := range singular.Columns {
			s.states[s.basis[k]] = lp.AtLower
		}
		for _, i := range singular.Rows {
			s.states[len(s.model.Cost)+int(i)] = lp.Basic
		}
	}
}

// rest puts a nonbasic variable at the bound of its state, or else at one that it has.
func (s *Solver) rest(j int) {
	switch lower, upper := s.lower[j], s.upper[j]; {
	case upper.Finite() && (s.states[j] == lp.AtUpper || !lower.Finite()):
		s.states[j], s.x[j] = lp.AtUpper, upper
	case lower.Finite():
		s.states[j], s.x[j] = lp.AtLower, lower
	default:
		s.states[j] = lp.Free
	}
}

func (s *Solver) computeValues() error {
	if err := s.factor(); err != nil {
		return err
	}
	s.x, s.d = make([]fraction, len(s.columns)), nil
	for j, state := range s.states {
		if state != lp.Basic {
			s.rest(j)
		}
	}
	return s.complete(s.x)
}

// complete sets the basic entries of x, which are 0, so that Ax = 0.
func (s *Solver) complete(x []fraction) error {
	sums, sides := make([]padic.Sum, s.rows), make([]fraction, s.rows)
	for j, column := range s.columns {
		for _, e := range column {
			sums[e.Index].Subtract(e.Value, x[j])
		}
	}
	for i := range sides {
		sides[i] = sums[i].Total()
	}
	basic, err := s.system.Solve(sides)
	for k, v := range basic {
		x[s.basis[k]] = v
	}
	return err
}

func (s *Solver) computeReducedCosts() (err error) {
	s.d, err = s.price(s.cost)
	return err
}

// price returns cost − Aᵀy, for the y that makes it 0 on the basis.
func (s *Solver) price(cost []fraction) ([]fraction, error) {
	basic := make([]fraction, s.rows)
	for k, j := range s.basis {
		basic[k] = cost[j]
	}
	y, err := s.system.SolveTransposed(basic)
	d, bytes := make([]fraction, len(cost)), 0
	for j := 0; j < len(d) && err == nil; j++ {
		if s.states[j] == lp.Basic {
			continue
		}
		s.sum.Start(cost[j])
		for _, e := range s.columns[j] {
			s.sum.Subtract(e.Value, y[e.Index])
		}
		d[j] = s.sum.Total()
		bytes += d[j].Bytes()
		err = s.watch(bytes)
	}
	return d, err
}

// rates returns the change of a basic variable as each nonbasic one rises by 1.
func (s *Solver) rates(basic int) ([]fraction, error) {
	unit := make([]fraction, len(s.columns))
	unit[basic] = padic.One
	return s.price(unit)
}

// moves returns the change of all variables as a nonbasic one moves by 1 in a direction.
func (s *Solver) moves(j, direction int) ([]fraction, error) {
	move := make([]fraction, len(s.columns))
	move[j] = padic.One.Signed(direction)
	return move, s.complete(move)
}

// violation is 1 if variable j is above its bounds, −1 if it is below them, and else 0.
func (s *Solver) violation(j int) int {
	switch {
	case s.states[j] != lp.Basic:
		return 0
	case s.x[j].Cmp(s.upper[j]) > 0:
		return 1
	case s.x[j].Cmp(s.lower[j]) < 0:
		return -1
	}
	return 0
}

// bound returns the bound of variable j in a direction.
func (s *Solver) bound(j, direction int) fraction {
	if direction > 0 {
		return s.upper[j]
	}
	return s.lower[j]
}

// canMove reports whether variable j is nonbasic, and has room in a direction that is not 0.
func (s *Solver) canMove(j, direction int) bool {
	return direction != 0 && s.states[j] != lp.Basic && s.x[j].Cmp(s.bound(j, direction)) != 0
}

// improvingDirection is the direction in which variable j can improve the objective, or 0.
func (s *Solver) improvingDirection(j int) int {
	if direction := -s.d[j].Sign(); s.canMove(j, direction) {
		return direction
	}
	return 0
}

// first returns the first variable that has a fault, or none.
func (s *Solver) first(fault func(j int) int) int {
	for j := range s.states {
		if fault(j) != 0 {
			return j
		}
	}
	return none
}

func largest(v []fraction) fraction {
	return slices.MaxFunc(v, func(a, b fraction) int { return a.Abs().Cmp(b.Abs()) }).Abs()
}
