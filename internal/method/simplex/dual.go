package simplex

import (
	"cmp"
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/lu"
	"github.com/lpabo/lpabo/internal/method/part"
)

// The dual method keeps the basis dual feasible, and removes one violation of a bound
// at a time. The violated variable at position r leaves, and its reduced cost moves
// from 0 until the first of the others would take the wrong sign:
//
//	d   −= step · row                 step = d[q] / row[q]
//	x_B −= move · column              move = (x_r − bound) / column[r]
//
// It takes the r of steepest ascent, the largest violation² / weight, where a
// position's weight is the squared norm of its row of B⁻¹. Forrest and Goldfarb update
// that with one more solve, τ = B⁻¹ inverseRow:
//
//	weight[k] += ratio · (ratio · weight[r] − 2 τ[k])       ratio = column[k] / column[r]

const (
	// After stallingPivots without progress, the data are perturbed by about
	// perturbation times their tolerance, which breaks the ties that let pivots cycle.
	stallingPivots = 50
	perturbation   = 500
	// leastWeight bounds a weight that began as a guess, so that its update may overshoot.
	leastWeight = 1e-4
)

// basic is what the dual method needs of a position, in one cache line.
type basic struct {
	value, lower, upper float64 // the bounds are widened by their tolerance
	weight              float64
}

func (b *basic) merit() float64 {
	if b.value > b.upper {
		return (b.value - b.upper) * (b.value - b.upper) / b.weight
	}
	if b.value < b.lower {
		return (b.lower - b.value) * (b.lower - b.value) / b.weight
	}
	return 0
}

type dualState struct {
	basics     []basic   // while the method runs, these have the basic variables' values
	dualWeight []float64 // of each variable, while the positions change
	violated   shortlist
	flipped    *lu.Vector
	longStep
	firstPhase bool
	hasValues  bool          // basics has them, and not x
	putOffAt   map[int32]int // the pivots made when a variable's violation was last put off
}

// dual runs the dual simplex method until the basis is primal feasible. It
// shifts the costs wherever their signs are in its way.
func (s *Solver) dual() error {
	for {
		if err := s.refine(); err != nil || s.primalFeasible() {
			return err
		}
		// If nothing has changed, what is left is too small to be squared.
		if err := s.dualPivots(); err != nil || s.isRefined() {
			return err
		}
	}
}

// dualPivots goes on until the updated values are feasible.
func (s *Solver) dualPivots() error {
	s.loadBasics()
	s.lastLook.peak = 0
	for stalled := 0; ; stalled++ {
		position := s.chooseLeaving()
		if position == none {
			s.storeBasics()
			return nil
		}
		step, ok, err := s.dualPivot(position)
		stalled = s.watchStalling(stalled, step)
		if err == nil && (!ok || s.stale()) {
			s.storeBasics()
			if err := s.refresh(precisionAfter(ok)); err != nil {
				return err
			}
			s.loadBasics()
		}
		if err := cmp.Or(err, s.stopped(), s.outlook()); err != nil {
			s.storeBasics()
			return err
		}
	}
}

// watchStalling takes and returns the count of pivots without progress, and perturbs if they are many.
func (s *Solver) watchStalling(stalled int, step float64) int {
	if step > s.dualTol.floor {
		return 0
	}
	if stalled%stallingPivots == stallingPivots-1 && stalled > len(s.basis)/stallingPivots {
		s.perturbTies()
	}
	return stalled
}

// precisionAfter asks for refinement after a pivot that was not sound.
func precisionAfter(ok bool) precision {
	if ok {
		return plain
	}
	return refined
}

func (s *Solver) newBasic(j int32, weight float64) basic {
	lower, upper := s.lower[j], s.upper[j]
	if arith.Finite(lower) {
		lower -= s.primalTolerance(j, lower)
	}
	if arith.Finite(upper) {
		upper += s.primalTolerance(j, upper)
	}
	return basic{s.x[j], lower, upper, weight}
}

// loadBasics also shifts the costs that have the wrong sign.
func (s *Solver) loadBasics() {
	s.basics, s.hasValues = workspace.Resized(s.space, s.basics, len(s.basis)), true
	if s.flipped == nil {
		s.flipped = lu.NewVector(s.space, len(s.basis), noise)
		s.dualWeight, s.putOffAt = workspace.Filled(s.space, len(s.x), 1.0), map[int32]int{}
	}
	s.trackAll()
	for j := s.nextDualInfeasible(0); j != none; j = s.nextDualInfeasible(j + 1) {
		if s.ways[j] != 0 {
			s.shiftCost(j, 0)
		}
	}
	s.violated.reset(s.space, len(s.basis))
	for k, j := range s.basis {
		s.basics[k] = s.newBasic(j, s.dualWeight[j])
		s.violated.merit[k] = s.basics[k].merit()
	}
	s.spend(3*len(s.x) + 10*len(s.basis))
}

func (s *Solver) storeBasics() {
	s.hasValues = false
	for k, j := range s.basis {
		s.x[j], s.dualWeight[j] = s.basics[k].value, s.basics[k].weight
	}
}

func (s *Solver) shiftCost(j int32, d float64) {
	s.cost[j] += d - s.d[j]
	s.d[j] = d
}

// chooseLeaving is CHUZR. It returns the position of the steepest edge with its inverseRow
// loaded, or none. That row gives the true weight, and if the edge is then much less steep,
// it chooses again. After a warm start that may go on for long, so it heeds a stop.
func (s *Solver) chooseLeaving() int32 {
	const tolerable = 4
	for {
		position := s.violated.best()
		s.spend(s.violated.takeWork())
		if position == none {
			return none
		}
		s.factors.BTRANRow(position, s.inverseRow)
		if s.options.Without.Has(part.SteepestEdge) {
			return position
		}
		b, norm := &s.basics[position], 0.0
		for _, i := range s.inverseRow.Index {
			norm += s.inverseRow.Value[i] * s.inverseRow.Value[i]
		}
		believed := b.weight
		b.weight = max(norm, leastWeight)
		if !(b.weight > tolerable*believed) || s.stopped() != nil {
			return position
		}
		s.violated.set(position, b.merit())
	}
}

// dualPivot makes the variable at a position leave. It returns the dual step,
// and false if the factors and the values have to be renewed.
func (s *Solver) dualPivot(position int32) (step float64, ok bool, err error) {
	if err := s.mayPivot(); err != nil {
		return 0, false, err
	}
	leaving := s.basis[position]
	s.x[leaving] = s.basics[position].value
	by, _ := s.violation(leaving)
	direction := math.Copysign(1, by)
	s.multiplyRow()
	entering, step := s.longDualRatio(direction, math.Abs(by))
	if entering != nonbasic {
		s.loadColumn(entering)
	}
	if entering == nonbasic || !agree(s.column.Value[position], s.row.Value[entering]) {
		if entering == nonbasic && s.resumed && s.hasClearRay(position) {
			return 0, true, errInfeasible
		}
		if !s.isRefined() || s.factors.Updates() > 0 {
			return 0, false, nil
		}
		s.flips = s.flips[:0]
		entering, step, err = s.dualWithoutPivot(position)
		if entering == nonbasic {
			s.loadBasics()
			return 0, true, err
		}
	}
	s.applyDualPivot(position, entering, step)
	return step, true, nil
}

// applyDualPivot makes the step and the flips that CHUZC has chosen, and the exchange.
func (s *Solver) applyDualPivot(position, entering int32, step float64) {
	leaving := s.basis[position]
	by, bound := s.violation(leaving)
	step = math.Copysign(step, by)
	s.shiftCost(entering, step*s.row.Value[entering])
	s.stepDual(leaving, step)
	s.flip()
	pivot := s.column.Value[position]
	move, weight := (s.basics[position].value-bound)/pivot, s.basics[position].weight
	weight = s.updateBasics(move, pivot, weight)
	s.x[entering] += move
	s.x[leaving] = bound
	s.exchange(position, entering, pivot)
	s.basics[position] = s.newBasic(entering, weight)
	s.violated.set(position, s.basics[position].merit())
	s.tell()
}

// flip moves the variables that the long step has passed to their other bounds.
func (s *Solver) flip() {
	if len(s.flips) == 0 {
		return
	}
	s.flipped.Clear()
	for _, j := range s.flips {
		to := s.farSide(j)
		rows, values := s.a.Column(int(j))
		s.flipped.AddSparse(to-s.x[j], rows, values)
		s.x[j] = to
		s.ways[j] = s.wayOf(j)
		s.spend(10 + 2*len(rows))
	}
	s.factors.FTRAN(s.flipped)
	s.moveBasics(1, s.flipped)
	s.spend(4 * len(s.flipped.Index))
}

// moveBasics takes a multiple of a column from the basic values.
func (s *Solver) moveBasics(multiple float64, column *lu.Vector) {
	s.violated.expect(len(column.Index))
	for _, k := range column.Index {
		s.basics[k].value -= multiple * column.Value[k]
		s.violated.set(k, s.basics[k].merit())
	}
}

// updateBasics moves the values along column, and updates the weights. It takes the leaving
// variable's weight, and returns the entering variable's.
func (s *Solver) updateBasics(move, pivot, weight float64) float64 {
	if s.options.Without.Has(part.SteepestEdge) {
		s.moveBasics(move, s.column)
		return 1
	}
	tau := s.spare
	tau.Clear()
	for _, i := range s.inverseRow.Index {
		tau.Set(i, s.inverseRow.Value[i])
	}
	s.factors.FTRAN(tau)
	s.violated.expect(len(s.column.Index))
	basics, column, inverse := s.basics, s.column.Value, 1/pivot
	for _, k := range s.column.Index {
		b, ratio := &basics[k], column[k]*inverse
		b.value -= move * column[k]
		b.weight += ratio * (ratio*weight - 2*tau.Value[k])
		if b.weight < leastWeight {
			b.weight = leastWeight
		}
		s.violated.set(k, b.merit())
	}
	return max(leastWeight, weight/(pivot*pivot))
}
