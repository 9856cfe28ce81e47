package ipm

import (
	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/vector"
)

const (
	// A direction may miss its equations by missShare of the primal residual, or
	// by as much of the tolerance: the end result cannot show either.
	missShare, toleranceShare = 0.01, 0.1

	maxRefinements = 8
	// Refinement stops at a step that removes less than this of the squared miss.
	leastRemoved = 0.1

	// ρ grows by rhoFactor, up to mostRho, while refinement falls short, and
	// shrinks back once none is needed.
	rhoFactor, mostRho = 10, 1e-6
)

// refiner improves a solution of the Newton system by generalised conjugate
// residuals, with the factor as preconditioner. That removes both the rounding
// errors and the effect of δ. It corrects Δx by increments: derived again from
// Δy, Δx would regain the rounding that a huge θ magnifies.
type refiner struct {
	allowed, missed float64 // largest magnitudes
	miss            []float64
	steps           []krylovStep
	// Usually only an iteration's final direction is tested. If one needed
	// refining, the next iteration is wary and tests them all.
	wary, refined bool
}

// krylovStep is a correction with its effect on the equations.
type krylovStep struct {
	dx, reduced, effect []float64
}

// polish makes sure that the final direction reduces the primal residual.
func (s *solver) polish() {
	n, d := s.newton, s.current
	n.allowed = max(missShare*s.rbNorm, toleranceShare*s.aimedAt())
	if !n.wary && n.measureMiss(d.x, d.y, s.rb, false) {
		for k, ratio := range s.ratio {
			d.dual[k] += ratio * d.primal[k] // back to h
		}
		n.refine(d.x, d.y)
		s.aim.to = d
		d.reach = s.passes.recover.run()
	}
	n.wary, n.refined = n.refined, false
	if n.missed > n.allowed {
		s.rho = min(s.rho*rhoFactor, mostRho)
	} else if !n.wary {
		s.rho = max(s.rho/rhoFactor, s.leastRho)
	}
}

// apply sets out to the left-hand sides of A Δx = r and of the kept columns' equations.
func (n *newton) apply(out, dx, dy []float64) {
	n.timesA(out, dx)
	for k, j := range n.kept {
		rows, values := n.a.Column(int(j))
		sum := -dx[j] / n.theta[j]
		for p, i := range rows {
			sum += values[p] * dy[i]
		}
		out[n.a.Rows+k] = sum
	}
}

// measureMiss reports whether a solution needs refining. The kept columns'
// equations count only if g is still the one that it was solved for.
func (n *newton) measureMiss(dx, dy, r []float64, sameG bool) bool {
	if sameG {
		n.apply(n.miss, dx, dy)
		for k, j := range n.kept {
			n.miss[len(r)+k] = n.g[j] - n.miss[len(r)+k]
		}
	} else {
		n.timesA(n.miss, dx)
		clear(n.miss[len(r):])
	}
	vector.Mix(n.miss[:len(r)], r, -1, 1)
	n.missed = vector.Largest(n.miss)
	return n.missed > n.allowed
}

// refine reduces the miss that was measured last.
func (n *newton) refine(dx, dy []float64) {
	clear(n.scaled) // a correction has no g in the eliminated columns
	for k := 0; k < maxRefinements && n.missed > n.allowed; k++ {
		if k == len(n.steps) {
			n.steps = append(n.steps,
				krylovStep{make([]float64, len(dx)), make([]float64, len(n.miss)), make([]float64, len(n.miss))})
		}
		step := n.steps[k]
		copy(step.reduced, n.miss)
		n.solveReduced(step.dx, step.reduced)
		n.apply(step.effect, step.dx, step.reduced)
		for _, earlier := range n.steps[:k] {
			overlap := -floats.Dot(step.effect, earlier.effect) / floats.Dot(earlier.effect, earlier.effect)
			vector.Mix(step.effect, earlier.effect, 1, overlap)
			vector.Mix(step.dx, earlier.dx, 1, overlap)
			vector.Mix(step.reduced, earlier.reduced, 1, overlap)
		}
		along := floats.Dot(n.miss, step.effect)
		length := along / floats.Dot(step.effect, step.effect)
		if !(length*along >= leastRemoved*floats.Dot(n.miss, n.miss)) {
			return
		}
		vector.Mix(n.miss, step.effect, 1, -length)
		vector.Mix(dx, step.dx, 1, length)
		vector.Mix(dy, step.reduced[:len(dy)], 1, length)
		n.missed, n.refined = vector.Largest(n.miss), true
	}
}
