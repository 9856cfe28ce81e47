package kkt

import (
	"context"
	"math"
	"time"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// direct solves by a sparse factor. Most columns are eliminated, as Δx = θ (AᵀΔy − g). With E for
// those and K for the ones that are kept, that leaves the quasi-definite system
//
//	⎡ A_E θ A_Eᵀ + δ    A_K      ⎤ ⎡ Δy   ⎤   ⎡ r + A_E θ g ⎤
//	⎣ A_Kᵀ            −1/θ_K − Q ⎦ ⎣ Δx_K ⎦ = ⎣ g_K         ⎦
//
// Keeping no column gives the normal equations, and keeping all the augmented system. The
// columns of Q are always kept.
type direct struct {
	*System
	factor   *cholesky.Factor
	ordering time.Duration
	passes   float64 // the time of those in a direction

	weight  []float64 // θ, but 0 for the kept columns
	reduced []float64 // the right-hand side and then the solution of that system

	weigh, timesA pass
	expand        pass // Δx_E from Δy

	refiner
}

func newDirect(s *System, factor *cholesky.Factor, ordering time.Duration) *direct {
	d := &direct{System: s, factor: factor, ordering: ordering, passes: passesTime(s.A), weight: s.Theta}
	d.reduced, d.residual = s.zeros(len(s.diagonal)), s.zeros(len(s.diagonal))
	if len(s.Kept) > 0 {
		d.weight = s.zeros(len(s.Theta))
	}
	if s.Q != nil {
		d.qdx = s.zeros(len(s.Theta))
	}
	d.weigh = newPass(s.workers, s.Columns, func(b *Block, out, in []float64) {
		vector.Multiply(b.of(out), b.of(d.weight), b.of(in))
	})
	d.timesA = newPass(s.workers, s.Rows, dots)
	d.expand = newPass(s.workers, s.Columns, func(b *Block, dx, dy []float64) {
		b.Matrix.Dots(dx, dy)
		vector.MulSub(b.of(dx), b.of(d.weight), b.of(d.scaled))
	})
	return d
}

func (d *direct) Stats() Stats {
	s := Stats{Stats: d.factor.Stats(), IterativeTime: math.Inf(1), Ordering: d.ordering}
	s.DirectionTime = s.SolveTime + d.passes
	return s
}

func (d *direct) Factor(ctx context.Context) error {
	if len(d.Kept) > 0 {
		copy(d.weight, d.Theta)
		for k, j := range d.Kept {
			d.weight[j], d.diagonal[d.A.Rows+k] = 0, -1/d.Theta[j]
		}
	}
	return d.factor.Factor(ctx, d.diagonal, d.weight)
}

func (d *direct) Solve(_ context.Context, dx, dy, r []float64, _ Tolerance) {
	d.weigh(d.scaled, d.G)
	d.timesA(d.reduced, d.scaled)
	vector.Mix(d.reduced[:len(r)], r, 1, 1)
	for k, j := range d.Kept {
		d.reduced[len(r)+k] = d.G[j]
	}
	d.solveReduced(dx, d.reduced)
	copy(dy, d.reduced)
}

// solveReduced solves the quasi-definite system in place, and derives dx.
func (d *direct) solveReduced(dx, v []float64) {
	_ = d.factor.Solve(v) // it fails only before a factorisation or on a wrong length
	d.expand(dx, v)
	for k, j := range d.Kept {
		dx[j] = v[d.A.Rows+k]
	}
}
