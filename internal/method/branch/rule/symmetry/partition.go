package symmetry

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// partition orders the vertices by cells. It is equitable if the members of a cell have the same edges to each other
// cell, so no symmetry leads out of a cell. A cell is named by where it begins. That depends only on the graph, and
// not on the numbers of its vertices, so two partitions can be compared place by place.
type partition struct {
	graph
	order       []int32
	place, cell []int32 // of each vertex
	end         []int32 // of each cell
	splits      []int32 // the cells that have been split off, in their order
	trace       uint64  // a hash of the splits

	// A cell in the queue has yet to split the others. That sums up each neighbour's edges to it, and moves the
	// neighbour to the back of its cell.
	queue, touched []int32
	queued         []bool
	sum            []uint64
	moved          []int32 // of each cell's members
}

func (p *partition) size(cell int32) int32 { return p.end[cell] - cell }

func (p *partition) members(cell int32) []int32 { return p.order[cell:p.end[cell]] }

// start makes the coarsest equitable partition that tells the colours apart.
func (p *partition) start() {
	n := len(p.colours)
	p.order, p.place, p.end = arith.Resized(p.order, n), arith.Resized(p.place, n), arith.Resized(p.end, n)
	p.cell, p.moved, p.queued = arith.Zeroed(p.cell, n), arith.Zeroed(p.moved, n), arith.Zeroed(p.queued, n)
	if p.sum, p.splits = arith.Resized(p.sum, n), p.splits[:0]; n == 0 {
		return
	}
	for v, c := range p.colours {
		p.order[v], p.place[v], p.sum[v] = int32(v), int32(v), c.hash()
	}
	p.end[0], p.moved[0] = int32(n), int32(n)
	p.enqueue(0)
	p.split(0)
	p.refine()
}

// individualise gives a vertex a cell of its own, refines, and returns the trace of that.
func (p *partition) individualise(v int32) uint64 {
	p.trace = 0
	p.add(v, 1)
	p.splitTouched()
	p.refine()
	return p.trace
}

func (p *partition) enqueue(cell int32) {
	if !p.queued[cell] {
		p.queued[cell], p.queue = true, append(p.queue, cell)
	}
}

func (p *partition) refine() {
	for len(p.queue) > 0 {
		last := len(p.queue) - 1
		by := p.queue[last]
		p.queued[by], p.queue = false, p.queue[:last]
		for _, v := range p.members(by) { // which stay in place, since all their neighbours are of the other kind
			for _, e := range p.edges[v] {
				p.add(e.to, mix(math.Float64bits(e.value), 0)|1)
			}
			p.Work += int64(10 + 8*len(p.edges[v]))
		}
		p.splitTouched()
	}
}

func (p *partition) add(v int32, hash uint64) {
	cell := p.cell[v]
	if p.size(cell) == 1 {
		return
	}
	if back := p.end[cell] - p.moved[cell] - 1; p.place[v] <= back {
		p.moved[cell]++
		if p.moved[cell] == 1 {
			p.touched = append(p.touched, cell)
		}
		other := p.order[back]
		p.order[p.place[v]], p.place[other] = other, p.place[v]
		p.order[back], p.place[v], p.sum[v] = v, back, 0
	}
	p.sum[v] += hash
}

func (p *partition) splitTouched() {
	slices.Sort(p.touched)
	for _, cell := range p.touched {
		p.split(cell)
	}
	p.touched = p.touched[:0]
}

// split divides the moved members of a cell by their sums. Unless the cell is in the queue, its largest part
// need not be, since the edges to that follow from those to the others (Hopcroft).
func (p *partition) split(cell int32) {
	end := p.end[cell]
	from := end - p.moved[cell]
	p.moved[cell] = 0
	slices.SortFunc(p.order[from:end], func(a, b int32) int { return cmp.Compare(p.sum[a], p.sum[b]) })
	p.Work += int64(30 + 25*(end-from))
	part := cell
	for k := from; k < end; k++ {
		v := p.order[k]
		if k > cell && (k == from || p.sum[v] != p.sum[p.order[k-1]]) {
			p.end[part], part, p.splits = k, k, append(p.splits, k)
			p.trace = mix(p.trace+uint64(k), p.sum[v])
		}
		p.place[v], p.cell[v] = k, part
	}
	p.end[part] = end
	largest := cell
	for part := cell; part < end && !p.queued[cell]; part = p.end[part] {
		if p.size(part) > p.size(largest) {
			largest = part
		}
	}
	for part := cell; part < end; part = p.end[part] {
		if part != largest {
			p.enqueue(part)
		}
	}
}

// mark returns what undo needs to come back to the partition as it is.
func (p *partition) mark() int { return len(p.splits) }

func (p *partition) undo(mark int) {
	for _, part := range slices.Backward(p.splits[mark:]) {
		whole := p.cell[p.order[part-1]]
		for _, v := range p.members(part) {
			p.cell[v] = whole
		}
		p.end[whole], p.Work = p.end[part], p.Work+int64(5+p.size(part))
	}
	p.splits = p.splits[:mark]
}
