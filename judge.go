package lpabo

import (
	"math"
	"time"

	"github.com/lpabo/lpabo/internal/ray"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// judge restores what the iteration finds, and tests it on the original model.
type judge struct {
	*solve
	reduced   *presolve.Result // nil without presolve
	best      *lp.Solution
	judgement float64
}

// point returns the error of a point, and keeps the point if it is the best.
func (j *judge) point(p lp.Point) float64 {
	times := &j.result.Times
	defer timed(&times.Check)()
	var replay time.Duration
	if j.reduced != nil {
		done := timed(&replay)
		p, _ = j.reduced.History.Restore(p) // a failure leaves no point, which Check refuses
		done()
	}
	checked, err := j.model.Check(p)
	if err != nil {
		return math.Inf(1)
	}
	judgement := max(checked.Errors.Max(), bareViolation(j.model, &checked)/bareAllowance)
	if j.best == nil || judgement < j.judgement {
		j.best, j.judgement = &checked, judgement
		times.Check, times.Postsolve = times.Check+times.Postsolve-replay, replay
	}
	return judgement
}

// rowRay reports whether a Farkas ray has settled the model.
func (j *judge) rowRay(y []float64) bool {
	if j.reduced != nil {
		y, _ = j.reduced.History.RestoreRowRay(y, ray.BoundMultipliers(j.reduced.Model, y)) // a failure leaves no ray
	}
	return j.offerRowRay(y)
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
