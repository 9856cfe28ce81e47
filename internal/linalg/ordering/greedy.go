package ordering

import (
	"context"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

// metric is what a greedy ordering minimises at each step.
type metric int

const (
	// degree is the approximate minimum degree of Amestoy, Davis and Duff.
	degree metric = iota
	// meanFill is Rothberg and Eisenstat's approximate minimum mean fill: the
	// pairs of neighbours, less those that the largest element joins already,
	// shared among the nodes that the step eliminates.
	meanFill
)

var metrics = [...]metric{meanFill, degree}

// budget returns the entries after which a metric gives way to the other one, or 0. Minimum
// fill may take many more small steps than minimum degree does. On a dense graph, each step of
// either may scan all of it, and then the order hardly matters.
func (m metric) budget(g *Graph) int {
	const fillScans, denseShare = 60, 6 // a dense graph has a sixth of all edges
	if m == meanFill || denseShare*len(g.Adj) > g.Len()*g.Len() {
		return fillScans * g.size()
	}
	return 0
}

func (m metric) score(n *node) float32 {
	d, c := float32(n.degree), float32(min(n.clique, n.degree))
	if m == degree {
		return d
	}
	return (d*(d-1) - c*(c-1)) / float32(1+n.weight)
}

// A node is dense, and goes last without being looked at again, when its degree
// is over denseFactor·√n and denseRatio times the mean. Each step would scan
// its long list, which makes the ordering quadratic.
const denseFactor, denseRatio = 1.5, 5

// denseDegree returns the degree above which a node of g is dense.
func denseDegree(g *Graph) int {
	n := float64(g.Len())
	return int(max(denseFactor*math.Sqrt(n), denseRatio*float64(len(g.Adj))/(n+1)))
}

// greedy eliminates, again and again, the node that scores lowest. It returns nil
// when the context ends, or after scanning budget entries unless that is 0.
func greedy(ctx context.Context, g *Graph, m metric, budget int) *Elimination {
	if order := greedyOrder(ctx, g, m, budget, denseDegree(g)); order != nil {
		return Eliminate(g, order)
	}
	return nil
}

func greedyOrder(ctx context.Context, g *Graph, m metric, budget, denseDegree int) []int32 {
	if ctx.Err() != nil {
		return nil
	}
	var space workspace.Space
	defer space.Close()
	q := newQuotient(&space, g, m, nil, denseDegree)
	if !q.finishStage(ctx, budget) {
		return nil
	}
	return append(append(make([]int32, 0, g.Len()), q.order...), g.byDegree(q.dense)...) // never nil
}

func (g *Graph) byDegree(nodes []int32) []int32 {
	return slices.SortedStableFunc(slices.Values(nodes), func(u, v int32) int {
		return len(g.Neighbours(u)) - len(g.Neighbours(v))
	})
}

// finishStage eliminates all nodes of the present stage and moves on to the next, unless
// it is stopped.
func (q *quotient) finishStage(ctx context.Context, budget int) bool {
	for v := range q.nodes {
		if n := &q.nodes[v]; n.weight > 0 && n.stage == q.stage {
			q.queue.insert(int32(v), q.metric.score(n))
		}
	}
	for p := q.queue.pop(); p >= 0; p = q.queue.pop() {
		if ctx.Err() != nil || budget > 0 && q.work > budget {
			return false
		}
		q.eliminate(p)
	}
	q.stage++
	return true
}
