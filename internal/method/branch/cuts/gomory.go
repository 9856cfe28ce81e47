package cuts

import (
	"cmp"
	"math"
	"slices"
)

// gomory rounds the tableau's rows of the fractional integers (Gomory, An algorithm for the mixed integer
// problem; Balas, Ceria, Cornuéjols and Natraj, Gomory cuts revisited). The multipliers only choose a
// combination of the rows, which is then added up anew. So their errors cannot make a cut wrong.
func gomory(w *workspace) {
	const mostRows, noise = 200, 1e-10
	const fewMultipliers, rowsPerMultiplier = 30, 10 // more give a cut that is too dense to keep
	type candidate struct {
		variable, inLP int32
		score          float64
	}
	var candidates []candidate
	for inLP := range int32(len(w.x) + len(w.rowOf)) {
		k := inLP
		if i := int(k) - len(w.x); i >= 0 {
			if k = int32(len(w.x)) + w.rowOf[i]; int(w.rowOf[i]) >= len(w.model.Rows) {
				continue
			}
		}
		v := &w.variables[k]
		fraction := v.value - math.Floor(v.value)
		if v.integer && fraction > leastFraction && fraction < 1-leastFraction && w.node.LP.IsBasic(inLP) &&
			(int(k) >= len(w.x) || w.model.IsBranchedOn(k)) {
			candidates = append(candidates, candidate{k, inLP, fraction * (1 - fraction) / w.node.LP.EdgeWeight(inLP)})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	for _, c := range candidates[:min(mostRows, len(candidates))] {
		if !w.hasBudget() {
			return
		}
		rows, multipliers := w.node.LP.InverseRow(c.inLP)
		w.work += int64(200 + 30*len(rows))
		if len(rows) > w.allowed(fewMultipliers)+len(w.model.Rows)/rowsPerMultiplier {
			continue
		}
		largest := 0.0
		for _, i := range rows {
			largest = max(largest, math.Abs(multipliers[i])*w.activity(w.rowOf[i]).unit)
		}
		w.combination.clear()
		for _, i := range rows {
			if math.Abs(multipliers[i])*w.activity(w.rowOf[i]).unit > noise*largest {
				w.combine(w.rowOf[i], multipliers[i]/w.variables[c.variable].unit)
			}
		}
		w.round(1)
		w.round(-1)
	}
}
