// Package simplex moves an interior point to an optimal vertex, and answers the
// questions that need a basis: ranges, exact rays and irreducible conflicts.
//
// It works on the model as Ax − s = 0, with a bounded variable s for each row's
// activity, so that rows and columns are treated alike.
package simplex

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/lu"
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

	scalingPasses = 2
)

// The reasons for which a solve ends without a proof, besides its context.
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
	// Budget is about how many entries the solver may handle.
	Budget    int64
	Tolerance accuracy.Tolerance
	// Judge is the model's, and says which faults may be forgiven. If it is nil,
	// only rounding is.
	Judge *proof.Judge
}

// Solver holds a basis of a model. Its variables are the model's columns and
// then its rows, all scaled, and its objective is minimised.
type Solver struct {
	ctx     context.Context
	model   *lp.Model
	options Options

	a, byRow  *csc.Matrix
	scale     []float64 // a variable in the model is this times its value here
	costScale float64
	// The model's data with what has been forgiven, and the same with the shifts
	// and perturbations in force.
	original data
	data
	boundMoved, costMoved    map[int32]float64 // how much has been forgiven
	forgiven                 []*proof.Ray      // and why
	primalLeeway, dualLeeway leeway

	x, d     []float64 // values and reduced costs
	basis    []int32   // the variable at each position
	position []int32   // of each variable, or nonbasic
	factors  lu.Factors
	weight   []float64 // for pricing

	// The pivot column, the pivot row of B⁻¹, that of the tableau, and a spare.
	column, inverseRow, row, spare *lu.Vector

	random *rand.Rand
	// improving is set once the objective is unbounded, and only a point is missing.
	improving *proof.Ray
	// Ray is the last sound ray that was met, even if its fault was forgiven.
	Ray *proof.Ray
	// Inner is the sharp optimum before the last columns left 0 for a vertex, if any did.
	Inner *lp.Point
	// Pivots counts the changes of basis.
	Pivots int
}

const nonbasic = -1

type data struct {
	cost, lower, upper []float64
}

// New returns a solver for a valid model without crossed bounds, at its natural scale.
func New(ctx context.Context, m *lp.Model, options Options) *Solver {
	rows, cols := len(m.RowLower), len(m.Cost)
	n, negligible := cols+rows, max(options.Tolerance.Negligible(), accuracy.Same)
	s := &Solver{
		ctx: ctx, model: m, options: options, a: csc.From(m.A),
		x: make([]float64, n), d: make([]float64, n), position: make([]int32, n), weight: make([]float64, n),
		column: lu.NewVector(rows, noise), inverseRow: lu.NewVector(rows, noise),
		spare: lu.NewVector(rows, noise), row: lu.NewVector(n, noise),
		boundMoved: map[int32]float64{}, costMoved: map[int32]float64{},
		primalLeeway: leeway{floor: negligible, share: negligible}, dualLeeway: leeway{floor: negligible},
		random: rand.New(rand.NewPCG(0, 0)),
	}
	var rowScale []float64
	rowScale, s.scale = s.a.Scale(scalingPasses, func(int) bool { return true })
	for i, scale := range rowScale {
		s.a.Push(int32(i), -1)
		s.a.EndColumn()
		s.scale = append(s.scale, 1/scale)
	}
	s.byRow = s.a.Transpose()

	o := data{make([]float64, n), slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)}
	for j, c := range m.Cost {
		o.cost[j] = c * s.scale[j]
	}
	s.costScale = m.Sense.Sign() * csc.PowerOfTwo(csc.TypicalSize(o.cost))
	for j, scale := range s.scale {
		o.cost[j] /= s.costScale
		o.lower[j] /= scale
		o.upper[j] /= scale
	}
	s.original, s.data = o, data{slices.Clone(o.cost), slices.Clone(o.lower), slices.Clone(o.upper)}
	return s
}

// Solve finds an optimal vertex, or proves that there is none. It starts from a
// nearly optimal point, or from the rows' activities alone if the point is empty.
// The solution has a status and vectors, and nothing in it has been judged.
func (s *Solver) Solve(from lp.Point) (lp.Solution, error) {
	var err error
	if from.Value == nil {
		err = s.startCold()
	} else {
		err = s.crossOver(from)
	}
	if err != nil {
		return lp.Solution{}, err
	}
	return s.finish()
}

// Sharpen goes on from an optimal or unbounded solution, with more budget, until
// each value and each reduced cost is right to the given share of its own terms.
// Only then has a clear fault been ruled out.
func (s *Solver) Sharpen(share float64, budget int64) (lp.Solution, error) {
	s.options.Budget = s.factors.Work + budget
	s.narrowLeeway(share)
	if s.chooseLeaving() == nonbasic && s.chooseEntering() == nonbasic {
		return s.solution(), nil
	}
	return s.finish()
}

func (s *Solver) sharp() bool { return s.primalLeeway.size != nil }

// finish pivots from the present basis to a solution.
func (s *Solver) finish() (lp.Solution, error) {
	err := s.cleanUp()
	if err == nil && s.improving == nil {
		err = s.leaveInside()
	}
	if errors.Is(err, errUnbounded) { // the ray stands, but its point must be truly feasible
		s.improving = s.Ray
		clear(s.original.cost)
		clear(s.cost)
		s.restoreBounds()
		err = s.cleanUp()
	}
	if errors.Is(err, errInfeasible) {
		return lp.Solution{Status: lp.Infeasible, RowRay: s.Ray.Entries}, nil
	}
	if err == nil {
		s.restoreBounds()
		copy(s.cost, s.original.cost)
		err = s.refresh()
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
		before := s.Pivots
		if err := s.dual(); err != nil {
			return err
		}
		copy(s.cost, s.original.cost)
		perturbed, err := s.primal()
		if err != nil || s.Pivots == before && !perturbed {
			return err
		}
		s.restoreBounds()
	}
	if s.sharp() {
		return ErrFailed
	}
	return nil // sharpening goes on from here
}

// stopped returns the reason to stop now, if there is one.
func (s *Solver) stopped() error {
	if s.factors.Work > s.options.Budget {
		return ErrBudget
	}
	if s.ctx.Err() != nil {
		return context.Cause(s.ctx)
	}
	return nil
}

func (s *Solver) spend(entries int) { s.factors.Work += int64(entries) }

func (s *Solver) canRise(j int32) bool { return s.x[j] < s.upper[j] }

func (s *Solver) canFall(j int32) bool { return s.x[j] > s.lower[j] }

// wrongSign returns by how much a nonbasic variable's reduced cost invites a move.
func (s *Solver) wrongSign(j int32) float64 {
	if d := s.d[j]; d < 0 && s.canRise(j) || d > 0 && s.canFall(j) {
		return math.Abs(d)
	}
	return 0
}

// restingPlace returns the bound of a variable that is nearest to its value, or
// 0 if it has none.
func (s *Solver) restingPlace(j int32) float64 {
	switch x, lower, upper := s.x[j], s.lower[j], s.upper[j]; {
	case upper-x < x-lower:
		return upper
	case math.IsInf(lower, 0):
		return 0
	default:
		return lower
	}
}

func (s *Solver) restoreBounds() {
	copy(s.lower, s.original.lower)
	copy(s.upper, s.original.upper)
	for j, at := range s.position {
		if atZero := s.x[j] == 0 && s.lower[j] < 0 && s.upper[j] > 0; at == nonbasic && !atZero {
			s.x[j] = s.restingPlace(int32(j))
		}
	}
}
