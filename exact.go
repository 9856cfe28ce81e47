package lpabo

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
func (s *solve) proveExactly() {
	if !s.options.Exact {
		return
	}
	r := &s.result
	if r.Status == lp.Limit || r.Status == lp.Interrupted || s.postsolveFailed {
		s.note(notProved + r.Message)
		return
	}
	crossover := r.Times.Crossover
	done := timed(&r.Times.Exact)
	err := s.searchExactly()
	done()
	r.Times.Crossover = crossover
	if err != nil {
		s.note(notProved + err.Error())
	}
}

const notProved = "not proved exactly: "

func (s *solve) searchExactly() error {
	// The model is held in fractions and in whole numbers, and one vector of the solution
	// with all that follows from it has about this many like it.
	const perNonzero, perLine, copies = 150, 500, 6
	size := s.model.Size()
	room := s.factorMemory() - int64(perNonzero*size.Nonzeros+perLine*(size.Rows+size.Columns))
	watch := func(bytes int) error {
		if copies*int64(bytes) > room {
			return limit.Memory
		}
		if s.ctx.Err() == nil { // which is cheaper to ask for than the cause
			return nil
		}
		return context.Cause(s.ctx)
	}
	if err := watch(0); err != nil {
		return err
	}
	m, err := rational.Of(s.judge.Given)
	if err != nil {
		return err
	}
	solver := exact.New(m, watch)
	proof := &exact.Proof{Solution: rational.Solution{Status: lp.Infeasible}}
	if solver.Crossed() < 0 {
		proof, err = solver.Solve(s.basisToProve(), exact.Magnifier{Units: s.judge.Scaled, Pivot: s.solveResidual})
		if err != nil {
			return err
		}
	}
	if err := certify.Check(s.ctx, m, &proof.Solution); err != nil {
		return err
	}
	s.adopt(m, proof, solver)
	return nil
}

func (s *solve) solveResidual(r simplex.Residual) simplex.Ending {
	solver := simplex.New(s.ctx, s.model, simplex.Options{Budget: s.budget(), Tolerance: s.judge.Tolerance})
	ending := solver.SolveResidual(r)
	s.result.Pivots += solver.Pivots
	return ending
}

// basisToProve returns the result's basis. Where there is none, the simplex method looks
// for one that shows the same.
func (s *solve) basisToProve() simplex.Ending {
	r, options := &s.result, simplex.Options{Budget: longBudgets * s.budget()}
	if r.ColBasis != nil {
		return simplex.Ending{States: slices.Concat(r.ColBasis, r.RowBasis), Culprit: -1}
	}
	cols := len(s.model.Cost)
	whole := simplex.Ending{States: make([]lp.Basis, cols+len(s.model.RowLower)), Culprit: -1}
	if _, crossed := s.model.Crossed(); crossed {
		return whole
	}
	if r.Status != lp.Infeasible {
		var from simplex.Start
		if r.Status == lp.Optimal {
			from.Point = s.optimum.Point
		}
		solver, _, _ := s.solveFrom(s.model, from, options) // any basis will do
		return solver.Ending()
	}
	part, rows := auxiliary.Support(s.model, s.farkas.Entries)
	solver, _, _ := s.solveSharply(part, simplex.Start{}, options)
	ending := solver.Ending()
	for k, state := range ending.States {
		j := k
		if k >= cols {
			j = cols + rows[k-cols]
		}
		whole.States[j] = state
		if k == ending.Culprit {
			whole.Culprit = j
		}
	}
	return whole
}
