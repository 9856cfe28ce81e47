package lpabo

import (
	"math"
	"time"

	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// restorer takes what the iteration finds back through the history, and has it
// judged on the whole model.
type restorer struct {
	*solve
	reduced   *presolve.Result // nil without presolve
	point     *proof.Point     // the best one
	judgement float64
	// The least doubts of any point so far. Feasibility does not depend on the
	// objective, so one point can vouch for the model and another be its optimum.
	rowDoubt, columnDoubt float64
}

// judgePoint returns the judgement of a point, and keeps the point if it is the best.
func (r *restorer) judgePoint(p lp.Point) float64 {
	times := &r.result.Times
	defer timed(&times.Check)()
	var replay time.Duration
	if r.reduced != nil {
		var err error
		done := timed(&replay)
		p, err = r.reduced.History.Restore(p)
		if err != nil {
			return math.Inf(1)
		}
		done()
	}
	measured := r.judge.Polish(p)
	r.rowDoubt, r.columnDoubt = min(r.rowDoubt, measured.Rows.Doubt), min(r.columnDoubt, measured.Columns.Doubt)
	measured.Rows.Doubt, measured.Columns.Doubt = r.rowDoubt, r.columnDoubt
	judgement := r.judge.Judgement(measured)
	if r.point == nil || judgement < r.judgement {
		r.point, r.judgement = measured, judgement
		times.Check, times.Postsolve = times.Check+times.Postsolve-replay, replay
	}
	return judgement
}

// judgeRowRay reports whether a Farkas ray has settled the model.
func (r *restorer) judgeRowRay(y []float64) bool {
	if r.reduced != nil {
		z := proof.BoundMultipliers(r.reduced.Model, y)
		y, _ = r.reduced.History.RestoreRowRay(y, z) // a failure leaves no ray
	}
	return r.offerRowRay(y)
}
