package ipm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// Where the factor fills in, it costs as much as hundreds of products with A. While θ is
// still even, conjugate gradients on the normal equations need fewer than that, with only
// the diagonal as their preconditioner. Once an iteration has spent on them what a skeleton
// would cost, that takes over. Their residual is just the miss in the Newton system.

const (
	// Gradients are tried if a factorisation takes as long as leastSteps of them, or if they can
	// afford a skeleton. They may take stepShare of it in each iteration. Once they fail, they stay off.
	leastSteps, stepShare = 250, 0.5
	// A skeleton that takes more than this share of an iteration's budget leaves too few steps.
	skeletonShare = 0.25
	// The factor gets its best ordering once an iteration has taken lateShare of the budget, or the
	// start as long as slowStart steps. With θ even, only small separators hold the steps up, and
	// those are what a dissection finds.
	lateShare, slowStart = 0.6, 60
	// They may miss by as much as a refined direction, or by this share of what the
	// residual would be had it only fallen with μ.
	gradientShare = 0.01
)

// gradients solves the normal equations without their factor.
type gradients struct {
	// In predicted nanoseconds. The budget is for an iteration, and 0 once they are off.
	budget, spent, stepTime float64
	renewedAt               float64 // what had been spent when the preconditioner was ready

	allowed       float64 // of the residual's largest entry
	residualPerMu float64 // at the start
	lowestMu      float64

	side side
	*normal
	inverseDiagonal []float64
	skeleton        skeleton

	solution, residual, preconditioned, direction, effect []float64
	weighed                                               []float64 // W Mᵀ times a vector
}

func newGradients(by side, workers *team.Team, stepTime float64) gradients {
	e := by.equations()
	c := gradients{stepTime: stepTime, side: by, normal: e, skeleton: newSkeleton(e.matrix, workers)}
	for _, v := range [...]*[]float64{
		&c.inverseDiagonal, &c.solution, &c.residual, &c.preconditioned, &c.direction, &c.effect,
	} {
		*v = make([]float64, e.matrix.Rows)
	}
	c.weighed = make([]float64, e.matrix.Cols())
	return c
}

func (c *gradients) areOn() bool { return c.budget > 0 }

// areCheap reports whether they are so far ahead of the factor that its ordering does not matter.
func (c *gradients) areCheap() bool { return c.spent < lateShare*c.budget }

func (c *gradients) startSlowly() bool { return c.spent > slowStart*c.stepTime }

// gradientsMayPay takes the predicted nanoseconds of a factorisation and of a step, and the size of M.
func gradientsMayPay(factorTime, stepTime float64, entries, unknowns int) bool {
	return factorTime >= leastSteps*stepTime || choiceTime(entries, unknowns) <= skeletonShare*stepShare*factorTime
}

// compareWith sets the budget by the predicted nanoseconds of a factorisation, or turns them off.
func (c *gradients) compareWith(factorTime float64) {
	if c.side != nil && gradientsMayPay(factorTime, c.stepTime, len(c.matrix.Index), c.matrix.Rows) {
		c.budget = stepShare * factorTime
	} else {
		*c = gradients{}
	}
}

func (s *solver) aimGradients() {
	c := &s.newton.gradients
	if !c.areOn() {
		return
	}
	if s.result.Iterations == 0 {
		c.residualPerMu, c.lowestMu = c.side.missed(s.rbNorm, s.rcNorm)/s.mu, s.mu
	}
	c.lowestMu = min(c.lowestMu, s.mu) // or, when μ soars, any direction at all would do
	harmless := c.side.missed(s.allowances(vector.Largest(s.it.x)))
	c.allowed = max(harmless, gradientShare*c.residualPerMu*c.lowestMu)
}

// precondition takes the place of a factorisation.
func (c *gradients) precondition(ctx context.Context) {
	c.side.weigh()
	c.sumDiagonal(c.inverseDiagonal)
	for i, d := range c.inverseDiagonal {
		// With dependent rows, the steps could never remove the rounding in the right-hand side.
		c.diagonal[i] += accuracy.Rounding * d
		c.inverseDiagonal[i] = 1 / d
	}
	clear(c.solution)
	stepsTime := c.spent - c.renewedAt
	c.spent, c.renewedAt = 0, 0
	if c.skeleton.factor != nil {
		c.skeleton.balance(stepsTime)
		c.renewSkeleton(ctx)
	}
}

// renewSkeleton uses up the budget if it fails, so that the factor takes over.
func (c *gradients) renewSkeleton(ctx context.Context) {
	if c.skeleton.renew(ctx, c.normal, c.budget-c.spent) {
		c.spent += c.skeleton.time()
	} else {
		c.spent = c.budget
	}
	c.renewedAt = c.spent
}

// needSkeleton reports whether the steps so far call for a first one, or for a larger one.
func (c *gradients) needSkeleton() bool {
	if c.skeleton.factor == nil {
		return c.spent > c.skeleton.choiceTime && c.affordSkeleton()
	}
	return c.skeleton.outgrow(c.spent - c.renewedAt)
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
	if c.skeleton.factor == nil {
		vector.Multiply(c.preconditioned, c.inverseDiagonal, c.residual)
		return
	}
	c.skeleton.solve(c.preconditioned, c.residual)
	c.spent += c.skeleton.factor.Stats().SolveTime
}

// resume starts from the best multiple of the last solution. An iteration's directions have much in common.
func (c *gradients) resume() {
	if vector.Largest(c.solution) == 0 {
		return
	}
	c.multiply(c.effect, c.weighed, c.solution)
	length := floats.Dot(c.solution, c.residual) / floats.Dot(c.solution, c.effect)
	floats.Scale(length, c.solution)
	vector.Mix(c.residual, c.effect, 1, -length)
}

// descend is [newton.solve] by gradients. It reports whether their budget sufficed.
func (c *gradients) descend(ctx context.Context, dx, dy, r []float64) bool {
	c.side.reduce(c.residual, r)
	c.resume()
	clear(c.direction)
	for before := 1.0; !(vector.Largest(c.residual) <= c.allowed); {
		if c.needSkeleton() {
			c.renewSkeleton(ctx)
			clear(c.direction) // which was conjugate under the last preconditioner only
		}
		if c.spent >= c.budget || ctx.Err() != nil {
			return false
		}
		c.applyPreconditioner()
		now := floats.Dot(c.preconditioned, c.residual)
		vector.Mix(c.direction, c.preconditioned, now/before, 1)
		c.multiply(c.effect, c.weighed, c.direction)
		length := now / floats.Dot(c.direction, c.effect)
		vector.Mix(c.solution, c.direction, 1, length)
		vector.Mix(c.residual, c.effect, 1, -length)
		before = now
	}
	c.side.expand(dx, dy, c.solution)
	return true
}
