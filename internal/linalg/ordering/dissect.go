package ordering

import (
	"context"
	"math/rand/v2"
)

// Parts are split until they have leafNodes nodes or lie maxDepth deep. The top
// separators hold nearly all flops, and minimum fill orders the rest well.
const leafNodes, maxDepth = 200, 5

// part is a subgraph, with each node's number in the whole graph.
type part struct {
	graph *weighted
	nodes []int32
}

// dissect splits the graph by small separators, recursively. It returns for each
// node the depth of its separator, or maxDepth if it is in none. balanced gives
// more weight to halves of equal size.
func dissect(ctx context.Context, g *Graph, seed uint64, balanced bool) []int32 {
	depth := filled(g.Len(), maxDepth)
	whole := part{&weighted{Graph: *g, node: filled(g.Len(), 1), total: int32(g.Len())}, make([]int32, g.Len())}
	for v := range whole.nodes {
		whole.nodes[v] = int32(v)
	}
	r := &refiner{balanced: balanced, queue: gainHeap{position: make([]int32, g.Len())}}
	stream := uint64(0)
	if balanced {
		stream = 1
	}
	random := rand.New(rand.NewPCG(seed, stream))
	var divide func(p part, level int32)
	divide = func(p part, level int32) {
		s := r.separate(ctx, p.graph, random)
		if min(s.weight[left], s.weight[right]) == 0 {
			return
		}
		for v, side := range s.side {
			if side == separator {
				depth[p.nodes[v]] = level
			}
		}
		for _, side := range [...]side{left, right} {
			if level+1 < maxDepth && s.weight[side] > leafNodes {
				divide(p.half(s, side), level+1)
			}
		}
	}
	divide(whole, 0)
	return depth
}

// half returns the subgraph on one side of a split.
func (p part) half(s *split, which side) part {
	count := int(s.weight[which])
	h := part{&weighted{node: filled(count, 1), total: int32(count)}, make([]int32, 0, count)}
	number := make([]int32, len(s.side))
	edges := 0
	for v, side := range s.side {
		if side == which {
			number[v] = int32(len(h.nodes))
			h.nodes = append(h.nodes, p.nodes[v])
			edges += len(p.graph.Neighbours(int32(v)))
		}
	}
	start, adj := make([]int32, 1, count+1), make([]int32, 0, edges)
	for v, side := range s.side {
		if side != which {
			continue
		}
		for _, u := range p.graph.Neighbours(int32(v)) {
			if s.side[u] == which {
				adj = append(adj, number[u])
			}
		}
		start = append(start, int32(len(adj)))
	}
	h.graph.Graph = Graph{start, adj}
	return h
}

// stages orders the separators last. If nested, each follows both of the parts
// that it splits. Otherwise their order is left to the greedy method, as in
// Ashcraft and Liu's multisection.
func stages(depth []int32, nested bool) []int32 {
	stage := make([]int32, len(depth))
	for v, d := range depth {
		stage[v] = maxDepth - d
		if !nested {
			stage[v] = min(stage[v], 1)
		}
	}
	return stage
}
