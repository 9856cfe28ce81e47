package branch

import (
	"cmp"
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// A search keeps these numbers apart.
//
//   - The incumbent is the best point so far. Any better point replaces it.
//   - The ceiling is the objective above which a point is no better than the incumbent. Heuristics, propagation
//     and learning use it, so nothing that they exclude could have been an incumbent.
//   - The cutoff is the ceiling less the gap. It only prunes nodes.
//   - The bound is the least of the incumbent, the open nodes and the nodes that the cutoff alone has pruned.

// tolerance says by how much a point must be better than the incumbent to be worth a search.
type tolerance struct {
	gap, absoluteGap   float64
	wanted             float64 // the user's cutoff, or infinite
	offset, finestCost float64
	step               float64 // of the given problem
	leastGap           float64
}

func newTolerance(p *mip.Problem, o Options) tolerance {
	wanted := *cmp.Or(o.Cutoff, new(math.Inf(1)))
	return tolerance{o.Gap, o.AbsoluteGap, wanted, p.Offset, accuracy.Finest(p.Cost), p.Step, LeastGap}
}

// LeastGap is what a gap of 0 means for an objective that does not move in steps.
const LeastGap = 1e-9

// size returns the magnitude of which the least gap is a share. A large constant does not add to it.
func (t tolerance) size(objective float64) float64 {
	return min(math.Abs(objective), math.Abs(objective-t.offset))
}

// isZero reports whether an objective is too near 0 for any share of it to be proved.
func (t tolerance) isZero(objective float64) bool { return t.size(objective) <= LeastGap*t.finestCost }

// least returns the distance that a gap of 0 leaves.
func (t tolerance) least(objective float64) float64 {
	if t.isZero(objective) {
		return t.leastGap*t.finestCost + accuracy.Rounding*math.Abs(objective)
	}
	return t.leastGap*t.size(objective) + accuracy.Rounding*math.Abs(objective)
}

// noise is what an LP's tolerances can make of an objective. It guides choices, and prunes nothing.
func (t tolerance) noise(objective float64) float64 {
	const share = 5e-9
	return share*(t.size(objective)+t.finestCost) + accuracy.Zero*math.Abs(objective)
}

// cutoffs works those numbers out for one problem.
type cutoffs struct {
	tolerance
	lattice lattice
}

func (s *search) ceiling() float64 { return s.cutoffs.ceilingFor(s.task.Incumbent.Objective) }

func (s *search) cutoff() float64 { return s.cutoffs.cutoffFor(s.task.Incumbent.Objective) }

// ceilingFor takes the incumbent's objective.
func (c cutoffs) ceilingFor(incumbent float64) float64 {
	if incumbent >= c.wanted {
		return c.wanted
	}
	ceiling := incumbent + arith.RoundingOf(incumbent)
	if step := c.step; step > 0 {
		ceiling = arith.Ball{Value: incumbent - step, Error: accuracy.Rounding * math.Abs(incumbent)}.Upper()
	}
	if l := c.lattice; l.isCoarse(incumbent) {
		margin := l.margin(c.noise(incumbent))
		// A point with an accepted violation may lie above its step, on which another point is then better.
		ceiling = min(ceiling, l.floor(incumbent-min(margin, c.least(incumbent)))+margin)
	}
	return ceiling
}

// cutoffFor takes the incumbent's objective.
func (c cutoffs) cutoffFor(incumbent float64) float64 {
	const safely = 0.999 // so that rounding cannot take the reported gap over the given one
	t, ceiling := c.tolerance, c.ceilingFor(incumbent)
	if incumbent >= t.wanted {
		return ceiling
	}
	gap := max(t.gap*math.Abs(incumbent), t.absoluteGap)
	if t.step == 0 {
		gap = max(gap, t.least(incumbent))
	}
	if gap == 0 {
		return ceiling
	}
	cutoff := incumbent - safely*gap
	if l := c.lattice; l.isCoarse(incumbent) { // a bound above the step below rounds up to one that is within the gap
		cutoff = min(cutoff, l.floor(cutoff)+2*l.margin(t.noise(incumbent)))
	}
	return min(ceiling, cutoff)
}

// prunes reports whether the cutoff closes a node with the given bound, and keeps that bound if it has to.
func (w *worker) prunes(bound float64) bool {
	if bound > w.cutoff && bound <= w.Ceiling {
		w.news.leastPruned = min(w.news.leastPruned, bound)
	}
	return bound > w.cutoff
}

// raiseBound takes a bound of the open nodes.
func (s *search) raiseBound(bound float64) {
	for _, w := range s.workers {
		bound = min(bound, w.news.leastPruned)
	}
	t, c := s.task, s.cutoffs
	incumbent := t.Incumbent.Objective
	if l := c.lattice; l.isCoarse(bound) {
		bound = max(bound, l.floor(bound-l.margin(c.noise(bound)))+l.step)
	}
	if c.isLevel(bound, incumbent) {
		bound = incumbent
	}
	t.Bound = min(max(t.Bound, bound), incumbent, c.wanted)
}

// isLevel reports whether a bound leaves no room for a better point than the incumbent, but for rounding.
func (c cutoffs) isLevel(bound, incumbent float64) bool {
	t := c.tolerance
	switch {
	case incumbent >= t.wanted || t.step > 0:
		return bound > c.ceilingFor(incumbent)
	case t.isZero(incumbent):
		return incumbent-bound <= t.least(incumbent)
	}
	return bound > c.ceilingFor(incumbent) ||
		incumbent-bound <= accuracy.Same*t.size(incumbent)+accuracy.Rounding*math.Abs(incumbent)
}
