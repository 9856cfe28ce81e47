package pipeline

import (
	"context"
	"errors"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/method/guide"
	"github.com/lpabo/lpabo/internal/model/convex"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/lp"
)

// A quadratic program has no basis to settle a doubt. But whether it is feasible, and whether it has an
// improving ray, are linear programs. If both pass, it has an optimum (Frank and Wolfe), and a point then
// only needs small errors.

// quadraticPlan takes the place of [plan].
var quadraticPlan = []step{
	{applies: func(j job, _ state) bool { return !j.NoPresolve && j.suitsQuadraticPresolve() }, run: reduce},
	{applies: always, run: firstBarrier},

	{recovery: "feasibility", applies: always, run: settleFeasibility},
	{recovery: "ray", applies: func(_ job, s state) bool { return !s.hasImprovingRay() }, run: settleBoundedness},
	{
		recovery: "no_presolve", standard: bestFarkas, run: cautiousBarrier,
		applies: func(_ job, s state) bool { return !s.hasImprovingRay() },
	},
}

// convexity is the outcome of its test.
type convexity struct {
	barely bool
	stop   *ending // of the test
	took   Account
}

// testConvexity returns an error for a model that is not convex.
func testConvexity(ctx context.Context, m *lp.Model, options Options) (c convexity, err error) {
	began := clock.Now()
	c.barely, err = convex.Test(ctx, m, options.forConvexity())
	c.took.Times.Check = clock.Since(began)
	if c.stop = stopOfTest(ctx, err); c.stop != nil {
		return c, nil
	}
	return c, err
}

func (o Options) forConvexity() convex.Options {
	return convex.Options{Threads: o.Threads, MemoryLimit: o.MemoryLimit}
}

// stopOfTest returns the limit that has ended a test of convexity, or nil if the test has an answer.
func stopOfTest(ctx context.Context, err error) *ending {
	if _, refused := errors.AsType[*convex.Error](err); err == nil || refused {
		return nil
	} else if ctx.Err() != nil {
		return stoppedBy(ctx)
	}
	return atLimit(err.Error())
}

// SolveQuadratic solves a valid model with a Q, or refuses one that is not convex.
func SolveQuadratic(ctx context.Context, m *lp.Model, options Options) (Report, error) {
	c, err := testConvexity(ctx, m, options)
	if err != nil {
		return Report{}, err
	}
	return solveConvex(ctx, m, options, c)
}

func solveConvex(ctx context.Context, m *lp.Model, options Options, c convexity) (Report, error) {
	j, s := begin(ctx, m, options)
	j.folds = false
	j.account.add(&c.took)
	if c.stop != nil {
		s.stop = c.stop
	}
	if c.barely {
		s.notes = with(s.notes, "the objective is convex only to within the rounding of Q to six digits")
	}
	s = follow(quadraticPlan, j, s)
	if s.isOptimal() && j.judge.Vague(s.optimum().Point) && vector.Largest(s.optimum().Value) > innerBox {
		s = iterateInBox(j, s)
	}
	s = confirmQuadratic(j, s)
	r := report(j, s)
	var err error
	if c.barely && (r.Status == lp.Optimal || r.Status == lp.NumericalFailure) {
		timer := timed(&j.account.Times.Check)
		err = proof.ConfirmMinimum(ctx, m, r.Solution, j.judge.Tolerance, options.forConvexity())
		timer.stop()
		if stop := stopOfTest(ctx, err); stop != nil {
			r.conclude(stop)
			err = nil
		}
	}
	r.Account = *j.account
	return r, err
}

// innerBox bounds, in natural units, the values whose rounding is harmless.
const innerBox = accuracy.Far / 100

// iterateInBox looks for a nearer optimum than one that lies so far out on the optimal face that rounding
// may spoil its objective. The judge does not know the box, so a point that leans on it fails.
func iterateInBox(j job, s state) state {
	boxed := auxiliary.InBox(j.model, innerBox)
	nearer, _ := barrier(j, s, route{{from: j.model, to: boxed, inverse: unchanged{}}}, guide.Barrier{Scaled: true})
	if nearer.isOptimal() && nearer.interior.Terms < s.interior.Terms {
		s.interior = nearer.interior
	}
	return s
}

// unchanged is the inverse of a transform that only adds limits. Its rays prove nothing.
type unchanged struct{}

func (unchanged) Restore(p lp.Point) (lp.Point, error) {
	p.Value, p.Dual, p.ReducedCost = slices.Clone(p.Value), slices.Clone(p.Dual), slices.Clone(p.ReducedCost)
	return p, nil
}

func (unchanged) RestoreRowRay(_, _ []float64) ([]float64, error) { return nil, nil }

func (unchanged) RestoreColRay([]float64) ([]float64, error) { return nil, nil }

// confirmQuadratic looks for the faults that a small model's optimum may hide, since its natural scale is
// not reliable.
func confirmQuadratic(j job, s state) state {
	if !j.needsBasis || !s.isOptimal() || s.recovery != nil {
		return s
	}
	inRows, inColumns := j.judge.MayHide(s.optimum().Point)
	defer timed(&j.account.Times.Check).stop()
	j = j.aside()
	j.Progress = nil
	after := s
	if after.feasible = s.optimum().Point; inRows {
		after = settleFeasibility(j, after)
	}
	if inColumns && after.isOptimal() {
		after = settleBoundedness(j, after)
	}
	if after.isOptimal() || after.stop != nil {
		return s
	}
	return after
}

func settleFeasibility(j job, s state) state {
	r, s := solveLinear(j, s, auxiliary.Constraints(j.judge.Given))
	switch r.Status {
	case lp.Infeasible:
		s.offerRowRay(j.judge.NaturalRowRay(r.RowRay))
		s.farkas.final = true
	case lp.Optimal:
		s.offerFeasible(j.judge.NaturalValues(r.Value), tightBasis)
		s.cleared.rows = true
	}
	return offerCleared(s)
}

func settleBoundedness(j job, s state) state {
	r, s := solveLinear(j, s, auxiliary.Recession(j.judge.Given))
	switch r.Status {
	case lp.Unbounded:
		s.offerColRay(j.judge.NaturalValues(r.ColRay))
		s.cleared.columns = s.improving.grade == proof.Thin
	case lp.Optimal:
		s.cleared.columns = true
	}
	return offerCleared(s)
}

// offerCleared offers the best point again, now that fewer faults can hide in it.
func offerCleared(s state) state {
	if !s.settled() && s.best.Point != nil {
		s.offerOptimum(s.best, onItsOwn)
	}
	return s
}

// solveLinear has the whole pipeline solve an auxiliary problem, in the user's units and within the limits.
func solveLinear(j job, s state, m *lp.Model) (Report, state) {
	options := j.forLP()
	options.Method, options.Crossover, options.NoPresolve = api.MethodAuto, api.CrossoverAuto, false
	if j.IterationLimit != 0 {
		if options.IterationLimit = j.IterationLimit - j.account.Iterations; options.IterationLimit <= 0 {
			options.IterationLimit = -1
		}
	}
	r := Solve(j.ctx, m, options)
	j.account.add(&Account{Iterations: r.Iterations, Pivots: r.Pivots, Times: r.Times})
	if r.Status == lp.Limit || r.Status == lp.Interrupted {
		s.stop = r.ending()
	}
	return r, s
}

// SolveQuadratic solves the model as it now is, which has a Q. It does without presolve, which would
// change the patterns whose analysis is kept.
func (l *Lasting) SolveQuadratic(ctx context.Context) (Report, error) {
	if err := l.TestConvexity(ctx); err != nil {
		return Report{}, err
	}
	options := l.Options
	options.NoPresolve, options.memo = true, &l.Memo
	r, err := solveConvex(ctx, &l.Model.Model, options, l.convexity)
	l.convexity.took = Account{}
	return r, err
}

// TestConvexity tests the model once for each sense and each Q. No other change can make it less convex.
func (l *Lasting) TestConvexity(ctx context.Context) (err error) {
	if sign := l.Model.Sense.Sign(); sign != l.convexFor {
		l.convexity, err = testConvexity(ctx, &l.Model.Model, l.Options)
		if l.convexFor = 0; err == nil && l.convexity.stop == nil {
			l.convexFor = sign
		}
	}
	return err
}

// SetQ replaces the Hessian of the committed model. Nil makes the model linear.
func (l *Lasting) SetQ(q *sparse.CSC) error {
	err := l.Model.SetQ(q)
	if err == nil {
		l.convexFor = 0
		l.SetBasis(nil)
	}
	return err
}
