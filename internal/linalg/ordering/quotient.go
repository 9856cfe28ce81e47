package ordering

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

// quotient is the graph part-way through an elimination. An eliminated node
// stays as an element, which stands for the clique of its variables, so the
// fill is never stored. Variables with the same neighbours merge into one.
type quotient struct {
	space *workspace.Space
	nodes []node
	lists []int32 // a variable's elements and then its variables; an element's variables
	// weight repeats each node's weight for the inner loops, negated while the
	// variable is in the pivot's element.
	weight    []int32
	elements  []element
	base      int32
	work      int     // entries of lists scanned
	sameHash  []int32 // the first variable with each hash
	remaining int32   // the weight of all variables

	metric metric
	queue  buckets
	stage  int32
	order  []int32
	dense  []int32
}

// element is the part of a node that the inner loops need once it is eliminated.
type element struct {
	// outside − base is the weight of its variables outside the pivot's element.
	// It is 0 for an element that another has absorbed.
	outside int32
	weight  int32
}

type node struct {
	start            int
	length, elements int32
	weight           int32 // how many nodes the variable stands for, or 0
	degree           int32 // a bound on a variable's external degree
	clique           int32 // the weight of the variable's neighbours in its largest element
	stage            int32
	hash, nextHash   int32
	next, last       int32 // the chain of the nodes that it stands for
}

func newQuotient(space *workspace.Space, g *Graph, m metric, stage []int32, denseDegree int) *quotient {
	n := g.Len()
	q := &quotient{
		space: space, nodes: workspace.Unset[node](space, n), elements: workspace.Make[element](space, n), base: 2,
		lists:  append(workspace.Room[int32](space, len(g.Adj)+len(g.Adj)/2+2*n), g.Adj...),
		weight: filled(space, n, 1), sameHash: filled(space, n, -1),
		metric: m, queue: newBuckets(space, n, float32(n)*float32(n)), order: workspace.Room[int32](space, n),
	}
	for v := range int32(n) {
		if len(g.Neighbours(v)) > denseDegree {
			q.dense, q.weight[v] = append(q.dense, v), 0
		}
	}
	for v := range int32(n) {
		length := g.Start[v+1] - g.Start[v]
		q.nodes[v] = node{
			start: int(g.Start[v]), length: length, degree: length, weight: q.weight[v], next: -1, last: v,
		}
		if stage != nil {
			q.nodes[v].stage = stage[v]
		}
		if len(q.dense) > 0 {
			for _, u := range g.Neighbours(v) {
				q.nodes[v].degree -= 1 - q.weight[u]
			}
		}
	}
	q.remaining = int32(n - len(q.dense))
	return q
}

func (q *quotient) list(v int32) []int32 {
	n := &q.nodes[v]
	return q.lists[n.start : n.start+int(n.length)]
}

// eliminate turns the variable p into an element, and updates its neighbours.
func (q *quotient) eliminate(p int32) {
	q.keepBaseInRange()
	q.retire(p)
	members := q.gather(p)
	q.measureElements(members)
	for _, v := range members {
		q.updateVariable(v, p)
	}
	q.base += int32(len(q.nodes)) + 1
	for _, v := range members {
		if q.weight[v] < 0 {
			q.mergeTwins(q.nodes[v].hash)
		}
	}
	q.rescore(p, members)
}

// retire appends the nodes that v stands for to the order.
func (q *quotient) retire(v int32) {
	for u := v; u >= 0; u = q.nodes[u].next {
		q.order = append(q.order, u)
	}
	q.remaining -= q.nodes[v].weight
	q.nodes[v].weight, q.weight[v] = 0, 0
}

// gather makes p's list the union of its variables and its elements' variables.
func (q *quotient) gather(p int32) []int32 {
	start := len(q.lists)
	q.lists = workspace.Reserve(q.space, q.lists, int(q.remaining))
	add := func(variables []int32) {
		for _, v := range variables {
			if q.weight[v] > 0 {
				q.weight[v] = -q.weight[v]
				q.lists = append(q.lists, v)
				q.queue.remove(v)
			}
		}
	}
	list, elements := q.list(p), q.nodes[p].elements
	for _, e := range list[:elements] {
		if q.elements[e].outside != 0 {
			add(q.list(e))
			q.elements[e].outside = 0
		}
	}
	add(list[elements:])
	q.nodes[p].start = start
	return q.lists[start:]
}

// measureElements sets outside for each element that meets the new one.
func (q *quotient) measureElements(members []int32) {
	elements, base := q.elements, q.base
	for _, v := range members {
		weight := q.nodes[v].weight
		for _, k := range q.list(v)[:q.nodes[v].elements] {
			e := &elements[k]
			outside := e.outside
			if uint32(outside-1) < uint32(base-1) { // alive, and not met yet
				outside = base + e.weight
			}
			e.outside = max(0, outside-weight)
		}
	}
}

// keepBaseInRange starts the marks again before a step could overflow them.
func (q *quotient) keepBaseInRange() {
	if int(q.base)+2*len(q.nodes)+2 > math.MaxInt32 {
		for k := range q.elements {
			q.elements[k].outside = min(q.elements[k].outside, 1)
		}
		q.base = 2
	}
}

// updateVariable drops from v's list what the element p now covers, adds p, and
// bounds v's degree outside p. A variable with nothing outside goes with p.
func (q *quotient) updateVariable(v, p int32) {
	n, list := &q.nodes[v], q.list(v)
	elementList, variableList := list[:n.elements], list[n.elements:]
	elements, outer, hash, clique := q.pruneElements(elementList)
	variables, adjacent, variableHash := q.pruneVariables(list[elements:], variableList)
	kept, degree := elements+variables, outer+int64(adjacent)
	hash += variableHash
	q.work += len(list)
	if kept == 0 && n.stage == q.stage {
		q.retire(v)
		return
	}
	// There is room for p: v lost either p itself or an element that p absorbed.
	list[kept] = list[elements]
	list[elements] = p
	n.length, n.elements = int32(kept+1), int32(elements+1)
	n.degree, n.clique = int32(min(int64(n.degree), degree)), clique
	n.hash = int32(hash % uint32(len(q.nodes)))
	n.nextHash, q.sameHash[n.hash] = q.sameHash[n.hash], v
}

// pruneElements keeps the elements that reach outside the pivot's. It returns
// their number, their weight outside, their sum and the largest one's weight.
func (q *quotient) pruneElements(list []int32) (kept int, degree int64, hash uint32, clique int32) {
	elements, base := q.elements, q.base
	for _, k := range list {
		if e := &elements[k]; e.outside > base {
			degree += int64(e.outside - base)
			hash += uint32(k)
			clique = max(clique, e.weight)
			list[kept] = k
			kept++
		} else {
			e.outside = 0
		}
	}
	return kept, degree, hash, clique
}

// pruneVariables copies the variables outside the pivot's element, without a
// branch on them. It returns their number, their weight and their sum.
func (q *quotient) pruneVariables(to, from []int32) (kept int, degree int32, hash uint32) {
	weights := q.weight
	for _, u := range from {
		weight := weights[u]
		outside := -weight >> 31 // all ones if the weight is positive
		to[kept] = u
		kept -= int(outside)
		degree += weight & outside
		hash += uint32(u & outside)
	}
	return kept, degree, hash
}

// mergeTwins merges the variables of one hash that have the same list.
func (q *quotient) mergeTwins(hash int32) {
	v := q.sameHash[hash]
	q.sameHash[hash] = -1
	for ; v >= 0 && q.nodes[v].nextHash >= 0; v = q.nodes[v].nextHash {
		n := &q.nodes[v]
		if n.weight == 0 {
			continue
		}
		for _, u := range q.list(v) {
			q.elements[u].outside = q.base
		}
		for u := n.nextHash; u >= 0; u = q.nodes[u].nextHash {
			twin := &q.nodes[u]
			if twin.weight > 0 && twin.length == n.length && twin.stage == n.stage && q.allMarked(q.list(u)) {
				n.weight += twin.weight
				q.weight[v], q.weight[u], twin.weight = -n.weight, 0, 0
				q.nodes[n.last].next, n.last = u, twin.last
			}
		}
		q.base++
	}
}

func (q *quotient) allMarked(list []int32) bool {
	for _, u := range list {
		if q.elements[u].outside != q.base {
			return false
		}
	}
	return true
}

// rescore completes the degrees of p's variables and queues them again.
func (q *quotient) rescore(p int32, members []int32) {
	var total int32
	kept := members[:0]
	for _, v := range members {
		if weight := q.nodes[v].weight; weight > 0 {
			total += weight
			kept = append(kept, v)
		}
	}
	for _, v := range kept {
		n := &q.nodes[v]
		q.weight[v] = n.weight
		n.degree = min(n.degree+total, q.remaining) - n.weight
		n.clique = max(n.clique, total) - n.weight
		if n.stage == q.stage {
			q.queue.insert(v, q.metric.score(n))
		}
	}
	q.nodes[p].length, q.elements[p] = int32(len(kept)), element{outside: 1, weight: total}
	q.lists = q.lists[:q.nodes[p].start+len(kept)]
}
