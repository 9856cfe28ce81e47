package pipeline

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

// isReduced reports whether presolve has left the simplex method another model to work on.
func (r reduction) isReduced() bool { return r.presolved != nil && r.presolved.Counts != nil }

func presolvedTask(j job, s state, from simplex.Start, options simplex.Options) pivoting {
	options.Faultless = isFaultless(j, s)
	options.Nonbasic = (*record.Log)(s.presolved.History).AddedEquations()
	return pivoting{model: s.presolved.Model, from: from, Options: options, isEngine: s.engine == simplexEngine}
}

// onPresolved runs the simplex method on the presolved model, and offers what that
// gives on the model itself.
func onPresolved(j job, s state, from simplex.Start, budget int64) (state, error) {
	task := presolvedTask(j, s, from, simplex.Options{Budget: budget})
	task.last = func(solver *simplex.Solver, found lp.Solution, err error) {
		if found.Status != lp.Optimal {
			s.lastBasis = restoredBasis(j, s, solver)
		}
		if err == nil || from.Value != nil {
			return
		}
		if p, err := s.presolved.History.Restore(solver.Reached()); err == nil {
			s.offerPoint(candidate{Point: j.judge.Measure(p)})
		}
	}
	found, err := pivot(j, task)
	if err != nil {
		return s, err
	}
	return offerPresolved(j, s, found, budget)
}

// offerPresolved carries a result of the simplex method back through the history.
func offerPresolved(j job, s state, found lp.Solution, budget int64) (state, error) {
	way := s.way[:1]
	switch found.Status {
	case lp.Optimal:
		return offerPresolvedVertex(j, s, found, budget)
	case lp.Infeasible:
		s.offerRowRay(way.restoreRowRay(found.RowRay))
	default:
		s.offerColRay(way.restoreColRay(found.ColRay))
		// No multipliers go with the point, so an undo may miss. The judge will tell.
		size := s.presolved.Model.Size()
		found.Dual, found.ReducedCost = make([]float64, size.Rows), make([]float64, size.Columns)
		if p, err := way.restore(found.Point); err == nil && !j.needsBasis {
			s.offerFeasible(p.Value, onItsOwn)
		}
	}
	if status := s.verdict(decisive); status == lp.Infeasible || status == lp.Unbounded {
		return s, nil
	}
	return s, simplex.ErrFailed // only the model itself can tell a slight fault
}

// offerPresolvedVertex takes the restored vertex as it is, if that fits its basis and
// leaves no doubt. Otherwise the basis is factored on the model itself, and finished there.
func offerPresolvedVertex(j job, s state, found lp.Solution, budget int64) (state, error) {
	log := (*record.Log)(s.presolved.History)
	if j.CheckPostsolve {
		history := (*postsolve.History)(log.WithBasis(found.ColBasis, found.RowBasis))
		if s = checkPostsolve(j, s, j.model, history, found.Point); s.stop != nil {
			return s, nil
		}
	}
	log = log.WithBasis(found.ColBasis, found.RowBasis)
	phase := &j.account.Times.Crossover
	if s.engine == simplexEngine {
		phase = &j.account.Times.Postsolve
	}
	timer := timed(phase)
	p, err := (*postsolve.History)(log).Restore(found.Point)
	timer.stop()
	if err != nil {
		return s, err
	}
	timer = timed(&j.account.Times.Crossover)
	basis, taken := log.Tape().Basis, false
	vertex, fits := vertexOf(j.model, p, basis)
	if fits && !j.needsBasis {
		measured := measureVertex(j, s, vertex.Point)
		vertex.Activity = basicActivities(j.model, measured, vertex.RowBasis)
		taken = !j.judge.Loose(measured, vertex.Activity, j.looseShare) && s.offerVertex(measured, vertex, onItsOwn)
	}
	timer.stop()
	if taken {
		return s, nil
	}
	from := simplex.Start{States: slices.Concat(vertex.ColBasis, vertex.RowBasis)}
	if len(basis.Loose) > 0 {
		from.Point = vertex.Point
	}
	return onModel(j, s, from, budget)
}

// vertexOf names the states of a restored basis, and reports whether the point fits them.
func vertexOf(m *lp.Model, p lp.Point, basis *record.Basis) (vertex lp.Solution, fits bool) {
	sign, fits := m.Sense.Sign(), len(basis.Loose) == 0
	vertex = lp.Solution{Point: p, ColBasis: make([]lp.Basis, len(p.Value)), RowBasis: make([]lp.Basis, len(p.Dual))}
	for j, x := range p.Value {
		lower, upper := m.ColLower[j], m.ColUpper[j]
		switch {
		case basis.BasicCols[j]:
			if fits || !basis.Loose[lp.Place{Index: j}] {
				p.ReducedCost[j] = 0
			}
		case x == upper && (x != lower || sign*p.ReducedCost[j] < 0):
			vertex.ColBasis[j] = lp.AtUpper
		case x == lower:
			vertex.ColBasis[j] = lp.AtLower
		default:
			vertex.ColBasis[j] = lp.Free
			fits = fits && x == 0 && math.IsInf(lower, 0) && math.IsInf(upper, 0)
		}
	}
	for i, side := range basis.RowSides {
		if side != record.Neither && m.RowLower[i] == m.RowUpper[i] {
			side = record.Lower.Times(sign * p.Dual[i])
		}
		switch side {
		case record.Lower:
			vertex.RowBasis[i] = lp.AtLower
		case record.Upper:
			vertex.RowBasis[i] = lp.AtUpper
		default:
			fits = fits && p.Dual[i] == 0
		}
	}
	return vertex, fits
}

// basicActivities returns the activities of a point, but with each nonbasic row at its side.
func basicActivities(m *lp.Model, p *proof.Point, states []lp.Basis) []float64 {
	activities := make([]float64, len(states))
	for i, state := range states {
		switch state {
		case lp.AtLower:
			activities[i] = m.RowLower[i]
		case lp.AtUpper:
			activities[i] = m.RowUpper[i]
		default:
			activities[i] = p.Activities[i].Value
		}
	}
	return activities
}
