package presolve

import "github.com/lpabo/lpabo/internal/base/workspace"

// line is where the entries of a row or a column are in the store.
type line struct {
	start        int
	length, room int32
}

func (l line) len() int { return int(l.length) }

// entries returns those of a row or a column. After a line has grown, what this has returned
// earlier can still be read, but no longer follows the changes.
func (p *presolver) entries(l line) []entry { return p.store[l.start : l.start+l.len()] }

// push appends an entry to a line. One that is full moves to the end of the store, with room to grow.
func (p *presolver) push(l *line, e entry) {
	if l.length == l.room {
		const leastGrowth = 2
		l.room += max(leastGrowth, l.room/2)
		end := len(p.store)
		if end+int(l.room) > cap(p.store) { // the old store stays, for the loops that are reading it
			p.store = append(workspace.Room[entry](p.space, end+end/2+int(l.room)), p.store...)
		}
		p.store = p.store[:end+int(l.room)]
		copy(p.store[end:], p.entries(*l))
		l.start = end
	}
	p.store[l.start+l.len()] = e
	l.length++
}
