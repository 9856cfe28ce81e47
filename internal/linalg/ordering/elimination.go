package ordering

import "github.com/lpabo/lpabo/internal/base/workspace"

// Elimination is an order with the shape of the factor that it gives. The order
// is a postorder of the elimination tree. Parent and Count are indexed by
// position in the order.
type Elimination struct {
	Order  []int32 // the node eliminated at each position
	Parent []int32 // in the elimination tree, or −1
	Count  []int32 // entries in the factor's column, with the diagonal

	Nonzeros, Flops float64
}

// flopsPerNonzero is what an entry of the factor costs in an iteration's
// substitutions, which run at memory speed, as flops of the dense kernels.
const flopsPerNonzero = 150

// Cost predicts the time of a factorisation with its solves, in flops.
func (e *Elimination) Cost() float64 { return e.Flops + flopsPerNonzero*e.Nonzeros }

// Eliminate returns the elimination of g in an order equivalent to the given one.
func Eliminate(g *Graph, order []int32) *Elimination {
	var space workspace.Space
	defer space.Close()
	parent := eliminationTree(&space, g, order)
	post := Postorder(&space, parent)
	position := Invert(&space, post)
	e := &Elimination{Order: make([]int32, len(order)), Parent: make([]int32, len(order))}
	for k, old := range post {
		e.Order[k], e.Parent[k] = order[old], -1
		if parent[old] >= 0 {
			e.Parent[k] = position[parent[old]]
		}
	}
	e.countColumns(&space, g)
	for _, count := range e.Count {
		e.Nonzeros += float64(count)
		e.Flops += float64(count) * float64(count)
	}
	return e
}

// Invert returns the inverse of a permutation.
func Invert(space *workspace.Space, order []int32) []int32 {
	position := workspace.Unset[int32](space, len(order))
	for k, v := range order {
		position[v] = int32(k)
	}
	return position
}

// eliminationTree is Liu's algorithm, with path compression.
func eliminationTree(space *workspace.Space, g *Graph, order []int32) []int32 {
	position := Invert(space, order)
	parent, ancestor := filled(space, len(order), -1), filled(space, len(order), -1)
	for k, v := range order {
		k := int32(k)
		for _, u := range g.Neighbours(v) {
			for i := position[u]; i >= 0 && i < k; {
				next := ancestor[i]
				ancestor[i] = k
				if next < 0 {
					parent[i] = k
				}
				i = next
			}
		}
	}
	return parent
}

// Postorder lists the nodes of a forest, in which each parent has a higher
// number than its children, so that each subtree is consecutive and ends in its
// root. Siblings keep their order.
func Postorder(space *workspace.Space, parent []int32) []int32 {
	n := len(parent)
	size := filled(space, n, 1)
	for v, p := range parent {
		if p >= 0 {
			size[p] += size[v]
		}
	}
	post := workspace.Unset[int32](space, n)
	end := workspace.Unset[int32](space, n) // of the part of a subtree's range that is still free
	rootsEnd := int32(n)
	for v := n - 1; v >= 0; v-- {
		free := &rootsEnd
		if parent[v] >= 0 {
			free = &end[parent[v]]
		}
		end[v] = *free - 1
		post[end[v]] = int32(v)
		*free -= size[v]
	}
	return post
}

// countColumns is the algorithm of Gilbert, Ng and Peyton. Row i of the factor
// is a subtree; +1 at each of its leaves, −1 where two consecutive leaves meet
// and −1 above its root sum, over the descendants of j, to whether it holds j.
func (e *Elimination) countColumns(space *workspace.Space, g *Graph) {
	n := len(e.Order)
	position := Invert(space, e.Order)
	count, set := make([]int32, n), workspace.Unset[int32](space, n)
	first := workspace.Unset[int32](space, n) // the first descendant
	for j := range first {
		first[j], set[j] = int32(j), int32(j)
	}
	for j, p := range e.Parent {
		if first[j] == int32(j) {
			count[j]++
		}
		if p >= 0 {
			first[p] = min(first[p], first[j])
			count[p]--
		}
	}
	lastSeen, lastLeaf := filled(space, n, -1), filled(space, n, -1)
	for j, v := range e.Order {
		j := int32(j)
		for _, u := range g.Neighbours(v) {
			i := position[u]
			if i < j {
				continue
			}
			if lastSeen[i] < first[j] {
				count[j]++
				if lastLeaf[i] >= 0 {
					count[findRoot(set, lastLeaf[i])]--
				}
				lastLeaf[i] = j
			}
			lastSeen[i] = j
		}
		if p := e.Parent[j]; p >= 0 {
			set[j] = p
		}
	}
	for j, p := range e.Parent {
		if p >= 0 {
			count[p] += count[j]
		}
	}
	e.Count = count
}

func findRoot(set []int32, v int32) int32 {
	for set[v] != v {
		set[v] = set[set[v]]
		v = set[v]
	}
	return v
}

func filled(space *workspace.Space, n int, value int32) []int32 {
	return workspace.Filled(space, n, value)
}
