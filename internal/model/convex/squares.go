package convex

import (
	"context"
	"math"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/ordering"
	"github.com/lpabo/lpabo/lp"
)

// Squares is a lower estimate of xᵀQx that is exact but for rounding: Σ Diagonal[j] x[j]² + Σ (f·x)², over the
// columns f of Factor. Where Q is singular, or convex only to six digits, the diagonal is slightly negative.
type Squares struct {
	Diagonal []float64
	Factor   *csc.Matrix
}

// InSquares takes the Q of a minimisation that has passed [Test]. It gives the diagonal what it can of the wanted
// columns' curvature.
func InSquares(ctx context.Context, q *sparse.CSC, wanted []bool) (Squares, error) {
	c, err := correlate(&lp.Model{Q: q})
	if err != nil {
		return Squares{}, err
	}
	s, upper := Squares{Diagonal: csc.Diagonal(q)}, c.lower.Transpose(nil)
	g := &ordering.Graph{Start: []int32{0}}
	for k := range c.columns {
		above, _ := upper.Column(k)
		below, _ := c.lower.Column(k)
		g.Adj = append(append(g.Adj, above...), below...)
		g.Start = append(g.Start, int32(len(g.Adj)))
	}
	elimination, err := ordering.Greedy(ctx, g)
	if err != nil {
		return s, err
	}
	taken := c.largestDiagonal(ctx, g, wanted)
	// The factor's rounding is at most about this, so a shift by twice as much leaves a true lower estimate.
	longest := float64(slices.Max(append(slices.Clip(elimination.Count), 1)))
	rounding := entryNoise * longest * math.Sqrt(longest)
	const growth = 30
	shift := -2 * rounding
	for ; ; shift = max(rounding, growth*shift) {
		if s.Factor = c.factor(ctx, upper, elimination.Order, taken, shift); s.Factor != nil || ctx.Err() != nil {
			break
		}
	}
	if s.Factor == nil {
		return s, context.Cause(ctx)
	}
	s.Factor.Rows = len(s.Diagonal)
	for p, k := range s.Factor.Index {
		j := c.columns[k]
		s.Factor.Index[p], s.Factor.Value[p] = int32(j), s.Factor.Value[p]*math.Sqrt(s.Diagonal[j])
	}
	for k, j := range c.columns {
		s.Diagonal[j] *= taken[k] - max(0, shift+rounding)
	}
	return s, nil
}

// factor returns the Cholesky factor of the correlations whose diagonal has lost what was taken and gained a shift, or
// nil if a pivot is not positive. The barrier's factorisation would mend such a pivot, and keeps its factor to itself.
func (c *correlations) factor(
	ctx context.Context, upper *csc.Matrix, order []int32, taken []float64, shift float64,
) *csc.Matrix {
	n, position := len(order), ordering.Invert(nil, order)
	f := csc.New(nil, n, n, len(c.lower.Index)+n)
	type place struct{ at, end int32 } // of a row's entry in an earlier column, and that column's end
	inRow, sums, isIn := make([][]place, n), make([]float64, n), make([]bool, n)
	var pattern []int32
	add := func(index []int32, value []float64, multiple float64, from int32) {
		for p, i := range index {
			if position[i] < from {
				continue
			} else if !isIn[i] {
				isIn[i], pattern = true, append(pattern, i)
			}
			sums[i] += multiple * value[p]
		}
	}
	for from, k := range order {
		add([]int32{k}, []float64{1 - taken[k] + shift}, 1, int32(from))
		for _, half := range [...]*csc.Matrix{c.lower, upper} {
			index, value := half.Column(int(k))
			add(index, value, 1, int32(from))
		}
		for _, p := range inRow[k] {
			add(f.Index[p.at:p.end], f.Value[p.at:p.end], -f.Value[p.at], int32(from))
		}
		if !(sums[k] > arith.Epsilon) || ctx.Err() != nil {
			return nil
		}
		slices.SortFunc(pattern, func(a, b int32) int { return int(position[a] - position[b]) })
		root, end := math.Sqrt(sums[k]), int32(len(f.Index)+len(pattern))
		for _, i := range pattern {
			inRow[i] = append(inRow[i], place{int32(len(f.Index)), end})
			f.Push(i, sums[i]/root)
			sums[i], isIn[i] = 0, false
		}
		f.EndColumn()
		pattern = pattern[:0]
	}
	return f
}
