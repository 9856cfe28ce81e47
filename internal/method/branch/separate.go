package branch

import (
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// cutter is a worker's state of cutting.
type cutter struct {
	pool pool
	// A separator that finds nothing rests for twice as many rounds each time.
	rests []rest
	work  int64
}

// rest is counted in rounds.
type rest struct{ length, until int }

// cutRound separates cuts once, and adds the best to the LP. It reports whether there were any.
func (w *worker) cutRound(n *node) (added bool) {
	// A family may take about what an LP of these rounds does, but only so many passes over the problem.
	const floor, passes, fewEntries = 1e6, 200, 1000
	const fewCuts = 50 // beyond which a round may grow the LP by half
	const longestRest = 63
	c, m, longestIdle := &w.cutter, w.Model, longestIdleAtRoot
	budget := min(floor+w.LP.Work()/int64(w.node.CutRound+3), passes*(m.Entries()+fewEntries))
	tries := 1
	if w.node.Thorough = w.search.isLong(); w.node.Thorough && n.depth == 0 {
		budget, tries = 2*budget, 2
	}
	if n.depth > 0 {
		budget, longestIdle = min(budget, floor+w.effort.LP/(w.effort.Branched+1)), longestIdleInTree
	}
	if c.rests == nil {
		c.rests = make([]rest, len(w.parts.Separators))
	}
	// A thorough round that finds nothing is tried again with the separators that have rested. The separators also
	// vary their choices from one round to the next.
	var chosen, fresh []*plugin.Cut
	for try := 0; chosen == nil && try < tries; try++ {
		for k, separator := range w.parts.Separators {
			if rest := &c.rests[k]; w.node.CutRound >= rest.until || try > 0 {
				if rest.length = min(longestRest, 2*rest.length+1); w.separate(separator, budget) {
					rest.length = 0
				}
				rest.until = w.node.CutRound + 1 + rest.length
			}
		}
		w.node.CutRound++
		chosen, fresh = c.pool.choose(w.Relaxation, fewCuts+len(m.Rows)/2, fewEntries+len(m.Matrix.Index)/2)
	}
	if chosen != nil {
		w.news.cuts = append(w.news.cuts, fresh...)
		c.pool.add(w.ChangeCuts(longestIdle, chosen))
	}
	return chosen != nil
}

// separate calls a separator, and reports whether it has found any cut.
func (w *worker) separate(separator plugin.Separator, budget int64) bool {
	var found []mip.Row
	w.call(separator, func() { found = separator.Separate(&w.node, budget) })
	if w.search.task.options.Witness.X != nil {
		w.news.unaudited = append(w.news.unaudited, found...)
	}
	w.cutter.pool.addFresh(plugin.NewCuts(found))
	return len(found) > 0
}

// load gives the LP a stored basis, and the cuts of a root that has been settled since the last time.
func (w *worker) load(b plugin.Basis) {
	if root := w.search.root.settled; root != nil && root != w.seenRoot {
		w.seenRoot = root
		w.cutter.pool.add(w.Require(root.basis, 0))
	}
	w.cutter.pool.add(w.Require(b, longestIdleInTree))
	w.Load(b)
}
