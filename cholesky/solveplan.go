package cholesky

import (
	"slices"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/dense"
)

const (
	// Two groups of subtrees are solved side by side from twoGroupsFrom. More need a
	// larger top, which is serial, so four start only at four times groupTime.
	twoGroupsFrom, groupTime = 2 * minTask, 5 * minTask
	// leastSpans gives two groups something to be balanced with.
	leastSpans = 4
	// chunkEntries is the least size of the tasks that share a panel of the top.
	chunkEntries = 12 << 10
)

// solvePlan splits the substitutions into independent groups of subtrees, and
// the top above them.
type solvePlan struct {
	groups []group
	top    []int32

	vector   []float64 // the solution, by position
	rows     []float64 // of the top's panel under way
	partials []float64 // each chunk's part of that panel's transposed product
}

type group struct {
	spans   []span
	topRows []int32   // that its columns reach
	passed  []float64 // to those, by the last forward sweep
}

func (f *Factor) planSolve(space *workspace.Space, parent []int32) {
	cost, total := workspace.Make[float64](space, len(f.panels)), 0.0
	for k, p := range f.panels {
		if below := float64(p.height - p.width); p.thin {
			cost[k] = thinSweep(below)
		} else {
			cost[k] = wideSweep(float64(p.width), below)
		}
		total += cost[k]
	}
	f.stats.SolveTime = 2 * total
	f.sweep.groups = []group{{spans: []span{{to: int32(len(f.panels))}}}}
	if total < twoGroupsFrom {
		return
	}
	groups := max(2, team.Tasks(total, groupTime))
	spans, top := partition(space, parent, cost, total/float64(max(leastSpans, groups)))
	if f.isSerial(top, cost, total) {
		return
	}
	f.sweep.groups, f.sweep.top = make([]group, groups), top
	load := make([]float64, groups)
	for _, s := range spans {
		lightest := slices.Index(load, slices.Min(load))
		f.sweep.groups[lightest].spans = append(f.sweep.groups[lightest].spans, s)
		load[lightest] += s.cost
	}
	f.findTopRows(space, parent)
}

// findTopRows lists the rows of the top that each group reaches. They are those below the
// panels whose parents lie outside their span.
func (f *Factor) findTopRows(space *workspace.Space, parent []int32) {
	seen := workspace.Make[int](space, len(f.order))
	for n := range f.sweep.groups {
		g := &f.sweep.groups[n]
		for _, s := range g.spans {
			_, end := f.columns(s)
			for k := s.from; k < s.to; k++ {
				if parent[k] < s.to {
					continue
				}
				for _, i := range f.rowsOf(&f.panels[k]) {
					if i >= end && seen[i] != n+1 {
						g.topRows, seen[i] = append(g.topRows, i), n+1
					}
				}
			}
		}
		g.passed = make([]float64, len(g.topRows))
	}
}

func (s *solvePlan) allocate(space *workspace.Space, n, tallest int) {
	s.vector = workspace.Make[float64](space, n)
	if len(s.top) > 0 {
		s.rows = workspace.Make[float64](space, tallest+dense.Tile)
		s.partials = workspace.Make[float64](space, team.Tasks(float64(tallest*maxWidth), 2*chunkEntries)*maxWidth)
	}
}

// chunks returns how many tasks share the rows below p's diagonal block, or 0.
func (p *panel) chunks() int {
	return team.Tasks(float64(p.height-p.width)*float64(p.width), 2*chunkEntries)
}

// chunk returns the tiles of one of a panel's tasks.
func (p *panel) chunk(task int) (from, to int) {
	first := dense.Tiles(int(p.width))
	tiles := dense.Tiles(int(p.height)) - first
	return first + tiles*task/p.chunks(), first + tiles*(task+1)/p.chunks()
}
