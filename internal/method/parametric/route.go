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
	hopShare    float64 // of the last hop, or 0 once a careful step has made headway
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
// them apart. The walk then hops, by finestHop of the parameter at first, and then ever further. Beyond coarsestHop,
// the fault lies in the arithmetic.
const finestHop, coarsestHop = 1e-9, 1e-6

// round reports whether there is more beyond it.
func (r *route) round() (more bool, _ error) {
	const patience = 3 // rounds in a row that gain less than a hop
	from, err := r.value.value, r.glideOn()
	before := *r
	if err == nil {
		more, err = r.step()
	}
	size := math.Abs(from)
	r.stalls++
	if err == nil && math.Abs(r.value.value-from) > finestHop*size {
		r.stalls, r.hopShare = 0, 0
	}
	if isRounding(err) {
		*r = before
	} else if err != nil || !more || r.stalls < patience {
		return more, err
	}
	const growth = 2
	for share := max(finestHop, growth*r.hopShare); share <= coarsestHop && size > 0; share *= growth {
		if more, err = r.hop(Float(share * size)); !isRounding(err) {
			r.hopShare = share
			return more, err
		}
	}
	return false, ErrRounding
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
	case steps.sign() <= 0, !r.isUnbroken(): // which the turn has ruled out
		return false, ErrRounding
	case steps.finite():
		r.advance(next, steps)
		r.set(r.own(r.value)) // which is judged here, so that its past need not blur it
		far = sample{r.value, r.objective(r.problem, r.x)}
		if err := r.confirm(r.problem, r.vertex); err != nil {
			return false, err
		}
	case !r.isStrict(): // a rate that was taken as 0 would tell in the end
		return false, ErrRounding
	default:
		far.objective = r.reached.objective.plus(next.slope.times(far.value))
	}
	r.add(far, next.slope, states)
	return steps.finite(), nil
}

// isUnbroken reports whether the vertex after a turn has the objective at which the last piece has ended. It does not
// if that end is the small difference of large numbers.
func (r *route) isUnbroken() bool {
	return r.isExact() || r.isSlight(r.objective(r.problem, r.x).value-r.reached.objective.value, r.reached)
}

// isSlight reports whether an error in a sample's objective is one that a solve would allow.
func (r *route) isSlight(off float64, at sample) bool {
	value, cost := r.units(r.Variable)
	return math.Abs(off) <= accuracy.Default*(math.Abs(at.objective.value)+min(1, value.value*cost.value))
}

// renew solves anew where the walker is, which removes the rounding that it has gathered.
func (w *walker) renew(states []lp.Basis) error {
	v, err := w.optimise(w.problem, w.resting(states))
	if err == nil {
		w.vertex = v
	}
	return mustBeOptimal(v, err)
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
	vague := false // since a small objective has come of large terms
	for _, s := range strides {
		slope := computed(s.Slope, value.value)
		if !r.isCost() {
			slope = computed(s.Slope, cost.value).signed(r.sense)
		}
		by := Float(computed(s.Length, r.unit().value).value).signed(r.direction)
		far := sample{r.own(r.reached.value.plus(by)), r.reached.objective.plus(slope.times(by))}
		p := newPiece(r.reached, far, slope)
		p.changes, terms = changes, terms+math.Abs(slope.value*by.value)
		r.pieces, r.reached = append(r.pieces, p), far
		vague = vague || !r.isSlight(accuracy.Zero*terms, far)
		rest := map[bool]lp.Basis{false: lp.AtLower, true: lp.AtUpper}[s.ToUpper && !r.isFixed(int(s.Leaving))]
		changes = []change{{int(s.Entering), states[s.Entering], lp.Basic}, {int(s.Leaving), lp.Basic, rest}}
		states[s.Entering], states[s.Leaving] = lp.Basic, rest
	}
	// The last pivot belongs to the piece that follows.
	r.last = slices.Clone(states)
	r.last[changes[1].variable], r.last[changes[0].variable] = changes[1].from, changes[0].from
	r.set(r.reached.value)
	if !vague && r.renew(states) == nil {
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
