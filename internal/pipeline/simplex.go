package pipeline

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

func (j job) startsWarm() bool {
	return j.Start != nil && len(j.Start.ColBasis)+len(j.Start.RowBasis) > 0
}

// completed returns the states of a basis that may lack the last rows and columns. A new column
// is nonbasic, as near to 0 as it can be, and a new row is basic.
func completed(basis *api.Result, size lp.Size) []lp.Basis {
	if len(basis.ColBasis)+len(basis.RowBasis) == 0 {
		return nil
	}
	states := append(slices.Repeat([]lp.Basis{lp.Free}, size.Columns), make([]lp.Basis, size.Rows)...)
	copy(states, basis.ColBasis)
	copy(states[size.Columns:], basis.RowBasis)
	return states
}

// simplexFromBasis is the engine of a warm start, from the state's last basis.
func simplexFromBasis(j job, s state) state {
	if s.settled() || j.ctx.Err() != nil {
		return s
	}
	s.engine = simplexEngine
	return simplexEnded(onModel(j, s, simplex.Start{States: s.lastBasis}, unlimited))
}

// simplexFromScratch is the engine of one who asks for the simplex method.
func simplexFromScratch(j job, s state) state {
	err := simplex.ErrFailed
	s.engine = simplexEngine
	if s.presolved != nil && (s.presolved.Counts != nil || j.CheckPostsolve) {
		s, err = onPresolved(j, s, simplex.Start{}, unlimited)
	}
	if errors.Is(err, simplex.ErrFailed) && !s.settled() {
		s, err = onModel(j, s, simplex.Start{}, unlimited)
	}
	return simplexEnded(s, err)
}

func simplexEnded(s state, err error) state {
	if errors.Is(err, limit.Iterations) && !s.settled() {
		s.stop = atLimit(err.Error())
	} else if err != nil {
		s.cause = "the simplex method stopped: " + err.Error()
	}
	return s
}

// isFaultless reports whether an optimum has ruled out every clear fault, without a basis.
func isFaultless(j job, s state) bool {
	return !j.needsBasis && s.isOptimal() && s.optimum().Doubt() <= 1
}

// measureVertex measures a point with a basis. One point that is free of doubt vouches for all.
func measureVertex(j job, s state, vertex lp.Point) *proof.Point {
	p := j.judge.DenoiseVertex(vertex)
	if isFaultless(j, s) {
		known := s.optimum()
		p.Rows.Doubt, p.Columns.Doubt = min(p.Rows.Doubt, known.Rows.Doubt), min(p.Columns.Doubt, known.Columns.Doubt)
	}
	return p
}

// onModel runs the simplex method on the model itself, and offers what it finds.
func onModel(j job, s state, from simplex.Start, budget int64) (state, error) {
	task := pivoting{model: j.model, from: from, isEngine: s.engine == simplexEngine && !s.isOptimal()}
	task.Options = simplex.Options{Budget: budget, Judge: j.judge, Faultless: isFaultless(j, s)}
	tightened := false
	task.rate = func(found lp.Solution, from origin) (worth rating) {
		tightened = from == tightBasis
		if tightened || found.Status == lp.Infeasible || found.Status == lp.Optimal && task.Faultless {
			s, worth = offerBasic(j, s, found, from)
		}
		return worth
	}
	task.last = func(solver *simplex.Solver, found lp.Solution, err error) {
		s = offerEnding(j, s, solver, found, err == nil || tightened, errors.Is(err, errFellBack))
	}
	_, err := pivot(j, task)
	return s, err
}

// offerEnding offers what the simplex method leaves besides the results that have been rated.
func offerEnding(j job, s state, solver *simplex.Solver, found lp.Solution, rated, fellBack bool) state {
	switch {
	case rated:
	case found.Status != "": // only the tightening has failed
		s, _ = offerBasic(j, s, found, onItsOwn)
	case s.engine == simplexEngine && !fellBack: // whose own state is reported
		s.offerPoint(candidate{Point: j.judge.Measure(solver.Reached())})
	}
	if s.vertex == nil {
		s.lastBasis = solver.Ending().States
	}
	s.offerRay(solver.Ray) // of a fault too slight to end the solve, in case no optimum passes

	// All vertices may be so far out that rounding spoils them, unlike the optimum on the way there.
	if solver.Inner != nil && s.farkas.grade < proof.Blurred && !s.hasImprovingRay() {
		inner := measureVertex(j, s, solver.Inner.Point)
		s.inner = cmp.Or(s.passBasic(inner, *solver.Inner, tightBasis), s.inner)
	}
	return s
}

// offerBasic offers a result of the simplex method on the model itself, and rates it.
func offerBasic(j job, s state, found lp.Solution, from origin) (state, rating) {
	defer timed(&j.account.Times.Check).stop()
	var p *proof.Point
	switch found.Status {
	case lp.Infeasible:
		s.offerRowRay(found.RowRay)
		s.farkas.final = s.isOptimal() // a clear ray overturns an optimum, and that leaves no step to find a better one
		if s.verdict(decisive) == lp.Infeasible {
			return s, final
		}
	case lp.Unbounded:
		s.offerColRay(found.ColRay)
		s.offerFeasible(found.Value, from)
		if s.verdict(decisive) == lp.Unbounded {
			p = s.feasible
		}
	default:
		if vertex := measureVertex(j, s, found.Point); s.offerVertex(vertex, found, from) {
			p = vertex
		}
	}
	switch {
	case p == nil:
		return s, unproved
	case from == onItsOwn || j.judge.Loose(p, found.Activity, j.looseShare):
		return s, passable
	}
	return s, final
}
