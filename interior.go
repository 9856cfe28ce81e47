package lpabo

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

// iterate runs the interior-point method at the end of a route, and judges each nearly
// optimal iterate on the model itself.
func (s *solve) iterate(way route, cautious bool) {
	back := &restorer{solve: s, route: way, rowDoubt: math.Inf(1), columnDoubt: math.Inf(1)}
	back.mender.Judge = s.judge
	r := s.runIPM(s.end(way), ipm.Options{Cautious: cautious, Judge: back.judgePoint, JudgeRay: back.judgeRowRay,
		Scaled: !cautious, Analyzed: s.analysed,
	})
	s.offerPoint(back.point)
	if len(way) > 0 {
		s.way, s.endPoint = way, r.Point
	}
	if r.Status != lp.Optimal {
		s.offerColRay(way.restoreColRay(r.ColRay))
	} else if s.offerOptimum(back.point, onItsOwn) && s.options.CheckPostsolve {
		s.checkRoute(way, r.Point)
	}
}

// checkRoute checks every undo on the way back from an optimum.
func (s *solve) checkRoute(way route, p lp.Point) {
	for k := len(way) - 1; k >= 0 && s.result.Status == lp.Optimal; k-- {
		if history, ok := way[k].wayBack.(*postsolve.History); ok {
			s.checkPostsolve(way[k].from, history, p)
		}
		p, _ = way[k].Restore(p) // the judge has had the same point restored
	}
}

func (s *solve) checkPostsolve(m *lp.Model, history *postsolve.History, p lp.Point) {
	defer timed(&s.result.Times.Check)()
	s.postsolveChecked = true
	if err := history.Check(s.ctx, m, p, s.judge.Tolerance.Acceptable()); s.ctx.Err() != nil {
		s.stop(stoppedBy(s.ctx))
	} else if err != nil {
		s.postsolveFailed = true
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
	began, checking := clock.Now(), result.Times.Check+result.Times.Postsolve
	r, err := ipm.Solve(s.ctx, m, options)
	if err != nil { // presolve has overflowed
		r = &ipm.Result{Status: lp.NumericalFailure, Message: err.Error()}
	}
	result.Iterations += r.Iterations
	result.Times.Ordering += r.Ordering
	result.Times.IPM += clock.Since(began) - r.Ordering - (result.Times.Check + result.Times.Postsolve - checking)
	if s.recovery == "" {
		result.FactorNonzeros, result.FactorFlops, s.cause = r.FactorNonzeros, r.FactorFlops, r.Message
	}
	if r.Status == lp.Limit && s.ctx.Err() == nil {
		s.stop(lp.Limit, r.Message)
	}
	return r
}
