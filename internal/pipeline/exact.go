package pipeline

import (
	"context"
	"slices"

	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/method/exact"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/internal/proof/certify"
	"github.com/lpabo/lpabo/lp"
)

// proveExactly replaces a finished result with one that is proved in rational
// arithmetic. If that fails, the result stands, with a note.
func proveExactly(j job, s state, r Report) Report {
	const notProved = "not proved exactly: "
	if r.Status == lp.Limit || r.Status == lp.Interrupted || s.postsolveFailed {
		r.Notes = with(r.Notes, notProved+r.Message)
		return r
	}
	defer timed(&j.account.Times.Exact).stop()
	side := j.aside() // so that its time counts only once
	proved, err := searchExactly(side, s, r)
	j.account.Pivots += side.account.Pivots
	t := &j.account.Times
	t.Ranging, t.Exact = t.Ranging+side.account.Times.Ranging, t.Exact-side.account.Times.Ranging
	if err != nil {
		r.Notes = with(r.Notes, notProved+err.Error())
		return r
	}
	return proved
}

func searchExactly(j job, s state, r Report) (Report, error) {
	// The model is held in fractions and in whole numbers, and one vector of the solution
	// with all that follows from it has about this many like it.
	const perNonzero, perLine, copies = 150, 500, 6
	room := j.factorMemory() - int64(perNonzero*j.size.Nonzeros+perLine*(j.size.Rows+j.size.Columns))
	watch := func(bytes int) error {
		if copies*int64(bytes) > room {
			return limit.Memory
		}
		if j.ctx.Err() == nil { // which is cheaper to ask for than the cause
			return nil
		}
		return context.Cause(j.ctx)
	}
	if err := watch(0); err != nil {
		return r, err
	}
	m, err := rational.Of(j.judge.Given)
	if err != nil {
		return r, err
	}
	solver := exact.New(m, watch)
	proof := &exact.Proof{Solution: rational.Solution{Status: lp.Infeasible}}
	if solver.Crossed() < 0 {
		magnifier := exact.Magnifier{Units: j.judge.Scaled, Pivot: func(residual simplex.Residual) simplex.Ending {
			solver := simplex.New(j.ctx, j.model, simplex.Options{Budget: j.budget(), Tolerance: j.judge.Tolerance})
			defer func() { j.account.Pivots += solver.Pivots }()
			return solver.SolveResidual(residual)
		}}
		proof, err = solver.Solve(basisToProve(j, s, r), magnifier)
		if err != nil {
			return r, err
		}
	}
	if err := certify.Check(j.ctx, m, &proof.Solution); err != nil {
		return r, err
	}
	j.account.Pivots += solver.Pivots
	return exactReport(j, r, m, proof, solver), nil
}

// basisToProve returns the result's basis. Where there is none, the simplex method looks
// for one that shows the same.
func basisToProve(j job, s state, r Report) simplex.Ending {
	task := pivoting{model: j.model, Options: simplex.Options{Budget: j.longBudget()}}
	if r.ColBasis != nil {
		return simplex.Ending{States: slices.Concat(r.ColBasis, r.RowBasis), Culprit: -1}
	}
	cols := len(j.model.Cost)
	whole := simplex.Ending{States: make([]lp.Basis, cols+len(j.model.RowLower)), Culprit: -1}
	if _, crossed := j.model.Crossed(); crossed {
		return whole
	}
	if r.Status != lp.Infeasible {
		if task.rate = asItIs; r.Status == lp.Optimal { // any basis will do
			task.from.Point = s.optimum().Point.Point
		}
		return lastBasis(j, task)
	}
	part, rows := auxiliary.Support(j.model, s.farkas.Entries)
	task.model = part
	ending := lastBasis(j, task)
	for k, state := range ending.States {
		variable := k
		if k >= cols {
			variable = cols + rows[k-cols]
		}
		whole.States[variable] = state
		if k == ending.Culprit {
			whole.Culprit = variable
		}
	}
	return whole
}
