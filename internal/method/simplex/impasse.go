package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/proof"
)

// At an impasse, fresh factors offer no sound pivot. The row or column is then
// computed exactly. Either it is a ray, or it has a small but real pivot, or the
// violation is too slight to be a fault and the data give way.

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

// ends reports whether a sound ray ends the solve. It keeps the ray either way.
func (s *Solver) ends(ray *proof.Ray, giveWay func() bool) bool {
	s.Ray = ray
	judge := s.options.Judge
	if judge == nil || judge.Clear(ray) {
		return true
	}
	// Faults that are each too slight may be clear together.
	s.forgiven = append(s.forgiven, ray)
	if joint := judge.Join(s.forgiven); joint != nil && judge.Clear(joint) {
		s.Ray = joint
		return true
	}
	return !giveWay()
}

// dualImpasse returns a variable to enter at a position, with its column loaded,
// or nonbasic if it has dealt with the violation there.
func (s *Solver) dualImpasse(position int32) (entering int32, step float64, err error) {
	leaving := s.basis[position]
	by, _ := s.violation(leaving)
	direction := math.Copysign(1, by)
	y := s.exactRow(position)
	inModel, terms := make([]float64, len(y)), 0.0
	for i, v := range y {
		if v != 0 {
			inModel[i] = direction * v / s.scale[len(s.model.Cost)+i]
			index, value := s.byRow.Column(i)
			terms += math.Abs(v) * dot(index, value, s.x, 0).Size
		}
	}
	if ray := proof.Farkas(s.model, inModel); ray != nil {
		if s.ends(ray, func() bool { return s.relaxBound(leaving) }) {
			err = errInfeasible
		}
		return nonbasic, 0, err
	}
	entering, step = s.dualRatio(direction, math.Inf(1), singular)
	if entering != nonbasic {
		s.exactColumn(entering)
		if s.pivotAgrees(position, entering) {
			return entering, step, nil
		}
	}
	if math.Abs(by) > accuracy.Same*terms {
		return nonbasic, 0, ErrFailed
	}
	if !s.relaxBound(leaving) { // the rounding is in A
		s.widen(leaving, s.x[leaving])
	}
	return nonbasic, 0, nil
}

// primalImpasse returns a position for a variable to enter at, with its row
// loaded, or nonbasic if it has dealt with the variable's reduced cost.
func (s *Solver) primalImpasse(entering int32, direction, limit float64) (position int32, step float64, err error) {
	move := s.exactColumn(entering)
	inModel := make([]float64, len(s.model.Cost))
	for j := range inModel {
		inModel[j] = direction * move[j] * s.scale[j]
	}
	if ray := proof.Improving(s.model, inModel); ray != nil {
		if s.ends(ray, func() bool { return s.relaxCost(entering, move) }) {
			err = errUnbounded
		}
		return nonbasic, 0, err
	}
	position, step = s.primalRatio(direction, limit, singular)
	if position != nonbasic {
		s.exactRow(position)
		if s.pivotAgrees(position, entering) {
			return position, step, nil
		}
	}
	y, terms := s.multipliers(func(j int32) float64 { return s.cost[j] }), 0.0
	for j, v := range move {
		if v != 0 {
			index, value := s.a.Column(j)
			terms += math.Abs(v) * dot(index, value, y, s.cost[j]).Size
		}
	}
	if math.Abs(s.d[entering]) > accuracy.Same*terms {
		return nonbasic, 0, ErrFailed
	}
	if !s.relaxCost(entering, move) { // the rounding is in A
		s.shiftCost(entering, 0)
	}
	return nonbasic, 0, nil
}
