package parametric

import (
	"cmp"
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// Sweep returns the optimum as a function of a parameter, between two values that may be infinite. Neighbouring pieces
// differ in their status or their slope. After an error, they are those that were found up to then.
func (s *Study) Sweep(t Parameter, from, to Number) ([]Piece, error) {
	from, to = s.own(from), s.own(to)
	w, status, err := s.findOptimum(t)
	if err != nil {
		return nil, err
	}
	if w.status != lp.Optimal {
		return []Piece{{From: from, To: to, Status: status}}, nil
	}
	below, errBelow := w.walk(-1, from)
	above, err := w.walk(1, to)
	err = cmp.Or(errBelow, err)
	objective := s.objective(w.problem, w.x)
	start := sample{w.value, objective}
	bend := s.sense // a minimum is convex in a side, and concave in a cost
	if t.isCost() {
		bend = -bend
	}
	pieces := join(clip(append(rising(newPiece(start, start, unknown), below), above...), from, to), bend)
	for k := range pieces {
		if p := &pieces[k]; p.Status == lp.Optimal && status == lp.Unbounded {
			*p = Piece{From: p.From, To: p.To, Status: status}
		}
	}
	return pieces, err
}

// Reword gives a side, its value and its pieces in other terms: negated if it is turned, and then shifted.
func (s *Study) Reword(t Parameter, all []Piece, turned bool, shift Number) (Parameter, Number, []Piece) {
	sign, value, pieces := 1, s.Value(t), slices.Clone(all)
	if turned {
		sign, t.Lower, t.Upper = -1, t.Upper, t.Lower
		slices.Reverse(pieces)
	}
	reworded := func(v Number) Number { return v.signed(sign).plus(s.own(shift)) }
	var entering, leaving []int // at the end of the piece before, which is now the start of this one
	for k := range pieces {
		p := &pieces[k]
		if turned {
			p.From, p.To, p.First, p.Last = p.To, p.From, p.Last, p.First
			p.Entering, p.Leaving, entering, leaving = leaving, entering, p.Entering, p.Leaving
		}
		p.From, p.To, p.known.value = reworded(p.From), reworded(p.To), reworded(p.known.value)
		p.Slope = p.Slope.signed(sign)
	}
	return t, reworded(value), pieces
}

// findOptimum returns a walker at some value that has one. If there is none, the status is that of all values. But if a
// side leaves the model unbounded wherever it is feasible, the walker has no costs, and finds where that is.
func (s *Study) findOptimum(t Parameter) (w walker, status lp.Status, err error) {
	value := s.Value(t)
	if w = s.newWalker(t, s.data, value); value.finite() {
		if w.vertex, err = s.solveFrom(w.problem, s.start); err != nil || w.status == lp.Optimal {
			return w, lp.Optimal, err
		}
	}
	j, loose := t.Variable, problem{s.zeros(), slices.Clone(s.data.lower), slices.Clone(s.data.upper)}
	if t.Lower {
		loose.lower[j] = infinity(-1)
	}
	if t.Upper {
		loose.upper[j] = infinity(1)
	}
	feasible, err := s.solveFrom(loose, s.start)
	if err != nil || feasible.status != lp.Optimal {
		return walker{}, lp.Infeasible, err
	}
	if t.isCost() {
		return s.findBoundedCost(t, feasible)
	}
	w = s.newWalker(t, s.data, feasible.x[j])
	if w.vertex, err = s.optimise(w.problem, feasible.x); err == nil && w.status == lp.Unbounded {
		return s.withoutCosts(w, feasible)
	}
	return w, lp.Optimal, mustBeOptimal(w.vertex, err)
}

// withoutCosts takes a walker at which the model is unbounded. A side does not change the rays.
func (s *Study) withoutCosts(w walker, feasible vertex) (_ walker, _ lp.Status, err error) {
	w.cost = s.zeros()
	w.vertex, err = s.solveFrom(w.problem, feasible.states)
	return w, lp.Unbounded, mustBeOptimal(w.vertex, err)
}

// findBoundedCost fixes the column. If that leaves an optimum, it is one of the model too, once the cost is
// less by the column's reduced cost.
func (s *Study) findBoundedCost(t Parameter, feasible vertex) (w walker, _ lp.Status, _ error) {
	j, fixed := t.Variable, s.data
	fixed.lower, fixed.upper = replaced(fixed.lower, j, feasible.x[j]), replaced(fixed.upper, j, feasible.x[j])
	found, err := s.optimise(fixed, feasible.x)
	if err == nil && found.status == lp.Unbounded {
		return walker{}, lp.Unbounded, nil
	} else if err := mustBeOptimal(found, err); err != nil {
		return walker{}, "", err
	}
	w = s.newWalker(t, s.data, fixed.cost[j].minus(found.d[j]).signed(s.sense))
	w.vertex, err = s.optimise(w.problem, found.x)
	return w, lp.Optimal, mustBeOptimal(w.vertex, err)
}
