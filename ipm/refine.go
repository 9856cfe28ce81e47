package ipm

import (
	"context"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/linalg/vector"
	"github.com/lpabo/lpabo/internal/method/kkt"
)

const (
	// A direction's own residual may be residualShare of the iterate's, or toleranceShare of
	// the tolerance: the end result cannot show either.
	residualShare, toleranceShare = 0.01, 0.1
	// Where some data are fine, the judge asks for as much less, down to leastResidual. That
	// has to be met on the way: a residual that has once grown beyond the least
	// values of x can no longer be removed.
	leastResidual = 1e-12
	// A direction that only leads to the final one may leave roughFactor times as
	// much, or muShare of μ, which the least values of x are well above.
	roughFactor, muShare = 10, 1e-4
)

// Only an iteration's final direction is worth refining thoroughly.
var roughly, thoroughly = kkt.Effort{Steps: 4, LeastRemoved: 0.1}, kkt.Effort{Steps: 16, LeastRemoved: 0.01}

// refinement decides which directions are refined. Usually only an iteration's final one is
// tested. If one was far off, the next iteration is wary and tests them all.
type refinement struct {
	wary        bool
	roughLimit  float64 // for the residual of a direction that is not final
	worstInRows float64 // in this iteration, before any refinement
}

// solve sets dx and dy for the system's g and the given r.
func (n *newton) solve(ctx context.Context, dx, dy, r []float64) {
	n.Solve(ctx, dx, dy, r, n.tolerance)
	if n.wary && !n.Stats().Iterative && n.measure(dx, dy, r, 1) > n.roughLimit {
		n.Refine(dx, dy, n.roughLimit, roughly)
	}
}

func (n *newton) measure(dx, dy, r []float64, keptWeight float64) float64 {
	rows, all := n.Residual(dx, dy, r, keptWeight)
	n.worstInRows = max(n.worstInRows, rows)
	return all
}

// allowance returns the residual that a direction may leave in equations that have this one.
func (s *solver) allowance(residual, finest, largest float64) float64 {
	aim := toleranceShare * min(s.aimedAt(), accuracy.Default*finest)
	return max(residualShare*residual, aim, leastResidual, accuracy.Rounding*largest)
}

// allowances returns the primal and the dual allowance.
func (s *solver) allowances(largestX float64) (primal, dual float64) {
	return s.allowance(s.rbNorm, s.finestSide, largestX), s.allowance(s.rcNorm, s.finestCost, vector.Largest(s.it.y))
}

// refine makes sure that the final direction reduces the residuals.
func (s *solver) refine() {
	n, d := &s.newton, s.current
	if n.Stats().Iterative {
		return // PCG has met its tolerance
	}
	largestX := vector.Largest(s.it.value)
	primal, dual := s.allowances(largestX)
	s.reloadKept()
	left := n.measure(d.x, d.y, s.rb, primal/dual)
	if left > primal {
		for k, ratio := range s.ratio {
			d.dual[k] += ratio * d.primal[k] // back to h
		}
		left = n.Refine(d.x, d.y, primal, thoroughly)
		s.aim.to = d
		d.reach = s.passes.recover.run()
	}
	n.roughLimit = roughFactor * max(muShare*s.mu, s.allowance(s.rbNorm, 1, largestX))
	n.wary, n.worstInRows = n.worstInRows > n.roughLimit, 0
	if left > max(primal, residualShare*max(s.rbNorm, toleranceShare*accuracy.Default)) {
		s.adapt(left)
	} else if !n.wary {
		s.relax()
	}
}

// reloadKept sets the kept columns' g to that of the current direction, which may be a mixture.
func (s *solver) reloadKept() {
	d := s.current
	h := func(pair int) float64 { return d.dual[pair] + s.ratio[pair]*d.primal[pair] }
	for _, j := range s.newton.Kept {
		j, g := int(j), s.rc[j]
		if j < s.bounded {
			g -= h(s.boxed + j)
		}
		if j < s.boxed {
			g += h(j) - s.ratio[j]*s.ru[j]
		}
		s.newton.G[j] = g
	}
}
