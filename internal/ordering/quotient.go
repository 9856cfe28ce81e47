package ordering

// quotient is the graph part-way through an elimination. An eliminated node
// stays as an element, which stands for the clique of its variables, so the
// fill is never stored. Variables with the same neighbours merge into one.
type quotient struct {
	nodes []node
	lists []int32 // a variable's elements and then its variables; an element's variables
	// weight repeats each node's weight for the inner loops, negated while the
	// variable is in the pivot's element.
	weight []int32
	// outside[e] − base is the weight of e's variables outside the pivot's
	// element. It is 0 for an element that another has absorbed.
	outside   []int64
	base      int64
	sameHash  []int32 // the first variable with each hash
	remaining int32   // the weight of all variables

	metric metric
	queue  buckets
	stage  int32
	order  []int32
	dense  []int32
}

type node struct {
	start            int
	length, elements int32
	weight           int32 // how many nodes the variable stands for, or 0
	degree           int32 // a bound on a variable's external degree; an element's weight
	clique           int32 // the weight of the variable's neighbours in its largest element
	stage            int32
	hash, nextHash   int32
	next, last       int32 // the chain of the nodes that it stands for
}

func newQuotient(g *Graph, m metric, stage []int32, denseDegree int) *quotient {
	n := g.Len()
	q := &quotient{
		nodes: make([]node, n), lists: make([]int32, len(g.Adj), len(g.Adj)+len(g.Adj)/2+n),
		weight: filled(n, 1), outside: make([]int64, n), base: 1, sameHash: filled(n, -1),
		metric: m, queue: newBuckets(n, float32(n)*float32(n)), order: make([]int32, 0, n),
	}
	copy(q.lists, g.Adj)
	for v := range int32(n) {
		if len(g.Neighbours(v)) > denseDegree {
			q.dense, q.weight[v] = append(q.dense, v), 0
		}
	}
	for v := range int32(n) {
		length := g.Start[v+1] - g.Start[v]
		q.nodes[v] = node{start: int(g.Start[v]), length: length, degree: length, weight: q.weight[v], next: -1, last: v}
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
	q.retire(p)
	members := q.gather(p)
	q.measureElements(members)
	for _, v := range members {
		q.updateVariable(v, p)
	}
	q.base += int64(len(q.nodes)) + 1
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
		if q.outside[e] != 0 {
			add(q.list(e))
			q.outside[e] = 0
		}
	}
	add(list[elements:])
	q.nodes[p].start = start
	return q.lists[start:]
}

// measureElements sets outside for each element that meets the new one.
func (q *quotient) measureElements(members []int32) {
	outside, base := q.outside, q.base
	for _, v := range members {
		weight := int64(q.nodes[v].weight)
		for _, e := range q.list(v)[:q.nodes[v].elements] {
			switch {
			case outside[e] >= base:
				outside[e] -= weight
			case outside[e] != 0:
				outside[e] = base + int64(q.nodes[e].degree) - weight
			}
		}
	}
}

// updateVariable drops from v's list what the element p now covers, adds p, and
// bounds v's degree outside p. A variable with nothing outside goes with p.
func (q *quotient) updateVariable(v, p int32) {
	n, list := &q.nodes[v], q.list(v)
	var degree int64
	var hash uint32
	var clique int32
	kept := 0
	for _, e := range list[:n.elements] {
		if beyond := q.outside[e] - q.base; beyond > 0 {
			degree += beyond
			hash += uint32(e)
			clique = max(clique, q.nodes[e].degree)
			list[kept] = e
			kept++
		} else {
			q.outside[e] = 0
		}
	}
	elements := kept
	for _, u := range list[n.elements:] {
		if weight := q.weight[u]; weight > 0 {
			degree += int64(weight)
			hash += uint32(u)
			list[kept] = u
			kept++
		}
	}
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
			q.outside[u] = q.base
		}
		for u := n.nextHash; u >= 0; u = q.nodes[u].nextHash {
			if twin := &q.nodes[u]; twin.weight > 0 && twin.length == n.length && twin.stage == n.stage && q.allMarked(q.list(u)) {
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
		if q.outside[u] != q.base {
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
	element := &q.nodes[p]
	element.length, element.degree = int32(len(kept)), total
	q.lists = q.lists[:element.start+len(kept)]
	q.outside[p] = 1
}
