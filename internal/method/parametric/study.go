package parametric

import (
	"context"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/lp"
)

// problem is costs to minimise and bounds, for all variables. Its lists are not changed once they are shared.
type problem struct{ cost, lower, upper []Number }

// vertex is the end of a solve. Only an optimum has its states, values and reduced costs.
type vertex struct {
	status lp.Status
	states []lp.Basis
	x, d   []Number
}

// Study holds an LP with a basis.
type Study struct {
	engine
	data   problem
	offset Number
	sense  int // 1 to minimise, and −1 to maximise
	cols   int
	start  []lp.Basis
}

func newStudy(ctx context.Context, from Start, inFractions bool) (*Study, error) {
	m := from.Model
	s := &Study{sense: int(m.Sense.Sign()), cols: len(m.Cost), start: from.States}
	if inFractions {
		r, err := rational.Of(m)
		if err != nil {
			return nil, err
		}
		s.engine, s.offset = newFractional(ctx, r), Fraction(r.Offset)
		s.data = problem{numbers(r.Cost, 0), numbers(r.Lower, -1), numbers(r.Upper, 1)}
	} else {
		s.engine, s.offset = newFloating(ctx, m), Float(m.Offset)
		for _, c := range m.Cost {
			s.data.cost = append(s.data.cost, Float(c))
		}
		s.data.lower, s.data.upper = bounds(m.ColLower, m.RowLower), bounds(m.ColUpper, m.RowUpper)
	}
	for j, c := range s.data.cost {
		s.data.cost[j] = c.signed(s.sense)
	}
	s.data.cost = append(s.data.cost, make([]Number, len(m.RowLower))...)
	if s.start == nil {
		s.start = append(slices.Repeat([]lp.Basis{lp.AtLower}, s.cols), make([]lp.Basis, len(m.RowLower))...)
	}
	return s, nil
}

func bounds(columns, rows []float64) (all []Number) {
	for _, v := range slices.Concat(columns, rows) {
		all = append(all, Float(accuracy.Bound(v)))
	}
	return all
}

// Pivots counts the pivots of all questions so far.
func (s *Study) Pivots() int { return s.pivots() }

func (s *Study) isExact() bool { return s.offset.exact != nil }

// own returns a number in the study's arithmetic.
func (s *Study) own(n Number) Number {
	if s.isExact() {
		return n
	}
	return Float(n.Float64())
}

func (s *Study) zeros() []Number { return make([]Number, len(s.data.cost)) }

// solveFrom solves a problem from the given basis.
func (s *Study) solveFrom(p problem, states []lp.Basis) (vertex, error) {
	if err := s.load(states); err != nil {
		return vertex{}, err
	}
	return s.optimise(p, p.resting(states))
}

// optimum solves the model itself, which is known to have one.
func (s *Study) optimum() (vertex, error) {
	v, err := s.solveFrom(s.data, s.start)
	return v, mustBeOptimal(v, err)
}

func mustBeOptimal(v vertex, err error) error {
	if err == nil && v.status != lp.Optimal {
		return ErrRounding
	}
	return err
}

// optimise solves a problem from the engine's basis.
func (s *Study) optimise(p problem, from []Number) (vertex, error) {
	for j, lower := range p.lower {
		if lower.cmp(p.upper[j]) > 0 {
			return vertex{status: lp.Infeasible}, nil
		}
	}
	v, err := s.solve(p, from)
	if err == nil && v.status == lp.Optimal {
		p.settle(v)
	}
	return v, err
}

// settle removes what the tolerances leave: a value at or beyond a bound becomes that bound, and a reduced
// cost that points away from its variable's bounds becomes 0.
func (p problem) settle(v vertex) {
	for j, x := range v.x {
		if lower := p.lower[j]; x.cmp(lower) <= 0 {
			v.x[j] = lower
		} else if upper := p.upper[j]; x.cmp(upper) >= 0 {
			v.x[j] = upper
		}
		if sign := v.d[j].sign(); sign != 0 && !p.at(j, v.x[j], -sign) {
			v.d[j] = Number{}
		}
	}
}

// bound returns the lower bound for a negative direction, and else the upper bound.
func (p problem) bound(j, direction int) Number {
	if direction < 0 {
		return p.lower[j]
	}
	return p.upper[j]
}

// at reports whether a value of variable j is at its bound in a direction.
func (p problem) at(j int, x Number, direction int) bool { return x.cmp(p.bound(j, direction)) == 0 }

func (p problem) isFixed(j int) bool { return p.lower[j].cmp(p.upper[j]) == 0 }

// stateAt returns the state of a nonbasic variable.
func (p problem) stateAt(j int, x Number) lp.Basis {
	switch {
	case p.at(j, x, -1):
		return lp.AtLower
	case p.at(j, x, 1):
		return lp.AtUpper
	}
	return lp.Free
}

// resting returns the values of the nonbasic variables, and 0 for the others.
func (p problem) resting(states []lp.Basis) []Number {
	x := make([]Number, len(states))
	for j, state := range states {
		own, other := p.lower[j], p.upper[j]
		if state == lp.AtUpper {
			own, other = other, own
		}
		switch {
		case state == lp.Basic || state == lp.Free:
		case own.finite():
			x[j] = own
		case other.finite():
			x[j] = other
		}
	}
	return x
}

// cone returns the problem of the directions in which x can move.
func (p problem) cone(x []Number) problem {
	cone := problem{p.cost, make([]Number, len(x)), make([]Number, len(x))}
	for j, v := range x {
		if !p.at(j, v, -1) {
			cone.lower[j] = infinity(-1)
		}
		if !p.at(j, v, 1) {
			cone.upper[j] = infinity(1)
		}
	}
	return cone
}

// face returns the optima, given one of them, as a problem without costs.
func (p problem) face(v vertex) problem {
	face := problem{make([]Number, len(v.x)), slices.Clone(p.lower), slices.Clone(p.upper)}
	for j, d := range v.d {
		if d.sign() != 0 {
			face.lower[j], face.upper[j] = v.x[j], v.x[j]
		}
	}
	return face
}

// objective returns the objective of a point, in the model's sense.
func (s *Study) objective(p problem, x []Number) Number {
	var sum Number
	for j, c := range p.cost[:s.cols] {
		if c.sign() != 0 && x[j].sign() != 0 {
			term := c.times(x[j])
			if areFractions(sum, term) {
				sum = sum.plus(term)
			} else { // a small objective need not be noise beside large terms
				sum = Float(sum.value + term.value)
			}
		}
	}
	return sum.signed(s.sense).plus(s.offset)
}
