package ipm

import (
	"context"

	"github.com/lpabo/lpabo/cholesky"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// newton solves
//
//	AᵀΔy − Δx/θ = g
//	A Δx        = r
//
// Most columns are eliminated, as Δx = θ (AᵀΔy − g). With E for those and K for
// the ones that are kept, that leaves the quasi-definite system
//
//	⎡ A_E θ A_Eᵀ + δ    A_K  ⎤ ⎡ Δy   ⎤   ⎡ r + A_E θ g ⎤
//	⎣ A_Kᵀ            −1/θ_K ⎦ ⎣ Δx_K ⎦ = ⎣ g_K         ⎦
//
// Keeping no column gives the normal equations, and keeping all the augmented system.
type newton struct {
	a       *csc.Matrix
	kept    []int32
	factors *cholesky.Factor
	improve func() // gives factors their best ordering; nil if they have it

	theta, g []float64 // set by the caller
	weight   []float64 // θ, but 0 for the kept columns
	scaled   []float64 // weight · g
	diagonal []float64
	reduced  []float64 // the right-hand side and then the solution of that system

	in, out                 []float64 // of the pass that is running
	scale, multiply, expand *plainPass

	gradients gradients
	refiner
}

func (s *solver) newNewton(kept []int32) *newton {
	cols, size := len(s.c), len(s.b)+len(kept)
	n := &newton{
		a: s.a, kept: kept,
		theta: make([]float64, cols), g: make([]float64, cols), scaled: make([]float64, cols),
		diagonal: make([]float64, size), reduced: make([]float64, size),
	}
	n.miss = make([]float64, size)
	n.weight = n.theta
	if len(n.kept) > 0 {
		n.weight = make([]float64, cols)
	}
	n.scale = s.overColumns(func(b *block) { vector.Multiply(b.of(n.scaled), b.of(n.weight), b.of(n.g)) })
	n.multiply = s.overRows(func(b *block) { b.matrix.Dots(n.out, n.in) })
	n.expand = s.overColumns(func(b *block) {
		b.matrix.Dots(n.out, n.in)
		vector.MulSub(b.of(n.out), b.of(n.weight), b.of(n.scaled))
	})
	return n
}

func (n *newton) factor(ctx context.Context) error {
	if n.improve != nil && !n.gradients.areCheap() {
		n.improve()
	}
	if n.gradients.areOn() {
		n.gradients.precondition(ctx)
		return context.Cause(ctx)
	}
	if len(n.kept) > 0 {
		copy(n.weight, n.theta)
		for k, j := range n.kept {
			n.weight[j], n.diagonal[n.a.Rows+k] = 0, -1/n.theta[j]
		}
	}
	return n.factors.Factor(ctx, n.diagonal, n.weight)
}

// solve sets dx and dy. They are of no use if the context has ended.
func (n *newton) solve(ctx context.Context, dx, dy, r []float64) {
	if n.gradients.areOn() {
		if n.gradients.descend(ctx, dx, dy, r) {
			return
		}
		n.gradients = gradients{}
		_ = n.factor(ctx) // only the end of the context stops it, which the iteration sees
	}
	n.scale.run()
	n.timesA(n.reduced, n.scaled)
	vector.Mix(n.reduced[:len(r)], r, 1, 1)
	for k, j := range n.kept {
		n.reduced[len(r)+k] = n.g[j]
	}
	n.solveReduced(dx, n.reduced)
	copy(dy, n.reduced)
	if n.wary && n.measureMiss(dx, dy, r) > n.allowed {
		n.refine(dx, dy, roughly)
	}
}

func (n *newton) timesA(out, x []float64) {
	n.out, n.in = out, x
	n.multiply.run()
}

// solveReduced solves the quasi-definite system in place, and derives dx.
func (n *newton) solveReduced(dx, v []float64) {
	_ = n.factors.Solve(v) // it fails only before a factorisation or on a wrong length
	n.out, n.in = dx, v
	n.expand.run()
	for k, j := range n.kept {
		dx[j] = v[n.a.Rows+k]
	}
}
