package ipm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// Where the factor fills in, it costs as much as hundreds of products with A. While θ is
// still even, conjugate gradients on the normal equations need fewer than that, with only
// the diagonal as their preconditioner. Once an iteration has spent on them what a skeleton
// would cost, that takes over. Their residual is just the miss in A Δx = r.

const (
	// Gradients are tried if a factorisation takes as long as leastSteps of them, or if they can
	// afford a skeleton. They may take stepShare of it in each iteration. Once they fail, they stay off.
	leastSteps, stepShare = 250, 0.5
	// A skeleton that takes more than this share of an iteration's budget leaves too few steps.
	skeletonShare = 0.25
	// They remove all but this share of the primal residual, or of what that would be
	// had it only fallen with μ.
	gradientShare = 0.01
)

// gradients solves the normal equations without their factor.
type gradients struct {
	// In predicted nanoseconds. The budget is for an iteration, and 0 once they are off.
	budget, spent, stepTime float64

	allowed       float64 // of the residual's largest entry
	residualPerMu float64 // at the start

	inverseDiagonal []float64
	skeleton        skeleton

	residual, preconditioned, direction, effect []float64
	spread                                      *plainPass // out = θ Aᵀ in
}

func (c *gradients) areOn() bool { return c.budget > 0 }

// considerGradients starts them if they may pay. It takes the predicted nanoseconds of a
// factorisation and of a step.
func (s *solver) considerGradients(factorTime, stepTime float64) {
	n, rows := s.newton, len(s.b)
	c := &n.gradients
	*c = gradients{budget: stepShare * factorTime, stepTime: stepTime, skeleton: newSkeleton(s.a)}
	if factorTime < leastSteps*stepTime && !c.affordSkeleton() {
		*c = gradients{}
		return
	}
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
func (n *newton) precondition(ctx context.Context) {
	c := &n.gradients
	spent := c.spent
	c.spent = 0
	if k := &c.skeleton; k.factor != nil {
		k.balance(spent - k.time())
		n.renewSkeleton(ctx)
		return
	}
	copy(c.inverseDiagonal, n.diagonal)
	for j, theta := range n.theta {
		rows, values := n.a.Column(j)
		addSquares(c.inverseDiagonal, theta, rows, values)
	}
	for i, d := range c.inverseDiagonal {
		c.inverseDiagonal[i] = 1 / d
	}
}

// addSquares adds a column's part of the diagonal of A θ Aᵀ.
func addSquares(diagonal []float64, theta float64, rows []int32, values []float64) {
	for p, i := range rows {
		diagonal[i] += theta * values[p] * values[p]
	}
}

// renewSkeleton uses up the budget if it fails, so that the factor takes over.
func (n *newton) renewSkeleton(ctx context.Context) {
	c := &n.gradients
	if c.skeleton.renew(ctx, n.a, n.theta, n.diagonal[:n.a.Rows], c.budget-c.spent) {
		c.spent += c.skeleton.time()
	} else {
		c.spent = c.budget
	}
}

func (c *gradients) needSkeleton() bool {
	return c.skeleton.factor == nil && c.spent > c.skeleton.choiceTime && c.affordSkeleton()
}

func (c *gradients) affordSkeleton() bool { return c.skeleton.choiceTime <= skeletonShare*c.budget }

// forecast bounds the time of an iteration, if a skeleton may spare all of them the factor.
func (c *gradients) forecast() float64 {
	const skeletons = 20 // it takes two to five while that works, but it may fail
	if !c.areOn() || !c.affordSkeleton() {
		return math.Inf(1)
	}
	return skeletons * c.skeleton.choiceTime
}

// applyPreconditioner begins a step, and charges for it.
func (c *gradients) applyPreconditioner() {
	c.spent += c.stepTime
	factor := c.skeleton.factor
	if factor == nil {
		vector.Multiply(c.preconditioned, c.inverseDiagonal, c.residual)
		return
	}
	copy(c.preconditioned, c.residual)
	_ = factor.Solve(c.preconditioned) // it fails only before a factorisation or on a wrong length
	c.spent += factor.Stats().SolveTime
}

// descend is [newton.solve] by gradients. It reports whether their budget sufficed.
func (n *newton) descend(ctx context.Context, dx, dy, r []float64) bool {
	c := &n.gradients
	vector.Multiply(n.scaled, n.theta, n.g)
	n.timesA(c.residual, n.scaled)
	vector.Mix(c.residual, r, 1, 1)
	clear(dy)
	clear(c.direction)
	for before := 1.0; !(vector.Largest(c.residual) <= c.allowed); {
		if c.needSkeleton() {
			n.renewSkeleton(ctx)
			clear(c.direction) // which was conjugate under the diagonal only
		}
		if c.spent >= c.budget || ctx.Err() != nil {
			return false
		}
		c.applyPreconditioner()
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
