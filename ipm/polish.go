package ipm

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// The optimum of a quadratic program need not be a vertex. But once its active set is known, which is the
// bounds that hold there, the rest solves the equations
//
//	Ax = b      c + Qx − Aᵀy = 0  in the columns that are not held
//
// That is the Newton system with θ = 0 in the held columns, so the same factor serves. If the solution
// passes a bound, or a multiplier has the wrong sign, the set is corrected and solved again: the
// primal-dual active-set method of Hintermüller, Ito and Kunisch.

const (
	// The equations may be singular, so they are solved by proximal steps of this weight. Those leave
	// what is not determined where the iteration has put it, well inside its bounds.
	proximalWeight = 1e-9
	// heldTheta is 0 in effect, but has an inverse.
	heldTheta = 1e-100
	// A try has as many rounds as take about roundsTime, in nanoseconds, within these limits. It
	// ends once more than fewChanges are needed, and more than before. A guess that is wrong in
	// one column of hopeless is not mended at all.
	leastRounds, mostRounds, roundsTime, fewChanges, hopeless = 2, 12, 2e5, 8, 50
	// The active set grows clearer with each iteration. If those are cheap, it gets this many tries.
	mostTries = 4
)

// hold says which bound a column is held at, as the sign of its multiplier.
type hold int8

const atUpper, notHeld, atLower hold = -1, 0, 1

// polishing is the state of the search for the active set. Its vectors are nil until the first try.
type polishing struct {
	polished bool // the judge has passed a point on the active set
	tries    int
	onSet    *vectors
	held     []hold
	byRow    *csc.Matrix // for exact residuals
	rcSize   []float64   // of the terms of rc
}

func (s *solver) roundsAfforded() int {
	stats := s.newton.Stats()
	return int(arith.Clamp(roundsTime/(stats.FactorTime+stats.DirectionTime), leastRounds, mostRounds))
}

func (s *solver) isCheap() bool { return s.roundsAfforded() > leastRounds }

// wantsPolish reports whether another try is worth its cost, and the cost of an iteration before it.
func (s *solver) wantsPolish() bool {
	return s.isQuadratic() && !s.polished && !s.newton.Stats().Iterative &&
		(s.tries == 0 || s.tries < mostTries && s.isCheap())
}

// polish offers the judge the optimum on the active set of an iterate. It overwrites the measures.
func (s *solver) polish(from *vectors) {
	if s.onSet == nil {
		s.onSet, s.held, s.rcSize = s.newVectors(), make([]hold, len(s.c)), make([]float64, len(s.c))
	}
	s.tries++
	s.solveActiveSet(from, from)
	// The iterate tends to the centre of the optimal faces. If one is vast, the rounding there may
	// spoil the point, and the optimum nearest to 0 does better.
	far := max(vector.Largest(from.value), vector.Largest(from.y)) > accuracy.Far
	if !s.polished && (far || s.isCheap()) {
		s.solveActiveSet(from, s.newVectors())
	}
}

// solveActiveSet looks for the optimum that is nearest to a point.
func (s *solver) solveActiveSet(from, near *vectors) {
	s.guessActiveSet(from)
	p, before := s.onSet, len(s.c)/hopeless
	for range s.roundsAfforded() {
		copy(p.all, near.all)
		if s.factorActiveSet(p) != nil {
			return
		}
		s.approach(p)
		changes := s.correctActiveSet(p, from)
		if changes == 0 {
			s.polished = s.judgeOnSet(p, from)
		}
		if changes == 0 || changes > max(before, fewChanges) {
			return
		}
		before = changes
	}
}

// guessActiveSet holds a column at its nearer bound if the last step has shrunk that distance more than
// its multiplier. That is Tapia's indicator, and needs no scale. Without a step, the smaller of the two goes.
func (s *solver) guessActiveSet(from *vectors) {
	binds := func(k int) bool { return from.primal[k] < from.dual[k] }
	if d := s.current; from == s.it && s.taken.primal > 0 {
		binds = func(k int) bool { return d.primal[k]*from.dual[k] < d.dual[k]*from.primal[k] }
	}
	for j := range s.bounded {
		pair, at := s.boxed+j, atLower
		if j < s.boxed && from.w[j] < from.x[j] {
			pair, at = j, atUpper
		}
		if s.held[j] = notHeld; binds(pair) {
			s.held[j] = at
		}
	}
}

// factorActiveSet also moves the held columns to their bounds.
func (s *solver) factorActiveSet(p *vectors) error {
	n := &s.newton
	for j, at := range s.held {
		switch n.Theta[j] = heldTheta; at {
		case atLower:
			p.value[j] = s.base[j]
		case atUpper:
			p.value[j] = s.top[j]
		default:
			n.Theta[j] = 1 / (s.hessianDiagonal[j] + proximalWeight/(1+math.Abs(p.value[j])))
		}
	}
	for i := range n.Delta {
		n.Delta[i] = proximalWeight / (1 + math.Abs(p.y[i]))
	}
	return n.Factor(s.ctx)
}

// noise returns what a value, and a multiplier, may be off by near 0.
func noise(from *vectors) (value, multiplier float64) {
	return accuracy.Zero * min(1, vector.Largest(from.value)),
		accuracy.Zero * min(1, max(vector.Largest(from.y), vector.Largest(from.dual)))
}

// correctActiveSet completes a point from its values, y and rc, and returns how many columns it had to
// hold or to release.
func (s *solver) correctActiveSet(p, from *vectors) (changes int) {
	const harmless = 100 // times the noise: a violation that the judge may weigh
	valueNoise, dualNoise := noise(from)
	clear(p.dual)
	for j, at := range s.held {
		value := arith.Clamp(p.value[j], s.base[j], s.top[j])
		outside := math.Abs(p.value[j]-value) > harmless*(valueNoise+accuracy.Zero*math.Abs(value))
		switch multiplier := float64(at) * s.rc[j]; {
		case multiplier < -harmless*(dualNoise+accuracy.Zero*s.rcSize[j]):
			s.held[j] = notHeld
		case outside && value == s.base[j]:
			s.held[j] = atLower
		case outside:
			s.held[j] = atUpper
		case multiplier <= accuracy.Zero*s.rcSize[j]:
		case at == atLower:
			p.z[j] = multiplier
		default:
			p.v[j] = multiplier
		}
		if p.value[j] = value; s.held[j] != at {
			changes++
		}
	}
	return changes
}

// judgeOnSet reports whether a point passes. What is only noise is first tried as 0, though
// a model over many decades may mean it.
func (s *solver) judgeOnSet(p, from *vectors) bool {
	tidy, differs := s.trial.vectors, false
	sweep := func(v []float64, noise float64) {
		for k, x := range v {
			if x != 0 && math.Abs(x) < noise {
				v[k], differs = 0, true
			}
		}
	}
	copy(tidy.all, p.all)
	valueNoise, dualNoise := noise(from)
	sweep(tidy.value, valueNoise)
	sweep(tidy.y, dualNoise)
	sweep(tidy.dual, dualNoise)
	return s.judge(tidy) <= s.options.Tolerance || differs && s.judge(p) <= s.options.Tolerance
}
