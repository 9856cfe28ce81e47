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

	"github.com/lpabo/lpabo/internal/csc"
	"github.com/lpabo/lpabo/internal/lu"
	"github.com/lpabo/lpabo/lp"
)

// The tolerances apply to the scaled model.
const (
	// feasible is the relative violation of a bound, or of a reduced cost's sign,
	// that is left alone: a tenth of the solver's default tolerance.
	feasible = 1e-9
	// forgivable is the violation that is put down to the rounding of the model's
	// own data when no pivot can remove it. It still passes as optimal.
	forgivable = 1e-7
	// smallPivot is the size below which a pivot is taken only as a last resort.
	smallPivot = 1e-7
	// noise is the size at or below which an entry of the tableau is rounding.
	noise = 1e-14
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

// Solver holds a basis of a model. Its variables are the model's columns and
// then its rows, all scaled, and its objective is minimised.
type Solver struct {
	ctx    context.Context
	model  *lp.Model
	budget int64

	a, byRow  *csc.Matrix
	scale     []float64 // a variable in the model is this times its value here
	costScale float64
	// The model's data, and the same with the shifts and perturbations in force.
	original data
	data

	x, d     []float64 // values and reduced costs
	basis    []int32   // the variable at each position
	position []int32   // of each variable, or nonbasic
	factors  lu.Factors
	weight   []float64 // for pricing

	// The pivot column, the pivot row of B⁻¹, that of the tableau, and a spare.
	column, inverseRow, row, spare *lu.Vector

	random *rand.Rand
	ray    []float64
	// Pivots counts the changes of basis.
	Pivots int
}

const nonbasic = -1

type data struct {
	cost, lower, upper []float64
}

// New returns a solver for a valid model without crossed bounds. It stops when
// it has handled about budget entries.
func New(ctx context.Context, m *lp.Model, budget int64) *Solver {
	rows, cols := len(m.RowLower), len(m.Cost)
	n := cols + rows
	s := &Solver{
		ctx: ctx, model: m, budget: budget, a: csc.From(m.A),
		x: make([]float64, n), d: make([]float64, n), position: make([]int32, n), weight: make([]float64, n),
		column: lu.NewVector(rows, noise), inverseRow: lu.NewVector(rows, noise), spare: lu.NewVector(rows, noise), row: lu.NewVector(n, noise),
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
	// Costs are only ever scaled up: the model's own measure of a dual error
	// has a 1 in its denominator.
	s.costScale = m.Sense.Sign() * min(1, csc.PowerOfTwo(csc.TypicalSize(o.cost)))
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
// An optimal or unbounded solution has its errors measured, but not judged.
func (s *Solver) Solve(from lp.Point) (lp.Solution, error) {
	var err error
	if from.Value == nil {
		err = s.startCold()
	} else {
		err = s.crossOver(from)
	}
	if err == nil {
		err = s.cleanUp()
	}
	switch {
	case errors.Is(err, errInfeasible):
		return lp.Solution{Status: lp.Infeasible, RowRay: s.ray}, nil
	case errors.Is(err, errUnbounded):
		solution, err := s.model.Check(s.point())
		solution.Status, solution.ColRay = lp.Unbounded, s.ray
		return solution, err
	case err != nil:
		return lp.Solution{}, err
	}
	return s.vertex()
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
		if errors.Is(err, errUnbounded) && perturbed {
			clear(s.cost) // the ray stands, but its point must be truly feasible
			s.restoreBounds()
			return errors.Join(s.dual(), errUnbounded)
		}
		if err != nil || s.Pivots == before && !perturbed {
			return err
		}
		s.restoreBounds()
	}
	return nil // the caller judges how near that came
}

// stopped returns the reason to stop now, if there is one.
func (s *Solver) stopped() error {
	if s.factors.Work > s.budget {
		return ErrBudget
	}
	if s.ctx.Err() != nil {
		return context.Cause(s.ctx)
	}
	return nil
}

func (s *Solver) spend(entries int) { s.factors.Work += int64(entries) }

// slack is how far a variable may pass the given bound.
func slack(bound float64) float64 { return feasible * (1 + math.Abs(bound)) }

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
		if at == nonbasic {
			s.x[j] = s.restingPlace(int32(j))
		}
	}
}
