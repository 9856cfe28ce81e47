package parametric

import (
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// Piece is an interval of a parameter on which the optimum is linear, or on which there is none.
type Piece struct {
	From, To Number
	Status   lp.Status // Optimal, Infeasible or Unbounded
	// An optimal piece has the objective at its two ends, and its slope. That is NaN if the piece is one point.
	First, Last, Slope Number
	// Entering and Leaving are the variables that do so at From, as the parameter rises. One that moves to its other
	// bound is in both.
	Entering, Leaving []int

	bases [2][]lp.Basis // at From and at To
	known sample        // where the walk has entered it, since both ends may be infinite
}

type sample struct{ value, objective Number }

// Sweep returns the optimum as a function of a parameter, between two values that may be infinite. Neighbouring pieces
// differ in their status or their slope. After an error, they are those that were found up to then.
func (s *Study) Sweep(t Parameter, from, to Number) ([]Piece, error) {
	w, status, err := s.findOptimum(t)
	if err != nil {
		return nil, err
	}
	if w.status != lp.Optimal {
		return []Piece{{From: from, To: to, Status: status}}, nil
	}
	below, err := w.walk(-1, from)
	var above []Piece
	if err == nil {
		err = s.load(w.basis())
	}
	if err == nil {
		above, err = w.walk(1, to)
	}
	objective := s.objective(w.problem, w.x)
	point := Piece{
		From: w.value, To: w.value, Status: lp.Optimal, First: objective, Last: objective, Slope: unknown,
		known: sample{w.value, objective},
	}
	slices.Reverse(below)
	pieces := clip(join(slices.Concat(below, []Piece{point}, above)), from, to)
	for k := range pieces {
		if p := &pieces[k]; p.Status == lp.Optimal && status == lp.Unbounded {
			*p = Piece{From: p.From, To: p.To, Status: status}
		}
	}
	return pieces, err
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

// walk goes from basis to basis in a direction, until it has passed an end. It returns the pieces in that order.
// Where the slope changes, the vertex is checked. By convexity, that vouches for the piece before it.
func (w walker) walk(direction int, end Number) (pieces []Piece, _ error) {
	near, far := (1-direction)/2, (1+direction)/2 // of a piece's ends
	objective := w.objective(w.problem, w.x)
	for w.value.cmp(end)*direction < 0 {
		before := w
		next, err := w.turn(direction)
		bends := len(pieces) == 0 || next.status != lp.Optimal || next.slope.cmp(pieces[len(pieces)-1].Slope) != 0
		if err == nil && bends {
			err = w.confirm(before.problem, before.vertex)
		}
		if err != nil {
			return pieces[:max(0, len(pieces)-1)], err
		}
		var ends, objectives [2]Number
		ends[near], ends[far], objectives[near] = w.value, infinity(direction), objective
		if next.status != lp.Optimal {
			return append(pieces, Piece{From: ends[0], To: ends[1], Status: next.status}), nil
		}
		states, steps := w.basis(), w.reach(next)
		if steps.sign() <= 0 { // which the turn has ruled out
			return pieces, ErrRounding
		} else if steps.finite() {
			w.advance(next, steps)
			objective, ends[far] = w.objective(w.problem, w.x), w.value
		} else {
			objective, w.value = objective.plus(next.slope.times(ends[far])), ends[far]
		}
		objectives[far] = objective
		piece := Piece{
			From: ends[0], To: ends[1], Status: lp.Optimal, First: objectives[0], Last: objectives[1],
			Slope: next.slope, bases: [2][]lp.Basis{states, states}, known: sample{ends[near], objectives[near]},
		}
		switch last := len(pieces) - 1; {
		case bends:
			pieces = append(pieces, piece)
		case direction > 0:
			pieces[last].extend(piece)
		default:
			piece.extend(pieces[last])
			pieces[last] = piece
		}
	}
	if w.value.finite() {
		if err := w.confirm(w.problem, w.vertex); err != nil {
			return pieces[:max(0, len(pieces)-1)], err
		}
	}
	return pieces, nil
}

func (p *Piece) extend(next Piece) { p.To, p.Last, p.bases[1] = next.To, next.Last, next.bases[1] }

func (p Piece) isPoint() bool { return p.From.finite() && p.From.cmp(p.To) == 0 }

// join drops each point that belongs to another optimal piece, joins pieces of one slope, and names the pivots.
func join(all []Piece) (pieces []Piece) {
	for _, p := range all {
		last := len(pieces) - 1
		switch {
		case last < 0 || p.Status != lp.Optimal || pieces[last].Status != lp.Optimal:
			pieces = append(pieces, p)
		case p.isPoint():
			pieces[last].To = p.To
		case pieces[last].isPoint():
			p.From = pieces[last].From
			pieces[last] = p
		case p.Slope.cmp(pieces[last].Slope) == 0:
			pieces[last].extend(p)
		default:
			p.notePivots(pieces[last].bases[1])
			pieces = append(pieces, p)
		}
	}
	return pieces
}

func (p *Piece) notePivots(before []lp.Basis) {
	for j, state := range p.bases[0] {
		if state != before[j] && before[j] != lp.Basic {
			p.Entering = append(p.Entering, j)
		}
		if state != before[j] && state != lp.Basic {
			p.Leaving = append(p.Leaving, j)
		}
	}
}

// clip cuts the pieces down to an interval. An optimal piece has its ends, and the others do not.
func clip(all []Piece, from, to Number) (pieces []Piece) {
	for _, p := range all {
		optimal := p.Status == lp.Optimal
		if below, above := p.To.cmp(from), p.From.cmp(to); below < 0 || above > 0 || !optimal && below*above == 0 {
			continue
		}
		if p.From.cmp(from) <= 0 {
			p.Entering, p.Leaving = nil, nil
		}
		if p.From.cmp(from) < 0 {
			p.From, p.First = from, p.objectiveAt(from)
		}
		if p.To.cmp(to) > 0 {
			p.To, p.Last = to, p.objectiveAt(to)
		}
		switch last := len(pieces) - 1; {
		case last < 0 || !optimal || pieces[last].Status != lp.Optimal:
			pieces = append(pieces, p)
		case pieces[last].isPoint():
			pieces[last] = p
		case !p.isPoint():
			pieces = append(pieces, p)
		}
	}
	return pieces
}

// objectiveAt returns that of an optimal piece at a value within it.
func (p Piece) objectiveAt(value Number) Number {
	return p.known.objective.plus(p.Slope.times(value.minus(p.known.value)))
}
