package heur

import (
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// searchGraph frees a part of the incumbent that hangs together. The part grows from one column: a row of its columns
// is drawn by chance, the shorter the likelier, and brings in its other columns (Perron, Shaw and Furnon, Propagation
// guided large neighborhood search). It suits a large model whose LP says little.
func searchGraph(n *plugin.Node, deadline int64) {
	const usualShare = 0.15 // of the integer columns
	m := n.Model
	best, _ := n.Incumbent()
	free := freeColumns(n, usualShare*float64(len(m.Integers)))
	isIn, isOpen := make([]bool, len(m.Cost)), make([]bool, len(m.Rows))
	var order, open []int32
	bringIn := func(j int32) {
		if isIn[j] = true; m.IsBranchedOn(j) {
			order = append(order, j)
		}
		rows, _ := m.Matrix.Column(int(j))
		for _, i := range rows {
			if !isOpen[i] {
				isOpen[i], open = true, append(open, i)
			}
		}
	}
	seeds := slices.Clone(m.Integers)
	n.Random.Shuffle(len(seeds), func(a, b int) { seeds[a], seeds[b] = seeds[b], seeds[a] })
	for len(order) < len(m.Integers) {
		if len(open) == 0 {
			seeds = seeds[slices.IndexFunc(seeds, func(j int32) bool { return !isIn[j] }):]
			bringIn(seeds[0])
			continue
		}
		k, other := n.Random.IntN(len(open)), n.Random.IntN(len(open))
		if len(m.Rows[open[other]].Index) < len(m.Rows[open[k]].Index) {
			k = other
		}
		row := m.Rows[open[k]].Index
		open[k], open = open[len(open)-1], open[:len(open)-1]
		for _, j := range row {
			if !isIn[j] {
				bringIn(j)
			}
		}
	}
	n.Spend(6 * m.Entries())
	slices.Reverse(order)
	searchAround(n, deadline, best, order, free)
}
