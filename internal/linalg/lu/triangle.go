package lu

import (
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// triangle is L or U without its diagonal and without the dense block. A slot's line
// is its row of L or its column of U, whose entries are in earlier slots.
type triangle struct {
	lines csc.Matrix
	bare  int // the first so many slots have empty lines
	// across has the factorisation's entries by their own slots, and later those of the
	// updates before the slot linked. Only a sparse solve needs them so.
	across   csc.Matrix
	later    [][]entry
	linked   int
	hasLater bool
	space    arena[entry]

	inverse []float64 // of the diagonal
	name    []int32   // the row or the position that each slot's result belongs to
}

// entry is a value in a row of the kernel, or in a slot.
type entry struct {
	row   int32
	value float64
}

const unnamed = -1

func empty(m *csc.Matrix, lines int) {
	m.Start, m.Index, m.Value = append(slices.Grow(m.Start[:0], lines+2), 0), m.Index[:0], m.Value[:0]
}

func (t *triangle) reset(rows, slots int) {
	empty(&t.lines, slots)
	empty(&t.across, slots)
	if t.hasLater {
		clear(t.later)
	}
	t.hasLater = false
	t.space.reset()
	t.linked, t.inverse, t.name = rows, slices.Grow(t.inverse[:0], slots), slices.Grow(t.name[:0], slots)
}

// countBare comes after the factorisation's lines are complete.
func (t *triangle) countBare() {
	bare, _ := slices.BinarySearch(t.lines.Start, 1)
	t.bare = bare - 1
}

// reserve makes room for the line of an update. These may come to many times the factor.
func (t *triangle) reserve(entries int) {
	t.lines.Index, t.lines.Value = arith.Reserve(t.lines.Index, entries), arith.Reserve(t.lines.Value, entries)
}

// endUpdate appends a slot, whose line has been pushed.
func (t *triangle) endUpdate(inverse float64, name int32) {
	t.lines.EndColumn()
	t.across.EndColumn()
	t.inverse, t.name = append(t.inverse, inverse), append(t.name, name)
}

// link brings later up to date, and returns how many entries that took.
func (t *triangle) link() (entries int) {
	if !t.hasLater && t.linked < len(t.inverse) {
		t.later, t.hasLater = slices.Grow(t.later[:0], cap(t.inverse))[:cap(t.inverse)], true
	}
	for ; t.linked < len(t.inverse); t.linked++ {
		index, value := t.lines.Column(t.linked)
		for p, k := range index {
			t.later[k] = append(t.space.room(t.later[k], 1), entry{int32(t.linked), value[p]})
		}
		entries += len(index)
	}
	return entries
}
