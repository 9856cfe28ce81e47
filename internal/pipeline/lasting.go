package pipeline

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/kkt"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/model/live"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// Lasting solves a model again and again as it changes. The first solve is the pipeline's. The
// later ones are those of one simplex solver, which keeps its matrix, factors and weights
// (resolve.go). Whatever that leaves in doubt goes back to the pipeline, with its basis.
type Lasting struct {
	Model   *live.Model
	Options Options
	asked   api.Options // before the defaults were filled in

	// The engine is nil until it is needed, and again when its units no longer suit the model.
	units  *units.Follower
	engine *simplex.Solver
	// states, unless it is nil, is the basis to go on from, in place of the engine's.
	states, spare []lp.Basis

	rangesOf []lp.Place // by handle
	solved   bool
	answer   lp.Solution // the last optimum
	answered bool        // and nothing but the model has changed since
	forgiven []proof.Violation
	// The edits of the model up to the last solve, and the last solve from scratch.
	solvedEdits int
	lastCold    coldSolve

	resolving

	// A quadratic model keeps these in place of an engine.
	Memo      kkt.Memo
	convexity convexity
	convexFor float64 // the sign of the sense that has passed the test, or 0
}

// NewLasting copies a model.
func NewLasting(m *lp.Model, options api.Options) (*Lasting, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	} else if len(m.Then) > 0 {
		return nil, errors.New("a lasting solver is for one objective, and the model has several")
	}
	l := &Lasting{Model: live.New(m)}
	l.bind()
	if err := l.SetOptions(options); err != nil {
		return nil, err
	}
	return l, l.TestConvexity(context.Background())
}

// SetOptions takes the options of the solves to come, by the indices of the committed model. The basis
// and the last integer point stay, unless the options have their own.
func (l *Lasting) SetOptions(asked api.Options) error {
	options, err := complete(asked, &l.Model.Model)
	if err != nil {
		return err
	}
	if options.Start != nil {
		l.states = completed(options.Start, l.Model.Size())
	}
	if options.Guess == nil {
		options.Guess, options.quietGuess = l.Options.Guess, l.Options.quietGuess
	}
	if options.Start, options.NeedsBasis = nil, options.wantsVertex(); options.NeedsBasis {
		options.Crossover = api.CrossoverOn
	}
	options.RangesOf, l.rangesOf = slices.Clone(options.RangesOf), nil
	for _, at := range options.RangesOf {
		l.rangesOf = append(l.rangesOf, lp.Place{Row: at.Row, Index: int(l.Model.Lines(at.Row).At[at.Index])})
	}
	l.asked, l.Options, l.answered = asked, options, false
	l.asked.Start = nil
	return nil
}

// Commit brings all that is kept up to date with the model's rows and columns.
func (l *Lasting) Commit() {
	change := l.Model.Commit()
	if change == nil {
		return
	}
	if l.Model.Q != nil && !l.Model.IsQuadratic() { // its last quadratic column is gone
		l.Model.Q, l.solved = nil, false
	}
	if l.engine != nil && !l.units.Reshape(change.RowFrom, change.ColFrom) {
		l.dropEngine()
	}
	if l.engine != nil {
		l.engine.Reshape(change.From, change.Altered, newPolicy(l.Model.Size()).headStart())
	}
	if l.Options.Guess != nil {
		l.Options.Guess = arith.Moved(nil, l.Options.Guess, change.ColFrom, math.NaN())
	}
	if l.rangesOf != nil {
		l.Options.RangesOf, l.rangesOf = l.Model.Places(l.rangesOf)
	}
	if l.states != nil {
		l.states, l.spare = arith.Moved(l.spare, l.states, change.From, lp.Basic), l.states
		for j := len(change.ColFrom) - 1; j >= 0 && change.ColFrom[j] == arith.New; j-- {
			l.states[j] = lp.Free
		}
	}
}

func (l *Lasting) dropEngine() { l.states, l.engine, l.units = l.Basis(), nil, nil }

// Basis returns a state for each column and then each row of the committed model, or nil.
func (l *Lasting) Basis() []lp.Basis {
	if l.states == nil && l.engine != nil {
		return l.engine.Ending().States
	}
	return l.states
}

// SetBasis takes a state for each column and then each row. With nil, the next solve is from scratch.
func (l *Lasting) SetBasis(states []lp.Basis) {
	l.states, l.answered = states, false
	if states == nil {
		l.engine, l.units, l.solved = nil, nil, false
	}
}

// Solve solves the model as it now is. The report's vectors hold until the next call.
func (l *Lasting) Solve(ctx context.Context) Report {
	l.Commit()
	if l.answered && l.solvedEdits == l.Model.Edits && ctx.Err() == nil && l.Options.observer == nil {
		return Report{Solution: l.answer, Forgiven: l.forgiven, BySimplex: true, Presolved: l.Model.Size()}
	}
	r := l.solve(ctx)
	l.solved, l.solvedEdits, l.answered = true, l.Model.Edits, false
	if r.Status == lp.Optimal && r.ColBasis != nil && r.Notes == nil && !l.Options.Exact && !l.Options.Ranging {
		l.answer, l.forgiven, l.answered = r.Solution, r.Forgiven, true
	}
	return r
}

// SolveInteger searches the model as it now is, from the last point that a search has found.
func (l *Lasting) SolveInteger(ctx context.Context) (Report, error) {
	r, err := searchOrRefuse(ctx, &l.Model.Model, l.Options)
	if l.Options.Guess, l.Options.quietGuess = nil, true; err == nil && !math.IsNaN(r.Objective) {
		l.Options.Guess = slices.Clone(r.Value)
	}
	return r, err
}

func (l *Lasting) solve(ctx context.Context) Report {
	if l.states == nil && (!l.solved || !l.Options.wantsVertex() && l.engine == nil) {
		return l.adopt(Solve(ctx, &l.Model.Model, l.Options), true)
	}
	l.account = Account{}
	quick := ctx.Err() == nil && l.Options.observer == nil && screen(&l.Model.Model, l.Options.MemoryLimit) == nil
	if quick && l.prepare(ctx) {
		if r, done := l.resolve(ctx); done {
			return r
		}
	}
	options := l.Options
	if states, cols := l.Basis(), len(l.Model.Cost); states != nil {
		options.Start = startAt(states[:cols], states[cols:], nil)
	}
	r := Solve(ctx, &l.Model.Model, options)
	r.add(&l.account)
	if r.LastBasis == nil && r.Status != lp.Optimal {
		r.LastBasis = l.Basis()
	}
	return l.adopt(r, false)
}

// prepare gives the engine the model's data, or makes one. It reports whether there is one.
func (l *Lasting) prepare(ctx context.Context) bool {
	defer timed(&l.account.Times.Scaling).stop()
	if l.engine != nil && !l.units.Update() {
		l.dropEngine()
	}
	if l.engine == nil {
		if l.units = units.NewFollower(&l.Model.Model); l.units != nil {
			l.engine = simplex.New(ctx, l.units.Model, simplex.Options{})
		}
	}
	return l.engine != nil
}

// adopt keeps the basis of a report from the pipeline.
func (l *Lasting) adopt(r Report, cold bool) Report {
	if l.engine != nil && r.units != nil && !l.units.Near(r.units) {
		l.dropEngine()
	}
	switch {
	case r.ColBasis != nil && (cold || r.Pivots > l.account.Pivots || l.engine == nil):
		l.states = slices.Concat(r.ColBasis, r.RowBasis)
	case r.LastBasis != nil:
		l.states = slices.Clone(r.LastBasis)
	}
	if cold && r.Status == lp.Optimal {
		l.lastCold = coldSolve{l.Model.Size(), r.work}
	}
	return r
}
