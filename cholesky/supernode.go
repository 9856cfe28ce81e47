package cholesky

import (
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/ordering"
)

// supernode is a run of columns that are stored with one pattern.
type supernode struct {
	first, width int32
	below        int32 // rows under the diagonal block
	parent       int32
	rows         int32 // where its pattern starts in Factor.rows
}

func (s supernode) thin() bool {
	return thinCost(float64(s.width), float64(s.below)) < wideCost(float64(s.width), float64(s.below))
}

func (s supernode) cost() float64 {
	return min(thinCost(float64(s.width), float64(s.below)), wideCost(float64(s.width), float64(s.below)))
}

// findSupernodes groups the columns, and returns the order in which each group
// is consecutive, with its negative pivots first.
func findSupernodes(space *workspace.Space, e *ordering.Elimination, negative []bool) ([]supernode, []int32) {
	exact := exactSupernodes(space, e)
	joined, sibling := joinSiblings(space, exact)
	merged, target := amalgamate(space, joined)

	parents := workspace.Make[int32](space, len(merged))
	for k, s := range merged {
		parents[k] = s.parent
	}
	post := ordering.Postorder(space, parents)
	number := ordering.Invert(space, post)
	nodes := workspace.Make[supernode](space, len(merged))
	next := workspace.Make[int32](space, len(merged)) // the next free position in each
	var first int32
	for k, old := range post {
		s := merged[old]
		s.first, next[old] = first, first
		if s.parent >= 0 {
			s.parent = number[s.parent]
		}
		nodes[k], first = s, first+s.width
	}

	order := make([]int32, len(e.Order))
	for _, wanted := range []bool{true, false} {
		for k, s := range exact {
			for _, v := range e.Order[s.first : s.first+s.width] {
				if (len(negative) > 0 && negative[v]) == wanted {
					node := target[sibling[k]]
					order[next[node]] = v
					next[node]++
				}
			}
		}
	}
	return nodes, order
}

// exactSupernodes finds the runs of columns that have the same pattern.
func exactSupernodes(space *workspace.Space, e *ordering.Elimination) []supernode {
	nodes := workspace.Room[supernode](space, len(e.Order))
	nodeOf := workspace.Make[int32](space, len(e.Order))
	for j := range int32(len(e.Order)) {
		if j == 0 || e.Parent[j-1] != j || e.Count[j-1] != e.Count[j]+1 {
			nodes = append(nodes, supernode{first: j})
		}
		s := &nodes[len(nodes)-1]
		s.width++
		s.below, s.parent = e.Count[j]-1, e.Parent[j]
		nodeOf[j] = int32(len(nodes) - 1)
	}
	for k := range nodes {
		if p := nodes[k].parent; p >= 0 {
			nodes[k].parent = nodeOf[p]
		}
	}
	return nodes
}

// A child is alike with its siblings if it has alikeShare of its parent's rows, and at
// least alikeRows. They are joined up to joinedWidth, where a product is at full speed.
const alikeShare, alikeRows, joinedWidth = 0.4, 16, 16

// joinSiblings stores narrow children of about the same pattern side by side, with zeros
// between them. Dense data have thousands of those, and each would update the parent
// with a product of depth 1. It returns the supernodes, and which one each given one
// went to. A joined one has as many rows below as it may have at most.
func joinSiblings(space *workspace.Space, exact []supernode) (joined []supernode, target []int32) {
	// Going backwards, each joins a later sibling, so that it still follows its children.
	open := workspace.Make[int32](space, len(exact)) // for each parent, the child that has room, counted from 1
	nodes, target := workspace.Clone(space, exact), workspace.Make[int32](space, len(exact))
	for k := int32(len(exact) - 1); k >= 0; k-- {
		s := exact[k]
		target[k] = k
		if s.parent < 0 || s.below < alikeRows || s.width > joinedWidth/2 {
			continue
		}
		rows := exact[s.parent].width + exact[s.parent].below
		if float64(s.below) < alikeShare*float64(rows) {
			continue
		}
		host := open[s.parent] - 1
		if host < 0 || nodes[host].width+s.width > joinedWidth {
			open[s.parent] = k + 1
			continue
		}
		target[k], nodes[host].width, nodes[host].below = host, nodes[host].width+s.width, rows
	}
	number := open // which is done with
	joined = nodes[:0]
	for k, s := range nodes {
		if target[k] == int32(k) {
			number[k], joined = int32(len(joined)), append(joined, s)
		}
	}
	for k := range target {
		target[k] = number[target[k]]
	}
	for k, s := range joined {
		if s.parent >= 0 {
			joined[k].parent = target[s.parent]
		}
	}
	return joined, target
}

// amalgamate merges a child into its parent, at the price of explicit zeros,
// wherever that is predicted to be faster. It returns the supernodes that
// remain, and which of them each given one went to.
func amalgamate(space *workspace.Space, exact []supernode) (merged []supernode, target []int32) {
	nodes := workspace.Clone(space, exact)
	// Each parent's children, with the one of most rows first: it fits best.
	child := workspace.Make[int32](space, len(nodes)) // counted from 1, as sibling is
	sibling := workspace.Make[int32](space, len(nodes))
	for k, s := range nodes {
		if s.parent < 0 {
			continue
		}
		link := &child[s.parent]
		if *link > 0 && nodes[*link-1].below > s.below {
			link = &sibling[*link-1]
		}
		sibling[k], *link = *link, int32(k+1)
	}
	absorbed := workspace.Make[bool](space, len(nodes))
	for k := range nodes {
		for c := child[k]; c > 0; c = sibling[c-1] {
			joint := nodes[k]
			joint.width += nodes[c-1].width
			if wideCost(float64(joint.width), float64(joint.below)) < nodes[k].cost()+nodes[c-1].cost() &&
				!joint.thin() {
				nodes[k], absorbed[c-1] = joint, true
			}
		}
	}

	merged, target = nodes[:0], child // both are done with
	for k, s := range nodes {
		if !absorbed[k] {
			target[k] = int32(len(merged))
			merged = append(merged, s)
		}
	}
	for k := len(exact) - 1; k >= 0; k-- {
		if p := exact[k].parent; absorbed[k] {
			target[k] = target[p]
		} else if p >= 0 {
			merged[target[k]].parent = target[p]
		}
	}
	return merged, target
}
