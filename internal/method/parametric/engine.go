package parametric

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/method/exact"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// engine is a simplex method that holds a basis of the model's matrix.
type engine interface {
	load(states []lp.Basis) error
	// solve starts from that basis, with the nonbasic variables at the given values, and keeps the last one.
	solve(p problem, from []Number) (vertex, error)
	// complete returns x with the basic entries that suit the others.
	complete(x []Number) ([]Number, error)
	// glide may take plain pivots quickly, from the optimum that solve has just found. direction is that of a
	// bound, or of a cost that is minimised.
	glide(t Parameter, direction int, distance Number, most int) []simplex.Stride
	// confirm returns an error if a vertex would not pass as the optimum of a solve.
	confirm(p problem, v vertex) error
	// isStrict reports whether the last vertex has met each row and cost to within the rounding of its own terms.
	isStrict() bool
	// units returns the natural units of a variable and of its cost.
	units(j int) (value, cost Number)
	pivots() int
}

// unlimited leaves room to add the work so far.
const unlimited = math.MaxInt64 / 2

// floating works at the model's natural scale.
type floating struct {
	ctx       context.Context
	model     lp.Model // whose data each solve replaces
	scaled    units.Scaled
	solver    *simplex.Solver
	options   simplex.Options
	unit      []float64
	objective float64 // its unit
	count     int     // of pivots
	x, d      []float64
	strict    bool
}

func newFloating(ctx context.Context, m *lp.Model) *floating {
	scaled := units.Natural(m)
	e := &floating{
		ctx: ctx, model: *scaled.Model, unit: slices.Concat(scaled.Col, scaled.Row), objective: scaled.Objective,
		options: simplex.Options{Budget: unlimited, Tolerance: accuracy.Default, Overwrites: true},
	}
	own := &e.model
	for _, data := range [...]*[]float64{&own.Cost, &own.ColLower, &own.ColUpper, &own.RowLower, &own.RowUpper} {
		*data = slices.Clone(*data)
	}
	own.Sense, own.Offset = lp.Minimize, 0
	e.scaled = *scaled
	e.scaled.Model = own
	e.solver, e.x, e.d = simplex.New(ctx, own, e.options), make([]float64, len(e.unit)), make([]float64, len(e.unit))
	return e
}

func (e *floating) load(states []lp.Basis) error { return e.solver.Load(states) }

func (e *floating) pivots() int { return e.count }

func (e *floating) units(j int) (value, cost Number) {
	return Float(e.unit[j]), Float(e.objective / e.unit[j])
}

// take gives the model a problem's data. The cost of a row's activity goes to its columns.
func (e *floating) take(p problem) {
	m, cols := &e.model, len(e.model.Cost)
	for j, unit := range e.unit[:cols] {
		m.ColLower[j], m.ColUpper[j] = p.lower[j].value/unit, p.upper[j].value/unit
		m.Cost[j] = p.cost[j].value * unit / e.objective
	}
	for i, unit := range e.unit[cols:] {
		m.RowLower[i], m.RowUpper[i] = p.lower[cols+i].value/unit, p.upper[cols+i].value/unit
	}
	if ofRows := p.cost[cols:]; slices.ContainsFunc(ofRows, func(c Number) bool { return c.value != 0 }) {
		m.A.DoNonZero(func(i, j int, a float64) { m.Cost[j] += a * ofRows[i].value * e.unit[cols+i] / e.objective })
	}
}

// naturalValues holds until the next call.
func (e *floating) naturalValues(x []Number) []float64 {
	for j, v := range x {
		e.x[j] = v.value / e.unit[j]
	}
	return e.x
}

func (e *floating) solve(p problem, from []Number) (vertex, error) {
	if e.ctx.Err() != nil { // which may have cut a factorisation short
		return vertex{}, context.Cause(e.ctx)
	}
	e.take(p)
	found, err := e.solver.Vary(e.ctx, e.options, e.naturalValues(from))
	v, err := e.vertexOf(found, err)
	if errors.Is(err, ErrRounding) && found.Status == lp.Optimal {
		v, err = e.vertexOf(e.solver.Tighten(simplex.ToSources, unlimited))
	}
	e.count += e.solver.Pivots
	return v, err
}

// vertexOf converts and judges what the simplex method has found.
func (e *floating) vertexOf(found lp.Solution, err error) (vertex, error) {
	if err != nil {
		return vertex{}, err
	} else if found.Status != lp.Optimal {
		return vertex{status: found.Status}, e.judgeRay(found)
	}
	// Small entries are mostly the rounding of a 0, but a chain of large coefficients may need them.
	plain := e.convert(found, computed)
	plainErr := e.judgeVertex(plain)
	if e.strict {
		return plain, plainErr
	}
	whole := e.convert(found, func(v, _ float64) Number { return Float(v) })
	if err := e.judgeVertex(whole); e.strict || plainErr != nil {
		return whole, err
	}
	return plain, nil
}

func (e *floating) convert(found lp.Solution, number func(v, unit float64) Number) vertex {
	n := len(e.unit)
	v := vertex{lp.Optimal, slices.Concat(found.ColBasis, found.RowBasis), make([]Number, n), make([]Number, n)}
	x, d := e.x, e.d
	copy(x[copy(x, found.Value):], found.Activity)
	copy(d[copy(d, found.ReducedCost):], found.Dual)
	for j, unit := range e.unit {
		if v.states[j] == lp.Basic {
			v.x[j] = number(x[j]*unit, unit)
		} else {
			v.x[j], v.d[j] = Float(x[j]*unit), number(d[j]*e.objective/unit, e.objective/unit)
		}
	}
	return v
}

func (e *floating) complete(x []Number) ([]Number, error) {
	natural, whole := e.naturalValues(x), slices.Clone(x)
	e.solver.Complete(natural)
	for j, unit := range e.unit {
		if v := natural[j] * unit; v != x[j].value {
			whole[j] = computed(v, unit)
		}
	}
	return whole, context.Cause(e.ctx)
}

func (e *floating) glide(t Parameter, direction int, distance Number, most int) []simplex.Stride {
	unit, before := e.unit[t.Variable], e.solver.Pivots
	if t.isCost() {
		unit = e.objective / unit
	}
	strides := e.solver.Glide(t.Variable, t.Lower, t.Upper, float64(direction), distance.value/unit, most)
	for k := range strides {
		s := &strides[k]
		s.Length, s.Slope = s.Length*unit, s.Slope*e.objective/unit
	}
	e.count += e.solver.Pivots - before
	return strides
}

// fractional has no rounding, and so needs neither units nor checks.
type fractional struct {
	solver *exact.Solver
	states []lp.Basis
}

func newFractional(ctx context.Context, m *rational.Model) *fractional {
	const copies = 12 // of one vector of fractions, that a step holds
	return &fractional{solver: exact.New(m, func(bytes int) error {
		if copies*int64(bytes) > memory.Total() {
			return limit.Memory
		}
		return context.Cause(ctx)
	})}
}

func (e *fractional) load(states []lp.Basis) error {
	e.states = slices.Clone(states)
	return e.solver.Load(states)
}

func (e *fractional) solve(p problem, from []Number) (vertex, error) {
	states := slices.Clone(e.states)
	for j, state := range states {
		if state != lp.Basic {
			states[j] = p.stateAt(j, from[j])
		}
	}
	found, err := e.solver.Vary(
		exact.Variation{Cost: rats(p.cost), Lower: rats(p.lower), Upper: rats(p.upper), States: states})
	e.states = found.States
	return vertex{found.Status, slices.Clone(found.States), numbers(found.Value, 0), numbers(found.ReducedCost, 0)}, err
}

func (e *fractional) complete(x []Number) ([]Number, error) {
	whole, err := e.solver.Complete(rats(x))
	return numbers(whole, 0), err
}

func (*fractional) glide(Parameter, int, Number, int) []simplex.Stride { return nil }

func (*fractional) confirm(problem, vertex) error { return nil }

func (*fractional) isStrict() bool { return true }

func (*fractional) units(int) (value, cost Number) {
	one := Fraction(big.NewRat(1, 1))
	return one, one
}

func (e *fractional) pivots() int { return e.solver.Pivots }

func rats(v []Number) []*big.Rat {
	all := make([]*big.Rat, len(v))
	for k, n := range v {
		all[k] = n.Rat()
	}
	return all
}

// numbers takes nil for the infinity of a sign.
func numbers(v []*big.Rat, sign int) []Number {
	all := make([]Number, len(v))
	for k, r := range v {
		if all[k] = Fraction(r); r == nil {
			all[k] = infinity(sign)
		}
	}
	return all
}
