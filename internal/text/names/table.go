// Package names numbers the names of a model file, and makes names that a
// file format can carry.
package names

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

// Table numbers names in the order in which they are added. It keeps them in
// one array, so that a reader allocates nothing for each name.
type Table struct {
	space   *workspace.Space
	text    []byte
	end     []int
	series  series
	opened  int    // series
	slots   []slot // of the other names: open addressing, at most half full
	filled  int
	fetched int32 // only keeps the loads of Expect
	seed    maphash.Seed
	salt    uint64
}

// slot holds a name of up to eight bytes whole, so that the usual look-up
// touches one cache line. A longer name is held as its hash.
type slot struct {
	key    uint64
	length int32 // 0 marks an empty slot
	id     int32
}

const (
	wordBytes  = 8
	firstSlots = 64
	// A series that breaks off before longSeries names gives way to the next. After mostSeries
	// of them, the names are taken to be irregular.
	longSeries, mostSeries = 1024, 32
)

// NewTable returns an empty table.
func NewTable(space *workspace.Space) *Table {
	seed := maphash.MakeSeed()
	return &Table{space: space, slots: make([]slot, firstSlots), seed: seed, salt: maphash.String(seed, "salt") | 1}
}

// Len returns the number of names.
func (t *Table) Len() int { return len(t.end) }

// Name returns name number id. The bytes hold until a new name is added.
func (t *Table) Name(id int) []byte {
	if id == 0 {
		return t.text[:t.end[0]]
	}
	return t.text[t.end[id-1]:t.end[id]]
}

func (t *Table) key(name []byte) uint64 {
	if len(name) > wordBytes {
		return maphash.Bytes(t.seed, name)
	}
	if cap(name) >= wordBytes { // one load, then cut off what follows the name
		return binary.LittleEndian.Uint64(name[:wordBytes]) & (1<<(8*len(name)) - 1)
	}
	var word [wordBytes]byte
	copy(word[:], name)
	return binary.LittleEndian.Uint64(word[:])
}

// home is the first slot to try for a key.
func (t *Table) home(key uint64) int {
	const golden = 0x9e3779b97f4a7c15 // spreads keys that differ in few bits
	high, low := bits.Mul64(key^t.salt, golden)
	return int((high^low)*golden>>32) & (len(t.slots) - 1)
}

// probe returns the slot that holds name, or the empty one where it belongs.
func (t *Table) probe(name []byte, key uint64) *slot {
	for at := t.home(key); ; at = (at + 1) & (len(t.slots) - 1) {
		s := &t.slots[at]
		if s.length == 0 || s.key == key && int(s.length) == len(name) &&
			(len(name) <= wordBytes || string(t.Name(int(s.id))) == string(name)) {
			return s
		}
	}
}

// Expect starts to fetch the slot of a name that is about to be added or found. Many such fetches
// overlap, where each look-up in a large table would wait for memory on its own.
func (t *Table) Expect(name []byte) { t.fetched += t.slots[t.home(t.key(name))].id }

// IsLarge reports whether the slots have outgrown a core's own cache.
func (t *Table) IsLarge() bool {
	const cachedSlots = 1 << 14
	return len(t.slots) > cachedSlots
}

// Find returns the number of a name, or −1.
func (t *Table) Find(name []byte) int {
	if k := t.series.place(name); k >= 0 && k < t.series.count {
		return t.series.id + k
	}
	if s := t.probe(name, t.key(name)); s.length != 0 {
		return int(s.id)
	}
	return -1
}

// Add returns the number of a name, which is not empty, and whether it is new.
func (t *Table) Add(name []byte) (id int, added bool) {
	k := t.series.place(name)
	if k >= 0 && k < t.series.count {
		return t.series.id + k, false
	}
	key := t.key(name)
	s := t.probe(name, key)
	if s.length != 0 {
		return int(s.id), false
	}
	id = len(t.end)
	t.text = append(workspace.Reserve(t.space, t.text, len(name)), name...)
	t.end = append(workspace.Reserve(t.space, t.end, 1), len(t.text))
	switch {
	case k == t.series.count && id == t.series.id+k:
		t.series.count++
	case t.opened < mostSeries && t.series.count < longSeries && name[len(name)-1]-'0' <= 9:
		t.replaceSeries(id)
	default:
		t.fill(s, slot{key, int32(len(name)), int32(id)})
	}
	return id, true
}

// replaceSeries moves the names of the series to the slots, and opens another.
func (t *Table) replaceSeries(first int) {
	for id := t.series.id; id < t.series.id+t.series.count; id++ {
		name := t.Name(id)
		key := t.key(name)
		t.fill(t.probe(name, key), slot{key, int32(len(name)), int32(id)})
	}
	t.series = seriesOf(t.Name(first), first)
	t.series.count, t.opened = 1, t.opened+1
}

func (t *Table) fill(empty *slot, with slot) {
	*empty = with
	t.filled++
	if 2*t.filled > len(t.slots) {
		t.grow()
	}
}

func (t *Table) grow() {
	old := t.slots
	t.slots = workspace.Make[slot](t.space, 2*len(old))
	defer workspace.Free(t.space, old)
	for _, s := range old {
		if s.length == 0 {
			continue
		}
		at := t.home(s.key)
		for t.slots[at].length != 0 {
			at = (at + 1) & (len(t.slots) - 1)
		}
		t.slots[at] = s
	}
}

// Strings returns all names in order.
func (t *Table) Strings() []string {
	text := string(t.text)
	all := make([]string, len(t.end))
	from := 0
	for id, to := range t.end {
		all[id], from = text[from:to], to
	}
	return all
}
