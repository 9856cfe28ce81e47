package lu

import (
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// triangle is L or U without its diagonal and without the dense block. A slot's line
// is its row of L or its column of U, whose entries are in earlier slots.
type triangle struct {
	lines csc.Matrix
	// The same entries by their own slots: those of the factorisation in one piece,
	// and those of the updates in lists.
	across csc.Matrix
	head   []int32 // of each slot's list, counted from 1
	links  []link

	inverse []float64 // of the diagonal
	name    []int32   // the row or the position that each slot's result belongs to
}

type link struct {
	next, slot int32
	value      float64
}

const (
	unnamed = -1
	// linkWork is what making or following a link costs, in entries.
	linkWork = 3
)

func empty(m *csc.Matrix, lines int) {
	m.Start, m.Index, m.Value = append(slices.Grow(m.Start[:0], lines+2), 0), m.Index[:0], m.Value[:0]
}

func (t *triangle) reset(slots int) {
	empty(&t.lines, slots)
	empty(&t.across, slots)
	t.head = slices.Grow(t.head[:0], slots)[:slots]
	clear(t.head)
	t.links, t.inverse, t.name = t.links[:0], slices.Grow(t.inverse[:0], slots), slices.Grow(t.name[:0], slots)
}

// push adds an entry to the line of the slot that an update is about to append.
func (t *triangle) push(k int32, value float64) {
	t.lines.Push(k, value)
	t.links = append(t.links, link{t.head[k], int32(len(t.inverse)), value})
	t.head[k] = int32(len(t.links))
}

func (t *triangle) endUpdate(inverse float64, name int32) {
	t.lines.EndColumn()
	t.across.EndColumn()
	t.inverse, t.name = append(t.inverse, inverse), append(t.name, name)
}
