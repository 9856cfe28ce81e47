// Package lpabo solves linear and convex quadratic programs by an interior-point method, in pure Go,
// and integer ones by branch and cut if [Options.Integer] asks for that.
//
// Make a model with package lp, or read one with [ReadFile], and
// pass it to [Solve], or to [NewSolver] if it will change and be solved again.
// The statuses optimal, infeasible and unbounded each come with a proof that has been checked
// on the model as it was given.
package lpabo

import (
	"context"
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/lp"
)

var errNilContext = errors.New("the context is nil")

// Solve solves a model. It returns an error only for a model or options that it
// refuses, such as an objective that is not convex; every other outcome is the result's status.
// The end of the context gives the status Limit, for a deadline, or Interrupted.
//
// Solve does not change the model, and may be called concurrently.
func Solve(ctx context.Context, m *lp.Model, options Options) (*Result, error) {
	began := clock.Now()
	if ctx == nil {
		return nil, errNilContext
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	options, err := options.complete(m)
	if err != nil {
		return nil, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = limit.Within(ctx, options.TimeLimit)
		defer cancel()
	}

	var report pipeline.Report
	asked := options.forPipeline()
	asked.Trace = trace.From(ctx)
	switch {
	case len(m.Then) > 0:
		report = pipeline.SolveInOrder(ctx, m, asked, options.searches(m))
	case m.IsQuadratic():
		if report, err = pipeline.SolveQuadratic(ctx, m, asked); err != nil {
			return nil, err
		}
	case options.searches(m):
		report = pipeline.SolveInteger(ctx, m, asked)
	default:
		report = pipeline.Solve(ctx, m, asked)
	}
	r := newResult(report, len(m.Cost))
	if len(m.Then) > 0 && !math.IsNaN(r.Objective) {
		for _, g := range goal.All(m) {
			r.Objectives = append(r.Objectives, g.At(r.Value))
		}
		r.Objectives[0] = r.Objective
	}
	r.Times.Total = clock.Since(began)
	return r, nil
}
