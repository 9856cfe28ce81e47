package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/proof"
)

// Where fresh factors offer no acceptable pivot, the row or column is computed again with
// refinement. Either it is a ray, or it has a small but real pivot, or the violation is too
// slight to be a fault and a datum is shifted.

// countNoPivot fails a solve that finds no pivot time after time, and so gets nowhere.
func (s *Solver) countNoPivot(j int32) error {
	const perVariable = 10
	s.culprit = j
	s.noPivots++
	if s.firstPhase || s.noPivots > perVariable*len(s.x) {
		return ErrFailed
	}
	return nil
}

// refinedRow loads the tableau's row at a position, and returns that row of B⁻¹.
func (s *Solver) refinedRow(position int32) []float64 {
	unit := s.scratch()
	unit[s.basis[position]] = 1
	y := s.multipliers(unit, refined)
	s.row.Clear()
	for j, at := range s.position {
		if at == nonbasic {
			s.row.Set(int32(j), -s.price(int32(j), 0, y, refined))
		}
	}
	s.spend(4 * len(s.a.Index))
	return y
}

// refinedColumn loads the tableau's column of a variable, and returns the change
// of all variables as that one rises by 1.
func (s *Solver) refinedColumn(j int32) []float64 {
	move := s.scratch()
	move[j] = 1
	s.completeColumns(move, refined)
	s.column.Clear()
	for k, basic := range s.basis {
		s.column.Set(int32(k), -move[basic])
	}
	return move
}

// hasClearRay reports whether the loaded row of B⁻¹ is a ray beyond doubt, even from worn factors.
func (s *Solver) hasClearRay(position int32) bool {
	if s.firstPhase {
		return false
	}
	by, _ := s.violation(s.basis[position])
	unit := s.scratch()
	unit[s.basis[position]] = math.Copysign(1, by)
	y := s.multipliers(unit, refined)
	for i := range y {
		y[i] /= s.scale[s.cols+i]
	}
	s.spend(2 * len(s.a.Index))
	ray := proof.Farkas(s.model, y)
	if ray == nil || ray.Margin <= s.options.Tolerance.ClearShare()*ray.Size {
		return false
	}
	s.Ray, s.culprit = ray, s.basis[position]
	return true
}

// dualWithoutPivot returns a variable to enter at a position, with its column loaded,
// or nonbasic if it has dealt with the violation there.
func (s *Solver) dualWithoutPivot(position int32) (entering int32, step float64, err error) {
	leaving := s.basis[position]
	if err := s.countNoPivot(leaving); err != nil {
		return nonbasic, 0, err
	}
	by, _ := s.violation(leaving)
	direction := math.Copysign(1, by)
	y := s.refinedRow(position)
	inModel, terms := s.scratch()[:len(y)], 0.0
	for i, activity := range s.rowSums(s.x) {
		inModel[i] = direction * y[i] / s.scale[s.cols+i]
		terms += math.Abs(y[i]) * activity.Size
	}
	if ray := proof.Farkas(s.model, inModel); ray != nil {
		if s.ends(ray, func() bool { return s.shiftModelBound(leaving) }) {
			err = errInfeasible
		}
		return nonbasic, 0, err
	}
	entering, step = s.dualRatio(direction, math.Inf(1), singular)
	if entering != nonbasic {
		s.loadColumn(entering) // for the update
		s.refinedColumn(entering)
		if agree(s.column.Value[position], s.row.Value[entering]) {
			return entering, step, nil
		}
	}
	if math.Abs(by) > accuracy.Same*terms {
		return nonbasic, 0, s.putOff(leaving)
	}
	if !s.shiftModelBound(leaving) { // the rounding is in A
		s.widen(leaving, s.x[leaving])
	}
	return nonbasic, 0, nil
}

// putOff leaves a violation until the others are gone, which may give a ray or remove
// it on the way. It fails if that has not helped.
func (s *Solver) putOff(j int32) error {
	const lastResort = 1e100 // a weight
	if at, again := s.putOffAt[j]; again && at == s.Pivots {
		return ErrFailed
	}
	s.putOffAt[j], s.dualWeight[j] = s.Pivots, lastResort
	return nil
}

// forgetPutOff makes the variables that were put off candidates again.
func (s *Solver) forgetPutOff() {
	for j := range s.putOffAt {
		s.dualWeight[j] = 1
	}
	clear(s.putOffAt)
}

// primalWithoutPivot returns a position for a variable to enter at, with its row
// loaded, or nonbasic if it has dealt with the variable's reduced cost.
func (s *Solver) primalWithoutPivot(entering int32, direction, limit float64) (position int32, step float64, _ error) {
	if err := s.countNoPivot(entering); err != nil {
		return nonbasic, 0, err
	}
	move := s.refinedColumn(entering)
	s.y = workspace.Resized(s.space, s.y, s.cols)
	inModel := s.y
	for j := range inModel {
		inModel[j] = direction * move[j] * s.scale[j]
	}
	if ray := proof.Improving(s.model, inModel); ray != nil {
		if s.ends(ray, func() bool { return s.shiftModelCost(entering, move) }) {
			return nonbasic, 0, errUnbounded
		}
		return nonbasic, 0, nil
	}
	position, step = s.primalRatio(direction, limit, singular)
	if position != nonbasic {
		s.factors.PrepareRow(position, s.inverseRow)
		s.refinedRow(position)
		if agree(s.column.Value[position], s.row.Value[entering]) {
			s.losePatience()
			return position, step, nil
		}
	}
	y, terms := s.multipliers(s.cost, refined), 0.0
	for j, v := range move {
		if v != 0 {
			terms += math.Abs(v) * s.longDot(int32(j), y, s.cost[j]).Size
		}
	}
	if math.Abs(s.d[entering]) > accuracy.Same*terms {
		return nonbasic, 0, ErrFailed
	}
	if !s.shiftModelCost(entering, move) { // the rounding is in A
		s.shiftCost(entering, 0)
	}
	return nonbasic, 0, nil
}

// losePatience comes before a tiny pivot. On an ill-posed model, whose exact optimum is far from
// the one within tolerances, its long step takes crossover to a nearly singular basis. Once every
// row has had a pivot to mend that, a cold start is the better way.
func (s *Solver) losePatience() {
	const floor = 1000 // pivots, which take a small model no time
	if s.crossing && !s.tight() {
		s.lastAttempt = min(s.lastAttempt, s.attempts+len(s.basis)+floor)
	}
}
