package lpabo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lpabo/lpabo/internal/accuracy"
	"github.com/lpabo/lpabo/internal/ray"
	"github.com/lpabo/lpabo/internal/simplex"
	"github.com/lpabo/lpabo/lp"
)

// solve gathers the evidence about one model until it amounts to a status.
type solve struct {
	ctx     context.Context
	model   *lp.Model
	options Options
	result  Result // its Status is empty until the solve is settled

	best     *lp.Solution // the point with the least error
	doubtful *lp.Solution // an optimum whose rows hold only relative to its huge values
	feasible *lp.Solution // a point that is known to be feasible
	ray      []float64    // an improving ray
	cause    string       // what presolve or the first attempt said
	recovery string       // the step under way
	basis    *simplex.Solver
}

func newSolve(ctx context.Context, m *lp.Model, options Options) *solve {
	return &solve{ctx: ctx, model: m, options: options, result: Result{Presolved: m.Size()}}
}

func (s *solve) settled() bool {
	if s.result.Status == "" && s.ctx.Err() != nil {
		s.stop(stoppedBy(s.ctx))
	}
	return s.result.Status != ""
}

func stoppedBy(ctx context.Context) (lp.Status, string) {
	cause := context.Cause(ctx)
	message := strings.TrimSuffix(cause.Error(), ": "+context.DeadlineExceeded.Error())
	if errors.Is(cause, context.DeadlineExceeded) || errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return lp.Limit, message
	}
	return lp.Interrupted, message
}

// stop ends the solve without a proof.
func (s *solve) stop(status lp.Status, message string) {
	s.result.Solution = lp.Solution{Status: status, Message: message}
}

// timed adds the time until the returned function is called to a phase.
func timed(phase *time.Duration) func() {
	began := time.Now()
	return func() { *phase += time.Since(began) }
}

// workingBytes predicts the memory of a solve without its factor, from the
// copies of the matrix and the vectors that are alive at its peak.
func workingBytes(size lp.Size) int64 {
	const perNonzero, perLine = 80, 300
	return perNonzero*int64(size.Nonzeros) + perLine*int64(size.Rows+size.Columns)
}

// screen settles what needs no solving.
func (s *solve) screen() {
	m := s.model
	if at, crossed := m.Crossed(); crossed {
		lower, upper := m.ColLower, m.ColUpper
		if at.Row {
			lower, upper = m.RowLower, m.RowUpper
		}
		s.stop(lp.Infeasible, fmt.Sprintf("%s has the lower bound %v above its upper bound %v", m.Describe(at), lower[at.Index], upper[at.Index]))
	} else if needed := workingBytes(m.Size()); needed >= s.options.MemoryLimit {
		s.stop(lp.Limit, fmt.Sprintf("the model needs about %.3g MiB, which is over the memory limit", float64(needed)/(1<<20)))
	}
}

// The offer methods take a piece of evidence, and check it before they believe it.

// offerPoint keeps a checked point if it is the best so far.
func (s *solve) offerPoint(p *lp.Solution) {
	if p != nil && (s.best == nil || p.Errors.Max() < s.best.Errors.Max()) {
		s.best = p
	}
}

// offerOptimum takes a checked point at which a method has converged.
func (s *solve) offerOptimum(p *lp.Solution) bool {
	s.offerPoint(p)
	if p == nil || !(p.Errors.Max() <= accuracy.Acceptable*s.options.Tolerance) {
		return false
	}
	s.result.Solution = *p
	s.result.Status = lp.Optimal
	return true
}

func (s *solve) offerRowRay(y []float64) bool {
	proof, ok := ray.Farkas(s.model, y)
	if ok {
		s.result.Solution = lp.Solution{Status: lp.Infeasible, RowRay: proof, Message: "no point satisfies all rows and bounds"}
	}
	return ok
}

func (s *solve) offerColRay(d []float64) {
	if proof, ok := ray.Improving(s.model, d); ok {
		s.ray = proof
		s.concludeUnbounded()
	}
}

// offerFeasible takes a point at which a method has converged to feasibility.
// A diverging iterate will not do: its errors are small only because it is huge.
func (s *solve) offerFeasible(x []float64) {
	if p := s.withoutDuals(x); p.Errors.Primal <= accuracy.Acceptable*s.options.Tolerance {
		s.feasible = p
		s.concludeUnbounded()
	}
}

func (s *solve) concludeUnbounded() {
	if s.feasible != nil && s.ray != nil {
		s.result.Solution = *s.feasible
		s.result.Status, s.result.ColRay, s.result.Message = lp.Unbounded, s.ray, "the objective can improve without limit"
	}
}

// withoutDuals checks the given values with every dual at 0.
func (s *solve) withoutDuals(x []float64) *lp.Solution {
	p, _ := s.model.Check(lp.Point{Value: x, Dual: make([]float64, len(s.model.RowLower)), ReducedCost: slices.Clone(s.model.Cost)})
	return &p // the model is valid and the lengths are its own
}

// finish gives a result without a proof its best point.
func (s *solve) finish() *Result {
	r := &s.result
	switch r.Status {
	case lp.Optimal:
	case lp.Unbounded:
		r.Dual, r.ReducedCost = nil, nil
		r.Errors.Dual, r.Errors.Gap = math.NaN(), math.NaN()
	case lp.Infeasible:
		r.Objective, r.Errors = math.NaN(), lp.Errors{Primal: math.NaN(), Dual: math.NaN(), Gap: math.NaN()}
	default:
		if s.best == nil {
			x := make([]float64, len(s.model.Cost))
			for j := range x {
				x[j] = min(max(0, s.model.ColLower[j]), s.model.ColUpper[j])
			}
			s.best = s.withoutDuals(x)
		}
		r.Point, r.Activity, r.Objective, r.Errors = s.best.Point, s.best.Activity, s.best.Objective, s.best.Errors
	}
	result := *r // a copy, so that the caller keeps nothing else alive
	return &result
}
