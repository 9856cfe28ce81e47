package ipm

import "github.com/lpabo/lpabo/internal/linalg/vector"

// Part of a corrector often allows a longer step than none or all of it, as
// Colombo and Gondzio found. Every mixture of two directions removes the same
// residuals, so the primal and the dual part may each have their own weight.
// A Q ties them together.

// shares is the weight of the trial direction in the primal and in the dual part.
type shares struct{ primal, dual float64 }

// mixtures has the largest share of a variable that each trial mixture takes away.
type mixtures struct{ primal, dual [3]float64 }

func (m mixtures) join(n mixtures) mixtures {
	for k := range m.primal {
		m.primal[k], m.dual[k] = max(m.primal[k], n.primal[k]), max(m.dual[k], n.dual[k])
	}
	return m
}

// adoptTrial mixes the trial direction into the current one, with the weights
// that give the longest steps.
func (s *solver) adoptTrial() {
	m := s.passes.mixtures.run()
	primal := reaches(s.current.reach.primal, s.trial.reach.primal, m.primal)
	dual := reaches(s.current.reach.dual, s.trial.reach.dual, m.dual)
	p, d := bestMixture(primal, primal), bestMixture(dual, dual)
	if s.isQuadratic() {
		p = bestMixture(primal, dual)
		d = p
	}
	weights, reach := shares{float64(p) * vector.Spacing, float64(d) * vector.Spacing}, steps{primal[p], dual[d]}
	switch weights {
	case shares{0, 0}:
	case shares{1, 1}:
		s.current, s.trial = s.trial, s.current
	default:
		s.trialShare = weights
		s.passes.blend.run()
		vector.Mix(s.current.y, s.trial.y, 1-weights.dual, weights.dual)
		s.current.reach = reach
	}
}

// reaches lists the reaches of the mixtures, from none of the trial direction to all of it.
func reaches(ofNone, ofAll float64, taken [3]float64) [5]float64 {
	return [...]float64{ofNone, 1 / taken[0], 1 / taken[1], 1 / taken[2], ofAll}
}

// bestMixture returns the one whose shorter reach is longest. It prefers the better centred
// direction once the step is a full one.
func bestMixture(a, b [5]float64) (best int) {
	for k := range a {
		if min(a[k], b[k]) >= min(a[best], b[best], 1) {
			best = k
		}
	}
	return best
}

func (s *solver) tryMixtures(b *block) (m mixtures) {
	for _, r := range b.pairs() {
		m = m.join(mixtures{
			vector.Shares(r.of(s.current.primal), r.of(s.trial.primal), r.of(s.primalInverse)),
			vector.Shares(r.of(s.current.dual), r.of(s.trial.dual), r.of(s.dualInverse)),
		})
	}
	return m
}

func (s *solver) blend(b *block) {
	own, other, weights := s.current, s.trial, s.trialShare
	vector.Mix(b.of(own.x), b.of(other.x), 1-weights.primal, weights.primal)
	vector.Mix(b.upper.of(own.w), b.upper.of(other.w), 1-weights.primal, weights.primal)
	for _, r := range b.pairs() {
		vector.Mix(r.of(own.dual), r.of(other.dual), 1-weights.dual, weights.dual)
	}
}
