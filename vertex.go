package lpabo

import (
	"cmp"
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

const unlimited = math.MaxInt64 / 2 // so that two can be added

// iterationWork is about what one iteration took, in the simplex method's units of work,
// or would have taken without folding, which a basis knows nothing of.
func (s *solve) iterationWork() float64 {
	const (
		flopsPerWork     = 40 // dense kernels against sparse loops
		passesPerNonzero = 20
	)
	r, f := &s.result, s.folding
	return f*f*(f*r.FactorFlops/flopsPerWork+r.FactorNonzeros) + passesPerNonzero*float64(s.model.Size().Nonzeros)
}

// budget is the work that the simplex method may do unasked: a floor of about two seconds,
// which is many times what a model of a few thousand rows needs, plus twice as much as
// the iteration took.
func (s *solve) budget() int64 {
	const floor, times = 2e9, 2
	return int64(min(floor+times*float64(s.result.Iterations)*s.iterationWork(), unlimited/longBudgets))
}

// runSimplex does some work on a basis, and keeps the accounts.
func (s *solve) runSimplex(solver *simplex.Solver, work func() (lp.Solution, error)) (lp.Solution, error) {
	defer timed(&s.result.Times.Crossover)()
	before := solver.Pivots
	found, err := work()
	s.result.Pivots += solver.Pivots - before
	return found, err
}

func (s *solve) newSimplex(m *lp.Model, options simplex.Options) *simplex.Solver {
	defer timed(&s.result.Times.Crossover)()
	options.Tolerance = s.judge.Tolerance
	if most := s.options.IterationLimit; most != 0 && s.result.Method == MethodSimplex {
		options.PivotLimit = cmp.Or(most-s.result.Pivots, -1)
	}
	return simplex.New(s.ctx, m, options)
}

// solveBySimplex solves a problem derived from the model, and forgives it nothing.
func (s *solve) solveBySimplex(m *lp.Model, from lp.Point, budget int64) (lp.Solution, error) {
	_, found, err := s.solveSharply(m, simplex.Start{Point: from}, simplex.Options{Budget: budget})
	return found, err
}

func (s *solve) solveSharply(
	m *lp.Model, from simplex.Start, options simplex.Options,
) (*simplex.Solver, lp.Solution, error) {
	solver, found, err := s.solveFrom(m, from, options)
	switch {
	case err != nil || found.Status == lp.Infeasible:
	case found.Status == lp.Optimal && options.Faultless:
		if sharp, ok := s.sharpenBriefly(solver, accuracy.Zero); ok {
			found = sharp
		}
	default:
		found, err = s.sharpen(solver, accuracy.Zero, min(options.Budget, longBudgets*s.budget()))
	}
	return solver, found, err
}

// pivot runs the simplex method on the model and offers what it finds. If a sharp
// vertex is still blunt, a second sharpening allows no rounding at all.
func (s *solve) pivot(from simplex.Start, budget int64) error {
	options := simplex.Options{Budget: budget, Judge: s.judge, Faultless: s.isBeyondDoubt()}
	solver, found, err := s.solveFrom(s.model, from, options)
	defer s.offerByProducts(solver)
	if err != nil {
		if s.result.Method == MethodSimplex {
			s.offerProgress(solver, nil)
		}
		return err
	}
	if found.Status == lp.Optimal && options.Faultless && s.offerBasic(found, onItsOwn) {
		s.polish(solver)
		return nil
	}
	if found.Status != lp.Infeasible {
		sharp, err := s.sharpen(solver, accuracy.Zero, min(budget, longBudgets*s.budget()))
		if err != nil {
			s.offerBasic(found, onItsOwn)
			return err
		}
		found = sharp
	}
	settled := s.offerBasic(found, sharpBasis)
	if found.Status != lp.Infeasible && (!settled || s.isBlunt(found)) {
		found, err = s.sharpen(solver, 0, min(budget, s.budget()))
		settled = err == nil && s.offerBasic(found, sharpBasis) || settled
	}
	if !settled {
		return simplex.ErrFailed
	}
	return nil
}

// offerByProducts keeps the ray of a fault that was forgiven, in case no optimum
// passes. It also offers the optimum on the way to the vertex, in case all vertices
// are so far out that rounding spoils them.
func (s *solve) offerByProducts(solver *simplex.Solver) {
	if r := solver.Ray; r != nil && r.Farkas {
		s.keepBetter(&s.farkas, r)
	} else if r != nil {
		s.keepBetter(&s.improving, r)
	}
	if solver.Inner == nil || s.farkas.grade >= proof.Blurred || s.hasImprovingRay() {
		return
	}
	inner := s.judge.PolishVertex(*solver.Inner)
	if s.result.Status == "" || s.result.Status == lp.Optimal && s.judge.Spoilt(s.optimum, inner) {
		s.offerOptimum(inner, sharpBasis)
	}
}

// offerBasic reports whether a result of the simplex method settles the model.
func (s *solve) offerBasic(found lp.Solution, from origin) bool {
	r := &s.result
	switch found.Status {
	case lp.Infeasible:
		// A clear ray overturns an optimum, and that leaves no step to find a better one.
		return s.offerRowRay(found.RowRay) || r.Status == lp.Optimal && s.concludeInfeasible(proof.Blurred)
	case lp.Unbounded:
		s.offerColRay(found.ColRay)
		s.offerFeasible(found.Value, from)
		return r.Status == lp.Unbounded
	}
	p := s.judge.PolishVertex(found.Point)
	if !s.offerOptimum(p, from) {
		return false
	}
	r.ColBasis, r.RowBasis = found.ColBasis, found.RowBasis
	s.judge.RoundActivities(r.Activity, p, found.Activity)
	return true
}

// pivotFrom runs crossover from the iteration's point: on the presolved model, and on
// the model itself if there is none or that fails.
func (s *solve) pivotFrom(p lp.Point, budget int64) error {
	end := s.endPoint
	s.endPoint = lp.Point{} // a later point is not from there
	if end.Value != nil && s.way.folds() {
		end = s.foldedVertex(end, budget)
	}
	switch {
	case end.Value == nil:
	case s.reduced != nil && s.reduced.Counts != nil:
		if from, err := s.way[1:].restore(end); err == nil {
			if err := s.pivotReduced(simplex.Start{Point: from}, budget); !errors.Is(err, simplex.ErrFailed) {
				return err
			}
		}
	case s.way.folds():
		if unfolded, err := s.way.restore(end); err == nil {
			p = unfolded
		}
	}
	return s.pivot(simplex.Start{Point: p}, budget)
}

// foldedVertex returns a vertex of the folded model, or the given point if that fails. Unfolded,
// it is no vertex, but each push on the way to it has saved one for every member of a class.
func (s *solve) foldedVertex(p lp.Point, budget int64) lp.Point {
	_, found, err := s.solveFrom(s.end(s.way), simplex.Start{Point: p}, simplex.Options{Budget: budget})
	if err != nil || found.Status != lp.Optimal {
		return p
	}
	return found.Point
}

// crossOver pivots from the interior optimum, and from scratch if that fails. It
// keeps the interior optimum if the rounding of the vertex has spoilt the objective.
func (s *solve) crossOver(budget int64) error {
	r := &s.result
	solution, interior := r.Solution, s.optimum
	err := s.pivotFrom(interior.Point, budget)
	if errors.Is(err, simplex.ErrFailed) && r.ColBasis == nil {
		err = s.pivot(simplex.Start{NearZero: s.isTextbook()}, min(budget, longBudgets*s.budget()))
	} else {
		s.comeNearer()
	}
	if r.Status == lp.Optimal && s.judge.Spoilt(s.optimum, interior) {
		r.Solution, s.optimum = solution, interior
	}
	if err == nil && r.ColBasis == nil {
		return errFarVertex
	}
	return err
}

var errFarVertex = errors.New("the vertex that it found is so far out that rounding spoils its objective")

// comeNearer looks for a vertex of smaller terms, if the present one lies so far
// out on the optimal face that rounding could hide a fault or spoil its objective.
func (s *solve) comeNearer() {
	r := &s.result
	if r.Status != lp.Optimal || r.ColBasis == nil || !s.judge.Vague(s.optimum) && s.optimum.Rows.Doubt <= 1 {
		return
	}
	solution, optimum := r.Solution, s.optimum
	_ = s.pivot(simplex.Start{NearZero: true}, s.budget()) // if it fails, the present vertex stands
	if r.Status == lp.Optimal && s.optimum.Terms >= optimum.Terms {
		r.Solution, s.optimum = solution, optimum
	}
}

// moveToVertex replaces an interior optimum with a vertex. If that fails, the
// interior one stands.
func (s *solve) moveToVertex() {
	r := &s.result
	if r.Status != lp.Optimal || s.options.Crossover == CrossoverOff {
		return
	}
	var err error
	if r.ColBasis == nil {
		budget := int64(unlimited)
		if s.options.Crossover == CrossoverAuto {
			budget = s.budget()
		}
		err = s.crossOver(budget)
	}
	switch {
	case r.Status != lp.Optimal:
	case r.ColBasis == nil:
		s.noteStop("crossover stopped, so this optimum may not be a vertex: ", err)
	case s.options.Ranging:
		s.findRanges()
	}
}

func (s *solve) findRanges() {
	r, solver := &s.result, s.newSimplex(s.model, simplex.Options{Budget: unlimited})
	defer timed(&r.Times.Crossover)()
	var err error
	r.CostRange, r.SideRange, err = solver.Ranges(r.ColBasis, r.RowBasis)
	if err != nil {
		s.noteStop("ranging stopped: ", err)
	}
	s.judge.ToGivenRanges(r.CostRange, r.SideRange)
}

// noteStop tells why some work on an optimum stopped.
func (s *solve) noteStop(what string, err error) {
	why := err.Error()
	if s.ctx.Err() != nil {
		var status lp.Status
		status, why = stoppedBy(s.ctx)
		if status == lp.Interrupted {
			s.stop(status, why)
		}
	}
	s.note(what + why)
}
