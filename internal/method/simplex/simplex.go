package simplex

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/lu"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// These sizes apply to the scaled matrix, whose columns have a largest entry of about 1.
const (
	// smallPivot is the size below which a pivot is taken only as a last resort.
	smallPivot = 1e-7
	// noise is the size at or below which an entry of the tableau is rounding.
	noise = accuracy.Zero
	// singular is the size of pivot below which a basis counts as singular.
	singular = 1e-13

	// The model is at its natural scale already, and a second pass saves no pivots.
	scalingPasses = 1
)

// The reasons for which a solve ends without a proof, besides its context and its limit.
var (
	ErrBudget = errors.New("its work budget ran out")
	ErrFailed = errors.New("it met numerical trouble")
)

// These end the pivoting with a proof.
var (
	errInfeasible = errors.New("infeasible")
	errUnbounded  = errors.New("unbounded")
)

// Options are the terms of a solve.
type Options struct {
	// Space, which may be nil, has the arrays of a new solver. No solution points into it.
	Space *workspace.Space
	// Budget is the work allowed, in units of about a nanosecond.
	Budget int64
	// More, if not nil, is asked once for a larger budget when that has run out.
	More func() int64
	// Watch, if not nil, is called several times in a millisecond of work. An error stops the solve.
	Watch func() error
	// Shortcut, if not nil, is told now and then what work the pushes across a face have before them. It
	// may return a start that is nearer to a vertex than the optimal point which [Solver.Reached] gives.
	Shortcut func(face Face, work int64) *Start
	// Impatient gives up as soon as the budget is unlikely to be enough.
	Impatient bool
	// PivotLimit bounds the pivots, unless it is 0. A negative limit allows none.
	PivotLimit int
	Tolerance  accuracy.Tolerance
	// Without may have the pricing rules.
	Without part.Set
	// Faultless tells that the model is known to have no clear fault. A tightening that
	// allows any rounding then leaves alone what is 0 beside a natural unit.
	Faultless bool
	// Overwrites lets each solution take the space of the last one.
	Overwrites bool
	// Nonbasic lists equations whose activities are to leave the basis if they can.
	Nonbasic []int32
	// Textbook, if not nil, is for a solve that is traced.
	Textbook *Textbook
	// Judge is the model's judge, and says how far its data may be shifted. If it is nil,
	// they move by their rounding at most.
	Judge *proof.Judge
}

// Solver holds a basis of a model. Its variables are the model's columns and
// then its rows, all scaled, and its objective is minimised.
type Solver struct {
	ctx     context.Context
	model   *lp.Model
	options Options
	space   *workspace.Space

	cols      int
	a         *csc.Matrix
	scale     []float64 // a variable in the model is this times its value here
	costScale float64
	// The model's data with the shifts of shift.go, and the same with the passing shifts
	// and perturbations in force.
	original data
	data
	modelShifts
	primalTol, dualTol tolerance
	tightness          Tightness

	x, d     []float64 // values and reduced costs
	basis    []int32   // the variable at each position; nil before the first basis
	position []int32   // of each variable, or nonbasic
	// lastBasis is the one before the last factorisation.
	lastBasis []int32
	factors   lu.Factors
	// factored tells that the factors are up to date with the basis.
	factored bool
	// refined tells which of x and d have been computed, with refinement, since their last change.
	refined vectors

	tableau
	solveSpace
	dualState
	primalState

	random *rand.Rand
	out    outputs
	spares spares
	run
}

// run is what lasts for one solve.
type run struct {
	attempts int // at a pivot
	noPivots int
	// resumed tells that the solve is likely to be short, so that a factorisation would be much of it.
	resumed  bool
	lastLook look
	watchAt  int64 // the work at which to call [Options.Watch] again
	pushes   int   // that crossover has yet to make
	// crossing tells that the solve began at an optimal point, so that a cold start is still to be had.
	crossing bool
	// lastAttempt is the attempt after which the solve fails.
	lastAttempt int
	// improving is set once the objective is unbounded, and only a point is missing.
	improving *proof.Ray
	culprit   int32 // the last variable that found no acceptable pivot
	// Ray is the last sound ray that was met, even if a shift has removed its fault.
	Ray *proof.Ray
	// Inner is the tight basic optimum before the last variables left 0 for a far vertex, if any did.
	Inner *lp.Solution
	// Delicate tells that a range has ended at a tiny entry of the tableau. That end may turn on a
	// value or a reduced cost that is below the rounding of the data.
	Delicate bool
	// Pivots counts the changes of basis.
	Pivots int
}

const nonbasic = -1

type data struct {
	cost, lower, upper []float64
}

// New returns a solver for a valid model without crossed bounds, at its natural scale.
func New(ctx context.Context, m *lp.Model, options Options) *Solver {
	rows, space := len(m.RowLower), options.Space
	n := len(m.Cost) + rows
	s := &Solver{
		model: m, space: space, cols: len(m.Cost), a: csc.From(space, m.A), tableau: newTableau(space, rows),
		modelShifts: modelShifts{boundMoved: map[int32]float64{}, costMoved: map[int32]float64{}},
		solveSpace:  solveSpace{whole: lu.NewVector(space, rows, 0)}, factors: lu.Factors{Space: space},
		x: workspace.Make[float64](space, n), d: workspace.Make[float64](space, n),
		position: workspace.Filled[int32](space, n, nonbasic),
		random:   rand.New(rand.NewPCG(0, 0)),
	}
	s.begin(ctx, options)
	s.loadScaled()
	return s
}

// begin forgets all of the last solve but its basis.
func (s *Solver) begin(ctx context.Context, options Options) {
	negligible := max(options.Tolerance.Negligible(), accuracy.Same)
	s.ctx, s.options, s.factors.Work, s.tightness = ctx, options, 0, 0
	s.run = run{culprit: none, lastAttempt: attemptsPerVariable * len(s.x), watchAt: watchWork}
	s.primalTol = tolerance{floor: negligible, share: negligible, size: s.primalTol.size[:0]}
	s.dualTol = tolerance{floor: negligible, size: s.dualTol.size[:0]}
	clear(s.boundMoved)
	clear(s.costMoved)
	s.forgetPutOff()
}

func (s *Solver) loadScaled() {
	m := s.model
	rowScale, columnScale := s.a.Scale(s.space, scalingPasses, func(int) bool { return true })
	s.scale = append(workspace.Room[float64](s.space, len(s.x)), columnScale...)
	workspace.Free(s.space, columnScale)
	for i, scale := range rowScale {
		s.a.Push(int32(i), -1)
		s.a.EndColumn()
		s.scale = append(s.scale, 1/scale)
	}
	workspace.Free(s.space, rowScale)
	joined := func(ofColumns, ofRows []float64) []float64 {
		return append(append(workspace.Room[float64](s.space, len(s.x)), ofColumns...), ofRows...)
	}
	o := data{
		workspace.Make[float64](s.space, len(s.x)), joined(m.ColLower, m.RowLower), joined(m.ColUpper, m.RowUpper),
	}
	for j, c := range m.Cost {
		o.cost[j] = c * s.scale[j]
	}
	s.costScale = m.Sense.Sign() * csc.PowerOfTwo(csc.TypicalSize(o.cost))
	for j, scale := range s.scale {
		o.cost[j] /= s.costScale
		o.lower[j] /= scale
		o.upper[j] /= scale
	}
	s.original = o
	s.data = data{joined(o.cost, nil), joined(o.lower, nil), joined(o.upper, nil)}
}

// Start is what a solve begins from. The zero value is from scratch.
type Start struct {
	// Point is an optimal point, or nearly so.
	lp.Point
	// Face, unless it is empty, is the same values as an optimum for other costs. Its
	// multipliers tell of more variables that are as good as at their bounds.
	Face lp.Point
	// States has a state for each column and then for each row. With a point, they only
	// suggest its first basis. They need not make a basis, nor suit the bounds.
	States []lp.Basis
	// NearZero starts from scratch without the shortcuts that move variables to their
	// bounds. That is slower, but finds an optimum with small terms if there is one.
	NearZero bool
}

// Solve finds an optimal vertex, or proves that there is none. The solution has a
// status and vectors, and nothing in it has been judged.
func (s *Solver) Solve(from Start) (lp.Solution, error) {
	var err error
	switch {
	case from.Value != nil:
		s.crossing = true
		err = s.crossOver(from)
	case s.options.Textbook != nil:
		err = s.startAsInTextbook(from.States)
		if errors.Is(err, errInfeasible) || errors.Is(err, errUnbounded) {
			return s.finish(err)
		}
	case from.States != nil:
		err = s.startWarm(from.States)
	case from.NearZero:
		s.restNearZero()
		err = s.factor(nil, singular)
	default:
		err = s.startCold()
	}
	if err != nil {
		return lp.Solution{}, err
	}
	return s.finish(s.cleanUp())
}

// Tighten goes on from an optimal or unbounded solution, with more budget, until
// each value and each reduced cost is right to the rounding of its own terms.
func (s *Solver) Tighten(to Tightness, budget int64) (lp.Solution, error) {
	s.options.Budget, s.lastAttempt = s.factors.Work+budget, attemptsPerVariable*len(s.x)
	if to == ToNeighbours {
		s.lastAttempt = s.attempts + tidyingAttempts*len(s.x)
	}
	s.tightenTolerances(to)
	if s.primalFeasible() && s.dualFeasible() {
		return s.solution(), nil
	}
	return s.finish(s.cleanUp())
}

// Work returns the work done so far.
func (s *Solver) Work() int64 { return s.factors.Work }

// FactorWork returns the work of the last factorisation.
func (s *Solver) FactorWork() int64 { return s.factors.FactorWork() }

func (s *Solver) tight() bool { return s.tightness != 0 }

// finish goes on to a solution from pivots that have ended with the given error.
func (s *Solver) finish(err error) (lp.Solution, error) {
	if err == nil && s.improving == nil {
		err = s.leaveInside()
	}
	if before := s.Pivots; err == nil && s.improving == nil && !s.tight() {
		err = s.expelEquations()
		if err == nil && s.Pivots > before {
			err = s.cleanUp()
		}
	}
	if errors.Is(err, errUnbounded) { // the ray stands, but its point must be truly feasible
		s.improving, s.refined = s.Ray, 0
		clear(s.original.cost)
		s.restoreCosts()
		s.restoreBounds()
		err = s.cleanUp()
	}
	if errors.Is(err, errInfeasible) {
		return lp.Solution{Status: lp.Infeasible, RowRay: s.Ray.Entries}, nil
	}
	if err == nil {
		s.restoreBounds()
		s.restoreCosts()
		err = s.refine()
	}
	if err != nil {
		return lp.Solution{}, err
	}
	return s.solution(), nil
}

// cleanUp pivots to an optimal basis. The dual method reaches a feasible point
// for costs shifted to suit it, and the primal method then restores the true
// costs. Either may perturb the data, so they alternate until neither has to.
func (s *Solver) cleanUp() error {
	const rounds = 20 // two or three are usual
	for range rounds {
		if err := s.dual(); err != nil {
			return err
		}
		s.restoreCosts()
		perturbed, err := s.primal()
		if err != nil || !perturbed && s.primalFeasible() {
			return err
		}
		s.restoreBounds()
	}
	if s.tight() {
		return ErrFailed
	}
	return nil // tightening goes on from here
}

// watchWork is the work between two calls of [Options.Watch].
const watchWork = 5e4

// stopped returns the reason to stop now, if there is one.
func (s *Solver) stopped() error {
	if !s.affords(s.factors.Work) {
		return ErrBudget
	}
	if s.options.Watch != nil && s.factors.Work >= s.watchAt {
		if err := s.options.Watch(); err != nil {
			return err // and again, if it is asked again
		}
		s.watchAt = s.factors.Work + watchWork
	}
	if s.ctx.Err() == nil { // which is cheaper to ask for than the cause
		return nil
	}
	return context.Cause(s.ctx)
}

func (s *Solver) affords(work int64) bool {
	o := &s.options
	if work > o.Budget && o.More != nil {
		o.Budget, o.More = o.More(), nil
	}
	return work <= o.Budget
}

// attemptsPerVariable is so many that the pivots must be going round in circles. A solve
// rarely takes three for each variable.
const attemptsPerVariable = 200

// tidyingAttempts takes its place for [ToNeighbours]. Dependent equations contradict each other
// once they are rounded, so no basis may be that tight, and pivots would only pass the rounding on.
const tidyingAttempts = 2

// mayPivot returns an error if the pivots or the attempts are used up.
func (s *Solver) mayPivot() error {
	s.attempts++
	if s.attempts > s.lastAttempt {
		return ErrFailed
	}
	if most := s.options.PivotLimit; most != 0 && s.Pivots >= most {
		return limit.Iterations
	}
	return nil
}

func (s *Solver) spend(work int) { s.factors.Work += int64(work) }
