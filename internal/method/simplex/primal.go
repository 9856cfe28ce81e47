package simplex

import (
	"cmp"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/method/part"
)

// The primal method keeps the basis primal feasible, and moves one variable q whose
// reduced cost is attractive, until it or a basic variable r reaches a bound:
//
//	x_B −= move · column              d −= (d[q] / row[q]) · row
//
// It takes the q of steepest descent, the largest d² / weight. The weights are Harris's
// devex estimates of the squared length of each edge, measured in the variables that
// were nonbasic when the estimates were last set to 1:
//
//	weight[j] = max(weight[j], weight[q] · (row[j] / row[q])²)

type primalState struct {
	primalWeight []float64
	reference    []bool
	attractive   shortlist
	poorWeights  int
}

// primal runs the primal simplex method from a feasible basis until it is
// optimal. It reports whether it had to move any bounds.
func (s *Solver) primal() (perturbed bool, err error) {
	for {
		if err := s.refine(); err != nil || s.dualFeasible() {
			return perturbed, err
		}
		moved, err := s.primalPivots()
		perturbed = perturbed || moved
		if err != nil || s.isRefined() {
			return perturbed, err
		}
	}
}

// primalPivots goes on until the updated reduced costs are feasible.
func (s *Solver) primalPivots() (perturbed bool, err error) {
	s.resetReference()
	s.loadMerits()
	for stalled := 0; err == nil; stalled++ {
		entering := s.attractive.best()
		s.spend(s.attractive.takeWork())
		if entering == none {
			break
		}
		var step float64
		var ok bool
		step, ok, err = s.primalPivot(entering)
		if step > s.primalTol.floor {
			stalled = 0
		} else if stalled%stallingPivots == stallingPivots-1 && stalled > len(s.basis)/(stallingPivots*stallingPivots) {
			s.perturbBounds()
			perturbed = true
		}
		if err == nil && (!ok || s.stale()) {
			err = s.refresh(precisionAfter(ok))
			s.loadMerits()
		}
		err = cmp.Or(err, s.stopped())
	}
	return perturbed, err
}

func (s *Solver) resetReference() {
	s.primalWeight = workspace.Resized(s.space, s.primalWeight, len(s.x))
	s.reference = workspace.Resized(s.space, s.reference, len(s.x))
	for j, at := range s.position {
		s.primalWeight[j], s.reference[j] = 1, at == nonbasic
	}
	s.poorWeights = 0
}

func (s *Solver) loadMerits() {
	s.trackAll()
	s.attractive.reset(s.space, len(s.x))
	for j := range s.attractive.merit {
		s.attractive.merit[j] = s.primalMerit(int32(j))
	}
	s.spend(4 * len(s.x))
}

func (s *Solver) primalMerit(j int32) float64 {
	d := s.d[j]
	// A negative reduced cost makes a rise attractive, and a positive one a fall.
	if s.ways[j]>>(^math.Float64bits(d)>>63)&1 == 0 || math.Abs(d) <= s.dualTolerance(j) {
		return 0
	}
	return d * d / s.primalWeight[j]
}

func (s *Solver) perturbBounds() {
	for _, j := range s.basis {
		x := s.x[j]
		width := perturbation * (1 + s.random.Float64()) * (s.primalTolerance(j, x) + accuracy.Rounding*math.Abs(x))
		if x-s.lower[j] <= s.primalTolerance(j, x) {
			s.lower[j] = x - width
		}
		if s.upper[j]-x <= s.primalTolerance(j, x) {
			s.upper[j] = x + width
		}
	}
	s.spend(10 * len(s.basis))
}

// primalPivot moves a variable as far as it pays. It returns the step, and false
// if the factors and the values have to be renewed.
func (s *Solver) primalPivot(entering int32) (step float64, ok bool, err error) {
	if err := s.mayPivot(); err != nil {
		return 0, false, err
	}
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
	if math.IsInf(step, 0) || position != nonbasic && !agree(s.column.Value[position], s.row.Value[entering]) {
		if !s.isRefined() || s.factors.Updates() > 0 {
			return 0, false, nil
		}
		position, step, err = s.primalWithoutPivot(entering, direction, limit)
		if position == nonbasic {
			s.loadMerits()
			return 0, true, err
		}
	}
	s.stepPrimal(entering, direction*step)
	if position == nonbasic {
		s.x[entering] = far
		s.track(entering)
		s.attractive.set(entering, 0)
		s.tell()
		return step, true, nil
	}
	leaving, pivot := s.basis[position], s.column.Value[position]
	weight := 0.0 // which leaves all weights at 1
	if !s.options.Without.Has(part.Devex) {
		weight = s.edgeWeight(entering) / (pivot * pivot)
	}
	s.x[leaving] = s.blockingBound(position, direction)
	s.stepDual(leaving, s.d[entering]/pivot)
	s.exchange(position, entering, pivot)
	s.updateMerits(leaving, weight)
	s.tell()
	return step, true, nil
}

// edgeWeight returns the true weight of the variable whose column is loaded, and counts
// the estimates that were far above it.
func (s *Solver) edgeWeight(j int32) (weight float64) {
	const tolerable = 3
	if s.reference[j] {
		weight = 1
	}
	for _, k := range s.column.Index {
		if s.reference[s.basis[k]] {
			weight += s.column.Value[k] * s.column.Value[k]
		}
	}
	weight = max(1, weight)
	if s.primalWeight[j] > tolerable*weight {
		s.poorWeights++
	}
	return weight
}

// updateMerits takes the entering variable's weight over the squared pivot.
func (s *Solver) updateMerits(leaving int32, weight float64) {
	const mostPoorWeights = 25
	if s.poorWeights > mostPoorWeights+len(s.x)/1000 {
		s.resetReference()
		s.loadMerits()
		return
	}
	s.attractive.expect(len(s.row.Index))
	row, weights := s.row.Value, s.primalWeight
	for _, j := range s.row.Index {
		if w := weight * row[j] * row[j]; w > weights[j] {
			weights[j] = w
		}
		s.attractive.set(j, s.primalMerit(j))
	}
	weights[leaving] = max(1, weight)
	s.attractive.set(leaving, s.primalMerit(leaving))
	s.spend(3 * len(s.row.Index))
}
