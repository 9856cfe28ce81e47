package ordering

import (
	"math/rand/v2"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

// weighted is a graph whose nodes and edges each stand for several.
type weighted struct {
	Graph
	node  []int32
	edge  []int32 // beside Adj; nil if every weight is 1
	total int32   // of the nodes' weights
}

func (g *weighted) edgeWeight(p int32) int32 {
	if g.edge == nil {
		return 1
	}
	return g.edge[p]
}

// match pairs nodes along heavy edges, in random order, keeping each pair's
// weight within heaviest. A node left over is its own mate.
func (g *weighted) match(space *workspace.Space, heaviest int32, random *rand.Rand) []int32 {
	mate := filled(space, g.Len(), -1)
	order := workspace.Unset[int32](space, g.Len())
	for v := range order {
		order[v] = int32(v)
	}
	random.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
	for _, v := range order {
		if mate[v] >= 0 {
			continue
		}
		// Dividing by the node's weight keeps the coarse nodes alike in size.
		best, bestEdge, bestNode := v, int64(0), int64(1)
		for p := g.Start[v]; p < g.Start[v+1]; p++ {
			u := g.Adj[p]
			if mate[u] >= 0 || g.node[u]+g.node[v] > heaviest {
				continue
			}
			if edge, node := int64(g.edgeWeight(p)), int64(g.node[u]); edge*bestNode > bestEdge*node {
				best, bestEdge, bestNode = u, edge, node
			}
		}
		mate[v], mate[best] = best, v
	}
	return mate
}

// contract merges each pair of mates. It returns the coarse graph, and the
// coarse node of each fine one.
func (g *weighted) contract(space *workspace.Space, mate []int32) (*weighted, []int32) {
	coarseOf := workspace.Unset[int32](space, len(mate))
	var n int32
	for v, u := range mate {
		if u >= int32(v) {
			coarseOf[v], coarseOf[u] = n, n
			n++
		}
	}
	c := &weighted{node: workspace.Make[int32](space, int(n)), total: g.total}
	c.Start = workspace.Make[int32](space, int(n)+1)
	adj, edge := workspace.Unset[int32](space, len(g.Adj)), workspace.Unset[int32](space, len(g.Adj))
	slot := filled(space, int(n), -1) // where a coarse neighbour last went in adj
	var size int32
	for v, u := range mate {
		if u < int32(v) {
			continue
		}
		self, first := coarseOf[v], size
		for fine := int32(v); ; fine = u {
			c.node[self] += g.node[fine]
			for p := g.Start[fine]; p < g.Start[fine+1]; p++ {
				switch other := coarseOf[g.Adj[p]]; {
				case slot[other] >= first:
					edge[slot[other]] += g.edgeWeight(p)
				case other != self:
					slot[other], adj[size], edge[size] = size, other, g.edgeWeight(p)
					size++
				}
			}
			if fine == u {
				break
			}
		}
		c.Start[self+1] = size
	}
	c.Adj, c.edge = adj[:size], edge[:size]
	return c, coarseOf
}
