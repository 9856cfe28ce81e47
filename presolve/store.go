package presolve

import "github.com/lpabo/lpabo/internal/base/workspace"

// A store has one spare entry for entriesPerSpare in use, which is enough for most models' substitutions.
const entriesPerSpare = 2

// line is where the entries of a row or a column are in the store.
type line struct {
	start        int
	length, room int32
}

func (l line) len() int { return int(l.length) }

// entries returns those of a row or a column, until any line grows.
func (p *presolver) entries(l line) []entry { return p.store[l.start : l.start+l.len()] }

// push appends an entry to a line. One that is full moves to the end of the store, with room to grow.
func (p *presolver) push(l *line, e entry) {
	if l.length == l.room {
		const leastGrowth = 2
		room := l.length + max(leastGrowth, l.length/2)
		if len(p.store)+int(room) > cap(p.store) {
			p.repack(int(room))
		}
		end := len(p.store)
		p.store = p.store[:end+int(room)]
		copy(p.store[end:], p.entries(*l))
		l.start, l.room = end, room
	}
	p.store[l.start+l.len()] = e
	l.length++
}

// repack moves the lines to a new store, without the gaps that they have left, and with room
// for more entries besides the usual spare ones.
func (p *presolver) repack(more int) {
	used := 2*p.size.Nonzeros + more
	old, store := p.store, workspace.Room[entry](p.space, used+used/entriesPerSpare+len(p.rows)+len(p.cols))
	move := func(l *line) {
		entries := p.entries(*l)
		l.start, store = len(store), append(store, entries...)
		l.room = l.length
	}
	for i := range p.rows {
		move(&p.rows[i].line)
	}
	for j := range p.cols {
		move(&p.cols[j].line)
	}
	p.store = store
	workspace.Free(p.space, old)
}
