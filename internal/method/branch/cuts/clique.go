package cuts

import (
	"cmp"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// cliques grows a clique of the conflict graph from each fractional literal, the truest neighbours first
// (Atamtürk, Nemhauser and Savelsbergh, Conflict graphs in solving integer programming problems).
func cliques(w *workspace) {
	const leastViolation = 0.02
	if w.neighbours == nil {
		w.neighbours = w.model.Cliques().Neighbours()
	}
	graph := w.neighbours
	truest := func(a, b mip.Side) int { return cmp.Or(cmp.Compare(b.Truth(w.x), a.Truth(w.x)), int(a-b)) }
	isFractional := func(s mip.Side) bool { return mip.IsFractional(s.Truth(w.x)) }
	var seeds, candidates, clique []mip.Side
	for s := range mip.Side(2 * len(w.x)) {
		if graph.Of.Len(int(s)) > 1 && isFractional(s) {
			seeds = append(seeds, s)
		}
	}
	slices.SortFunc(seeds, truest)
	covered := make([]bool, 2*len(w.x))
	for _, seed := range seeds {
		if w.work, graph.Work = w.work+graph.Work, 0; !w.hasBudget() {
			return
		} else if covered[seed] {
			continue
		}
		candidates, clique = graph.Around(candidates[:0], seed, isFractional), append(clique[:0], seed)
		slices.SortFunc(candidates, truest)
		total := seed.Truth(w.x)
		for ; len(candidates) > 0; candidates = graph.Keep(candidates, candidates[0]) {
			clique, total = append(clique, candidates[0]), total+candidates[0].Truth(w.x)
		}
		if total < 1+leastViolation {
			continue
		}
		for _, s := range clique {
			covered[s] = true
		}
		candidates = graph.Around(candidates, seed, func(s mip.Side) bool { return !w.isFixed(s) })
		for _, s := range clique[1:] {
			candidates = graph.Keep(candidates, s)
		}
		hasTime := func() bool { return w.node.Clock()+graph.Work < w.deadline }
		for ; len(candidates) > 0 && hasTime(); candidates = graph.Keep(candidates, candidates[0]) {
			clique = append(clique, candidates[0])
		}
		w.found = append(w.found, mip.CliqueRow(clique))
	}
}

func (w *workspace) isFixed(s mip.Side) bool {
	v := &w.variables[s.Column()]
	return v.lower == v.upper
}
