package simplex

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// dual runs the dual method until the count of pivots is last. A cutoff is not proved yet.
func (r *Relaxation) dual(cutoff float64, last int) Outcome {
	s := r.s
	if !s.factored {
		if err := s.refresh(plain); err != nil {
			return outcomeOf(err)
		}
	}
	if !r.priced {
		r.price()
	}
	if s.flipDualInfeasible() > 0 || r.moved {
		s.completeColumns(s.x, plain)
	}
	r.priced, r.moved, s.refined = false, false, 0
	r.loadBasics()
	defer s.storeBasics()
	cutoff = (cutoff - s.model.Offset) / s.costScale
	degenerate := 0
	for stalled := 0; !(r.objective > cutoff); stalled++ {
		position := s.chooseLeaving()
		switch {
		case position == none:
			return Optimal
		case s.Pivots >= last:
			return OutOfPivots
		}
		step, outcome := r.pivot(position)
		if outcome == Infeasible || outcome == Failed && s.factors.Updates() == 0 {
			return outcome
		}
		if stalled = s.watchStalling(stalled, step); step <= s.dualTol.floor {
			degenerate++
			if degenerate == fewDegenerate {
				r.perturb()
			}
		}
		if outcome == Failed || s.factors.Stale(int64(len(s.a.Index)/2+4*len(s.x))) { // what a plain refresh adds
			s.storeBasics()
			err := s.refresh(plain)
			r.loadBasics()
			if err != nil {
				return outcomeOf(err)
			}
		}
		if s.stopped() != nil {
			return Stopped
		}
	}
	return CutOff
}

func (r *Relaxation) loadBasics() {
	r.s.loadBasics()
	r.objective = floats.Dot(r.s.cost, r.s.x)
}

// pivot returns Optimal if it has made a pivot.
func (r *Relaxation) pivot(position int32) (step float64, _ Outcome) {
	s, leaving := r.s, r.s.basis[position]
	if s.mayPivot() != nil {
		return 0, Failed
	}
	s.x[leaving] = s.basics[position].value
	by, _ := s.violation(leaving)
	direction := math.Copysign(1, by)
	s.multiplyRow()
	entering, step := s.longDualRatio(direction, math.Abs(by))
	if entering == nonbasic {
		switch {
		case !r.measureRay(s.inverseRow.Index, s.inverseRow.Value, direction):
			return 0, Failed
		case r.Bound > 0:
			return 0, Infeasible
		}
		s.widen(leaving, s.x[leaving]) // which only weakens the bound
		s.basics[position], r.widened = s.newBasic(leaving, s.basics[position].weight), true
		s.violated.set(position, 0)
		return 0, Optimal
	}
	s.loadColumn(entering)
	if !agree(s.column.Value[position], s.row.Value[entering]) {
		return 0, Failed
	}
	r.objective += step * math.Abs(by)
	for _, j := range s.flips {
		r.objective += (s.d[j] - direction*step*s.row.Value[j]) * (s.farSide(j) - s.x[j])
	}
	s.applyDualPivot(position, entering, step)
	return step, Optimal
}

// After fewDegenerate pivots without progress, a solve perturbs its costs. An integer model's ties are so
// many that it would not pay to wait for a stall.
const fewDegenerate = 3

// perturb breaks the ties among the reduced costs, by far more than their tolerance.
func (r *Relaxation) perturb() {
	const size = 1e-6
	s := r.s
	for j, w := range s.ways[:s.cols] {
		if (w == rise || w == fall) && math.Abs(s.d[j]) <= size {
			d := size * (1 + s.random.Float64())
			if w == fall {
				d = -d
			}
			r.objective += (d - s.d[j]) * s.x[j]
			s.shiftCost(int32(j), d)
		}
	}
	s.spend(3 * len(s.x))
}
