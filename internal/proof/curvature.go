package proof

import (
	"context"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/model/convex"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// Where Q is not quite semidefinite, a point that satisfies the optimality conditions may be a saddle. A feasible
// step Δ from it changes the objective by at least Σ |z Δ| + ΔᵀQΔ / 2. If no column can move further than r, then
// |z Δ| ≥ |z| Δ² / r. So no step gains more than Σ ε if Q + diag(2 |z| / r + 2 ε / r²) is semidefinite.

// ConfirmMinimum takes a solution of a model that is barely convex, in the user's units. It returns a
// [convex.Error] unless no feasible point is better by more than the acceptable error.
func ConfirmMinimum(
	ctx context.Context, m *lp.Model, s lp.Solution, tolerance accuracy.Tolerance, options convex.Options,
) error {
	within, diagonal := impliedBox(units.WithInfinities(m)), csc.Diagonal(m.Q)
	reach, span, sharers := make([]float64, len(diagonal)), 0.0, 0.0
	for j, x := range s.Value {
		reach[j] = max(x-within.lower[j], within.upper[j]-x)
		if rows, _ := csc.Entries(m.Q, j); len(rows) > 1 && arith.Finite(reach[j]) {
			span, sharers = span+math.Abs(diagonal[j])*reach[j]*reach[j], sharers+1
		}
	}
	// The objective's span takes the place of the published 1 where it is less, so that small units hide nothing.
	each := caution * tolerance.Acceptable() * (math.Abs(s.Objective) + min(1, span)) / max(1, sharers)
	options.Support = reach
	for j, r := range reach {
		if options.Support[j] = math.Inf(1); r > 0 {
			options.Support[j] = 2 * (math.Abs(s.ReducedCost[j]) + each/r) / r
		}
	}
	_, err := convex.Test(ctx, m, options)
	return err
}
