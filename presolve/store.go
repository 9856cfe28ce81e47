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

// entries returns the entries of a row or a column, until any line grows.
func (p *presolver) entries(l line) []entry { return p.store[l.start : l.start+l.len()] }

// push appends an entry to a line. One that is full moves to the end of the store, with room to grow.
func (p *presolver) push(l *line, e entry) {
	if l.length == l.room {
		const leastGrowth = 2
		room := l.length + max(leastGrowth, l.length/2)
		if len(p.store)+int(room) > cap(p.store) {
			p.makeRoom(int(room))
		}
		end := len(p.store)
		p.store = p.store[:end+int(room)]
		copy(p.store[end:], p.entries(*l))
		l.start, l.room = end, room
	}
	p.store[l.start+l.len()] = e
	l.length++
}

// makeRoom closes the gaps that lines have left. The store grows only if it would soon be full again.
func (p *presolver) makeRoom(more int) {
	p.closeGaps()
	if used := len(p.store) + more; used+used/(2*entriesPerSpare)+len(p.rows)+len(p.cols) > cap(p.store) {
		old := p.store
		p.store = append(workspace.Room[entry](p.space, used+used/entriesPerSpare+len(p.rows)+len(p.cols)), old...)
		workspace.Free(p.space, old)
	}
}

// closeGaps moves the lines down in the order of their starts. To find those, the first entry of each
// gives up its twin for the line's number, which is negative.
func (p *presolver) closeGaps() {
	lines := len(p.rows) + len(p.cols)
	numbered := func(k int) *line {
		if k < len(p.rows) {
			return &p.rows[k].line
		}
		return &p.cols[k-len(p.rows)].line
	}
	for k := range lines {
		if l := numbered(k); l.length == 0 {
			*l = line{}
		} else {
			l.room, p.store[l.start].twin = p.store[l.start].twin, ^int32(k)
		}
	}
	end := 0
	for at := 0; at < len(p.store); at++ {
		k := int(^p.store[at].twin)
		if k < 0 || k >= lines || numbered(k).start != at || numbered(k).length == 0 { // a gap may hold anything
			continue
		}
		l := numbered(k)
		p.store[at].twin = l.room
		copy(p.store[end:], p.entries(*l))
		l.start, l.room, at, end = end, l.length, at+l.len()-1, end+l.len()
	}
	p.store = p.store[:end]
}
