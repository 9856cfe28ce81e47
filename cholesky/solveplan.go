package cholesky

import "github.com/lpabo/lpabo/internal/linalg/dense"

const (
	// maxGroups bounds the groups of subtrees that are solved side by side. Each
	// needs a vector of its own, and their sums cost time in the top.
	maxGroups = 4
	// maxChunks bounds the tasks that share a panel of the top, and chunkEntries
	// is the least size of one.
	maxChunks    = 8
	chunkEntries = 12 << 10
)

// solvePlan splits the substitutions into independent groups of subtrees, and
// the top above them.
type solvePlan struct {
	groups [][]span
	top    []int32

	vectors  [][]float64 // for each group; the first also serves the top
	rows     []float64   // of the top's panel under way
	partials []float64   // each chunk's part of that panel's transposed product
}

func (f *Factor) planSolve(parent []int32) {
	cost, total := make([]float64, len(f.panels)), 0.0
	for k, p := range f.panels {
		if below := float64(p.height - p.width); p.thin {
			cost[k] = thinSweep(below)
		} else {
			cost[k] = wideSweep(float64(p.width), below)
		}
		total += cost[k]
	}
	f.stats.SolveTime = 2 * total
	const (
		twoGroupsFrom = 2 * minTask
		allGroupsFrom = 100 * minTask
	)
	groups := maxGroups
	switch {
	case total < twoGroupsFrom:
		f.sweep.groups = [][]span{{{to: int32(len(f.panels))}}}
		return
	case total < allGroupsFrom:
		groups = 2
	}
	var spans []span
	spans, f.sweep.top = partition(parent, cost, total/float64(2*groups))
	f.sweep.groups = make([][]span, groups)
	load := make([]float64, groups)
	for _, s := range spans {
		lightest := 0
		for g := range load {
			if load[g] < load[lightest] {
				lightest = g
			}
		}
		f.sweep.groups[lightest] = append(f.sweep.groups[lightest], s)
		load[lightest] += s.cost
	}
}

func (s *solvePlan) allocate(n, tallest int) {
	for range s.groups {
		s.vectors = append(s.vectors, make([]float64, n))
	}
	if len(s.top) > 0 {
		s.rows = make([]float64, tallest+dense.Tile)
		s.partials = make([]float64, maxChunks*maxWidth)
	}
}

// chunks returns how many tasks share the rows below p's diagonal block.
func (p *panel) chunks() int {
	return min(maxChunks, int(p.height-p.width)*int(p.width)/chunkEntries) &^ 1
}

// chunk returns the tiles of one of those tasks.
func (p *panel) chunk(task int) (from, to int) {
	first := dense.Tiles(int(p.width))
	tiles := dense.Tiles(int(p.height)) - first
	return first + tiles*task/p.chunks(), first + tiles*(task+1)/p.chunks()
}
