package constraint

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// Lazy rows are too many to write down, so a function names those that a point violates. Each row that it has named
// is from then on checked at every optimum of every node.

// Lazy is that function with the rows that it has named. The workers share it, and it changes only while they pause.
type Lazy struct {
	// Rows have only an upper side.
	Rows []mip.Row
	// Ask adds to the rows. If the point's integers are whole, it reports whether the point satisfies them all.
	Ask func(x []float64, isWhole bool) (holds bool)
	// AtFractions has the function see a node's fractional optimum too.
	AtFractions bool
}

// lazyRows has those rows as one worker's cuts.
type lazyRows struct {
	plugin.Lenient
	*Lazy
	taken int // of the rows
	cuts  []*plugin.Cut
	// uses has each column's entries in the cuts, since an optimum has few nonzeros and such rows are often long.
	uses       [][]use
	violations []float64
}

type use struct {
	cut   int
	value float64
}

func (l *lazyRows) Admits(n *plugin.Node, x []float64, isBetter bool) (holds bool) {
	if isBetter {
		n.Alone(func() { holds = l.Ask(x, true) })
	}
	return holds || !isBetter
}

func (l *lazyRows) Cuts(n *plugin.Node, pass int) []*plugin.Cut {
	const rootPasses, treePasses = 200, 10 // a function may go on finding rows that gain next to nothing
	violated := l.violated(n)
	if violated == nil && l.AtFractions && len(n.Fractional) > 0 && n.Nesting == 0 &&
		(pass < treePasses || n.Depth == 0 && pass < rootPasses) {
		x := n.Restore(n.X)
		n.Alone(func() { l.Ask(x, false) })
		violated = l.violated(n)
	}
	return violated
}

func (l *lazyRows) takeNewRows(n *plugin.Node) {
	if l.uses == nil {
		l.uses = make([][]use, len(n.X))
	}
	for _, c := range plugin.NewCuts(n.Forward(l.Rows[l.taken:])) {
		for k, j := range c.Index {
			l.uses[j] = append(l.uses[j], use{len(l.cuts), c.Value[k]})
		}
		l.cuts = append(l.cuts, c)
		n.Spend(int64(50 * len(c.Index)))
	}
	l.taken = len(l.Rows)
}

// violated returns the known cuts that the optimum violates most.
func (l *lazyRows) violated(n *plugin.Node) (cuts []*plugin.Cut) {
	const tolerance, most = 1e-9, 50
	if l.taken < len(l.Rows) {
		l.takeNewRows(n)
	}
	l.violations = arith.Zeroed(l.violations, len(l.cuts))
	for j, uses := range l.uses {
		if x := n.X[j]; x != 0 {
			for _, u := range uses {
				l.violations[u.cut] += u.value * x
			}
			n.Spend(int64(len(uses)))
		}
	}
	var order []int
	for k, c := range l.cuts {
		if l.violations[k] -= c.Upper; l.violations[k] > tolerance*(c.Norm+math.Abs(c.Upper)) && !n.Has(c) {
			order, l.violations[k] = append(order, k), l.violations[k]/c.Norm
		}
	}
	n.Spend(int64(len(l.uses) + 4*len(l.cuts)))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(l.violations[b], l.violations[a]) })
	for _, k := range order[:min(most, len(order))] {
		cuts = append(cuts, l.cuts[k])
	}
	return cuts
}
