package ordering

import (
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// In the Newton system of a model with far more rows than columns, each row is a satellite: it has a few
// neighbours, and each of those has many. Any good order takes the satellites first. A greedy method
// would scan the long lists once for each of them, and a dissection would carry them through every
// level. So they are eliminated at once, and only the core is ordered. That is the graph of the dual's
// normal equations.

const (
	// A satellite has at most mostDegree neighbours, and each of those over leastRatio times as many.
	mostDegree, leastRatio = 10, 2
	// The core is made if it spares leastSatellites of the nodes, for at most mostGrowth times the edges.
	leastSatellites, mostGrowth = 0.33, 3
)

// core is what is left of a graph once its satellites are eliminated.
type core struct {
	*Graph
	whole             *Graph  // nil if it is the core
	nodes, satellites []int32 // in the whole graph
}

func (g *Graph) isSatellite(v int32) bool {
	degree := len(g.Neighbours(v))
	for _, u := range g.Neighbours(v) {
		if degree > mostDegree || len(g.Neighbours(u)) <= leastRatio*degree {
			return false
		}
	}
	return true
}

// findCore returns the graph as it is, if it has too few satellites.
func findCore(g *Graph) *core {
	const satellite = -1
	c, number, edges := &core{whole: g}, make([]int32, g.Len()), 0
	for v := range int32(g.Len()) {
		if degree := len(g.Neighbours(v)); g.isSatellite(v) {
			number[v], c.satellites, edges = satellite, append(c.satellites, v), edges+degree*(degree-1)
		} else {
			number[v], c.nodes = int32(len(c.nodes)), append(c.nodes, v)
		}
	}
	if float64(len(c.satellites)) < leastSatellites*float64(g.Len()) || edges > mostGrowth*len(g.Adj) {
		return &core{Graph: g}
	}
	c.Graph = &Graph{Start: make([]int32, 1, len(c.nodes)+1)}
	seenBy := filled(nil, len(c.nodes), -1)
	for k, v := range c.nodes {
		join := func(u int32) {
			if seenBy[number[u]] != int32(k) {
				seenBy[number[u]], c.Adj = int32(k), append(arith.Reserve(c.Adj, 1), number[u])
			}
		}
		seenBy[k] = int32(k)
		for _, u := range g.Neighbours(v) {
			if number[u] != satellite {
				join(u)
				continue
			}
			for _, w := range g.Neighbours(u) {
				join(w)
			}
		}
		c.Start = append(c.Start, int32(len(c.Adj)))
	}
	return c
}

// extend returns the whole graph's elimination for that of the core, which may be nil.
func (c *core) extend(e *Elimination) *Elimination {
	if c.whole == nil || e == nil {
		return e
	}
	return Eliminate(c.whole, slices.Concat(c.satellites, arith.Pick(c.nodes, e.Order)))
}
