package lpabo

import (
	"math"
	"time"

	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
	"github.com/lpabo/lpabo/presolve"
)

// iterate runs the interior-point method on the reduced model, or on the model
// itself if that is nil, and judges each nearly optimal iterate on the original.
func (s *solve) iterate(reduced *presolve.Result, cautious bool) {
	back := &restorer{solve: s, reduced: reduced, rowDoubt: math.Inf(1), columnDoubt: math.Inf(1)}
	target := s.model
	if reduced != nil {
		target = reduced.Model
	}
	r := s.runIPM(target, ipm.Options{Cautious: cautious, Judge: back.judgePoint, JudgeRay: back.judgeRowRay})
	s.offerPoint(back.point)
	if reduced != nil {
		s.reducedPoint = r.Point
	}
	switch {
	case r.Status == lp.Optimal:
		if s.offerOptimum(back.point, onItsOwn) && reduced != nil && s.options.CheckPostsolve {
			s.checkPostsolve(reduced.History, r.Point)
		}
	case r.ColRay != nil && reduced != nil:
		restored, _ := reduced.History.RestoreColRay(r.ColRay) // a failure leaves no ray
		s.offerColRay(restored)
	default:
		s.offerColRay(r.ColRay)
	}
}

func (s *solve) checkPostsolve(history *postsolve.History, p lp.Point) {
	defer timed(&s.result.Times.Check)()
	s.postsolveChecked = true
	if err := history.Check(s.ctx, s.model, p, s.judge.Tolerance.Acceptable()); s.ctx.Err() != nil {
		s.stop(stoppedBy(s.ctx))
	} else if err != nil {
		s.stop(lp.NumericalFailure, "at the model's natural scale, the postsolve check failed "+err.Error())
	}
}

func (s *solve) factorMemory() int64 { return s.options.MemoryLimit - workingBytes(s.model.Size()) }

// runIPM runs the interior-point method within what is left of the limits, and
// keeps the accounts.
func (s *solve) runIPM(m *lp.Model, options ipm.Options) *ipm.Result {
	o, result := s.options, &s.result
	options.Tolerance = o.Tolerance
	options.Threads = o.Threads
	options.MemoryLimit = s.factorMemory()
	if o.IterationLimit != 0 {
		options.IterationLimit = o.IterationLimit - result.Iterations
		if options.IterationLimit == 0 {
			options.IterationLimit = -1
		}
	}
	if o.Progress != nil {
		options.Progress = func(it ipm.Iteration) {
			it.PrimalObjective *= s.judge.Objective
			it.DualObjective *= s.judge.Objective
			o.Progress(Progress{it, m.Size(), s.recovery})
		}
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
