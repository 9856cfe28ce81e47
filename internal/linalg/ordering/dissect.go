package ordering

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
)

// Parts are split until they have leafNodes nodes, or else to a depth of leastDepth or
// until the mean part has domainNodes. The top separators hold nearly all flops, and
// minimum fill orders the rest well.
const leafNodes, leastDepth, domainNodes = 200, 5, 8192

// dissection is the splitting of a graph by small separators, recursively.
type dissection struct {
	separates []bool // for each node
	// balanced gives more weight to halves of equal size.
	balanced bool
}

// part is a subgraph, with each node's number in the whole graph.
type part struct {
	graph *weighted
	nodes []int32
	of    *dissection
	seed  uint64 // for its random choices, which so do not depend on the order of the tasks
}

// dissect returns a balanced dissection and a freer one. All parts of a level are split
// side by side.
func dissect(ctx context.Context, g *Graph, seed uint64, workers team.Runner) [2]dissection {
	n := g.Len()
	found := [2]dissection{{make([]bool, n), true}, {make([]bool, n), false}}
	whole, nodes := &weighted{Graph: *g, node: filled(nil, n, 1), total: int32(n)}, make([]int32, n)
	for v := range nodes {
		nodes[v] = int32(v)
	}
	parts := []part{{whole, nodes, &found[0], 2}, {whole, nodes, &found[1], 3}}
	for levels := int32(max(leastDepth, bits.Len(uint(n/domainNodes)))); levels > 0; levels-- {
		halves := make([][]part, len(parts))
		workers.Run(len(parts), func(k, _ int) { halves[k] = parts[k].divide(ctx, seed, levels) })
		parts = slices.Concat(halves...)
		slices.SortStableFunc(parts, func(a, b part) int { return b.graph.size() - a.graph.size() })
	}
	return found
}

// divide marks a separator, and returns the halves that are to be split further.
func (p part) divide(ctx context.Context, seed uint64, levels int32) (halves []part) {
	var space workspace.Space
	defer space.Close()
	r := &refiner{balanced: p.of.balanced, queue: gainHeap{position: workspace.Make[int32](&space, len(p.nodes))}}
	s := r.separate(ctx, p.graph, rand.New(rand.NewPCG(seed, p.seed)))
	if min(s.weight[left], s.weight[right]) == 0 {
		return nil
	}
	for v, side := range s.side {
		if side == separator {
			p.of.separates[p.nodes[v]] = true
		}
	}
	for _, side := range [...]side{left, right} {
		if levels > 1 && s.weight[side] > leafNodes {
			halves = append(halves, p.half(s, side))
		}
	}
	return halves
}

// half returns the subgraph on one side of a split.
func (p part) half(s *split, which side) part {
	count := int(s.weight[which])
	h := part{
		graph: &weighted{node: filled(nil, count, 1), total: int32(count)}, nodes: make([]int32, 0, count),
		of: p.of, seed: 2*p.seed + uint64(which),
	}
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
