package parametric

import (
	"errors"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/lp"
)

// route is a walk in one direction.
type route struct {
	walker
	direction int
	end       Number
	reached   sample
	last      []lp.Basis // at the end of the pieces
	pieces    []Piece
	// mostStrides is for the next glide. It falls where glides fail, so that they waste little.
	mostStrides int
	stalls      int
}

// longestGlide is the strides after which their rounding is worth removing.
const longestGlide = 128

// walk goes from basis to basis in a direction, until it has passed an end. It returns the pieces in that order.
// Each round glides as far as that goes, and then takes one careful step, which no degeneracy can hold up.
func (w walker) walk(direction int, end Number) ([]Piece, error) {
	r := route{walker: w, direction: direction, end: end, last: w.basis(), mostStrides: longestGlide}
	r.reached = sample{w.value, w.objective(w.problem, w.x)}
	err := w.load(r.last)
	for more := true; err == nil && more && r.value.cmp(end)*direction < 0; {
		if r.isExact() { // whose pivots are so dear that a glide would save nothing
			more, err = r.step()
		} else {
			more, err = r.round()
		}
	}
	return r.pieces, err
}

// Near the edge of feasibility, the breakpoints of a real model can crowd together until floating point cannot tell
// them apart. The walk then hops, by finestHop of the parameter at first, and by coarsestHop at most.
const finestHop, coarsestHop = 1e-9, 1e-6

// round reports whether there is more beyond it.
func (r *route) round() (more bool, _ error) {
	const patience = 3 // rounds in a row that gain less than a hop
	from, err := r.value.value, r.glideOn()
	before := *r
	if err == nil {
		more, err = r.step()
	}
	size := math.Abs(from) + r.unit().value
	r.stalls++
	if err == nil && math.Abs(r.value.value-from) > finestHop*size {
		r.stalls = 0
	}
	if isRounding(err) {
		*r = before
	} else if err != nil || !more || r.stalls < patience {
		return more, err
	}
	for share := finestHop; share <= coarsestHop; share *= 10 {
		if more, err = r.hop(Float(share * size)); !isRounding(err) {
			break
		}
	}
	return more, err
}

func isRounding(err error) bool {
	return errors.Is(err, ErrRounding) || errors.Is(err, simplex.ErrFailed)
}

// hop solves anew a little further on. Its piece has the mean slope.
func (r *route) hop(distance Number) (more bool, _ error) {
	w, states := r.walker, r.basis()
	w.set(w.value.plus(distance.signed(r.direction)))
	err := w.load(states)
	if err == nil {
		err = w.renew(states)
	}
	if w.status == lp.Infeasible && !w.isCost() || w.status == lp.Unbounded && w.isCost() {
		r.finish(w.status)
		return false, nil
	} else if err != nil {
		return false, err
	}
	far := sample{w.value, w.objective(w.problem, w.x)}
	rise := Float(far.objective.value - r.reached.objective.value)
	r.walker = w
	r.add(far, rise.over(distance.signed(r.direction)), w.basis())
	return true, nil
}

// add appends a piece that has the given basis.
func (r *route) add(far sample, slope Number, states []lp.Basis) {
	p := newPiece(r.reached, far, slope)
	p.changes = changesBetween(r.last, states)
	r.pieces, r.reached, r.last = append(r.pieces, p), far, states
}

// finish appends the piece without an optimum that lies beyond.
func (r *route) finish(status lp.Status) {
	beyond := newPiece(r.reached, sample{value: infinity(r.direction)}, Number{})
	r.pieces = append(r.pieces, Piece{From: beyond.From, To: beyond.To, Status: status})
}

// step reports whether there is more beyond it.
func (r *route) step() (more bool, _ error) {
	next, err := r.turn(r.direction)
	if err != nil {
		return false, err
	}
	far := sample{value: infinity(r.direction)}
	if next.status != lp.Optimal {
		r.finish(next.status)
		return false, nil
	}
	states, steps := r.basis(), r.reach(next)
	switch {
	case steps.sign() <= 0: // which the turn has ruled out
		return false, ErrRounding
	case steps.finite():
		r.advance(next, steps)
		far = sample{r.value, r.objective(r.problem, r.x)}
		if err := r.confirm(r.problem, r.vertex); err != nil {
			return false, err
		}
	default:
		far.objective = r.reached.objective.plus(next.slope.times(far.value))
	}
	r.add(far, next.slope, states)
	return steps.finite(), nil
}

// renew solves anew where the walker is, which removes the rounding that it has gathered.
func (w *walker) renew(states []lp.Basis) (err error) {
	if w.vertex, err = w.optimise(w.problem, w.resting(states)); mustBeOptimal(w.vertex, err) != nil {
		return mustBeOptimal(w.vertex, err)
	}
	return w.confirm(w.problem, w.vertex)
}

// glideOn keeps a glide only if its last vertex passes its check, and has the objective that the slopes add up to.
func (r *route) glideOn() error {
	before := *r
	if r.renew(r.basis()) != nil { // at the edge of feasibility, the careful step knows better
		*r = before
		return r.load(r.basis())
	}
	direction, before := r.direction, *r
	if r.isCost() {
		direction *= r.sense
	}
	strides := r.glide(r.Parameter, direction, r.end.minus(r.value).signed(r.direction), r.mostStrides)
	if strides == nil {
		return nil
	}
	states, terms := r.basis(), math.Abs(r.reached.objective.value)
	changes := changesBetween(r.last, states)
	value, cost := r.units(r.Variable)
	for _, s := range strides {
		slope := computed(s.Slope, value.value)
		if !r.isCost() {
			slope = computed(s.Slope, cost.value).signed(r.sense)
		}
		by := Float(computed(s.Length, r.unit().value).value).signed(r.direction)
		far := sample{r.reached.value.plus(by), r.reached.objective.plus(slope.times(by))}
		p := newPiece(r.reached, far, slope)
		p.changes, terms = changes, terms+math.Abs(slope.value*by.value)
		r.pieces, r.reached = append(r.pieces, p), far
		rest := map[bool]lp.Basis{false: lp.AtLower, true: lp.AtUpper}[s.ToUpper && !r.isFixed(int(s.Leaving))]
		changes = []change{{int(s.Entering), states[s.Entering], lp.Basic}, {int(s.Leaving), lp.Basic, rest}}
		states[s.Entering], states[s.Leaving] = lp.Basic, rest
	}
	// The last pivot belongs to the piece that follows.
	r.last = slices.Clone(states)
	r.last[changes[1].variable], r.last[changes[0].variable] = changes[1].from, changes[0].from
	r.set(r.reached.value)
	if r.renew(states) == nil {
		off := r.objective(r.problem, r.x).value - r.reached.objective.value
		if math.Abs(off) <= accuracy.Tolerance(accuracy.Default).Negligible()*(terms+value.value*cost.value) {
			r.mostStrides = min(2*r.mostStrides, longestGlide)
			return nil
		}
	}
	*r = before
	r.mostStrides = max(1, len(strides)/4)
	return r.load(r.basis())
}
