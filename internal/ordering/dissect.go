package ordering

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/lpabo/lpabo/internal/team"
)

const (
	// Parts are split until they have leafNodes nodes or lie maxDepth deep. The
	// top separators hold nearly all flops, and minimum fill orders the rest well.
	leafNodes = 200
	maxDepth  = 7
	// The parts above carefulDepth are split twice, and the better split kept.
	carefulDepth = 3
)

// part is a subgraph, with each node's number in the whole graph.
type part struct {
	graph *weighted
	nodes []int32
}

// dissect splits the graph by small separators, recursively. It returns for each
// node the depth of its separator, or maxDepth if it is in none.
func dissect(ctx context.Context, g *Graph, workers team.Runner) []int32 {
	depth := filled(g.Len(), maxDepth)
	whole := part{&weighted{Graph: *g, node: filled(g.Len(), 1), total: int32(g.Len())}, make([]int32, g.Len())}
	for v := range whole.nodes {
		whole.nodes[v] = int32(v)
	}
	parts := []part{whole}
	for level := range int32(maxDepth) {
		parts = slices.DeleteFunc(parts, func(p part) bool { return len(p.nodes) <= leafNodes })
		tries := 1
		if level < carefulDepth {
			tries = 2
		}
		splits := make([]*split, tries*len(parts))
		workers.Run(len(splits), func(k, _ int) {
			splits[k] = separate(ctx, parts[k/tries].graph, rand.New(rand.NewPCG(uint64(level), uint64(k))))
		})
		if ctx.Err() != nil {
			break
		}
		halves := make([]part, 2*len(parts))
		workers.Run(len(parts), func(k, _ int) {
			s := splits[k*tries]
			if other := splits[k*tries+tries-1]; other.cost() < s.cost() {
				s = other
			}
			if min(s.weight[left], s.weight[right]) == 0 {
				return
			}
			for v, side := range s.side {
				if side == separator {
					depth[parts[k].nodes[v]] = level
				}
			}
			halves[2*k], halves[2*k+1] = parts[k].half(s, left), parts[k].half(s, right)
		})
		parts = halves
	}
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

// nestedStages orders each separator after both of the parts that it splits.
func nestedStages(depth []int32) []int32 {
	stage := make([]int32, len(depth))
	for v, d := range depth {
		stage[v] = maxDepth - d
	}
	return stage
}

// multisectionStages orders all separators last, and leaves their order to the
// greedy method, as Ashcraft and Liu propose.
func multisectionStages(depth []int32) []int32 {
	stage := nestedStages(depth)
	for v := range stage {
		stage[v] = min(stage[v], 1)
	}
	return stage
}
