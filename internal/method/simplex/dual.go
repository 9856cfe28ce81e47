package simplex

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

const (
	// After stallingPivots without progress, the data are perturbed by about
	// perturbation times their leeway, which breaks the ties that let pivots cycle.
	stallingPivots = 50
	perturbation   = 500
)

// dual runs the dual simplex method until the basis is primal feasible. It
// shifts the costs wherever their signs are in its way.
func (s *Solver) dual() error {
	s.resetWeights()
	err := s.refreshDual()
	for stalled := 0; err == nil; {
		position := s.chooseLeaving()
		fresh := s.factors.Updates() == 0
		if position == nonbasic && fresh {
			return nil
		}
		ok := false
		if position != nonbasic {
			var step float64
			step, ok, err = s.dualPivot(position, fresh)
			stalled++
			if step > s.dualLeeway.floor {
				stalled = 0
			} else if stalled%stallingPivots == 0 {
				s.perturbCosts()
			}
		}
		if err == nil && (!ok || s.factors.Stale()) {
			err = s.refreshDual()
		} else if err == nil {
			err = s.stopped()
		}
	}
	return err
}

func (s *Solver) resetWeights() {
	for j := range s.weight {
		s.weight[j] = 1
	}
}

func (s *Solver) shiftCost(j int32, d float64) {
	s.cost[j] += d - s.d[j]
	s.d[j] = d
}

func (s *Solver) refreshDual() error {
	err := s.refresh()
	for j := range int32(len(s.x)) {
		if by := s.wrongSign(j); by > 0 && by > s.dualSlack(j) {
			s.shiftCost(j, 0)
		}
	}
	return err
}

func (s *Solver) perturbCosts() {
	for j := range int32(len(s.x)) {
		if s.position[j] == nonbasic && s.canRise(j) != s.canFall(j) && math.Abs(s.d[j]) <= s.dualSlack(j) {
			width := s.dualSlack(j) + max(s.primalLeeway.share, accuracy.Rounding)*math.Abs(s.original.cost[j])
			d := perturbation * (1 + s.random.Float64()) * width
			if s.canFall(j) {
				d = -d
			}
			s.shiftCost(j, d)
		}
	}
}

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

// chooseLeaving returns the position of the steepest dual edge, or nonbasic.
func (s *Solver) chooseLeaving() int32 {
	best, steepest := int32(nonbasic), 0.0
	for k, j := range s.basis {
		if by, bound := s.violation(j); by != 0 && math.Abs(by) > s.slack(j, bound) && by*by > steepest*s.weight[j] {
			best, steepest = int32(k), by*by/s.weight[j]
		}
	}
	s.spend(len(s.basis))
	return best
}

// dualPivot makes the variable at a position leave. It returns the dual step,
// and false if it needs fresh factors first.
func (s *Solver) dualPivot(position int32, fresh bool) (step float64, ok bool, err error) {
	leaving := s.basis[position]
	by, bound := s.violation(leaving)
	direction := math.Copysign(1, by)
	s.loadRow(position)
	entering, step := s.dualRatio(direction, math.Inf(1), smallPivot)
	if entering != nonbasic {
		s.loadColumn(entering)
	}
	if entering == nonbasic || !s.pivotAgrees(position, entering) {
		if !fresh {
			return 0, false, nil
		}
		entering, step, err = s.dualImpasse(position)
		if entering == nonbasic {
			return 0, true, err
		}
	}
	s.shiftCost(entering, direction*step*s.row.Value[entering])
	s.stepDual(leaving, direction*step)
	s.stepPrimal(entering, by/s.column.Value[position])
	s.x[leaving] = bound
	s.updateDualWeights(position, entering)
	s.exchange(position, entering)
	return step, true, nil
}

// updateDualWeights is Forrest and Goldfarb's update of the squared norms of
// the rows of B⁻¹.
func (s *Solver) updateDualWeights(position, entering int32) {
	const leastWeight = 1e-4 // the weights start as guesses, so the update may overshoot
	norm := 0.0
	s.spare.Clear()
	for _, i := range s.inverseRow.Index {
		v := s.inverseRow.Value[i]
		norm += v * v
		s.spare.Set(i, v)
	}
	s.factors.Solve(s.spare)
	pivot := s.column.Value[position]
	for _, k := range s.column.Index {
		ratio, w := s.column.Value[k]/pivot, &s.weight[s.basis[k]]
		*w = max(leastWeight, *w+ratio*(ratio*norm-2*s.spare.Value[k]))
	}
	s.weight[entering] = max(leastWeight, norm/(pivot*pivot))
}
