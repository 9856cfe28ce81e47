package lpabo

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/simplex"
	"github.com/lpabo/lpabo/lp"
)

// budget is the work that the simplex method may do unasked, in entries handled:
// a floor of about a second, which is many times what a model of a few
// hundred rows needs, plus about as much as the iteration took.
func (s *solve) budget() int64 {
	const (
		floor            = 300e6
		flopsPerEntry    = 40 // dense kernels against sparse loops
		passesPerNonzero = 20
	)
	r := &s.result
	iteration := r.FactorFlops/flopsPerEntry + r.FactorNonzeros + passesPerNonzero*float64(s.model.Size().Nonzeros)
	return int64(floor + float64(r.Iterations)*iteration)
}

func (s *solve) runSimplex(m *lp.Model, from lp.Point, budget int64) (*simplex.Solver, lp.Solution, error) {
	defer timed(&s.result.Times.Crossover)()
	solver := simplex.New(s.ctx, m, budget)
	solution, err := solver.Solve(from)
	s.result.Pivots += solver.Pivots
	return solver, solution, err
}

// pivot runs the simplex method on the model and offers what it finds.
func (s *solve) pivot(from lp.Point, budget int64) error {
	solver, found, err := s.runSimplex(s.model, from, budget)
	switch found.Status {
	case lp.Optimal:
		if !s.offerOptimum(&found) {
			return simplex.ErrFailed
		}
		s.basis = solver
	case lp.Infeasible:
		s.offerRowRay(found.RowRay)
	case lp.Unbounded:
		s.offerFeasible(found.Value)
		s.offerColRay(found.ColRay)
	}
	return err
}

// moveToVertex replaces an interior optimum with a vertex. If that fails, the
// interior one stands.
func (s *solve) moveToVertex() {
	r := &s.result
	if r.Status != lp.Optimal || s.options.Crossover == CrossoverOff {
		return
	}
	var err error
	if s.basis == nil {
		budget := int64(math.MaxInt64)
		if s.options.Crossover == CrossoverAuto {
			budget = s.budget()
		}
		if err = s.pivot(r.Point, budget); errors.Is(err, simplex.ErrFailed) {
			err = s.pivot(lp.Point{}, min(budget, longBudgets*s.budget()))
		}
	}
	what := "crossover stopped, so this optimum may not be a vertex: "
	if err == nil && s.basis != nil && s.options.Ranging {
		defer timed(&r.Times.Crossover)()
		r.CostRange, r.SideRange, err = s.basis.Ranges()
		what = "ranging stopped: "
	}
	if err == nil {
		return
	}
	why := err.Error()
	if s.ctx.Err() != nil {
		var status lp.Status
		if status, why = stoppedBy(s.ctx); status == lp.Interrupted {
			s.stop(status, why)
		}
	}
	r.Notes = append(r.Notes, what+why)
}
