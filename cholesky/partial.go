package cholesky

import (
	"sort"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/dense"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// A small panel of the top, such as that of a few dense columns, can have an update from
// every subtree. Its rows are too few to share out, so its updates are shared out instead.
// Each task adds up its own in a copy of the panel, while the top is being assembled.

const (
	// Two copies are made for partialTime of updates, and more by the rule of [team.Tasks].
	partialTime = 8 * minTask
	// A copy must take in this much work for each of its numbers: many times what
	// clearing and adding it costs.
	workPerNumber = 10
)

// partial is the sum of some updates of a panel.
type partial struct {
	panel   int32
	updates []update
	sums    []float64
	pivots  []dense.Pivot // for their regularisation
}

func (f *Factor) updateTime(u update) float64 {
	source := &f.panels[u.source]
	rows, products := float64(source.height-u.first), 2*denseFlop*float64(source.width)
	return widePanel + rows*(wideRow+float64(u.last-u.first)*(products+scatterCost))
}

// planPartials takes the time that it hands to partials off each panel's cost.
func (f *Factor) planPartials(top []int32, cost []float64) {
	for _, k := range top {
		p, all := &f.panels[k], f.updatesOf(k)
		early := all[:sort.Search(len(all), func(n int) bool { return f.panels[all[n].source].top })]
		total := 0.0
		for _, u := range early {
			total += f.updateTime(u)
		}
		copies := min(team.Tasks(total, partialTime), int(total/(workPerNumber*float64(p.end()-p.data))))
		if copies < 2 {
			continue
		}
		cost[k] -= total
		from, load := 0, 0.0
		for n, u := range early {
			load += f.updateTime(u)
			if load*float64(copies) >= total || n == len(early)-1 {
				f.plan.partials = append(f.plan.partials, partial{panel: k, updates: early[from : n+1]})
				from, load = n+1, 0
			}
		}
	}
}

func (f *Factor) allocatePartials() {
	for k := range f.plan.partials {
		part := &f.plan.partials[k]
		p := &f.panels[part.panel]
		part.sums, part.pivots = workspace.Make[float64](f.space, p.end()-p.data), make([]dense.Pivot, p.width)
	}
}

func (f *Factor) sumPartial(part *partial, w *scratch) {
	p := &f.panels[part.panel]
	clear(part.sums)
	clear(part.pivots)
	w.locate(p, f.rowsOf(p), 0)
	f.applyUpdates(p, w, destination{part.sums, part.pivots, 0, int(p.height)}, part.updates)
}

// addPartials adds panel k's partial sums, if it has any, and returns the updates that are left.
func (f *Factor) addPartials(k int32, to destination) []update {
	updates, parts, p := f.updatesOf(k), f.plan.partials, &f.panels[k]
	if !p.top {
		return updates
	}
	from, end := dense.RowOffset(to.from, int(p.width)), dense.Tiles(to.to)*dense.Tile*int(p.width)
	first := sort.Search(len(parts), func(n int) bool { return parts[n].panel >= k })
	for n := first; n < len(parts) && parts[n].panel == k; n++ {
		vector.Mix(to.data[from:end], parts[n].sums[from:end], 1, 1)
		if to.from == 0 {
			for j, pivot := range parts[n].pivots {
				to.pivots[j].Regularisation += pivot.Regularisation
			}
		}
		updates = updates[len(parts[n].updates):]
	}
	return updates
}
