package lu

import (
	"slices"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// triangle is L or U without its diagonal and without the dense block. A slot's line
// is its row of L or its column of U, whose entries are in earlier slots.
type triangle struct {
	lines csc.Matrix
	bare  int // the first so many slots have empty lines
	// across has the factorisation's entries by their own slots, and later those of the
	// updates before the slot linked. Only a sparse solve needs them so.
	across csc.Matrix
	later  []list // of each slot, or empty while no update is linked
	listed []entry
	linked int

	inverse []float64 // of the diagonal
	name    []int32   // the row or the position that each slot's result belongs to
}

// list is a slot's part of the listed entries.
type list struct{ start, length, room int32 }

// entry is a value in a row of the kernel, or in a slot.
type entry struct {
	row   int32
	value float64
}

const unnamed = -1

func empty(space *workspace.Space, m *csc.Matrix, lines int) {
	m.Start = workspace.Resized(space, m.Start, lines+2)[:1]
	m.Start[0] = 0
	m.Index, m.Value = m.Index[:0], m.Value[:0]
}

func (t *triangle) reset(space *workspace.Space, rows, slots int) {
	empty(space, &t.lines, slots)
	empty(space, &t.across, slots)
	t.linked, t.later, t.listed = rows, t.later[:0], t.listed[:0]
	t.inverse, t.name = workspace.Resized(space, t.inverse, slots)[:0], workspace.Resized(space, t.name, slots)[:0]
}

// countBare comes after the factorisation's lines are complete.
func (t *triangle) countBare() {
	bare, _ := slices.BinarySearch(t.lines.Start, 1)
	t.bare = bare - 1
}

// endUpdate appends a slot, whose line has been pushed.
func (t *triangle) endUpdate(inverse float64, name int32) {
	t.lines.EndColumn()
	t.across.EndColumn()
	t.inverse, t.name = append(t.inverse, inverse), append(t.name, name)
}

// link brings later up to date, and returns how many entries that took.
func (t *triangle) link(space *workspace.Space) (entries int) {
	if len(t.later) == 0 && t.linked < len(t.inverse) {
		t.later = workspace.Zeroed(space, t.later, cap(t.inverse))
	}
	for ; t.linked < len(t.inverse); t.linked++ {
		index, value := t.lines.Column(t.linked)
		for p, k := range index {
			l := &t.later[k]
			if l.length == l.room {
				t.lengthen(space, l)
			}
			t.listed[l.start+l.length] = entry{int32(t.linked), value[p]}
			l.length++
		}
		entries += len(index)
	}
	return entries
}

// lengthen moves a full list to the end of the listed entries, with twice the room.
func (t *triangle) lengthen(space *workspace.Space, l *list) {
	const leastRoom = 3
	end, room := len(t.listed), max(leastRoom, 2*l.room)
	t.listed = workspace.Reserve(space, t.listed, int(room))[:end+int(room)]
	copy(t.listed[end:], t.entriesOf(*l))
	l.start, l.room = int32(end), room
}

func (t *triangle) entriesOf(l list) []entry { return t.listed[l.start : l.start+l.length] }
