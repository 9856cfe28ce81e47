package branch

import (
	"github.com/lpabo/lpabo/internal/method/branch/mip"
	"github.com/lpabo/lpabo/internal/method/branch/plugin"
)

// node is its parent with one more bound. It does not change once it has children.
type node struct {
	parent   *node
	decision mip.Literal
	fixed    []mip.Literal // what its LP and strong branching have shown, for all below it
	basis    plugin.Basis  // its parent's, until it is solved
	depth    int
	memos    [mostBranchers]int32

	bound, estimate float64
	// The parent's objective, and how far the decision moves its column from the parent's optimum.
	objective, move float64
}

// mostBranchers is how many have room for a memo.
const mostBranchers = 4

// What a node and a literal take, with the collector's headroom.
const nodeBytes, literalBytes = 400, 32

// queue has the open nodes, the least bound first. Of equal ones, the most promising is first.
type queue []*node

func (q queue) swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q queue) less(i, j int) bool {
	a, b := q[i], q[j]
	if a.bound != b.bound {
		return a.bound < b.bound
	}
	return a.estimate < b.estimate || a.estimate == b.estimate && a.depth > b.depth
}

func (q *queue) push(n *node) {
	*q = append(*q, n)
	for k := len(*q) - 1; k > 0 && q.less(k, (k-1)/2); k = (k - 1) / 2 {
		q.swap(k, (k-1)/2)
	}
}

// pop returns nil if there is none.
func (q *queue) pop() *node {
	h, last := *q, len(*q)-1
	if last < 0 {
		return nil
	}
	top := h[0]
	h[0], h[last], *q = h[last], nil, h[:last]
	for k, child := 0, 1; child < last; k, child = child, 2*child+1 {
		if child+1 < last && h.less(child+1, child) {
			child++
		}
		if !h.less(child, k) {
			break
		}
		h.swap(k, child)
	}
	return top
}
