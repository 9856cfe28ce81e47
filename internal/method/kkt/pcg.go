package kkt

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// Where the factor fills in, it costs as much as hundreds of products with A. While θ is still
// even, preconditioned conjugate gradients (PCG) on the normal equations need fewer than that, with
// only the diagonal as preconditioner. Once an iteration has spent on them what a spanning-tree
// preconditioner would cost, that takes over. Their residual is just that of the KKT system.

// A spanning tree that takes more than this share of an iteration's budget leaves too few steps.
const treeShare = 0.25

// pcg solves the normal equations without their factor.
type pcg struct {
	// In predicted nanoseconds. The budget is for an iteration.
	budget, spent, stepTime float64
	renewedAt               float64 // what had been spent when the preconditioner was ready

	side side
	*normal
	inverseDiagonal []float64
	tree            tree

	solution, residual, preconditioned, direction, effect []float64
	weighed                                               []float64 // W Mᵀ times a vector
}

func newPCG(by side, workers *team.Team, stepTime float64, memory int64) *pcg {
	e := by.equations()
	c := &pcg{stepTime: stepTime, side: by, normal: e, tree: newTree(e.matrix, workers, memory)}
	for _, v := range [...]*[]float64{
		&c.inverseDiagonal, &c.solution, &c.residual, &c.preconditioned, &c.direction, &c.effect,
	} {
		*v = make([]float64, e.matrix.Rows)
	}
	c.weighed = make([]float64, e.matrix.Cols())
	return c
}

// precondition takes the place of a factorisation.
func (c *pcg) precondition(ctx context.Context) {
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
	if c.tree.factor != nil {
		c.tree.balance(stepsTime)
		c.renewTree(ctx)
	}
}

// renewTree uses up the budget if it fails, so that the factor takes over.
func (c *pcg) renewTree(ctx context.Context) {
	if c.tree.renew(ctx, c.normal, c.budget-c.spent) {
		c.spent += c.tree.time()
	} else {
		c.spent = c.budget
	}
	c.renewedAt = c.spent
}

// needTree reports whether the steps so far call for a first one, or for a larger one.
func (c *pcg) needTree() bool {
	if c.tree.factor == nil {
		return c.spent > c.tree.choiceTime && c.affordTree()
	}
	return c.tree.outgrow(c.spent - c.renewedAt)
}

func (c *pcg) affordTree() bool { return c.tree.choiceTime <= treeShare*c.budget }

// forecast bounds the time of an iteration, if a tree may spare all of them the factor.
func (c *pcg) forecast() float64 {
	const trees = 20 // it takes two to five while that works, but it may fail
	if !c.affordTree() {
		return math.Inf(1)
	}
	return trees * c.tree.choiceTime
}

// applyPreconditioner begins a step, and charges for it.
func (c *pcg) applyPreconditioner() {
	c.spent += c.stepTime
	if c.tree.factor == nil {
		vector.Multiply(c.preconditioned, c.inverseDiagonal, c.residual)
		return
	}
	c.tree.solve(c.preconditioned, c.residual)
	c.spent += c.tree.factor.Stats().SolveTime
}

// resume starts from the best multiple of the last solution. An iteration's directions have much in common.
func (c *pcg) resume() {
	if vector.Largest(c.solution) == 0 {
		return
	}
	c.multiply(c.effect, c.weighed, c.solution)
	length := floats.Dot(c.solution, c.residual) / floats.Dot(c.solution, c.effect)
	floats.Scale(length, c.solution)
	vector.Mix(c.residual, c.effect, 1, -length)
}

// solve reports whether the budget sufficed.
func (c *pcg) solve(ctx context.Context, dx, dy, r []float64, tolerance Tolerance) bool {
	allowed := c.side.allowed(tolerance)
	c.side.reduce(c.residual, r)
	c.resume()
	clear(c.direction)
	for before := 1.0; !(vector.Largest(c.residual) <= allowed); {
		if c.needTree() {
			c.renewTree(ctx)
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
