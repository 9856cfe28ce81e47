package ipm

import "github.com/lpabo/lpabo/internal/linalg/vector"

const (
	// blockingShare is the product of the blocking variable after a step, as a
	// share of the mean.
	blockingShare = 0.005
	// leastFraction is the least share of the way to a bound that a step goes.
	leastFraction = 0.9
)

// step moves the iterate along the current direction, by Mehrotra's rule: the
// variable that blocks the step stops where its product is a set share of the
// mean that the longest step would give.
func (s *solver) step() {
	d, it := s.current, s.it
	full := s.stepsAlong(d)
	wanted := blockingShare * s.meanAfter(full)
	length := func(reach float64, own, ownMove, inverse, other, otherMove pairs, otherLength float64) float64 {
		if !(reach*leastFraction < 1) {
			return 1
		}
		k := blocking(ownMove, inverse, reach)
		fraction := 1 - wanted/(own[k]*(other[k]+otherLength*otherMove[k]))
		if !(fraction > leastFraction && fraction <= 1) {
			fraction = leastFraction
		}
		return min(1, reach*min(fraction, s.mostFraction))
	}
	s.taken = steps{
		length(d.reach.primal, it.primal, d.primal, s.primalInverse, it.dual, d.dual, full.dual),
		length(d.reach.dual, it.dual, d.dual, s.dualInverse, it.primal, d.primal, full.primal),
	}
	s.evenOut()
	s.passes.move.run()
	vector.Mix(it.y, d.y, 1, s.taken.dual)
}

// evenOut makes both steps the shorter one, if their difference would undo the progress
// on μ. A direction balances the changes of p and d, which unequal steps take apart.
func (s *solver) evenOut() {
	const apart, growth = 2, 2
	even := s.taken.even()
	if s.isQuadratic() || max(s.taken.primal, s.taken.dual) >= apart*even.primal &&
		s.meanAfter(s.taken) > growth*max(s.mu, s.meanAfter(even)) {
		s.taken = even
	}
}

// blocking returns the variable that a move of the given reach brings to 0.
func blocking(move, inverse pairs, reach float64) int {
	const rounding = 1e-9
	limit := -(1 - rounding) / reach
	for k, v := range move {
		if v*inverse[k] <= limit {
			return k
		}
	}
	return 0
}

func (s *solver) move(b *block) {
	d, it := s.current, s.it
	vector.Mix(b.of(it.x), b.of(d.x), 1, s.taken.primal)
	if s.isQuadratic() {
		s.moveValues(b, d.x, s.taken.primal)
	}
	vector.Mix(b.upper.of(it.w), b.upper.of(d.w), 1, s.taken.primal)
	for _, r := range b.pairs() {
		vector.Mix(r.of(it.dual), r.of(d.dual), 1, s.taken.dual)
	}
}
