package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/model/discrete"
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
	if (*record.Log)(history).Tape().Integer {
		return restoredPoint(ctx, m, history, reduced, tolerance)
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

// restoredPoint is [Restored] for an integer model. It checks the point, and takes the search's word for the rest.
func restoredPoint(
	ctx context.Context, m *lp.Model, history *postsolve.History, reduced *report.Solution, t accuracy.Tolerance,
) (*api.Result, error) {
	p := reduced.Vectors().Point
	if slices.ContainsFunc(p.Value, math.IsNaN) || !reduced.Objective.Finite() {
		return nil, fmt.Errorf("the solution is %s, and has no integer point to restore", reduced.Status)
	}
	clear(p.Dual)
	clear(p.ReducedCost)
	p, err := history.Restore(p)
	if err != nil {
		return nil, err
	}
	m = discrete.WithWholeBounds(m)
	c := newCheck(ctx, discrete.Relaxed(m), t)
	c.integerPoint(m, p.Value)
	r := &api.Result{Solution: c.Solution, Forgiven: c.Forgiven, Presolved: lp.Size(reduced.Size)}
	r.Status, r.Message, r.Search = reduced.Status, reduced.Message, &api.Search{Bound: math.NaN(), Gap: math.NaN()}
	if s := reduced.Search; s != nil {
		r.Search = &api.Search{Bound: float64(s.Bound), Gap: float64(s.RelativeGap), Nodes: s.Nodes}
	}
	if m.Sense.Sign()*(r.Search.Bound-r.Objective) > 0 { // by the rounding of the reduced model's constant
		r.Search.Bound = r.Objective
	}
	if fault := cmp.Or(discrete.Check(m, p.Value), c.Fault); fault != nil {
		r.Status, r.Message = lp.NumericalFailure, fault.Error()
	}
	r.Notes = []string{"postsolve has checked " + searchUnchecked}
	return r, nil
}
