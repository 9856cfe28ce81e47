package simplex

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

const (
	// startPivot is the least pivot of the first basis. A column that is nearer
	// than this to the span of the others is better pushed in or out afterwards.
	startPivot = 1e-3
	// pushPivot is the least pivot of a push. A smaller one is left to the clean-up.
	pushPivot = 1e-6
)

// crossOver turns an optimal interior point into an optimal basis by Megiddo's
// method. It guesses a basis from the variables that are off their bounds. Dual
// pushes then bring each basic reduced cost to 0, and primal pushes each
// nonbasic variable to a bound, and neither changes the objective.
func (s *Solver) crossOver(from Start) error {
	candidates, least := s.firstCandidates(s.partition(from)), startPivot
	if from.States != nil {
		candidates, least = basicIn(from.States), loadPivot
	}
	err := s.factor(candidates, least)
	if err == nil {
		err = s.pushBoth()
	}
	if taken, ok := errors.AsType[shortcut](err); ok {
		return s.crossOver(*taken.from)
	}
	return err
}

func (s *Solver) pushBoth() error {
	var priced []int32
	for j := int32(len(s.x) - 1); j >= 0; j-- {
		if s.position[j] != nonbasic && s.d[j] != 0 {
			priced = append(priced, j)
		}
	}
	if priced != nil || s.tracking {
		s.trackAll()
	}
	s.pushes = len(priced) + len(s.inside())
	if err := s.pushAll(DualFace, priced, s.pushDual); err != nil {
		return err
	}
	if err := s.expelEquations(); err != nil {
		return err
	}
	inside := s.inside()
	s.pushes = len(inside)
	if err := s.pushAll(PrimalFace, inside, func(j int32) error { return s.pushPrimal(j, math.Inf(1)) }); err != nil {
		return err
	}
	s.pushes = 0
	for j, at := range s.position {
		if at == nonbasic { // a refactorisation may have dropped it since its turn
			s.x[j] = s.restingPlace(int32(j))
		}
	}
	return nil
}

// inside returns the variables that have yet to be pushed to a bound, the rows' first.
func (s *Solver) inside() (variables []int32) {
	for j := int32(len(s.x) - 1); j >= 0; j-- {
		if s.isInside(j) {
			variables = append(variables, j)
		}
	}
	return variables
}

// keepFactored factors the basis anew when that pays, or when forced. The
// pushes carry their own values and reduced costs.
func (s *Solver) keepFactored(force bool) error {
	if !force && !s.factors.Stale(0) {
		return s.stopped()
	}
	dropped, err := s.refactor()
	if dropped != nil && s.tracking {
		s.trackAll()
	}
	return err
}

// pushDual brings a basic variable's reduced cost to 0, or exchanges it for the
// variable whose reduced cost gets there first.
func (s *Solver) pushDual(j int32) error {
	for s.position[j] != nonbasic && s.d[j] != 0 {
		position, direction := s.position[j], math.Copysign(1, s.d[j])
		s.loadRow(position)
		entering, step := s.dualRatio(direction, math.Abs(s.d[j]), pushPivot)
		trouble := false
		switch {
		case entering == nonbasic:
			s.stepDual(j, s.d[j])
			s.d[j] = 0 // even if it had overflowed
		case s.exchangeDual(position, entering, direction*step):
		case s.factors.Updates() == 0:
			s.d[j] = 0 // beyond the factors: left to the clean-up
		default:
			trouble = true
		}
		if err := s.keepFactored(trouble); err != nil {
			return err
		}
	}
	return nil
}

// exchangeDual takes a dual step along the loaded row and pivots, if the pivot is
// sound. No value changes, so half a solve is enough.
func (s *Solver) exchangeDual(position, entering int32, step float64) bool {
	s.setColumn(s.spare, entering)
	s.factors.PrepareColumn(s.spare)
	pivot := s.factors.NextPivot()
	if !agree(pivot, s.row.Value[entering]) {
		return false
	}
	s.stepDual(s.basis[position], step)
	s.exchange(position, entering, pivot)
	s.tell()
	return true
}

// expelEquations takes the activities of [Options.Nonbasic] out of the basis. Their
// duals may have either sign, so a dual push in either direction will do.
func (s *Solver) expelEquations() error {
	tracked := false
	for _, i := range s.options.Nonbasic {
		j := int32(s.cols) + i
		if s.position[j] == nonbasic || s.lower[j] < s.upper[j] {
			continue
		}
		if !tracked {
			s.trackAll()
			tracked = true
		}
		s.loadRow(s.position[j])
		direction := 1.0
		entering, step := s.dualRatio(direction, math.Inf(1), pushPivot)
		if other, shorter := s.dualRatio(-direction, step, pushPivot); other != nonbasic {
			direction, entering, step = -direction, other, shorter
		}
		if entering != nonbasic && math.Abs(s.row.Value[entering]) >= startPivot {
			s.x[j] = s.lower[j]
			s.exchangeDual(s.position[j], entering, direction*step)
		}
		if err := s.keepFactored(false); err != nil {
			return err
		}
	}
	return nil
}

// leaveInside pushes the variables that a start has left at 0 to a vertex. Those that have far to go
// come last, and the basis is tightened before that, while its values are still small.
func (s *Solver) leaveInside() error {
	for _, longest := range [...]float64{accuracy.Far, math.Inf(1)} {
		inside := s.inside()
		if inside == nil && longest == accuracy.Far {
			return nil
		} else if inside == nil {
			break
		}
		s.tightenTolerances(ToSources)
		if err := s.cleanUp(); err != nil {
			return err
		}
		if longest > accuracy.Far {
			s.Inner = new(s.solution())
		}
		for _, j := range inside {
			if err := s.pushPrimal(j, longest/s.scale[j]); err != nil {
				return err
			}
		}
		for _, j := range s.inside() {
			if s.x[j] != 0 || longest > accuracy.Far { // a refactorisation has dropped it
				s.x[j], s.refined = s.restingPlace(j), 0
			}
		}
	}
	return s.cleanUp()
}

// pushPrimal brings a nonbasic variable to a bound, or exchanges it for the basic
// variable that gets to one first. If the way to its nearer bound leads away from
// 0, it goes the other way where that ends sooner. It takes no step over the longest.
func (s *Solver) pushPrimal(j int32, longest float64) error {
	if !s.isInside(j) {
		return nil
	}
	s.loadColumn(j)
	target := s.restingPlace(j)
	direction := math.Copysign(1, target-s.x[j])
	position, step := s.primalRatio(direction, math.Abs(target-s.x[j]), pushPivot)
	if math.Abs(s.x[j]+direction*step) > math.Abs(s.x[j]) {
		if other, shorter := s.primalRatio(-direction, step, pushPivot); other != nonbasic {
			direction, position, step = -direction, other, shorter
		}
	}
	if step > longest {
		return s.stopped()
	}
	if position == nonbasic {
		s.stepPrimal(j, direction*step)
		s.x[j] = target
		return s.stopped()
	}
	return s.keepFactored(!s.exchangePrimal(position, j, direction, step))
}

// exchangePrimal takes a primal step along the loaded column and pivots. It reports whether the
// pivot was sound. No reduced cost is updated, so half a solve is enough.
func (s *Solver) exchangePrimal(position, entering int32, direction, step float64) bool {
	s.stepPrimal(entering, direction*step)
	s.x[s.basis[position]] = s.blockingBound(position, direction)
	s.factors.PrepareRow(position, s.spare)
	pivot := s.column.Value[position]
	sound := agree(pivot, s.factors.NextPivot())
	s.exchange(position, entering, pivot)
	s.tell()
	return sound
}
