package ipm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/lpabo/lpabo/internal/method/guide"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/model/convex"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// Options are the choices of [Solve]. The zero value is the default.
type Options struct {
	// Tolerance is the error that the iteration aims at; 0 means 1e-8. A point
	// that cannot be improved is still optimal within 100 times that.
	Tolerance float64
	// IterationLimit bounds the iterations, unless it is 0. A negative limit
	// allows none, and so gives the starting point.
	IterationLimit int
	// MemoryLimit, if positive, bounds the bytes of the ordering and the factor.
	MemoryLimit int64
	// Threads is the most threads to use; 0 means one for each processor. It
	// never changes the result.
	Threads int
	// Progress, if not nil, is called for the start and after each iteration.
	Progress func(Iteration)
	// Guide is for the module's own pipeline. Other programs leave it empty.
	Guide guide.Barrier
}

// Iteration describes an iterate.
type Iteration struct {
	Number                         int
	PrimalObjective, DualObjective float64
	// The residuals are relative, in the scaled problem, and so is the gap that
	// the complementary products add up to.
	PrimalResidual, DualResidual, Gap float64
	PrimalStep, DualStep              float64 // that led here
}

// Result is how the iteration ended.
type Result struct {
	// Status is Optimal, Infeasible, Limit, Interrupted or NumericalFailure.
	Status  lp.Status
	Message string
	// Point is the best one found. It is empty if the iteration never started.
	lp.Point
	// RowRay proves the status Infeasible, unless bounds cross. ColRay, with
	// NumericalFailure, shows the model unbounded if it has a feasible point.
	RowRay, ColRay []float64

	Iterations                  int
	Ordering                    time.Duration
	FactorNonzeros, FactorFlops float64
}

// Solve runs the iteration on a model, ignoring integrality. Its error is for
// bad arguments only, such as a model that is not convex: the end of the context gives the
// status Limit, for a deadline, or Interrupted.
func Solve(ctx context.Context, m *lp.Model, options Options) (*Result, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	if t := options.Tolerance; t < 0 || math.IsNaN(t) || math.IsInf(t, 0) {
		return nil, fmt.Errorf("the tolerance is %v", t)
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if at, crossed := m.Crossed(); crossed {
		return &Result{Status: lp.Infeasible, Message: "the bounds of " + m.Describe(at) + " cross"}, nil
	}
	options.Tolerance = cmp.Or(options.Tolerance, accuracy.Default)
	barely, testing := false, convex.Options{Threads: options.Threads}
	if options.Guide.Judge == nil { // a caller that judges points has tested this
		var err error
		if barely, err = convex.Test(ctx, m, testing); err != nil && ctx.Err() == nil {
			return nil, err
		}
	}
	options.supplyJudges(m)
	workers := team.New(options.Threads)
	defer workers.Close()

	s := &solver{ctx: ctx, options: options, workers: workers, settings: usual}
	if options.Guide.Cautious {
		s.settings = cautious
	}
	var space workspace.Space
	defer space.Close()
	s.form = newForm(&space, units.WithInfinities(m), s.keepHugeBounds)
	s.scale(!options.Guide.Scaled, options.Guide.Cautious)
	r := s.conclude(s.run())
	if barely && r.Status == lp.Optimal {
		solution, _ := m.Check(r.Point) // the model is valid, and the point fits it
		if err := proof.ConfirmMinimum(ctx, m, solution, accuracy.Tolerance(options.Tolerance), testing); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// supplyJudges has points and rays judged on the model, unless the caller does that.
func (o *Options) supplyJudges(m *lp.Model) {
	if o.Guide.Judge != nil && o.Guide.JudgeRay != nil {
		return
	}
	judge := proof.NewJudge(units.Natural(m), accuracy.Tolerance(o.Tolerance))
	if o.Guide.Judge == nil {
		o.Guide.Judge = func(p lp.Point) float64 { return judge.Judgement(judge.Measure(judge.NaturalPoint(p))) }
	}
	if o.Guide.JudgeRay == nil {
		o.Guide.JudgeRay = func(y []float64) bool {
			return judge.Published(&proof.Ray{Entries: judge.NaturalRowRay(y), Farkas: true})
		}
	}
}
