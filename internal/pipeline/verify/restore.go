package verify

import (
	"context"
	"errors"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

// Restored replays a history on the solution of a reduced model, and checks the outcome on the original.
func Restored(
	ctx context.Context, m *lp.Model, history *postsolve.History, reduced *report.Solution, options api.Options,
) (*api.Result, error) {
	tolerance, err := prepare(ctx, m, options)
	if err != nil {
		return nil, err
	}
	began := clock.Now()
	vectors, err := restore(history, reduced.Vectors())
	if err != nil {
		return nil, err
	}
	replay := clock.Since(began)
	c := newCheck(ctx, m, tolerance)
	c.vectors(vectors)
	result := &api.Result{
		Solution: c.Solution, Forgiven: c.Forgiven, Iterations: reduced.Iterations, Presolved: lp.Size(reduced.Size),
		Times: api.Times{Postsolve: replay, Check: clock.Since(began) - replay, Total: clock.Since(began)},
	}
	if c.Fault != nil {
		result.Status, result.Message = lp.NumericalFailure, c.Fault.Error()
		if reduced.Status == lp.Limit || reduced.Status == lp.Interrupted {
			result.Status = reduced.Status
		}
	}
	return result, nil
}

func restore(history *postsolve.History, reduced report.Vectors) (full report.Vectors, err error) {
	if reduced.RowRay != nil {
		if reduced.BoundRay == nil {
			return full, errors.New("the columns of an infeasible model's solution need their bound_ray")
		}
		full.RowRay, err = history.RestoreRowRay(reduced.RowRay, reduced.BoundRay)
		return full, err
	}
	full.Point, err = history.Restore(reduced.Point)
	if err == nil && reduced.ColRay != nil {
		full.ColRay, err = history.RestoreColRay(reduced.ColRay)
	}
	return full, err
}
