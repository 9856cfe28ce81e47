// Package ordering finds an order of elimination that keeps a Cholesky factor
// sparse. It tries a cheap method first, and dearer ones only for as long as
// the factorisations to come can repay them.
package ordering

import (
	"context"

	"github.com/lpabo/lpabo/internal/base/team"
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

func (g *Graph) size() int { return g.Len() + len(g.Adj) }

const (
	// From this size, a second greedy method is worth another core's start.
	twoMethodsFrom = 20_000
	// Round k of dissections runs when one factorisation with the best order so
	// far costs dissectionFlops · roundFactor^k for each node and edge. Around
	// there, what it tends to save on some 20 factorisations equals its own time.
	dissectionFlops, roundFactor = 2500, 4
	dissectionRounds             = 4
	// Dissection leads if it leaves less than this share of the greedy cost. A graph on
	// which it does not has no small separators, and skips two rounds' worth.
	leadingShare = 0.95
)

// Greedy orders by approximate minimum fill alone, which is all that one factorisation repays.
func Greedy(ctx context.Context, g *Graph) (*Elimination, error) {
	return greedy(ctx, g, meanFill, 0), context.Cause(ctx)
}

// Quick returns the better of approximate minimum fill and approximate minimum
// degree. The result does not depend on the size of the team.
func Quick(ctx context.Context, g *Graph, workers team.Runner) (*Elimination, error) {
	if g.size() < twoMethodsFrom {
		return Greedy(ctx, g)
	}
	c := findCore(g)
	return c.extend(bestGreedy(ctx, c.Graph, workers)), context.Cause(ctx)
}

func bestGreedy(ctx context.Context, g *Graph, workers team.Runner) *Elimination {
	found := make([]*Elimination, len(metrics))
	if b := findBlocks(g); b != nil {
		found = b.eliminations(ctx, workers)
	}
	if cheapest(found...) == nil {
		workers.Run(len(found), func(k, _ int) { found[k] = greedy(ctx, g, metrics[k], metrics[k].budget(g)) })
	}
	best := cheapest(found...)
	if best == nil && ctx.Err() == nil { // both are over budget, so every node counts as dense
		best = Eliminate(g, greedyOrder(context.WithoutCancel(ctx), g, degree, 0, -1))
	}
	return best
}

// Improve returns an elimination at least as good as best, from nested
// dissection. That varies much with its random choices, so it runs in pairs,
// and again while it leads and the factorisation is dear enough.
func Improve(ctx context.Context, g *Graph, best *Elimination, workers team.Runner) (*Elimination, error) {
	threshold, toBeat := dissectionFlops*float64(g.size()), leadingShare*best.Cost()
	if best.Cost() <= threshold {
		return best, context.Cause(ctx)
	}
	c := findCore(g)
	for round := 0; round < dissectionRounds && best.Cost() > threshold && ctx.Err() == nil; round++ {
		found := eliminations(ctx, c.Graph, dissect(ctx, c.Graph, uint64(round), workers), workers)
		best, threshold = cheapest(c.extend(cheapest(found...)), best), threshold*roundFactor
		if best.Cost() > toBeat {
			threshold *= roundFactor * roundFactor
		}
	}
	return best, context.Cause(ctx)
}

func cheapest(found ...*Elimination) (best *Elimination) {
	for _, e := range found {
		if e != nil && (best == nil || e.Cost() < best.Cost()) {
			best = e
		}
	}
	return best
}
