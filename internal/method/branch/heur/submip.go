package heur

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// A sub-MIP is the problem with most integer columns fixed. A small search of its own solves it. The record's level
// rises after a sub-MIP that was exhausted, and falls after one that was too large (Hendel, Adaptive large
// neighborhood search for mixed integer programming).

const (
	levelFactor   = 1.4 // on the number of free columns
	mostLevel     = 20
	fewestFree    = 10
	mostFreeShare = 0.8
)

// freeColumns returns how many integer columns to leave free, given the number for level 0.
func freeColumns(n *plugin.Node, usual float64) int {
	free := max(fewestFree, usual*math.Pow(levelFactor, float64(n.Own.Level)))
	return int(min(free, mostFreeShare*float64(len(n.Model.Integers))))
}

func solveSubMIP(n *plugin.Node, p *mip.Problem, deadline int64) {
	own := n.Own
	_, before := n.Incumbent()
	finished := n.SolveSubMIP(p, deadline)
	if _, after := n.Incumbent(); finished {
		own.Level = min(mostLevel, own.Level+1)
	} else if after == before {
		own.Level = max(-mostLevel, own.Level-1)
	}
}

// byReducedCost returns the chosen integer columns, the largest reduced cost first. Chance orders those that are level.
func byReducedCost(n *plugin.Node, chosen func(j int32) bool) (columns []int32) {
	key := make([]float64, len(n.X))
	noise := n.Noise(n.LP.Bound)
	for _, j := range n.Model.Integers {
		if chosen(j) {
			columns, key[j] = append(columns, j), (math.Abs(n.LP.Price[j])+noise)*(1+n.Random.Float64())
		}
	}
	slices.SortFunc(columns, func(a, b int32) int { return cmp.Or(cmp.Compare(key[b], key[a]), int(a-b)) })
	n.Spend(int64(150 * len(columns)))
	return columns
}

// searchAround starts from the bounds of the whole tree, and fixes columns at a point's values in the given order until
// only so many integer columns are free. It passes over a column at whose value propagation fails.
func searchAround(n *plugin.Node, deadline int64, x []float64, order []int32, free int) {
	const mostFailures = 100
	if !n.Leave() {
		return
	}
	d, left, failures := n.Domain, 0, 0
	counted := make([]bool, len(x))
	for _, j := range n.Model.Integers {
		if counted[j] = d.IsFixed(j); !counted[j] {
			left++
		}
	}
	for k := 0; k < len(order) && left > free && failures < mostFailures && n.GoesOn(); k++ {
		j, level, from := order[k], d.Level(), d.Changes()
		value := math.Round(x[j])
		if d.IsFixed(j) || value < d.Lower(j) || value > d.Upper(j) {
			continue
		}
		if !d.Decide(mip.AtLeast(j, value)) || !d.Assume(mip.AtMost(j, value)) || !d.Propagate() {
			d.Backtrack(level)
			failures++
		}
		for ; from < d.Changes(); from++ {
			if j := d.Change(from).Side.Column(); n.Model.IsBranchedOn(j) && !counted[j] && d.IsFixed(j) {
				counted[j], left = true, left-1
			}
		}
	}
	solveSubMIP(n, d.Problem(), deadline)
}
