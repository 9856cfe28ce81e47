package cuts

import (
	"cmp"
	"math"
	"slices"
)

// Gomory rounds the tableau's rows of the fractional integers (Gomory, An algorithm for the mixed integer
// problem; Balas, Ceria, Cornuéjols and Natraj, Gomory cuts revisited). The multipliers only choose a
// combination of the rows, which is then added up anew. So their errors cannot make a cut wrong.
func Gomory(w *Workspace) {
	const mostRows, noise = 200, 1e-10
	const fewMultipliers, rowsPerMultiplier = 30, 10 // more give a cut that is too dense to keep
	type candidate struct {
		variable int32
		score    float64
	}
	var candidates []candidate
	for k := range int32(len(w.x) + w.rows) {
		v := &w.variables[k]
		fraction := v.value - math.Floor(v.value)
		if v.integer && fraction > leastFraction && fraction < 1-leastFraction && w.tableau.IsBasic(k) {
			candidates = append(candidates, candidate{k, fraction * (1 - fraction) / w.tableau.EdgeWeight(k)})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	for _, c := range candidates[:min(mostRows, len(candidates))] {
		if !w.hasBudget() {
			return
		}
		rows, multipliers := w.tableau.InverseRow(c.variable)
		if w.Work += int64(200 + 30*len(rows)); len(rows) > fewMultipliers+w.rows/rowsPerMultiplier {
			continue
		}
		largest := 0.0
		for _, i := range rows {
			largest = max(largest, math.Abs(multipliers[i])*w.activity(i).unit)
		}
		w.combination.clear()
		for _, i := range rows {
			if math.Abs(multipliers[i])*w.activity(i).unit > noise*largest {
				w.combine(i, multipliers[i]/w.variables[c.variable].unit)
			}
		}
		w.round(1)
		w.round(-1)
	}
}
