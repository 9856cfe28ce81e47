// Package heur has the heuristics, each a [plugin.Heuristic] in a file of its own.
package heur

import (
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
	"github.com/lpabo/lpabo/internal/method/part"
)

const (
	beforeLP, everyLP = plugin.BeforeLP, plugin.EveryLP
	early, late, tree = plugin.BeforeCuts | plugin.InTree, plugin.AfterCuts | plugin.InTree, plugin.InTree
)

// all has the heuristics in the order in which the root tries them.
var all = [...]heuristic{
	{part.Declare("rounding", "the heuristic that rounds a node's optimum"), round, everyLP, 0},
	{part.Declare("length-diving", "the dive by a column's cost per row"), diveBy(lengthRule, bold), early | late, 0},
	{part.Declare("local-search", "the heuristic that moves one column at a time"), walk, beforeLP | early, 0},
	{part.Declare("propagation-search", "the search by propagation and learning"), propagate, beforeLP | early, 0},
	{part.Declare("rens", "the sub-MIP of all roundings of the LP's optimum"), rens, late, subMIP},
	{part.Declare("pseudocost-diving", "the dive by pseudocosts"), diveBy(pseudocostRule, careful), tree, 0},
	{part.Declare("rins", "the sub-MIP in which the incumbent agrees with the LP"), rins, late, subMIP | incumbent},
	{part.Declare("graph-search", "the sub-MIP of columns that share rows"), searchGraph, tree, subMIP | incumbent},
}

type heuristic struct {
	part   part.Set
	run    func(n *plugin.Node, deadline int64)
	timing plugin.Timing
	needs  need
}

// need is a set of what a heuristic cannot do without.
type need uint8

const (
	incumbent need = 1 << iota
	subMIP         // which a sub-MIP does not start
)

func (h *heuristic) Part() part.Set { return h.part }

func (h *heuristic) Run(n *plugin.Node, deadline int64) { h.run(n, deadline) }

func (h *heuristic) Timing() plugin.Timing { return h.timing }

func (h *heuristic) Suits(n *plugin.Node) bool {
	_, objective := n.Incumbent()
	return (h.needs&subMIP == 0 || n.Nesting == 0) && (h.needs&incumbent == 0 || arith.Finite(objective))
}

// Heuristics returns them all. They have no state but their records, so the workers share them.
func Heuristics() (heuristics []plugin.Heuristic) {
	for k := range all {
		heuristics = append(heuristics, &all[k])
	}
	return heuristics
}
