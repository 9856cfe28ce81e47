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
	later  [][]entry
	// laterOf is each slot's place in later, counted from 1. Most have none.
	laterOf []int32
	linked  int
	lists   arena[entry]

	inverse []float64 // of the diagonal
	name    []int32   // the row or the position that each slot's result belongs to
}

// entry is a value in a row of the kernel, or in a slot.
type entry struct {
	row   int32
	value float64
}

const unnamed = -1

func empty(space *workspace.Space, m *csc.Matrix, lines int) {
	m.Start = append(workspace.Resized(space, m.Start, lines+2)[:0], 0)
	m.Index, m.Value = m.Index[:0], m.Value[:0]
}

func (t *triangle) reset(space *workspace.Space, rows, slots int) {
	empty(space, &t.lines, slots)
	empty(space, &t.across, slots)
	t.lists.reset(space)
	t.linked, t.later = rows, t.later[:0]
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
func (t *triangle) link() (entries int) {
	if len(t.later) == 0 && t.linked < len(t.inverse) {
		t.laterOf = workspace.Zeroed(t.lists.space, t.laterOf, cap(t.inverse))
	}
	for ; t.linked < len(t.inverse); t.linked++ {
		index, value := t.lines.Column(t.linked)
		for p, k := range index {
			if t.laterOf[k] == 0 {
				t.later = append(t.later, nil)
				t.laterOf[k] = int32(len(t.later))
			}
			list := &t.later[t.laterOf[k]-1]
			*list = append(t.lists.room(*list, 1), entry{int32(t.linked), value[p]})
		}
		entries += len(index)
	}
	return entries
}
