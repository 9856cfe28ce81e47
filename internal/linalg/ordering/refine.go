package ordering

const (
	maxPasses = 16
	// A pass gives up after this many moves without a better split.
	patience = 100
)

// refiner improves a split in the manner of Fiduccia and Mattheyses. A move
// takes a node from the separator to one side, and pulls its neighbours on the
// other side into the separator. A pass makes the best moves toward one side,
// bad ones too, and then returns to the best split that it saw.
type refiner struct {
	balanced bool
	queue    gainHeap
	undo     []change
}

type change struct {
	node int32
	from side
}

func (r *refiner) refine(g *weighted, s *split) {
	to := left
	if s.weight[right] < s.weight[left] {
		to = right
	}
	for pass, idle := 0, 0; pass < maxPasses && idle < 2; pass++ {
		idle++
		if r.pass(g, s, to) {
			idle = 0
		}
		to = left + right - to
	}
}

func (r *refiner) pass(g *weighted, s *split, to side) (improved bool) {
	other := left + right - to
	for v, side := range s.side {
		if side == separator {
			r.queue.push(int32(v), g.gain(s, int32(v), other))
		}
	}
	best := r.cost(s)
	r.undo = r.undo[:0]
	for fruitless := 0; fruitless < patience && len(r.queue.items) > 0 && s.weight[other] > 0; fruitless++ {
		v := r.queue.pop()
		r.undo = append(r.undo, change{v, separator})
		s.move(g, v, to)
		for _, u := range g.Neighbours(v) {
			if s.side[u] == other {
				r.pull(g, s, u, other)
			}
		}
		if cost := r.cost(s); cost < best {
			best, improved, fruitless = cost, true, 0
			r.undo = r.undo[:0]
		}
	}
	for k := len(r.undo) - 1; k >= 0; k-- {
		s.move(g, r.undo[k].node, r.undo[k].from)
	}
	r.queue.clear()
	return improved
}

// gain is how much lighter the separator gets when v moves away from other.
func (g *weighted) gain(s *split, v int32, other side) int32 {
	gain := g.node[v]
	for _, u := range g.Neighbours(v) {
		if s.side[u] == other {
			gain -= g.node[u]
		}
	}
	return gain
}

// pull moves v from the other side into the separator.
func (r *refiner) pull(g *weighted, s *split, v int32, other side) {
	r.undo = append(r.undo, change{v, other})
	s.move(g, v, separator)
	gain := g.node[v]
	for _, u := range g.Neighbours(v) {
		switch s.side[u] {
		case other:
			gain -= g.node[u]
		case separator:
			r.queue.raise(u, g.node[v])
		}
	}
	r.queue.push(v, gain)
}

// gainHeap is a binary heap of nodes, with the highest gain on top.
type gainHeap struct {
	items    []gainItem
	position []int32
}

type gainItem struct{ node, gain int32 }

func (h *gainHeap) place(at int32, item gainItem) {
	h.items[at], h.position[item.node] = item, at
}

func (h *gainHeap) push(v, gain int32) {
	h.position[v] = int32(len(h.items))
	h.items = append(h.items, gainItem{v, gain})
	h.raise(v, 0)
}

func (h *gainHeap) raise(v, by int32) {
	at := h.position[v]
	item := gainItem{v, h.items[at].gain + by}
	for ; at > 0 && h.items[(at-1)/2].gain < item.gain; at = (at - 1) / 2 {
		h.place(at, h.items[(at-1)/2])
	}
	h.place(at, item)
}

func (h *gainHeap) pop() int32 {
	top, last := h.items[0].node, int32(len(h.items)-1)
	item, at := h.items[last], int32(0)
	for child := int32(1); child < last; at, child = child, 2*child+1 {
		if child+1 < last && h.items[child+1].gain > h.items[child].gain {
			child++
		}
		if h.items[child].gain <= item.gain {
			break
		}
		h.place(at, h.items[child])
	}
	h.place(at, item)
	h.items = h.items[:last]
	return top
}

func (h *gainHeap) clear() { h.items = h.items[:0] }
