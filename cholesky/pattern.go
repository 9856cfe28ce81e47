package cholesky

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/ordering"
)

// A task finds the neighbours of some rows from patternWork products, about 50 µs.
const patternWork = 30_000

// patternFinder makes the graph of S + Sᵀ + BBᵀ.
type patternFinder struct {
	space        *workspace.Space
	s, st, b, bt *csc.Matrix
	degree       []int32
	edges        atomic.Int64 // that all tasks have reported
	mostEdges    int64
}

// pieces is a list that grows without being copied.
type pieces [][]int32

// marks is one worker's own arrays.
type marks struct{ seen, found []int32 }

func (d *Draft) pattern(ctx context.Context) (*ordering.Graph, error) {
	n, products := d.b.Rows, 2*float64(len(d.s.Index))
	for j := range d.b.Cols() {
		products += float64(d.b.Len(j)) * float64(d.b.Len(j))
	}
	g := &ordering.Graph{Start: workspace.Make[int32](d.space, n+1)}
	scratch := new(workspace.Space)
	defer scratch.Close()
	room := (d.memory - orderingBytes(n, 0, 0)) / quickEdgeBytes
	p := &patternFinder{
		space: scratch, s: d.s, st: d.s.Transpose(scratch), b: d.b, bt: d.byRow,
		degree: g.Start[1:], mostEdges: int64(min(room, math.MaxInt32)),
	}
	parts, marksOf := make([]pieces, max(1, team.Tasks(products, patternWork))), make([]marks, d.workers.Size())
	first := func(part int) int { return n * part / len(parts) }
	d.workers.Run(len(parts), func(k, worker int) {
		if marksOf[worker].seen == nil {
			marksOf[worker] = marks{workspace.Make[int32](scratch, n), workspace.Make[int32](scratch, n+1)}
		}
		parts[k] = p.neighbours(ctx, first(k), first(k+1), marksOf[worker])
	})
	switch edges := p.edges.Load(); {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case edges > p.mostEdges && room < math.MaxInt32:
		return nil, memory.Require("the ordering", orderingBytes(n, int(p.mostEdges)+1, quickEdgeBytes), d.memory)
	case edges > p.mostEdges:
		return nil, ErrTooLarge
	}
	accumulate(g.Start)
	g.Adj = workspace.Unset[int32](d.space, int(g.Start[n]))
	d.workers.Run(len(parts), func(k, _ int) {
		rest := g.Adj[g.Start[first(k)]:]
		for _, piece := range parts[k] {
			rest = rest[copy(rest, piece):]
		}
	})
	return g, nil
}

// neighbours lists the neighbours of the rows [from, to). It stops once the graph has too many edges.
func (p *patternFinder) neighbours(ctx context.Context, from, to int, m marks) pieces {
	const edgesPerReport = 1 << 14 // so that the cores rarely meet at the count
	var full pieces
	last, edges, reported := workspace.Room[int32](p.space, 2*int(p.bt.Start[to]-p.bt.Start[from])), 0, 0
	for i := from; i < to; i++ {
		found := p.row(i, m)
		if len(last)+len(found) > cap(last) {
			full, last = append(full, last), workspace.Room[int32](p.space, len(found)+edges/2)
		}
		last, edges, p.degree[i] = append(last, found...), edges+len(found), int32(len(found))
		if edges-reported < edgesPerReport && i < to-1 {
			continue
		}
		if p.edges.Add(int64(edges-reported)) > p.mostEdges || ctx.Err() != nil {
			return nil
		}
		reported = edges
	}
	return append(full, last)
}

func (p *patternFinder) row(i int, m marks) []int32 {
	mark, count := int32(i+1), 0
	m.seen[i] = mark
	if i < p.s.Cols() {
		rows, _ := p.s.Column(i)
		count = collect(m.found, count, rows, m.seen, mark)
	}
	rows, _ := p.st.Column(i)
	count = collect(m.found, count, rows, m.seen, mark)
	columns, _ := p.bt.Column(i)
	for _, j := range columns {
		if count == len(m.seen)-1 {
			break
		}
		count = collect(m.found, count, p.b.Index[p.b.Start[j]:p.b.Start[j+1]], m.seen, mark)
	}
	return m.found[:count]
}

// collect appends the unmarked rows to found[:count] and marks them. It writes
// each row and counts only the new ones, which compiles without a branch.
func collect(found []int32, count int, rows, seen []int32, mark int32) int {
	for _, i := range rows {
		found[count] = i
		fresh := 0
		if seen[i] != mark {
			fresh = 1
		}
		count += fresh
		seen[i] = mark
	}
	return count
}
