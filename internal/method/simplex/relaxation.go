package simplex

import (
	"context"
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/lp"
)

// Relaxation is the simplex method as a search for integers needs it: thousands of solves a second, each
// after a few bounds have changed. It refines nothing. Instead, each bound and each ray is worked out from
// its multipliers and the data (dual_bound.go), so that an inexact basis gives a weak bound, and not a wrong one.
type Relaxation struct {
	Proof
	Leeway RowLeeway

	s *Solver
	// priced tells that the reduced costs are those of the true costs, also for the fixed variables,
	// which pivots leave out. moved tells that a nonbasic variable has moved since the values were computed.
	priced, moved bool
	widened       bool    // a bound, in the last solve
	objective     float64 // of the basis, as scaled and with the shifts in force
	earlier       struct{ work, pivots int64 }
	saved         checkpoint
	candidates    []int32
	// reach has each column's largest magnitude within its first bounds, if it has two.
	// A price may be used up to there.
	reach, sizes []float64
	wrongSigns   wrongSigns
}

// Outcome is how a solve of a [Relaxation] has ended.
type Outcome int

// The outcomes. The first three come with a [Proof].
const (
	Optimal Outcome = iota
	CutOff
	Infeasible
	Unbounded
	OutOfPivots
	Stopped // by the context, or by the watch
	Failed
)

// NewRelaxation takes a minimisation, and changes its columns' bounds from then on.
// watch is [Options.Watch].
func NewRelaxation(ctx context.Context, m *lp.Model, without part.Set, watch func() error) *Relaxation {
	options := Options{
		Budget: math.MaxInt64 / 2, Tolerance: accuracy.Default, Without: without, Watch: watch, Overwrites: true,
	}
	r := &Relaxation{s: New(ctx, m, options), moved: true, reach: make([]float64, len(m.Cost))}
	for j := range r.reach {
		if reach := max(-m.ColLower[j], m.ColUpper[j]); arith.Finite(reach) {
			r.reach[j] = reach / r.s.scale[j]
		}
	}
	return r
}

// Work returns the work of all solves.
func (r *Relaxation) Work() int64 { return r.earlier.work + r.s.Work() }

// Pivots returns the pivots of all solves.
func (r *Relaxation) Pivots() int64 { return r.earlier.pivots + int64(r.s.Pivots) }

// endRun books the solver's counts, before it sets them to 0.
func (r *Relaxation) endRun() { r.earlier.work, r.earlier.pivots = r.Work(), r.Pivots() }

// SetBounds changes a column's bounds. They must not cross.
func (r *Relaxation) SetBounds(j int32, lower, upper float64) {
	s, perValue := r.s, 1/r.s.scale[j]
	s.model.ColLower[j], s.model.ColUpper[j] = lower, upper
	state := s.state(j)
	s.lower[j], s.upper[j] = lower*perValue, upper*perValue
	s.original.lower[j], s.original.upper[j] = s.lower[j], s.upper[j]
	if state != lp.Basic {
		x := s.placeFor(j, state)
		s.x[j], r.moved = x, r.moved || x != s.x[j]
	}
}

// Value returns the value of a column, or of a row's activity, which is numbered after the columns.
func (r *Relaxation) Value(j int32) float64 { return r.s.x[j] * r.s.scale[j] }

// IsBasic takes such a number too.
func (r *Relaxation) IsBasic(j int32) bool { return r.s.position[j] != nonbasic }

// Objective returns the objective of the basis. Before an optimum it is an estimate of a lower bound.
func (r *Relaxation) Objective() float64 { return r.objective*r.s.costScale + r.s.model.Offset }

// Solve goes on from the basis until it is optimal, or proves that the objective is above the cutoff,
// or has made the given number of pivots.
func (r *Relaxation) Solve(cutoff float64, pivots int) Outcome {
	const rounds = 6 // two are usual where costs have been shifted
	s := r.s
	if s.basis == nil {
		return r.solveCarefully(cutoff, pivots)
	}
	r.begin()
	last, earlyCutoff := s.Pivots+pivots, cutoff
	for range rounds {
		outcome := r.dual(earlyCutoff, last)
		if outcome == Failed {
			break
		} else if outcome != Optimal && outcome != CutOff {
			return outcome
		}
		r.price()
		switch {
		case r.Bound > cutoff:
			return CutOff
		case outcome == CutOff: // only by the shifted costs
			earlyCutoff = math.Inf(1)
			continue
		case s.dualFeasible() && !r.isLoose():
			return Optimal
		case s.dualFeasible():
			s.dualTol.floor = r.wrongSigns.least / 2
		}
		_, err := s.primalPivots()
		s.restoreBounds()
		r.priced, r.moved = false, true
		if err != nil {
			break
		}
	}
	return r.solveCarefully(cutoff, pivots)
}

// isLoose reports whether reduced costs that are within their tolerance have weakened the bound by enough
// to keep a search from closing its gap.
func (r *Relaxation) isLoose() bool {
	const share = 1e-10
	return r.wrongSigns.loss > share*math.Abs(r.objective)
}

// A value may pass its bound by nodeTolerance, and by nodeShare of the bound. That is looser than an LP's own
// tolerance, since a looser relaxation is still one, and cuts are not exact.
const nodeTolerance, nodeShare = 1e-7, 1e-9

func (r *Relaxation) begin() {
	s := r.s
	s.attempts, s.noPivots, s.tightness, s.dualTol = 0, 0, 0, tolerance{floor: accuracy.Default}
	s.primalTol = tolerance{floor: nodeTolerance, share: nodeShare}
	if r.widened {
		s.restoreBounds()
		r.widened, r.moved = false, true
	}
}

// solveCarefully uses the whole method, with its refinement and its answers to numerical trouble.
func (r *Relaxation) solveCarefully(cutoff float64, pivots int) Outcome {
	s := r.s
	options := s.options
	s.options.PivotLimit, s.refined = pivots, 0
	r.endRun()
	found, err := s.Resume(s.ctx, s.options, nil)
	if errors.Is(err, ErrFailed) {
		r.endRun()
		s.begin(s.ctx, s.options)
		s.readData()
		found, err = s.Solve(Start{})
	}
	s.options, r.priced, r.moved = options, false, true
	s.readData()
	switch {
	case err != nil:
		return outcomeOf(err)
	case found.Status == lp.Unbounded:
		return Unbounded
	case found.Status == lp.Infeasible && r.provesInfeasible(found.RowRay):
		return Infeasible
	case found.Status == lp.Infeasible:
		return Failed
	}
	r.price()
	if r.moved = false; r.Bound > cutoff {
		return CutOff
	}
	return Optimal
}

// Estimate is [Relaxation.Solve] for strong branching. An optimum has only its objective.
func (r *Relaxation) Estimate(cutoff float64, pivots int) Outcome {
	r.begin()
	outcome := r.dual(cutoff, r.s.Pivots+pivots)
	if outcome == CutOff {
		r.price()
		if r.Bound <= cutoff {
			return OutOfPivots
		}
	}
	return outcome
}

func outcomeOf(err error) Outcome {
	switch {
	case errors.Is(err, ErrFailed):
		return Failed
	case errors.Is(err, limit.Iterations):
		return OutOfPivots
	}
	return Stopped
}

// InverseRow returns the multipliers of the rows that give a basic variable's row of the tableau.
// They hold until the next call of any method.
func (r *Relaxation) InverseRow(j int32) (rows []int32, byRow []float64) {
	s, v := r.s, r.s.inverseRow
	s.factors.BTRANRow(s.position[j], v)
	for _, i := range v.Index {
		v.Value[i] *= s.scale[j] / s.scale[s.cols+int(i)]
	}
	return v.Index, v.Value
}

// EdgeWeight estimates the squared norm of those multipliers, as scaled.
func (r *Relaxation) EdgeWeight(j int32) float64 {
	if r.s.dualWeight == nil {
		return 1
	}
	return r.s.dualWeight[j]
}

// Reshape takes the model's rows anew. from has the earlier number of each variable, or [arith.New].
func (r *Relaxation) Reshape(from []int32) {
	s := r.s
	r.endRun()
	ctx, options := s.ctx, s.options
	s.Reshape(from, nil, options.Budget)
	s.ctx, s.options = ctx, options
	largest := s.scratch()[:s.a.Rows]
	for p, i := range s.a.Index[:s.a.Start[s.cols]] {
		largest[i] = max(largest[i], math.Abs(s.a.Value[p]))
	}
	for i, size := range largest {
		if from[s.cols+i] == arith.New {
			s.scale[s.cols+i] = csc.PowerOfTwo(size)
		}
	}
	s.readMatrix()
	s.factored, s.tracking = false, false
	s.refined, r.priced, r.moved = 0, false, true
	s.readData()
}
