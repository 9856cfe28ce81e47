package ordering

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

type side uint8

const (
	left side = iota
	right
	separator
)

// split divides a graph so that no edge joins left and right.
type split struct {
	side   []side
	weight [3]int32
}

// cost is the separator's weight, raised as the halves grow unequal.
func (r *refiner) cost(s *split) float64 {
	a, b := float64(s.weight[left]), float64(s.weight[right])
	if a == 0 || b == 0 {
		return math.MaxFloat64
	}
	imbalance := (a + b) * (a + b) / (4 * a * b)
	if !r.balanced {
		imbalance = math.Sqrt(imbalance)
	}
	return (float64(s.weight[separator]) + 1) * imbalance
}

const (
	coarsestNodes = 40 // small enough to try several first splits
	firstSplits   = 6
	// Coarsening stops when a level keeps more than this share of the nodes.
	stalledShare = 0.92
)

// separate finds a small separator by the multilevel method of Karypis and
// Kumar: shrink the graph, split it there, and refine on the way back.
func (r *refiner) separate(ctx context.Context, g *weighted, random *rand.Rand) *split {
	if ctx.Err() != nil {
		return &split{side: make([]side, g.Len())}
	}
	if g.Len() <= coarsestNodes {
		return r.firstSplit(g, random)
	}
	var space workspace.Space
	defer space.Close()
	coarse, coarseOf := g.contract(&space, g.match(&space, max(2, 2*g.total/coarsestNodes), random))
	if float64(coarse.Len()) > stalledShare*float64(g.Len()) {
		return r.firstSplit(g, random)
	}
	s := r.separate(ctx, coarse, random)
	sides := make([]side, g.Len())
	for v, c := range coarseOf {
		sides[v] = s.side[c]
	}
	s.side = sides
	r.refine(g, s)
	return s
}

// firstSplit returns the best of several splits grown from random nodes.
func (r *refiner) firstSplit(g *weighted, random *rand.Rand) *split {
	var best *split
	for range firstSplits {
		s := grow(g, int32(random.IntN(g.Len())))
		r.refine(g, s)
		if best == nil || r.cost(s) < r.cost(best) {
			best = s
		}
	}
	return best
}

// grow spreads the left side from a node, breadth first, until it outweighs the
// right one. Its frontier is the separator.
func grow(g *weighted, from int32) *split {
	s := &split{side: make([]side, g.Len())}
	for v := range s.side {
		s.side[v] = right
	}
	s.weight[right] = g.total
	var frontier []int32
	reach := func(v int32) {
		if s.side[v] == right {
			s.move(g, v, separator)
			frontier = append(frontier, v)
		}
	}
	for s.weight[left] < s.weight[right] {
		for ; len(frontier) == 0; from = (from + 1) % int32(g.Len()) {
			reach(from)
		}
		v := frontier[0]
		frontier = frontier[1:]
		s.move(g, v, left)
		for _, u := range g.Neighbours(v) {
			reach(u)
		}
	}
	return s
}

func (s *split) move(g *weighted, v int32, to side) {
	s.weight[s.side[v]] -= g.node[v]
	s.weight[to] += g.node[v]
	s.side[v] = to
}
