package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/ray"
)

// At an impasse, fresh factors offer no sound pivot. The row or column is then
// computed exactly. Either it is a ray, or it has a small but real pivot, or the
// violation is too slight to matter and the datum gives way.

// exactRow loads the tableau's row at a position, and returns that row of B⁻¹.
func (s *Solver) exactRow(position int32) []float64 {
	y := s.multipliers(func(j int32) float64 {
		if j == s.basis[position] {
			return 1
		}
		return 0
	})
	s.row.Clear()
	for j, at := range s.position {
		if at == nonbasic {
			s.row.Set(int32(j), -s.price(j, 0, y))
		}
	}
	s.spend(4 * len(s.a.Index))
	return y
}

// exactColumn loads the tableau's column of a variable, and returns the change
// of all variables as that one rises by 1.
func (s *Solver) exactColumn(j int32) []float64 {
	move := make([]float64, len(s.x))
	move[j] = 1
	s.completeColumns(move)
	s.column.Clear()
	for k, basic := range s.basis {
		s.column.Set(int32(k), -move[basic])
	}
	return move
}

// dualImpasse returns a variable to enter at a position, with its column loaded,
// or nonbasic if it has dealt with the violation there.
func (s *Solver) dualImpasse(position int32) (entering int32, step float64, err error) {
	leaving := s.basis[position]
	by, bound := s.violation(leaving)
	direction := math.Copysign(1, by)
	y := s.exactRow(position)
	terms := math.Abs(bound)
	for _, j := range s.row.Index {
		terms += math.Abs(s.row.Value[j] * s.x[j])
	}
	if math.Abs(by) > forgivable*(1+math.Abs(bound))+noise*terms {
		for i := range y {
			y[i] *= direction / s.scale[len(s.model.Cost)+i]
		}
		if proof, ok := ray.Farkas(s.model, y); ok {
			s.ray = proof
			return nonbasic, 0, errInfeasible
		}
		if entering, step = s.dualRatio(direction, math.Inf(1), singular); entering == nonbasic {
			return nonbasic, 0, ErrFailed
		}
		if s.exactColumn(entering); !s.pivotAgrees(position, entering) {
			return nonbasic, 0, ErrFailed
		}
		return entering, step, nil
	}
	s.lower[leaving], s.upper[leaving] = min(s.lower[leaving], s.x[leaving]), max(s.upper[leaving], s.x[leaving])
	return nonbasic, 0, nil
}

// primalImpasse returns a position for a variable to enter at, with its row
// loaded, or nonbasic if it has dealt with the variable's reduced cost.
func (s *Solver) primalImpasse(entering int32, direction, limit float64) (position int32, step float64, err error) {
	move := s.exactColumn(entering)
	terms := 0.0
	for j, v := range move {
		terms += math.Abs(v * s.cost[j])
	}
	if math.Abs(s.d[entering]) > forgivable+noise*terms {
		move = move[:len(s.model.Cost)]
		for j := range move {
			move[j] *= direction * s.scale[j]
		}
		if proof, ok := ray.Improving(s.model, move); ok {
			s.ray = proof
			return nonbasic, 0, errUnbounded
		}
		if position, step = s.primalRatio(direction, limit, singular); position == nonbasic {
			return nonbasic, 0, ErrFailed
		}
		if s.exactRow(position); !s.pivotAgrees(position, entering) {
			return nonbasic, 0, ErrFailed
		}
		return position, step, nil
	}
	s.shiftCost(entering, 0)
	return nonbasic, 0, nil
}
