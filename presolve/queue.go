package presolve

import "github.com/lpabo/lpabo/internal/base/workspace"

// queue is a first-in, first-out set of rows or columns.
type queue struct {
	ring       []int32
	head, size int
	waiting    []bool
}

func newQueue(space *workspace.Space, n int) queue {
	return queue{ring: workspace.Unset[int32](space, n), waiting: workspace.Make[bool](space, n)}
}

func fullQueue(space *workspace.Space, n int) queue {
	q := newQueue(space, n)
	for k := range q.ring {
		q.ring[k], q.waiting[k] = int32(k), true
	}
	q.size = n
	return q
}

func (q *queue) push(k int32) {
	if q.waiting[k] {
		return
	}
	tail := q.head + q.size
	if tail >= len(q.ring) {
		tail -= len(q.ring)
	}
	q.ring[tail], q.waiting[k] = k, true
	q.size++
}

func (q *queue) pop() int32 {
	k := q.ring[q.head]
	q.head++
	if q.head == len(q.ring) {
		q.head = 0
	}
	q.size--
	q.waiting[k] = false
	return k
}

// settle applies the cheap rules until nothing changes. Removals go before
// substitutions, which then have less to do.
func (p *presolver) settle() {
	for !p.stopped() {
		switch {
		case p.rowQueue.size+p.colQueue.size > 0:
			for p.rowQueue.size > 0 && !p.stopped() {
				p.checkRow(p.rowQueue.pop())
			}
			for p.colQueue.size > 0 && !p.stopped() {
				p.checkColumn(p.colQueue.pop())
			}
		case p.doubletons.size > 0:
			p.substituteDoubleton(p.doubletons.pop())
		default:
			return
		}
	}
}

// catchUp settles, with the long rows and columns that settle puts off.
func (p *presolver) catchUp() {
	p.settle()
	for p.lateCols.size > 0 {
		p.announce(p.lateCols.pop())
	}
	for p.lateRows.size > 0 {
		i := p.lateRows.pop()
		if r := &p.rows[i]; r.changes > 0 {
			r.changes, r.touched = r.length, p.search
			p.rowQueue.push(i)
		}
	}
	p.settle()
}
