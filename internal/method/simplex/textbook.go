package simplex

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// Textbook makes a solve easy for a person to follow. It starts from the rows' activities, and chooses by Dantzig's
// rule in the user's units: the dual method takes the largest violation until there is none, and then the primal method
// the largest reduced cost. The pivots and their ratio tests are the usual ones. Where that rule stalls, or the
// factors are worn, the usual choice takes over.
type Textbook struct {
	// Units has, for each variable, how many of the user's make one of the model's.
	Units []float64
	// Step is told of the first basis, and of the one after each pivot or flip of any kind of solve.
	Step func(Step)
}

// Step is a basis with the columns' values.
type Step struct {
	States []lp.Basis
	Value  []float64
	// ByDual tells that the dual method has led here, and Shifted that some costs are not the model's.
	ByDual, Shifted bool
}

// tell is called after each step. During the dual method, the basic values are kept apart.
func (s *Solver) tell() {
	if s.options.Textbook == nil {
		return
	}
	step := Step{States: make([]lp.Basis, len(s.x)), Value: make([]float64, s.cols), ByDual: s.hasValues}
	if s.hasValues {
		s.storeBasics()
		s.hasValues = true
	}
	for j := range int32(len(s.x)) {
		if step.States[j] = s.state(j); int(j) < s.cols {
			step.Value[j] = s.x[j]*s.scale[j] + 0
		}
		step.Shifted = step.Shifted || math.Abs(s.cost[j]-s.original.cost[j]) > s.dualTolerance(j)
	}
	s.options.Textbook.Step(step)
}

// startAsInTextbook takes the first basis, or the given one, and pivots for as long as all goes well.
func (s *Solver) startAsInTextbook(states []lp.Basis) error {
	if states == nil {
		states = make([]lp.Basis, len(s.x))
		for j := range int32(s.cols) {
			if states[j] = lp.AtLower; !s.isNear(j, s.lower[j]) {
				states[j] = lp.Free
			}
			if states[j] == lp.Free && s.isNear(j, s.upper[j]) {
				states[j] = lp.AtUpper
			}
		}
	}
	if err := s.load(states); err != nil {
		return err
	}
	s.tell()
	if !s.primalFeasible() {
		s.loadBasics()
		done, err := s.byDantzig(s.largestViolation, func(position int32) (float64, bool, error) {
			s.factors.BTRANRow(position, s.inverseRow)
			return s.dualPivot(position)
		})
		s.storeBasics()
		if !done {
			return err
		}
		s.restoreCosts()
		if err := s.refine(); err != nil {
			return err
		}
	}
	s.resetReference()
	s.loadMerits()
	_, err := s.byDantzig(s.largestReducedCost, s.primalPivot)
	return err
}

// byDantzig pivots by Dantzig's rule, and reports whether it has gone on until nothing was left to choose.
func (s *Solver) byDantzig(choose func() int32, pivot func(int32) (float64, bool, error)) (done bool, _ error) {
	for stalled := 0; stalled < stallingPivots; stalled++ {
		chosen := choose()
		if chosen == none {
			return true, nil
		}
		step, ok, err := pivot(chosen)
		if err == nil {
			err = s.stopped()
		}
		if err != nil || !ok || s.stale() && s.factors.Updates() > stallingPivots {
			return false, err
		}
		if step > s.primalTol.floor {
			stalled = 0
		}
	}
	return false, nil
}

// largestViolation returns a position. Of equal ones, it is that of the first variable.
func (s *Solver) largestViolation() int32 {
	sizes := s.scratch()
	for k, j := range s.basis {
		if b := s.basics[k]; b.merit() > 0 {
			sizes[j] = max(b.value-s.upper[j], s.lower[j]-b.value) * s.scale[j] * s.options.Textbook.Units[j]
		}
	}
	if j := firstLargest(sizes); j != none {
		return s.position[j]
	}
	return none
}

func (s *Solver) largestReducedCost() int32 {
	sizes := s.scratch()
	for j := range int32(len(s.x)) {
		if s.primalMerit(j) > 0 {
			sizes[j] = math.Abs(s.d[j]) / (s.scale[j] * s.options.Textbook.Units[j])
		}
	}
	return firstLargest(sizes)
}

// firstLargest does not let rounding break a tie. It returns none if all are 0.
func firstLargest(sizes []float64) int32 {
	const tie = 1 - 1e-9
	largest := slices.Max(append(sizes[:len(sizes):len(sizes)], 0))
	return int32(slices.IndexFunc(sizes, func(v float64) bool { return v > tie*largest }))
}
