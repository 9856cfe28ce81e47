package ipm

import (
	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

const (
	// A direction may miss its equations by missShare of the residual, or by
	// toleranceShare of the tolerance: the end result cannot show either.
	missShare, toleranceShare = 0.01, 0.1
	// Where some data are fine, the judge asks for as much less, down to leastMiss. That
	// has to be met on the way: a residual that has once grown beyond the least
	// values of x can no longer be removed.
	leastMiss = 1e-12
	// A direction that only leads to the final one may miss by roughFactor times as
	// much, or as muShare of μ, which the least values of x are well above.
	roughFactor, muShare = 10, 1e-4
)

// effort bounds a refinement. That also stops at a step that removes less than a share
// of the squared miss.
type effort struct {
	steps        int
	leastRemoved float64
}

// Only an iteration's final direction is worth refining thoroughly.
var roughly, thoroughly = effort{4, 0.1}, effort{16, 0.01}

// refiner improves a solution of the Newton system by generalised conjugate
// residuals, with the factor as preconditioner. That removes both the rounding
// errors and the effect of δ. It corrects Δx by increments: derived again from
// Δy, Δx would regain the rounding that a huge θ magnifies.
type refiner struct {
	allowed, missed float64   // largest magnitudes
	miss            []float64 // of the rows, and then of the kept columns, times keptWeight
	keptWeight      float64
	steps           []krylovStep
	// Usually only an iteration's final direction is tested. If one was
	// far off, the next iteration is wary and tests them all.
	wary        bool
	largestMiss float64 // of the rows in this iteration, before any refinement
}

// krylovStep is a correction with its effect on the equations.
type krylovStep struct {
	dx, reduced, effect []float64
}

// allowance returns by how much a direction may miss the equations that have this residual.
func (s *solver) allowance(residual, finest, largest float64) float64 {
	aim := toleranceShare * min(s.aimedAt(), accuracy.Default*finest)
	return max(missShare*residual, aim, leastMiss, accuracy.Rounding*largest)
}

// allowances returns the primal and the dual one.
func (s *solver) allowances(largestX float64) (primal, dual float64) {
	return s.allowance(s.rbNorm, s.finestSide, largestX), s.allowance(s.rcNorm, s.finestCost, vector.Largest(s.it.y))
}

// polish makes sure that the final direction reduces the residuals.
func (s *solver) polish() {
	n, d := s.newton, s.current
	if n.gradients.areOn() {
		return // they have aimed at their miss
	}
	largestX := vector.Largest(s.it.x)
	primal, dual := s.allowances(largestX)
	n.allowed, n.keptWeight = primal, primal/dual
	s.reloadKept()
	if n.measureMiss(d.x, d.y, s.rb) > n.allowed {
		for k, ratio := range s.ratio {
			d.dual[k] += ratio * d.primal[k] // back to h
		}
		n.refine(d.x, d.y, thoroughly)
		s.aim.to = d
		d.reach = s.passes.recover.run()
	}
	harmless := max(muShare*s.mu, s.allowance(s.rbNorm, 1, largestX))
	n.wary, n.largestMiss = n.largestMiss > roughFactor*harmless, 0
	if n.missed > max(n.allowed, missShare*max(s.rbNorm, toleranceShare*accuracy.Default)) {
		s.adapt(n.missed)
	} else if !n.wary {
		s.relax()
	}
	n.allowed, n.keptWeight = roughFactor*harmless, 1
}

// reloadKept sets the kept columns' g to that of the current direction, which may be a mixture.
func (s *solver) reloadKept() {
	d := s.current
	h := func(pair int) float64 { return d.dual[pair] + s.ratio[pair]*d.primal[pair] }
	for _, j := range s.newton.kept {
		j, g := int(j), s.rc[j]
		if j < s.bounded {
			g -= h(s.boxed + j)
		}
		if j < s.boxed {
			g += h(j) - s.ratio[j]*s.ru[j]
		}
		s.newton.g[j] = g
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
		out[n.a.Rows+k] = n.keptWeight * sum
	}
}

// measureMiss returns by how much a solution misses its equations.
func (n *newton) measureMiss(dx, dy, r []float64) float64 {
	n.apply(n.miss, dx, dy)
	for k, j := range n.kept {
		n.miss[len(r)+k] = n.keptWeight*n.g[j] - n.miss[len(r)+k]
	}
	vector.Mix(n.miss[:len(r)], r, -1, 1)
	n.missed = vector.Largest(n.miss)
	n.largestMiss = max(n.largestMiss, vector.Largest(n.miss[:len(r)]))
	return n.missed
}

// refine reduces the miss that was measured last.
func (n *newton) refine(dx, dy []float64, most effort) {
	clear(n.scaled) // a correction has no g in the eliminated columns
	for k := 0; k < most.steps && n.missed > n.allowed; k++ {
		if k == len(n.steps) {
			n.steps = append(n.steps,
				krylovStep{make([]float64, len(dx)), make([]float64, len(n.miss)), make([]float64, len(n.miss))})
		}
		step := n.steps[k]
		copy(step.reduced, n.miss)
		floats.Scale(1/n.keptWeight, step.reduced[len(dy):])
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
		if !(length*along >= most.leastRemoved*floats.Dot(n.miss, n.miss)) {
			return
		}
		vector.Mix(n.miss, step.effect, 1, -length)
		vector.Mix(dx, step.dx, 1, length)
		vector.Mix(dy, step.reduced[:len(dy)], 1, length)
		n.missed = vector.Largest(n.miss)
	}
}
