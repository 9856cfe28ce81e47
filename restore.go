package lpabo

import (
	"math"
	"time"

	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// restorer takes what the iteration finds back along its route, and has it
// judged on the whole model.
type restorer struct {
	*solve
	route     route
	point     *proof.Point // the best one
	judgement float64
	// The least doubts of any point so far. Feasibility does not depend on the
	// objective, so one point can vouch for the model and another be its optimum.
	rowDoubt, columnDoubt float64
	mender                proof.Mender
}

// judgePoint returns the judgement of a point, and keeps the point if it is the best.
func (r *restorer) judgePoint(p lp.Point) float64 {
	times := &r.result.Times
	defer timed(&times.Check)()
	var replay time.Duration
	done := timed(&replay)
	p, err := r.route.restore(p)
	if err != nil {
		return math.Inf(1)
	}
	if len(r.route) > 0 {
		done()
	}
	measured := r.judge.Polish(p)
	if r.rowDoubt > 1 {
		r.rowDoubt = min(r.rowDoubt, r.mender.RowDoubt(measured))
	}
	if r.columnDoubt > 1 {
		r.columnDoubt = min(r.columnDoubt, r.mender.ColumnDoubt(measured))
	}
	measured.Rows.Doubt, measured.Columns.Doubt = r.rowDoubt, r.columnDoubt
	judgement := r.judge.Judgement(measured)
	if r.point == nil || judgement < r.judgement {
		r.point, r.judgement = measured, judgement
		times.Check, times.Postsolve = times.Check+times.Postsolve-replay, replay
	}
	return judgement
}

// judgeRowRay reports whether a Farkas ray has settled the model.
func (r *restorer) judgeRowRay(y []float64) bool { return r.offerRowRay(r.route.restoreRowRay(y)) }
