package parametric

import (
	"slices"

	"github.com/lpabo/lpabo/lp"
)

// Parameter is the number that moves: a column's cost, or one or both bounds of any variable.
type Parameter struct {
	Variable     int
	Lower, Upper bool // with neither, it is the cost
}

func (t Parameter) isCost() bool { return !t.Lower && !t.Upper }

func (t Parameter) moves(direction int) bool {
	return direction < 0 && t.Lower || direction > 0 && t.Upper
}

// Value returns the value of a parameter in the model.
func (s *Study) Value(t Parameter) Number {
	switch {
	case t.Lower:
		return s.data.lower[t.Variable]
	case t.Upper:
		return s.data.upper[t.Variable]
	}
	return s.data.cost[t.Variable].signed(s.sense)
}

// walker is an optimum for one value of a parameter, whose basis the engine holds.
type walker struct {
	*Study
	Parameter
	problem
	vertex
	value Number
}

func (s *Study) newWalker(t Parameter, p problem, value Number) walker {
	w := walker{Study: s, Parameter: t, problem: p}
	w.set(value)
	return w
}

func replaced(v []Number, j int, by Number) []Number {
	v = slices.Clone(v)
	v[j] = by
	return v
}

func (w *walker) set(value Number) {
	if w.value = value; w.isCost() {
		w.cost = replaced(w.cost, w.Variable, value.signed(w.sense))
	}
	if w.Lower {
		w.lower = replaced(w.lower, w.Variable, value)
	}
	if w.Upper {
		w.upper = replaced(w.upper, w.Variable, value)
	}
}

// unit returns the parameter's natural unit.
func (w *walker) unit() Number {
	value, cost := w.units(w.Variable)
	if w.isCost() {
		return cost
	}
	return value
}

// leg is the way to the next change of basis. Without an optimum beyond the walker, it has only its status.
type leg struct {
	status lp.Status
	slope  Number
	// pace is the parameter's change in one step, and rates those of the values or of the reduced costs.
	pace  Number
	rates []Number
}

// turn pivots to a basis that stays optimal as the parameter moves in a direction.
func (w *walker) turn(direction int) (leg, error) {
	next := leg{pace: w.unit().signed(direction)}
	if w.isCost() {
		return w.turnOnFace(next)
	}
	return w.turnOnCone(next)
}

// turnOnCone finds the cheapest direction in which the values can follow a moving side.
func (w *walker) turnOnCone(next leg) (leg, error) {
	j, cone, from := w.Variable, w.cone(w.x), w.zeros()
	atMoving := func(side int) bool { return w.moves(side) && w.at(j, w.x[j], side) }
	if atMoving(-1) {
		cone.lower[j], from[j] = next.pace, next.pace
	}
	if atMoving(1) {
		cone.upper[j], from[j] = next.pace, next.pace
	}
	found, err := w.optimise(cone, from)
	if next.status = found.status; err == nil && found.status == lp.Unbounded { // which the duals rule out
		err = ErrRounding
	}
	if err != nil || found.status != lp.Optimal {
		return next, err
	}
	w.states, w.d, next.rates = found.states, found.d, found.x
	if price := found.d[j]; atMoving(-price.sign()) {
		next.slope = price.signed(w.sense)
	}
	return next, nil
}

// turnOnFace finds the optimum that a moving cost favours.
func (w *walker) turnOnFace(next leg) (leg, error) {
	face := w.face(w.vertex)
	face.cost[w.Variable] = next.pace.signed(w.sense)
	found, err := w.optimise(face, w.x)
	if next.status = found.status; err == nil && found.status == lp.Infeasible { // though x lies on it
		err = ErrRounding
	}
	if err != nil || found.status != lp.Optimal {
		return next, err
	}
	w.states, w.x, next.rates, next.slope = found.states, found.x, found.d, found.x[w.Variable]
	return next, nil
}

// reach is the ratio test. It returns the steps of a leg for which its basis stays optimal.
func (w *walker) reach(l leg) Number {
	least := infinity(1)
	keep := func(room, rate Number) { // which takes the room away
		if rate.sign() > 0 && room.finite() {
			if steps := room.over(rate); steps.cmp(least) < 0 {
				least = steps
			}
		}
	}
	for j, rate := range l.rates {
		switch sign := rate.sign(); {
		case w.isCost():
			if sign != 0 && !w.at(j, w.x[j], -sign) {
				keep(w.d[j].signed(-sign), rate.signed(sign))
			}
		case j == w.Variable:
			for _, side := range [...]int{-1, 1} {
				closing := rate
				if w.moves(side) {
					closing = rate.minus(l.pace)
				}
				keep(w.bound(j, side).minus(w.x[j]).signed(side), closing.signed(side))
			}
		case sign != 0:
			keep(w.bound(j, sign).minus(w.x[j]).signed(sign), rate.signed(sign))
		}
	}
	return least
}

// advance takes some steps of a leg.
func (w *walker) advance(l leg, steps Number) {
	value := w.value.plus(steps.times(l.pace))
	for _, side := range [...]int{-1, 1} {
		if !w.isCost() && !w.moves(side) && w.at(w.Variable, value, side) { // it has met the other side
			value = w.bound(w.Variable, side)
		}
	}
	if w.isCost() {
		w.d = moved(w.d, steps, l.rates)
		w.x = slices.Clone(w.x)
	} else {
		w.x = moved(w.x, steps, l.rates)
		w.d = slices.Clone(w.d)
	}
	w.set(value)
	w.settle(w.vertex)
}

// basis returns the states, which tell the bounds of the walker's own problem.
func (w walker) basis() []lp.Basis {
	states := slices.Clone(w.states)
	for j, state := range states {
		if state != lp.Basic {
			states[j] = w.stateAt(j, w.x[j])
		}
	}
	return states
}
