// Package lpabo solves linear and convex quadratic programs by an interior-point method, and integer
// programs by branch and cut, in pure Go.
//
// Make a model with package lp, or read one with [ReadFile], and
// pass it to [Solve], or to [NewSolver] if it will change and be solved again.
// The statuses optimal, infeasible and unbounded each come with a proof that has been checked
// on the model as it was given.
package lpabo

import (
	"context"

	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/pipeline/verify"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

// Solve solves a model as it is given, with its integer columns unless Options.Relax is set. It returns an
// error only for a model or options that it refuses, such as an objective that is not convex; every other
// outcome is the result's status. The end of the context gives the status Limit, for a deadline, or Interrupted.
//
// Solve does not change the model, and may be called concurrently.
func Solve(ctx context.Context, m *lp.Model, options Options) (*Result, error) {
	return inGo(pipeline.Run(ctx, pipeline.Request{Model: m, Options: options}))
}

// Sweep returns the optimum of a linear program as a function of one side, bound or cost. It walks from basis
// to basis, so it misses no breakpoint. With Options.Exact, each number has its fraction.
func Sweep(ctx context.Context, m *lp.Model, moving Parameter, options Options) (*Curve, error) {
	return inGo(pipeline.Sweep(ctx, modelfile.File{Model: m}, moving, options))
}

// Dual returns the dual of a linear program, whose optimum is the model's. Of the options, only Relax counts.
func Dual(m *lp.Model, options Options) (*lp.Model, error) { return inGo(pipeline.Dual(m, options)) }

// Verify checks a result against a model, and believes only its vectors. Of the options, Tolerance and Relax count.
func Verify(ctx context.Context, m *lp.Model, r *Result, options Options) (Verdict, error) {
	solution, err := report.Of(m, r)
	if err != nil {
		return Verdict{}, err
	}
	return inGo(verify.Solution(ctx, m, solution, options))
}

// inGo makes an error name each option by its field.
func inGo[T *Result | *Curve | *lp.Model | Verdict | []string](answer T, err error) (T, error) {
	return answer, option.InGo(err)
}
