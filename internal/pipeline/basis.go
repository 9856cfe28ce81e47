package pipeline

import (
	"slices"

	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

// A solve without an optimum keeps the basis at which the simplex method ended, as a start for the
// next one. It has a state for each column, and then for each row.

// restoredBasis carries the basis of the presolved model back through the history. Away from an
// optimum that may fail, and it then returns nil.
func restoredBasis(j job, s state, solver *simplex.Solver) []lp.Basis {
	defer timed(&j.account.Times.Crossover).stop()
	states, cols := solver.Ending().States, len(s.presolved.Model.Cost)
	log := (*record.Log)(s.presolved.History).WithBasis(states[:cols], states[cols:])
	p, err := (*postsolve.History)(log).Restore(solver.Reached())
	if err != nil {
		return nil
	}
	vertex, _ := vertexOf(j.model, p, log.Tape().Basis)
	states = slices.Concat(vertex.ColBasis, vertex.RowBasis)
	basic := 0
	for _, state := range states {
		if state == lp.Basic {
			basic++
		}
	}
	if basic != j.size.Rows {
		return nil
	}
	return states
}

// findBasis gives a basis to a model that presolve or the barrier has proved infeasible or unbounded.
// The simplex method gets as much work for it as that took, and any basis that it reaches will do.
func findBasis(j job, s state) state {
	status := s.verdict(lastResort)
	_, crossed := j.model.Crossed()
	if crossed || s.lastBasis != nil || status != lp.Infeasible && status != lp.Unbounded {
		return s
	}
	budget := j.headStart() + j.account.work
	task := pivoting{model: j.model, Options: simplex.Options{Budget: budget}, rate: asItIs}
	s.lastBasis = lastBasis(j, task).States
	return s
}
