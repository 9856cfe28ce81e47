package convex

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/linalg/ordering"
)

// The more of Q is diagonal, the more perspective cuts can gain. The largest sum of a diagonal d ≥ 0 that leaves the
// rest semidefinite is a small semidefinite program (Frangioni and Gentile, SDP diagonalizations and perspective cuts
// for a class of nonseparable MIQP). Newton's method follows its central path for a few steps:
//
//	maximise  Σ d / μ + log det(C − d) + Σ log d

// mostDense is the size of a block beyond which its dense Newton steps would take seconds. Such a block keeps only
// what it has beyond diagonal dominance.
const mostDense = 400

// largestDiagonal returns that diagonal, block by block.
func (c *correlations) largestDiagonal(ctx context.Context, g *ordering.Graph, wanted []bool) []float64 {
	taken, place := make([]float64, len(c.columns)), make([]int, len(c.columns)) // in its block, counted from 1
	for first := range int32(len(c.columns)) {
		if place[first] > 0 {
			continue
		}
		block := []int32{first}
		place[first] = 1
		for k := 0; k < len(block); k++ {
			for _, next := range g.Neighbours(block[k]) {
				if place[next] == 0 {
					block, place[next] = append(block, next), len(block)+1
				}
			}
		}
		var free []int
		for k, node := range block {
			if wanted[c.columns[node]] {
				free = append(free, k)
			}
		}
		for k, d := range c.diagonalOf(ctx, block, place, free) {
			taken[block[free[k]]] = d
		}
	}
	return taken
}

// diagonalOf returns the diagonal of a block's free columns, or nil.
func (c *correlations) diagonalOf(ctx context.Context, block []int32, place, free []int) []float64 {
	const kept = 0.99 // of the excess, so that the rest stays definite
	if free == nil {
		return nil
	}
	var dense *mat.SymDense
	if len(block) <= mostDense {
		dense = mat.NewSymDense(len(block), nil)
	}
	excess := slices.Repeat([]float64{1}, len(block))
	for k, node := range block {
		index, value := c.lower.Column(int(node))
		for p, other := range index {
			i := place[other] - 1
			if excess[k], excess[i] = excess[k]-math.Abs(value[p]), excess[i]-math.Abs(value[p]); dense != nil {
				dense.SetSym(k, i, value[p])
			}
		}
	}
	if dense != nil {
		return (&centralPath{matrix: dense, free: free}).follow(ctx)
	} else if slices.Min(excess) <= 0 {
		return nil
	}
	d := make([]float64, len(free))
	for k, i := range free {
		d[k] = kept * excess[i]
	}
	return d
}

type centralPath struct {
	matrix *mat.SymDense
	free   []int
	factor mat.Cholesky
}

// logarithms factors the matrix less a diagonal, and returns the barrier terms, or −∞ outside their domain.
func (p *centralPath) logarithms(d []float64) (sum float64) {
	for i := range p.matrix.SymmetricDim() {
		p.matrix.SetSym(i, i, 1)
	}
	for k, i := range p.free {
		p.matrix.SetSym(i, i, 1-d[k])
		sum += math.Log(d[k])
	}
	if slices.Min(d) <= 0 || !p.factor.Factorize(p.matrix) {
		return math.Inf(-1)
	}
	return sum + p.factor.LogDet()
}

// follow returns nil if the matrix is as good as singular.
func (p *centralPath) follow(ctx context.Context) []float64 {
	const leastStart, startCut = 1e-4, 0.25
	const mostSteps, muCut, finalShare = 20, 0.3, 0.005 // of the mean diagonal, which is about what that then lacks
	const shortest = 1e-3
	n := len(p.free)
	d := slices.Repeat([]float64{startCut}, n)
	for math.IsInf(p.logarithms(d), -1) {
		floats.Scale(startCut, d)
		if d[0] < leastStart {
			return nil
		}
	}
	floats.Scale(startCut, d) // away from the boundary
	logarithms, mu, trial := p.logarithms(d), d[0], make([]float64, n)
	if math.IsInf(logarithms, -1) { // only rounding had let it pass
		return nil
	}
	for k := 0; k < mostSteps && mu > finalShare*floats.Sum(d)/float64(n) && ctx.Err() == nil; k++ {
		step, length := p.newtonStep(d, mu), 1.0
		for ; step != nil && length > shortest; length /= 2 {
			next := p.logarithms(floats.AddScaledTo(trial, d, length, step))
			if next+length*floats.Sum(step)/mu > logarithms {
				d, trial, logarithms = trial, d, next
				break
			}
		}
		if step == nil || length <= shortest {
			break
		} else if length == 1 {
			mu *= muCut
		}
	}
	return d
}

// newtonStep takes the diagonal that was factored last. It returns nil if rounding has spoilt the system.
func (p *centralPath) newtonStep(d []float64, mu float64) []float64 {
	var inverse mat.SymDense
	if p.factor.InverseTo(&inverse) != nil {
		return nil
	}
	hessian, gradient := mat.NewSymDense(len(d), nil), mat.NewVecDense(len(d), nil)
	for k, i := range p.free {
		for l, j := range p.free[:k] {
			hessian.SetSym(l, k, inverse.At(j, i)*inverse.At(j, i))
		}
		hessian.SetSym(k, k, inverse.At(i, i)*inverse.At(i, i)+1/(d[k]*d[k]))
		gradient.SetVec(k, 1/mu-inverse.At(i, i)+1/d[k])
	}
	var factor mat.Cholesky
	if !factor.Factorize(hessian) || factor.SolveVecTo(gradient, gradient) != nil {
		return nil
	}
	return gradient.RawVector().Data
}
