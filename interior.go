package lpabo

import (
	"math"
	"time"

	"github.com/lpabo/lpabo/internal/ray"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// firstAttempt is the usual path, which settles nearly every model.
func (s *solve) firstAttempt() {
	if s.settled() {
		return
	}
	if s.options.NoPresolve {
		s.iterate(nil, false)
		return
	}
	done := timed(&s.result.Times.Presolve)
	reduced, err := presolve.Run(s.ctx, s.model, presolve.Options{Checkable: s.options.CheckPostsolve})
	done()
	if err != nil {
		s.cause = "presolve failed: " + err.Error()
		return
	}
	s.result.Presolved, s.result.Reductions = reduced.Model.Size(), reduced.Counts
	if reduced.Fault == "" {
		s.iterate(reduced, false)
		return
	}
	s.cause = reduced.Fault
	if s.offerRowRay(reduced.RowRay) {
		s.result.Message = reduced.Fault
	}
	s.offerColRay(reduced.ColRay)
}

// iterate runs the interior-point method on the reduced model, or on the model
// itself if that is nil, and judges each nearly optimal iterate on the original.
func (s *solve) iterate(reduced *presolve.Result, cautious bool) {
	target := s.model
	if reduced != nil {
		target = reduced.Model
	}
	var best *lp.Solution
	var bestJudgement float64
	r := s.runIPM(target, cautious, func(p lp.Point) float64 {
		began := time.Now()
		if reduced != nil {
			p, _ = reduced.History.Restore(p) // a failure leaves no point, which Check refuses
		}
		replay := time.Since(began)
		checked, err := s.model.Check(p)
		times := &s.result.Times
		times.Check += time.Since(began)
		if err != nil {
			return math.Inf(1)
		}
		judgement := max(checked.Errors.Max(), bareViolation(s.model, &checked)/bareAllowance)
		if best == nil || judgement < bestJudgement {
			if best, bestJudgement = &checked, judgement; reduced != nil {
				times.Check, times.Postsolve = times.Check+times.Postsolve-replay, replay
			}
		}
		return judgement
	})
	s.offerPoint(best)
	if reduced != nil && r.RowRay != nil {
		r.RowRay, _ = reduced.History.RestoreRowRay(r.RowRay, ray.BoundMultipliers(target, r.RowRay))
	}
	if reduced != nil && r.ColRay != nil {
		r.ColRay, _ = reduced.History.RestoreColRay(r.ColRay)
	}
	if r.Status == lp.Optimal && bareViolation(s.model, best) > bareAllowance*s.options.Tolerance {
		s.doubtful = best
	} else if r.Status == lp.Optimal && s.offerOptimum(best) && reduced != nil && s.options.CheckPostsolve {
		defer timed(&s.result.Times.Check)()
		if err := reduced.History.Check(s.ctx, s.model, r.Point, acceptable*s.options.Tolerance); s.ctx.Err() != nil {
			s.stop(stoppedBy(s.ctx))
		} else if err != nil {
			s.stop(lp.NumericalFailure, "the postsolve check failed "+err.Error())
		}
	}
	s.offerRowRay(r.RowRay)
	s.offerColRay(r.ColRay)
}

// bareAllowance is how many times the tolerance a bare violation may be.
const bareAllowance = 1e5

// bareViolation is the primal error without the row's terms in its denominator.
// Values of 1e9 let a violation of 1 pass the published test, even in a model
// that is infeasible, so the solver asks for this to be small too.
func bareViolation(m *lp.Model, p *lp.Solution) (worst float64) {
	for i, activity := range p.Activity {
		if activity < m.RowLower[i] || activity > m.RowUpper[i] {
			side := min(max(activity, m.RowLower[i]), m.RowUpper[i])
			worst = max(worst, math.Abs(activity-side)/(1+math.Abs(side)))
		}
	}
	return worst
}

// runIPM runs the interior-point method within what is left of the limits, and
// keeps the accounts.
func (s *solve) runIPM(m *lp.Model, cautious bool, judge func(lp.Point) float64) *ipm.Result {
	o, result := s.options, &s.result
	options := ipm.Options{
		Tolerance: o.Tolerance, Threads: o.Threads, Cautious: cautious, Judge: judge,
		MemoryLimit: o.MemoryLimit - workingBytes(s.model.Size()),
	}
	if o.IterationLimit != 0 {
		if options.IterationLimit = o.IterationLimit - result.Iterations; options.IterationLimit == 0 {
			options.IterationLimit = -1
		}
	}
	if o.Progress != nil {
		options.Progress = func(it ipm.Iteration) { o.Progress(Progress{it, m.Size(), s.recovery}) }
	}
	began, checking := time.Now(), result.Times.Check+result.Times.Postsolve
	r, err := ipm.Solve(s.ctx, m, options)
	if err != nil { // presolve has overflowed
		r = &ipm.Result{Status: lp.NumericalFailure, Message: err.Error()}
	}
	result.Iterations += r.Iterations
	result.Times.Ordering += r.Ordering
	result.Times.IPM += time.Since(began) - r.Ordering - (result.Times.Check + result.Times.Postsolve - checking)
	if s.recovery == "" {
		result.FactorNonzeros, result.FactorFlops, s.cause = r.FactorNonzeros, r.FactorFlops, r.Message
	}
	if r.Status == lp.Limit && s.ctx.Err() == nil {
		s.stop(lp.Limit, r.Message)
	}
	return r
}
