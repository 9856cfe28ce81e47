package pipeline

import (
	"cmp"
	"math"
	"time"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/method/guide"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

// firstBarrier is the usual engine.
func firstBarrier(j job, s state) state { return forecastingBarrier(j, s, func(float64) {}) }

// forecastingBarrier tells the nanoseconds that an iteration should take, once its factor is analysed.
func forecastingBarrier(j job, s state, tell func(nanoseconds float64)) state {
	if s.symmetric { // presolve rarely makes a symmetry where the model had none
		s.way = folded(j, s.way, findFolding(j, s.way.end(j.model)))
	}
	// Folding makes the steps cheap, but not the crossover that follows them.
	folding := s.way.rowsPerFolded()
	a := j.account
	s, r := barrier(j, s, s.way, guide.Barrier{Scaled: true, Memo: j.memo, Analyzed: func(ns float64) {
		a.forecast, a.iterated = ns, s.way.end(j.model).Size()
		if s.presolved != nil { // on which the race is run
			ns *= folding
		}
		tell(ns)
	}})
	a.FactorNonzeros, a.FactorFlops = r.FactorNonzeros, r.FactorFlops
	a.factorWork = factorWork(r.FactorFlops, r.FactorNonzeros, folding)
	s.engine, s.cause = barrierEngine, r.Message
	return s
}

// cautiousBarrier iterates on the model itself, with all of its bounds and shorter steps.
func cautiousBarrier(j job, s state) state {
	s, _ = barrier(j, s, nil, guide.Barrier{Cautious: true})
	return s
}

const rejected = "the iteration converged, but its point was rejected: "

// barrier runs the interior-point method at the end of a route, and judges each nearly
// optimal iterate on the model itself.
func barrier(j job, s state, way route, how guide.Barrier) (state, *ipm.Result) {
	back := &restorer{job: j, way: way, rowDoubt: math.Inf(1), columnDoubt: math.Inf(1)}
	back.mender.Judge = j.judge
	vertexFollows := j.wantsVertex() && j.model.Q == nil
	if vertexFollows {
		back.judge = j.judge.BeforeCrossover()
	}
	how.Judge = back.judgePoint
	how.JudgeRay = func(y []float64) bool { return s.offerRowRay(way.restoreRowRay(y)) }
	r, stop := runIPM(j, way.end(j.model), how)
	s.stop = cmp.Or(s.stop, stop)
	found := candidate{back.point, way, r.Point}
	s.offerPoint(found)

	timer := timed(&j.account.Times.Check)
	passed := r.Status == lp.Optimal
	if passed && vertexFollows {
		passed = s.offerProvisional(found)
	} else if passed {
		passed = s.offerOptimum(found, onItsOwn)
	}
	timer.stop()
	if !passed {
		s.offerColRay(way.restoreColRay(r.ColRay))
		// The iteration shows each point at which it has converged, and its best one at the end.
		if converged := r.Status == lp.Optimal || back.shown > 1; converged && found.Point != nil && !s.settled() {
			s.notes = with(s.notes, rejected+j.judge.Objection(found.Point))
		}
	} else if j.CheckPostsolve {
		s = checkRoute(j, s, way, r.Point)
	}
	return s, r
}

// runIPM runs the interior-point method within what is left of the limits, and books its work.
// If it meets one of those limits, that ends the solve.
func runIPM(j job, m *lp.Model, how guide.Barrier) (*ipm.Result, *ending) {
	a := j.account
	options := ipm.Options{Tolerance: j.Tolerance, Threads: j.Threads, MemoryLimit: j.factorMemory()}
	if j.IterationLimit != 0 {
		options.IterationLimit = cmp.Or(j.IterationLimit-a.Iterations, -1)
	}
	analyzed, iteration := how.Analyzed, int64(0)
	how.Analyzed = func(ns float64) {
		if iteration = int64(ns); analyzed != nil {
			analyzed(ns)
		}
		_ = j.book(orderingWork(m.Size())+leastIterations*iteration, &a.Times.IPM) // its context stops the barrier
	}
	options.Progress = func(it ipm.Iteration) {
		if j.Progress != nil {
			it.PrimalObjective *= j.judge.Objective
			it.DualObjective *= j.judge.Objective
			j.Progress(api.Progress{Iteration: it, Size: m.Size(), Recovery: j.recovery, Phase: IPM})
		}
		if it.Number >= leastIterations {
			_ = j.book(iteration, &a.Times.IPM)
		}
	}
	how.Iterate, how.Without = j.iterateTracer(m), j.without
	options.Guide = how
	began, checking := clock.Now(), a.Times.Check+a.Times.Postsolve
	r, err := ipm.Solve(j.ctx, m, options)
	if err != nil { // presolve has overflowed
		r = &ipm.Result{Status: lp.NumericalFailure, Message: err.Error()}
	}
	a.Iterations, a.iterations = a.Iterations+r.Iterations, a.iterations+r.Iterations
	a.Times.Ordering += r.Ordering
	a.Times.IPM += clock.Since(began) - r.Ordering - (a.Times.Check + a.Times.Postsolve - checking)
	if r.Status == lp.Limit && j.ctx.Err() == nil {
		return r, atLimit(r.Message)
	}
	return r, nil
}

// restorer takes the barrier's points back along its route, and has them judged on the whole model.
type restorer struct {
	job
	way       route
	shown     int
	point     *proof.Point // the best one
	judgement float64
	// The least doubts of any point so far. Feasibility does not depend on the
	// objective, so one point can vouch for the model and another be its optimum.
	rowDoubt, columnDoubt float64
	mender                proof.Mender
}

// judgePoint returns the judgement of a point, and keeps the point if it is the best.
func (r *restorer) judgePoint(p lp.Point) float64 {
	r.shown++
	times := &r.account.Times
	defer timed(&times.Check).stop()
	var replay time.Duration
	timer := timed(&replay)
	p, err := r.way.restore(p)
	if err != nil {
		return math.Inf(1)
	}
	if len(r.way) > 0 {
		timer.stop()
	}
	measured := r.judge.Denoise(p)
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

// checkRoute checks every undo on the way back from an optimum.
func checkRoute(j job, s state, way route, p lp.Point) state {
	for k := len(way) - 1; k >= 0 && s.stop == nil; k-- {
		if history, ok := way[k].inverse.(*postsolve.History); ok {
			s = checkPostsolve(j, s, way[k].from, history, p)
		}
		p, _ = way[k].Restore(p) // the judge has had the same point restored
	}
	return s
}

func checkPostsolve(j job, s state, m *lp.Model, history *postsolve.History, p lp.Point) state {
	defer timed(&j.account.Times.Check).stop()
	s.postsolveChecked = true
	if err := history.Check(j.ctx, m, p, j.judge.Tolerance.Acceptable()); j.ctx.Err() != nil {
		s.stop = stoppedBy(j.ctx)
	} else if err != nil {
		s.postsolveFailed = true
		s.stop = failure("at the model's natural scale, the postsolve check failed " + err.Error())
	}
	return s
}
