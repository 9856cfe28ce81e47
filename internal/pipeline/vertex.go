package pipeline

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// remedy is a use of the simplex method for one thing that a proved point may lack.
type remedy struct {
	needed func(j job, s state) bool
	run    func(j job, s state) (state, error)
}

// remedies are tried in turn. Each may also overturn the status. If one fails, the point stands.
var remedies = [...]remedy{
	{lacksVertex, moveToVertex},
	{isFarOut, moveInward},
	{func(_ job, s state) bool { p := s.proved(); return p != nil && p.Rows.Doubt > 1 }, addUpRowFaults},
	{func(_ job, s state) bool { return s.isOptimal() && s.optimum().Columns.Doubt > 1 }, addUpColumnFaults},
}

// improve applies the remedies. Without crossover, a small model still gets a vertex, but only to
// confirm its interior optimum. That stands if it is as good as the vertex in any units.
func improve(j job, before state) state {
	worker, s, stopped := j, before, error(nil)
	confirming := !j.wantsVertex() && lacksVertex(j, s)
	if confirming {
		worker = j.aside()
	}
	for _, r := range remedies {
		if r.needed(worker, s) {
			var err error
			s, err = r.run(worker, s)
			stopped = cmp.Or(stopped, err)
		}
	}
	if confirming {
		return confirm(j, worker.account, before, s)
	}
	s.publish()
	if j.wantsVertex() && s.isOptimal() && !s.optimum().basic {
		s = noteStop(j, s, "crossover stopped, so this optimum may not be a vertex: ", cmp.Or(stopped, errFarVertex))
	}
	return s
}

var errFarVertex = errors.New("the vertex that it found is so far out that rounding spoils its objective")

// confirm takes the states before and after the remedies, and their work.
func confirm(j job, work *Account, before, after state) state {
	interior := before.interior.Point
	if !after.isOptimal() || after.optimum() != before.interior && !j.judge.Agrees(interior, after.optimum().Point) {
		j.account.add(work)
		after.notes = with(after.notes, rejected+"a basis disagrees with it")
		if !slices.Contains(after.recovery, "simplex") {
			after.recovery = with(after.recovery, "simplex")
		}
		return after
	}
	j.account.Times.Check += work.Times.Check + work.Times.Crossover
	vertex := *after.optimum()
	vertex.given.ColBasis, vertex.given.RowBasis, vertex.basic = nil, nil, false
	before.interior = &vertex
	before.offerOptimum(candidate{Point: j.judge.Confirmed(interior, vertex.Point)}, tightBasis)
	return before
}

// proved returns the point of an optimal or unbounded model, or nil.
func (s state) proved() *proof.Point {
	switch s.verdict(lastResort) {
	case lp.Optimal:
		return s.optimum().Point
	case lp.Unbounded:
		return s.feasible
	}
	return nil
}

func lacksVertex(j job, s state) bool {
	return s.isOptimal() && s.vertex == nil && s.inner == nil && (j.wantsVertex() || j.needsBasis)
}

// moveToVertex pivots from the interior optimum, and from scratch if that fails.
func moveToVertex(j job, s state) (state, error) {
	budget := j.budget()
	if j.Crossover == api.CrossoverOn {
		budget = unlimited
	}
	s, err := crossOver(j, s, s.interior.candidate, budget)
	if errors.Is(err, simplex.ErrFailed) && lacksVertex(j, s) {
		return onModel(j, s, j.scratch, min(budget, j.longBudget()))
	}
	return s, err
}

// isFarOut reports whether the vertex lies so far out on the optimal face that rounding could
// hide a fault or spoil its objective.
func isFarOut(j job, s state) bool {
	o := cmp.Or(s.vertex, s.inner)
	return s.isOptimal() && o != nil && (j.judge.Vague(o.Point) || o.Rows.Doubt > 1)
}

// moveInward looks for a vertex of smaller terms.
func moveInward(j job, s state) (state, error) {
	nearer, _ := onModel(j, s, simplex.Start{NearZero: true}, j.budget())
	if s.optimum() == s.vertex && nearer.vertex.Terms >= s.vertex.Terms {
		nearer.vertex = s.vertex
	}
	return nearer, nil
}

// Faults that are each too slight for a clear ray may make one together. The optima of the
// auxiliary problems are the rays of the largest margin in the user's units.

func addUpRowFaults(j job, s state) (state, error) {
	s.offerRowRay(j.judge.NaturalRowRay(optimumOf(j, auxiliary.Feasibility(j.judge.Given)).Dual))
	return s, nil
}

func addUpColumnFaults(j job, s state) (state, error) {
	s.offerColRay(j.judge.NaturalValues(optimumOf(j, auxiliary.Ray(j.judge.Given)).Value))
	s.offerFeasible(slices.Clone(s.optimum().Value), tightBasis)
	return s, nil
}

// optimumOf solves an auxiliary problem in the user's units. A failure gives no point.
func optimumOf(j job, m *lp.Model) lp.Point {
	scaled := units.Natural(m)
	found, err := pivot(j, pivoting{model: scaled.Model, Options: simplex.Options{Budget: j.budget()}})
	if err != nil {
		return lp.Point{}
	}
	return scaled.GivenPoint(found.Point)
}

// noteStop tells why some work on an optimum stopped.
func noteStop(j job, s state, what string, err error) state {
	why := err.Error()
	if j.ctx.Err() != nil {
		stop := stoppedBy(j.ctx)
		if why = stop.message; stop.status == lp.Interrupted {
			s.stop = stop
		}
	}
	s.notes = with(s.notes, what+why)
	return s
}
