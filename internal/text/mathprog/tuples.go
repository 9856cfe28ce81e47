package mathprog

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// tuples is distinct ones of one dimension, numbered in the order in which they came.
type tuples struct {
	dimension, count int
	data             []value
	// A slot has a tuple's hash in its upper half, and its number plus 1 in the lower. Only the first
	// hashed ones are there, since many lists are never searched.
	slots  []uint64
	hashed int
	// The last one found, and how far that was from the one before.
	last, stride int
}

const absent = -1

func (t *tuples) at(k int) []value { return t.data[k*t.dimension:][:t.dimension] }

// push adds a tuple that is known to be new.
func (t *tuples) push(key []value) int {
	t.data = append(arith.Reserve(t.data, len(key)), key...)
	t.count++
	return t.count - 1
}

// add reports whether the tuple is new.
func (t *tuples) add(key []value) (k int, added bool) {
	if k := t.find(key); k != absent {
		return k, false
	}
	return t.push(key), true
}

// find first tries the tuple that continues the last two, the next one and the first. Loops mostly go
// through an array by rows or by columns, and that spares a miss of the cache.
func (t *tuples) find(key []value) int {
	for _, next := range [...]int{t.last + t.stride, t.last + 1, 0} {
		if uint(next) < uint(t.count) && slices.Equal(t.at(next), key) {
			t.last = next
			return next
		}
	}
	t.hashAll()
	h := hash(key)
	for at := t.home(h); t.slots[at] != 0; at = (at + 1) & (len(t.slots) - 1) {
		if k := int(uint32(t.slots[at])) - 1; t.slots[at]>>32 == h && slices.Equal(t.at(k), key) {
			t.last, t.stride = k, k-t.last
			return k
		}
	}
	return absent
}

// hash has 32 bits.
func hash(key []value) (h uint64) {
	const factor = 0x9e3779b97f4a7c15 // the golden ratio's digits
	for _, v := range key {
		high, low := bits.Mul64(h^bits.RotateLeft64(uint64(v), 32), factor)
		h = (high ^ low) * factor
	}
	return h >> 32
}

// home goes by the upper bits, so that the slots keep their order when they are doubled.
func (t *tuples) home(h uint64) int { return int(h * uint64(len(t.slots)) >> 32) }

func (t *tuples) hashAll() {
	const fewestSlots = 8
	if 2*t.count >= len(t.slots) {
		old := t.slots
		t.slots = make([]uint64, max(fewestSlots, 1<<bits.Len(uint(2*t.count))))
		for _, slot := range old {
			if slot != 0 {
				t.place(slot)
			}
		}
	}
	for ; t.hashed < t.count; t.hashed++ {
		t.place(hash(t.at(t.hashed))<<32 | uint64(t.hashed+1))
	}
}

func (t *tuples) place(slot uint64) {
	at := t.home(slot >> 32)
	for t.slots[at] != 0 {
		at = (at + 1) & (len(t.slots) - 1)
	}
	t.slots[at] = slot
}

// set is the value of a set expression. A range of whole numbers has a step, and is not stored.
type set struct {
	tuples
	from, step float64
	scratch    [1]value
	// lasting tells that it is kept, and so may be worth an index.
	lasting bool
}

func newSet(dimension int) *set { return &set{tuples: tuples{dimension: dimension}} }

// member returns what holds until the next call.
func (s *set) member(k int) []value {
	if s.step == 0 {
		return s.at(k)
	}
	s.scratch[0] = number(s.from + float64(k)*s.step)
	return s.scratch[:]
}

func (s *set) position(key []value) int {
	if s.step == 0 {
		return s.find(key)
	}
	x := math.Float64frombits(uint64(key[0])) // NaN, unless it is a plain number
	if k := math.Round((x - s.from) / s.step); k >= 0 && k < float64(s.count) && s.from+k*s.step == x {
		return int(k)
	}
	return absent
}
