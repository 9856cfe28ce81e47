package ordering

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
)

// Without its dense nodes, the graph of a model with scenarios, periods or products often
// falls apart. No step of a greedy ordering in one block changes a score in another, so each
// block is a task, and may fit the cache.

// blocks is the connected parts of a graph without its dense nodes. Small ones are joined.
type blocks struct {
	*Graph
	nodes  [][]int32 // of each block, ascending
	number []int32   // of each node in its block, or −1
	dense  []int32
}

// findBlocks returns nil as soon as one block has most of the nodes.
func findBlocks(g *Graph) *blocks {
	const unseen, isDense = -2, -1
	b, blockOf, most := &blocks{Graph: g}, filled(nil, g.Len(), unseen), denseDegree(g)
	for v := range int32(g.Len()) {
		if len(g.Neighbours(v)) > most {
			blockOf[v], b.dense = isDense, append(b.dense, v)
		}
	}
	queue, block, size := make([]int32, 0, g.Len()), int32(0), 0
	for v := range int32(g.Len()) {
		if blockOf[v] != unseen {
			continue
		}
		if size >= taskSize {
			block, size = block+1, 0
		}
		blockOf[v], queue = block, append(queue[:0], v)
		for next := 0; next < len(queue); next++ {
			if 2*len(queue) > g.Len() {
				return nil
			}
			size += 1 + len(g.Neighbours(queue[next]))
			for _, u := range g.Neighbours(queue[next]) {
				if blockOf[u] == unseen {
					blockOf[u], queue = block, append(queue, u)
				}
			}
		}
	}
	b.nodes, b.number = make([][]int32, block+1), filled(nil, g.Len(), -1)
	for v, k := range blockOf {
		if k != isDense {
			b.number[v], b.nodes[k] = int32(len(b.nodes[k])), append(b.nodes[k], int32(v))
		}
	}
	slices.SortStableFunc(b.nodes, func(x, y []int32) int { return cmp.Compare(len(y), len(x)) })
	return b
}

func (b *blocks) graph(nodes []int32) *Graph {
	g := &Graph{Start: make([]int32, 1, len(nodes)+1)}
	for _, v := range nodes {
		g.Adj = arith.Reserve(g.Adj, len(b.Neighbours(v)))
		for _, u := range b.Neighbours(v) {
			if b.number[u] >= 0 {
				g.Adj = append(g.Adj, b.number[u])
			}
		}
		g.Start = append(g.Start, int32(len(g.Adj)))
	}
	return g
}

// eliminations returns an elimination for each greedy method, or nil for a method that has been stopped.
func (b *blocks) eliminations(ctx context.Context, workers team.Runner) []*Elimination {
	graphs, orders := make([]*Graph, len(b.nodes)), make([][len(metrics)][]int32, len(b.nodes))
	workers.Run(len(graphs), func(k, _ int) { graphs[k] = b.graph(b.nodes[k]) })
	workers.Run(len(metrics)*len(graphs), func(task, _ int) {
		k, m := task/len(metrics), task%len(metrics)
		orders[k][m] = greedyOrder(ctx, graphs[k], metrics[m], metrics[m].budget(graphs[k]), denseDegree(b.Graph))
	})
	found := make([]*Elimination, len(metrics))
	workers.Run(len(found), func(m, _ int) {
		whole := make([]int32, 0, b.Len())
		for k, nodes := range b.nodes {
			if orders[k][m] == nil {
				return
			}
			whole = append(whole, arith.Pick(nodes, orders[k][m])...)
		}
		found[m] = Eliminate(b.Graph, append(whole, b.byDegree(b.dense)...))
	})
	return found
}
