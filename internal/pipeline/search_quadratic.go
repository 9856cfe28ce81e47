package pipeline

import (
	"context"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/branch"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/lp"
)

// solveContinuous solves an LP, or a QP that is part of a model which has passed the test of convexity.
func solveContinuous(ctx context.Context, m *lp.Model, options Options) Report {
	if m.Q == nil {
		return Solve(ctx, m, options)
	}
	options.Method, options.Crossover = api.MethodAuto, api.CrossoverAuto
	r, _ := solveConvex(ctx, m, options, convexity{}) // which refuses only a model that is barely convex
	return r
}

// relax solves the continuous relaxation of the formulation, with the bounds of p.
func (j searchJob) relax(p *mip.Problem) Report {
	m := p.Relaxed()
	m.Q = csc.Resized(j.form.Hessian, len(m.Cost))
	return solveContinuous(j.ctx, m, j.forLP())
}

// branch searches the formulation, with the bounds of p. A quadratic objective is first approximated around the
// optimum of its relaxation. Without one, any point will do: the search then proves the model infeasible itself.
func (j searchJob) branch(p *mip.Problem, o branch.Options) branch.Result {
	if j.form.Hessian == nil {
		return branch.Solve(j.ctx, p, o)
	}
	relaxed, centre := j.relax(p), make([]float64, len(p.Cost))
	if j.account.Iterations += relaxed.Iterations; relaxed.Status == lp.Unbounded {
		return branch.Unstarted(o.Start, branch.ErrUnbounded)
	} else if relaxed.Status == lp.Optimal {
		centre = relaxed.Value
	}
	a, err := j.form.Approximate(j.ctx, p, centre)
	if err != nil {
		return branch.Unstarted(o.Start, err)
	}
	o.Start.X, o.Parts = a.Extended(o.Start.X), func() plugin.Parts {
		parts := j.techniques()
		parts.Constraints = append(parts.Constraints, a.Constraint())
		return parts
	}
	return branch.Solve(j.ctx, a.Problem, o)
}
