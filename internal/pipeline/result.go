package pipeline

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	shown "github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/model/goal"
	"github.com/lpabo/lpabo/lp"
)

// result returns a report in its public form.
func (r *Report) result(m *lp.Model) *api.Result {
	result, columns := &api.Result{
		Solution: r.Solution, Search: r.Search, Solutions: r.Solutions,
		Unique: r.Unique, Optima: r.Optima, Prices: r.Prices,
		Conflict: r.Conflict, Irreducible: r.Irreducible, Method: api.MethodIPM,
		Iterations: r.Iterations, Pivots: r.Pivots, Presolved: r.Presolved, Reductions: r.Reductions,
		FactorNonzeros: r.FactorNonzeros, FactorFlops: r.FactorFlops,
		Recovery: r.Recovery, Notes: slices.Concat(r.Unused, r.Notes), Times: r.Times,
	}, len(m.Cost)
	if r.BySimplex {
		result.Method = api.MethodSimplex
	}
	if r.LastBasis != nil {
		result.LastBasis = &api.Basis{Columns: r.LastBasis[:columns:columns], Rows: r.LastBasis[columns:]}
	}
	for _, v := range r.Forgiven {
		result.Forgiven = append(result.Forgiven, api.Violation(v))
	}
	for k, l := range r.Conflict {
		r.Conflict[k] = shown.Limit(m, l.Place, l.Upper)
	}
	if e := r.Exact; e != nil {
		result.Exact = &api.Exact{
			Objective: e.Objective, Value: e.Value, ReducedCost: e.ReducedCost, Activity: e.Activity, Dual: e.Dual,
			RowRay: e.RowRay, ColRay: e.ColRay,
		}
	}
	for k, v := range r.ExactRanges {
		ranges := &result.Exact.CostRange
		if k >= len(r.CostRange) {
			ranges = &result.Exact.SideRange
		}
		*ranges = append(*ranges, api.ExactInterval(v))
	}
	if len(m.Then) > 0 && !math.IsNaN(r.Objective) {
		for _, g := range goal.All(m) {
			result.Objectives = append(result.Objectives, g.At(r.Value))
		}
		result.Objectives[0] = r.Objective
	}
	return result
}
