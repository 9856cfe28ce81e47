package cuts

import (
	"slices"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// network is rows that look like the flow balances of a graph's nodes: no continuous column is in more than two.
// It only guides the search for rows to add up, so it need not be a true network.
type network struct {
	nodes []int32
	ends  [][2]end // of each column
	set   nodeSet
}

// end is a column's entry in a node's row. The value is 0 if there is none.
type end struct {
	row   int32
	value float64
}

// findNetwork takes equations first, and short rows before long ones. It finds no node if no column has a capacity.
func findNetwork(p *point) *network {
	m := p.model
	n := &network{ends: make([][2]end, len(m.Cost))}
	if !slices.ContainsFunc(p.variableBounds, func(l variableBound) bool { return l.side&1 == 1 }) {
		return n
	}
	isInteger := func(j int32) bool { return m.Integer[j] }
	var equations, others []int32
	for i, row := range m.Rows {
		switch {
		case !slices.ContainsFunc(row.Index, func(j int32) bool { return !m.Integer[j] }):
		case row.Lower == row.Upper:
			equations = append(equations, int32(i))
		case !slices.ContainsFunc(row.Index, isInteger):
			others = append(others, int32(i))
		}
	}
	for _, rows := range [...][]int32{equations, others} {
		slices.SortStableFunc(rows, func(a, b int32) int { return len(m.Rows[a].Index) - len(m.Rows[b].Index) })
		for _, i := range rows {
			n.add(m.Problem, i)
		}
	}
	return n
}

func (n *network) add(p *mip.Problem, i int32) {
	row := &p.Rows[i]
	if slices.ContainsFunc(row.Index, func(j int32) bool { return n.ends[j][1].value != 0 }) {
		return
	}
	n.nodes = append(n.nodes, i)
	for k, j := range row.Index {
		if !p.Integer[j] {
			n.ends[j][1], n.ends[j][0] = n.ends[j][0], end{i, row.Value[k]}
		}
	}
}
