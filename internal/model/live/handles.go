package live

import (
	"fmt"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// Quarantine is how many later removals a vacant handle waits for before it is given out again.
// Results are indexed by handle, so reuse keeps their size bounded. The wait keeps a stale handle
// an error for as long as a program is likely to hold one, and adds microseconds to a result.
const Quarantine = 1000

// Vacant stands for the index of a removed handle, and for the handle of a removed index.
const Vacant = -1

// Handles gives the rows, or the columns, numbers that do not change when others are removed.
type Handles struct {
	// At has the handle at each index of the model.
	At []int32

	kind    string
	index   []int32 // of each handle
	vacant  []int32 // the oldest first, from next on
	next    int
	settled int             // the indices below this were there at the last commit
	taken   map[string]bool // the names; nil until one is added

	// From the last commit: the earlier index of each line, and the new index of each earlier one.
	from, to []int32
}

func newHandles(kind string, count int) Handles {
	h := Handles{kind: kind, At: make([]int32, count), index: make([]int32, count), settled: count}
	for k := range int32(count) {
		h.At[k], h.index[k] = k, k
	}
	return h
}

// Len returns the length of a vector that is indexed by handle.
func (h *Handles) Len() int { return len(h.index) }

// Index returns the index of a handle in the model.
func (h *Handles) Index(handle int) (int, error) {
	switch {
	case handle < 0 || handle >= len(h.index):
		return 0, fmt.Errorf("this solver has no %s %d", h.kind, handle)
	case h.index[handle] == Vacant:
		return 0, fmt.Errorf("%s %d has been removed", h.kind, handle)
	}
	return int(h.index[handle]), nil
}

// checkName refuses a name that is in use.
func (h *Handles) checkName(name string, names []string) error {
	if name == "" {
		return nil
	}
	if h.taken == nil {
		h.taken = make(map[string]bool, len(names))
		for k, old := range names {
			if old != "" && h.At[k] != Vacant {
				h.taken[old] = true
			}
		}
	}
	if h.taken[name] {
		return fmt.Errorf("another %s is named %q", h.kind, name)
	}
	return nil
}

// add returns the handle of a new last line, whose name has been checked.
func (h *Handles) add(name string) int {
	handle := int32(len(h.index))
	if len(h.vacant)-h.next > Quarantine {
		handle = h.vacant[h.next]
		h.next++
		if 2*h.next > len(h.vacant) {
			h.vacant, h.next = h.vacant[:copy(h.vacant, h.vacant[h.next:])], 0
		}
	} else {
		h.index = append(h.index, Vacant)
	}
	h.index[handle], h.At = int32(len(h.At)), append(h.At, handle)
	if name != "" {
		h.taken[name] = true
	}
	return int(handle)
}

func (h *Handles) remove(index int, name string) {
	handle := h.At[index]
	h.index[handle], h.At[index], h.vacant = Vacant, Vacant, append(h.vacant, handle)
	delete(h.taken, name)
}

// commit closes the gaps that removals have left, and reports whether there were any.
func (h *Handles) commit() (moved bool) {
	h.from, h.to = h.from[:0], arith.Resized(h.to, len(h.At))
	for k, handle := range h.At {
		if h.to[k] = Vacant; handle == Vacant {
			continue
		}
		now := int32(len(h.from))
		h.to[k], h.At[now], h.index[handle] = now, handle, now
		if k < h.settled {
			h.from = append(h.from, int32(k))
		} else {
			h.from = append(h.from, arith.New)
		}
	}
	h.At, h.settled = h.At[:len(h.from)], len(h.from)
	return len(h.from) < len(h.to)
}

// closeUp does to a vector what the last commit did to the indices. It keeps an empty one empty.
func closeUp[E comparable](h *Handles, v []E) []E {
	if len(v) == 0 {
		return v
	}
	for k, now := range h.to {
		if now != Vacant {
			v[now] = v[k]
		}
	}
	clear(v[len(h.from):])
	return v[:len(h.from)]
}

// Spread returns a new vector by handle from one by index, or nil from nil.
func Spread[E comparable](h *Handles, v []E, vacant E) []E {
	if v == nil {
		return nil
	}
	spread := make([]E, len(h.index))
	for handle, k := range h.index {
		if k == Vacant {
			spread[handle] = vacant
		} else {
			spread[handle] = v[k]
		}
	}
	return spread
}

// Places returns the indices of some places that are given by handle, and those of them that remain.
func (m *Model) Places(byHandle []lp.Place) (byIndex, remaining []lp.Place) {
	byIndex, remaining = []lp.Place{}, byHandle[:0]
	for _, at := range byHandle {
		if k := m.Lines(at.Row).index[at.Index]; k != Vacant {
			byIndex, remaining = append(byIndex, lp.Place{Row: at.Row, Index: int(k)}), append(remaining, at)
		}
	}
	return byIndex, remaining
}

// Lines returns the handles of the rows, or else of the columns.
func (m *Model) Lines(row bool) *Handles {
	if row {
		return &m.Rows
	}
	return &m.Columns
}
