package pipeline

import (
	"github.com/lpabo/lpabo/internal/method/guide"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/lp"
)

// simplexFromBest runs the simplex method from the best point, if that is near enough to
// suggest a basis, and from scratch otherwise or if that fails.
func simplexFromBest(j job, s state, budget int64) state {
	const suggestive = 1e-2
	if s.best.Point != nil && max(s.best.Rows.Error, s.best.Columns.Error) < suggestive {
		s, _ = crossOver(j, s, s.best, budget) // if it fails, the next step follows
	}
	if !s.settled() && j.ctx.Err() == nil {
		s, _ = onModel(j, s, j.scratch, budget)
	}
	return s
}

// minimiseViolation solves a problem that always has an optimum. If that is 0,
// its point is feasible; otherwise its duals are a Farkas ray.
func minimiseViolation(j job, s state) state {
	return solveAuxiliary(j, s, auxiliary.Feasibility(j.model), func(s state, p lp.Point) (state, bool) {
		if !s.offerRowRay(p.Dual) {
			s.offerFeasible(p.Value[:len(j.model.Cost)], onItsOwn)
		}
		return s, s.feasible != nil || s.farkas.grade >= proof.Blurred
	})
}

// searchRay finds the best improving ray in a unit box.
func searchRay(j job, s state) state {
	return solveAuxiliary(j, s, auxiliary.Ray(j.model), func(s state, p lp.Point) (state, bool) {
		s.offerColRay(p.Value)
		return s, proof.MeasureImproving(j.model, p.Value).Margin < j.Tolerance
	})
}

// solveAuxiliary passes the optimum of an auxiliary problem to use and, unless
// that is enough, a tight vertex too.
func solveAuxiliary(j job, s state, m *lp.Model, use func(state, lp.Point) (_ state, enough bool)) state {
	task := pivoting{model: m}
	if !j.wantsSimplex() {
		r, stop := runIPM(j, m, guide.Barrier{Cautious: true})
		if s.stop = stop; stop != nil || r.Value == nil || j.ctx.Err() != nil {
			return s
		}
		var enough bool
		if s, enough = use(s, r.Point); enough || s.settled() {
			return s
		}
		task.from.Point = r.Point
	}
	task.Budget = j.longBudget()
	if vertex, err := pivot(j, task); err == nil && vertex.Status == lp.Optimal {
		s, _ = use(s, vertex.Point)
	}
	return s
}
