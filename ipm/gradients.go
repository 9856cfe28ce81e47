package ipm

import (
	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// Where the factor fills in, it costs as much as hundreds of products with A. While θ is
// still even, conjugate gradients on the normal equations need fewer than that, with only
// the diagonal as their preconditioner. Their residual is just the miss in A Δx = r.

const (
	// Gradients are tried if a factorisation takes as long as leastSteps of them, and
	// may take stepShare of that in each iteration. Once they fail, they stay off.
	leastSteps, stepShare = 250, 0.5
	// They remove all but this share of the primal residual, or of what that would be
	// had it only fallen with μ.
	gradientShare = 0.01
)

// gradients solves the normal equations without a factor.
type gradients struct {
	steps, left   int     // allowed in an iteration, or 0 once they are off
	allowed       float64 // of the residual's largest entry
	residualPerMu float64 // at the start

	inverseDiagonal, residual, preconditioned, direction, effect []float64
	spread                                                       *plainPass // out = θ Aᵀ in
}

func (s *solver) startGradients(steps int) {
	n, rows := s.newton, len(s.b)
	c := &n.gradients
	c.steps = steps
	for _, v := range [...]*[]float64{&c.inverseDiagonal, &c.residual, &c.preconditioned, &c.direction, &c.effect} {
		*v = make([]float64, rows)
	}
	c.spread = s.overColumns(func(b *block) {
		b.matrix.Dots(n.out, n.in)
		vector.Multiply(b.of(n.out), b.of(n.out), b.of(n.theta))
	})
}

func (s *solver) aimGradients() {
	c := &s.newton.gradients
	if s.result.Iterations == 0 {
		c.residualPerMu = s.rbNorm / s.mu
	}
	c.allowed = gradientShare * max(s.rbNorm, c.residualPerMu*s.mu)
}

// precondition takes the place of a factorisation.
func (n *newton) precondition() {
	c := &n.gradients
	copy(c.inverseDiagonal, n.diagonal)
	for j, theta := range n.theta {
		rows, values := n.a.Column(j)
		for p, i := range rows {
			c.inverseDiagonal[i] += theta * values[p] * values[p]
		}
	}
	for i, d := range c.inverseDiagonal {
		c.inverseDiagonal[i] = 1 / d
	}
	c.left = c.steps
}

// descend is [newton.solve] by gradients. It reports whether their steps sufficed.
func (n *newton) descend(dx, dy, r []float64) bool {
	c := &n.gradients
	vector.Multiply(n.scaled, n.theta, n.g)
	n.timesA(c.residual, n.scaled)
	vector.Mix(c.residual, r, 1, 1)
	clear(dy)
	clear(c.direction)
	for before := 1.0; !(vector.Largest(c.residual) <= c.allowed); c.left-- {
		if c.left == 0 {
			return false
		}
		vector.Multiply(c.preconditioned, c.inverseDiagonal, c.residual)
		now := floats.Dot(c.preconditioned, c.residual)
		vector.Mix(c.direction, c.preconditioned, now/before, 1)
		n.out, n.in = dx, c.direction
		c.spread.run()
		n.timesA(c.effect, dx)
		length := now / floats.Dot(c.direction, c.effect)
		vector.Mix(dy, c.direction, 1, length)
		vector.Mix(c.residual, c.effect, 1, -length)
		before = now
	}
	n.out, n.in = dx, dy
	c.spread.run()
	floats.Sub(dx, n.scaled)
	return true
}
