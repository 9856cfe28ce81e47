package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// primal runs the primal simplex method from a feasible basis until it is
// optimal. It reports whether it had to move any bounds.
func (s *Solver) primal() (perturbed bool, err error) {
	s.resetWeights()
	s.computeReducedCosts()
	for stalled := 0; err == nil; {
		entering := s.chooseEntering()
		fresh := s.factors.Updates() == 0
		if entering == nonbasic && fresh {
			break
		}
		ok := false
		if entering != nonbasic {
			var step float64
			step, ok, err = s.primalPivot(entering, fresh)
			stalled++
			if step > s.primalLeeway.floor {
				stalled = 0
			} else if stalled%stallingPivots == 0 {
				s.perturbBounds()
				perturbed = true
			}
		}
		if err == nil && (!ok || s.factors.Stale()) {
			err = s.refresh()
		} else if err == nil {
			err = s.stopped()
		}
	}
	return perturbed || s.chooseLeaving() != nonbasic, err
}

func (s *Solver) perturbBounds() {
	for _, j := range s.basis {
		x := s.x[j]
		width := perturbation * (1 + s.random.Float64()) * (s.slack(j, x) + accuracy.Rounding*math.Abs(x))
		if x-s.lower[j] <= s.slack(j, x) {
			s.lower[j] = x - width
		}
		if s.upper[j]-x <= s.slack(j, x) {
			s.upper[j] = x + width
		}
	}
}

// chooseEntering returns the variable of the steepest edge by Harris's devex
// weights, or nonbasic.
func (s *Solver) chooseEntering() int32 {
	best, steepest := int32(nonbasic), 0.0
	for j, d := range s.d {
		if d*d > steepest*s.weight[j] && s.position[j] == nonbasic && s.wrongSign(int32(j)) > s.dualSlack(int32(j)) {
			best, steepest = int32(j), d*d/s.weight[j]
		}
	}
	s.spend(len(s.d))
	return best
}

// primalPivot moves a variable as far as it pays. It returns the step, and false
// if it needs fresh factors first.
func (s *Solver) primalPivot(entering int32, fresh bool) (step float64, ok bool, err error) {
	direction, far := 1.0, s.upper[entering]
	if s.d[entering] > 0 {
		direction, far = -1, s.lower[entering]
	}
	limit := math.Abs(far - s.x[entering])
	s.loadColumn(entering)
	position, step := s.primalRatio(direction, limit, smallPivot)
	if position != nonbasic {
		s.loadRow(position)
	}
	if math.IsInf(step, 0) || position != nonbasic && !s.pivotAgrees(position, entering) {
		if !fresh {
			return 0, false, nil
		}
		position, step, err = s.primalImpasse(entering, direction, limit)
		if position == nonbasic {
			return 0, true, err
		}
	}
	s.stepPrimal(entering, direction*step)
	if position == nonbasic {
		s.x[entering] = far
		return step, true, nil
	}
	leaving, pivot := s.basis[position], s.column.Value[position]
	s.x[leaving] = s.blockingBound(position, direction)
	s.stepDual(leaving, s.d[entering]/pivot)
	s.updatePrimalWeights(leaving, s.weight[entering]/(pivot*pivot))
	s.exchange(position, entering)
	return step, true, nil
}

func (s *Solver) updatePrimalWeights(leaving int32, reference float64) {
	const mostWeight = 1e12 // by then the estimates say little
	for _, j := range s.row.Index {
		s.weight[j] = max(s.weight[j], reference*s.row.Value[j]*s.row.Value[j])
	}
	s.weight[leaving] = max(1, reference)
	if reference > mostWeight {
		s.resetWeights()
	}
}
