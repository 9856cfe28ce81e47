package ordering

import (
	"context"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
)

// The separators of a dissection cut the graph into domains. Eliminating one domain
// changes no other, so each is ordered on its own, with only its border in view. What it
// leaves is a clique on that border, in whatever order it went. So the separators are
// ordered on a graph in which each domain is a single node that goes first.

// taskSize is the nodes and edges up to which small domains share a task.
const taskSize = 4096

// domains is the connected parts of a graph without a dissection's separators.
type domains struct {
	*Graph
	separates []bool
	nodes     []int32 // domain by domain; in their order of elimination, once that is found
	start     []int32 // of each domain in nodes
	tasks     [][]int32
	// number is the place of each node in its task's nodes, or in separators.
	number, separators []int32
}

func findDomains(g *Graph, separates []bool) *domains {
	d := &domains{Graph: g, separates: separates, nodes: make([]int32, 0, g.Len()), number: filled(nil, g.Len(), -1)}
	dense := denseDegree(g)
	for v := range int32(g.Len()) {
		separates[v] = separates[v] || len(g.Neighbours(v)) > dense
		if separates[v] {
			d.number[v], d.separators = int32(len(d.separators)), append(d.separators, v)
		}
	}
	from, size := 0, 0
	reach := func(v int32) {
		if d.number[v] < 0 {
			d.number[v], d.nodes = int32(len(d.nodes)-from), append(d.nodes, v)
			size += 1 + len(g.Neighbours(v))
		}
	}
	for v := range int32(g.Len()) {
		if d.number[v] >= 0 {
			continue
		}
		next := len(d.nodes)
		d.start = append(d.start, int32(next))
		for reach(v); next < len(d.nodes); next++ {
			for _, u := range g.Neighbours(d.nodes[next]) {
				reach(u)
			}
		}
		if size >= taskSize {
			d.tasks, from, size = append(d.tasks, d.nodes[from:]), len(d.nodes), 0
		}
	}
	d.tasks, d.start = append(d.tasks, d.nodes[from:]), append(d.start, int32(len(d.nodes)))
	return d
}

// bordered returns the graph of a task's nodes, and after them the separators that they touch.
func (d *domains) bordered(nodes []int32) *Graph {
	g := &Graph{Start: make([]int32, 1, len(nodes)+1)}
	border, touching := make([]int32, len(d.separators)), [][]int32{} // the former counts from 1
	for k, v := range nodes {
		g.Adj = arith.Reserve(g.Adj, len(d.Neighbours(v)))
		for _, u := range d.Neighbours(v) {
			number := d.number[u]
			if d.separates[u] {
				if border[number] == 0 {
					touching = append(touching, nil)
					border[number] = int32(len(touching))
				}
				at := border[number] - 1
				touching[at], number = append(touching[at], int32(k)), int32(len(nodes))+at
			}
			g.Adj = append(g.Adj, number)
		}
		g.Start = append(g.Start, int32(len(g.Adj)))
	}
	g.appendNodes(touching)
	return g
}

func (g *Graph) appendNodes(neighbours [][]int32) {
	for _, list := range neighbours {
		g.Adj = append(g.Adj, list...)
		g.Start = append(g.Start, int32(len(g.Adj)))
	}
}

// orderTask puts a task's nodes in their order of elimination.
func (d *domains) orderTask(ctx context.Context, nodes []int32) {
	g := d.bordered(nodes)
	stage := filled(nil, g.Len(), 1)
	clear(stage[:len(nodes)])
	var space workspace.Space
	defer space.Close()
	if q := newQuotient(&space, g, meanFill, stage, math.MaxInt); q.finishStage(ctx, 0) {
		copy(nodes, arith.Pick(nodes, q.order))
	}
}

// skeleton returns the graph of the separators, and after them a node for each domain.
// It must be made before the tasks mix the nodes of their domains.
func (d *domains) skeleton() *Graph {
	count := int32(len(d.separators))
	lists := make([][]int32, int(count)+len(d.start)-1)
	for k, v := range d.separators {
		for _, u := range d.Neighbours(v) {
			if d.separates[u] {
				lists[k] = append(lists[k], d.number[u])
			}
		}
	}
	for k := range len(d.start) - 1 {
		domain := count + int32(k)
		for _, v := range d.nodes[d.start[k]:d.start[k+1]] {
			for _, u := range d.Neighbours(v) {
				if !d.separates[u] {
					continue
				}
				if list := &lists[d.number[u]]; len(*list) == 0 || (*list)[len(*list)-1] != domain {
					*list, lists[domain] = append(*list, domain), append(lists[domain], d.number[u])
				}
			}
		}
	}
	g := &Graph{Start: []int32{0}}
	g.appendNodes(lists)
	return g
}

// finish orders the separators after the domains. Their order is left to the greedy
// method, as in Ashcraft and Liu's multisection, which beats the nested one.
func (d *domains) finish(ctx context.Context, skeleton *Graph) *Elimination {
	stage := make([]int32, skeleton.Len())
	for k := range d.separators {
		stage[k] = 1
	}
	var space workspace.Space
	defer space.Close()
	q := newQuotient(&space, skeleton, meanFill, stage, math.MaxInt)
	for q.remaining > 0 {
		if !q.finishStage(ctx, 0) {
			return nil
		}
	}
	last := slices.DeleteFunc(q.order, func(k int32) bool { return int(k) >= len(d.separators) })
	return Eliminate(d.Graph, slices.Concat(d.nodes, arith.Pick(d.separators, last)))
}

// eliminations returns an elimination for each dissection.
func eliminations(ctx context.Context, g *Graph, from [2]dissection, workers team.Runner) []*Elimination {
	var cut [len(from)]*domains
	var skeletons [len(from)]*Graph
	workers.Run(len(from), func(k, _ int) {
		cut[k] = findDomains(g, from[k].separates)
		skeletons[k] = cut[k].skeleton()
	})
	type task struct {
		of    *domains
		nodes []int32
	}
	var tasks []task
	for _, d := range cut {
		for _, nodes := range d.tasks {
			tasks = append(tasks, task{d, nodes})
		}
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return len(b.nodes) - len(a.nodes) })
	workers.Run(len(tasks), func(k, _ int) { tasks[k].of.orderTask(ctx, tasks[k].nodes) })
	found := make([]*Elimination, len(from))
	workers.Run(len(found), func(k, _ int) { found[k] = cut[k].finish(ctx, skeletons[k]) })
	return found
}
