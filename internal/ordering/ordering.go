// Package ordering finds an order of elimination that keeps a Cholesky factor
// sparse. It tries the cheap methods first, and a dearer one only when the
// factorisations to come can repay it.
package ordering

import (
	"context"

	"github.com/lpabo/lpabo/internal/team"
)

// Graph is the pattern of a symmetric matrix without its diagonal. Each edge is
// listed at both of its ends.
type Graph struct {
	Start []int32
	Adj   []int32
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.Start) - 1 }

// Neighbours returns the nodes joined to v.
func (g *Graph) Neighbours(v int32) []int32 { return g.Adj[g.Start[v]:g.Start[v+1]] }

// A method is tried when one factorisation with the best order so far costs
// this many flops for each node and edge. Around there, the tenth or so that
// it may save on each of some 25 factorisations equals its own running time.
const (
	secondMethodFlops = 600
	dissectionFlops   = 4000
)

// Best returns the elimination with the least predicted time among those tried.
// The result does not depend on the size of the team.
func Best(ctx context.Context, g *Graph, workers team.Runner) (*Elimination, error) {
	size := float64(g.Len() + len(g.Adj))
	best := greedy(ctx, g, meanFill, nil)
	if best == nil {
		return nil, context.Cause(ctx)
	}
	var others []func() *Elimination
	if best.Cost() > secondMethodFlops*size {
		others = append(others,
			func() *Elimination { return greedy(ctx, g, degree, nil) },
			func() *Elimination { return greedy(ctx, g, fill, nil) })
	}
	if best.Cost() > dissectionFlops*size {
		depth := dissect(ctx, g, workers)
		others = append(others,
			func() *Elimination { return greedy(ctx, g, meanFill, nestedStages(depth)) },
			func() *Elimination { return greedy(ctx, g, meanFill, multisectionStages(depth)) })
	}
	found := make([]*Elimination, len(others))
	workers.Run(len(others), func(k, _ int) { found[k] = others[k]() })
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	for _, e := range found {
		if e.Cost() < best.Cost() {
			best = e
		}
	}
	return best, nil
}
