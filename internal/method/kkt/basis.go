package kkt

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// Near the optimum, the columns B of a good basis make up nearly all of A θ Aᵀ, and their LU factors
// are often far sparser than its Cholesky factor. With S = √θ, and N for the other columns, Schork and
// Gondzio run conjugate gradients on
//
//	(I + T Tᵀ) v = S_B⁻¹ B⁻¹ (r − N θ_N (Nᵀy₀ − g_N))      T = S_B⁻¹ B⁻¹ N S_N      y₀ = B⁻ᵀ g_B
//
//	Δy = y₀ + B⁻ᵀ S_B⁻¹ v      Δx_N = θ_N (NᵀΔy − g_N)      Δx_B = B⁻¹ (r − N Δx_N)
//
// So A Δx = r holds whatever v is. What the steps leave changes only g_B, which the iteration can put
// down to its aim for the products. That need not be met closely, and so few steps are enough.

// An iteration has three directions, so it is lost once one has taken solveShare of its budget.
const solveShare = 0.4

// basisPCG solves the KKT system with a basis as its preconditioner.
type basisPCG struct {
	*System
	*basis
	nonbasic normal // N θ_N Nᵀ

	v, residual, direction, effect, byRow []float64
}

func newBasisPCG(s *System, memory int64) *basisPCG {
	c := &basisPCG{System: s, basis: newBasis(s.A, newPass(s.workers, s.Columns, dots), memory)}
	c.nonbasic = normal{matrix: s.A, weight: make([]float64, len(s.Theta))}
	c.nonbasic.bind(s.workers, s.Columns, s.Rows)
	for _, v := range [...]*[]float64{&c.v, &c.residual, &c.direction, &c.effect, &c.byRow} {
		*v = make([]float64, s.A.Rows)
	}
	return c
}

// precondition suits the basis to θ. The budget is for the whole iteration, in predicted nanoseconds. Like
// solve, it reports whether that sufficed.
func (c *basisPCG) precondition(ctx context.Context, budget float64) bool {
	if !c.renew(ctx, c.Theta, budget) {
		return false
	}
	copy(c.nonbasic.weight, c.Theta)
	for _, j := range c.columns {
		if j != artificial {
			c.nonbasic.weight[j] = 0
		}
	}
	return true
}

func (c *basisPCG) solve(ctx context.Context, dx, dy, r []float64, tolerance Tolerance) bool {
	for k, j := range c.columns {
		c.v[k] = 0
		if j != artificial {
			c.v[k] = c.G[j]
		}
	}
	c.btran(dy, c.v)
	c.complete(dx, dy, r)
	vector.Multiply(c.residual, c.effect, c.inverseScale)
	if !c.iterate(ctx, tolerance.Scaled) {
		return false
	}
	vector.Multiply(c.v, c.v, c.inverseScale)
	c.btran(c.byRow, c.v)
	floats.Add(dy, c.byRow)
	c.complete(dx, dy, r)
	for k, j := range c.columns {
		if j != artificial {
			dx[j] = c.effect[k]
			c.Changed = append(c.Changed, Change{j, c.v[k] - dx[j]/c.Theta[j]})
		}
	}
	return true
}

// complete sets Δx_N for a Δy, and leaves Δx_B in effect.
func (c *basisPCG) complete(dx, dy, r []float64) {
	c.price(dx, dy)
	floats.Sub(dx, c.G)
	vector.Multiply(dx, dx, c.nonbasic.weight)
	c.nonbasic.gather(c.byRow, dx)
	vector.Mix(c.byRow, r, -1, 1)
	c.ftran(c.effect, c.byRow)
	c.chargePasses()
}

// iterate finds v for the right-hand side that is in residual.
func (c *basisPCG) iterate(ctx context.Context, allowed float64) bool {
	clear(c.v)
	clear(c.direction)
	most := min(c.budget, c.spent()+solveShare*c.budget)
	for before := 1.0; !(vector.Largest(c.residual) <= allowed); {
		now := floats.Dot(c.residual, c.residual)
		if c.spent() > most || math.IsNaN(now) || ctx.Err() != nil {
			return false
		}
		vector.Mix(c.direction, c.residual, now/before, 1)
		c.multiply(c.effect, c.direction)
		length := now / floats.Dot(c.direction, c.effect)
		vector.Mix(c.v, c.direction, 1, length)
		vector.Mix(c.residual, c.effect, 1, -length)
		before = now
	}
	return true
}

// multiply sets out = (I + T Tᵀ) v.
func (c *basisPCG) multiply(out, v []float64) {
	vector.Multiply(out, v, c.inverseScale)
	c.btran(c.byRow, out)
	c.nonbasic.spread(c.scaled, c.byRow)
	c.nonbasic.gather(c.byRow, c.scaled)
	c.ftran(out, c.byRow)
	vector.Multiply(out, out, c.inverseScale)
	floats.Add(out, v)
	c.chargePasses()
}
