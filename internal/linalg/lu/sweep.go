package lu

import (
	"math"
	"math/bits"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// sweep is a vector by slots that substitutions work on. While it is sparse, it has a
// mark for each entry that may be nonzero. Scanning the marks visits those in order,
// which is all that a substitution needs: it finds the reach of Gilbert and Peierls
// without a search beforehand, and ends a path where its entries cancel.
type sweep struct {
	value  []float64
	marks  []uint64
	groups []bool // whether any of so many words has a mark

	drop    float64
	reached []int32 // the nonzeros after a forward substitution
	// The entries handled: those of the factorisation, and those of the updates.
	entries, updated int
}

const (
	wordShift  = 6
	wordMask   = 1<<wordShift - 1
	groupShift = 5 // a million slots have 500 groups
	groupMask  = 1<<groupShift - 1
)

func (s *sweep) resize(space *workspace.Space, slots int) {
	groups := slots>>(wordShift+groupShift) + 1
	s.value, s.marks = workspace.Zeroed(space, s.value, slots), workspace.Zeroed(space, s.marks, groups<<groupShift)
	s.groups, s.reached = workspace.Zeroed(space, s.groups, groups), workspace.Resized(space, s.reached, slots)[:0]
}

func (s *sweep) mark(k int32) {
	s.marks[k>>wordShift] |= 1 << (k & wordMask)
	s.groups[k>>(wordShift+groupShift)] = true
}

func (s *sweep) unmarkAll() {
	for g, used := range s.groups {
		if used {
			clear(s.marks[g<<groupShift:][:groupMask+1])
			s.groups[g] = false
		}
	}
}

// subtractMarking subtracts a multiple of a sparse vector.
func (s *sweep) subtractMarking(multiple float64, index []int32, value []float64) {
	x, marks, groups := s.value, s.marks, s.groups
	value = value[:len(index)]
	for p, i := range index {
		x[i] -= multiple * value[p]
		marks[i>>wordShift] |= 1 << (i & wordMask)
		groups[i>>(wordShift+groupShift)] = true
	}
}

// forwardMarked finishes the marked slots of [from, to) in rising order, and passes
// each on to the later ones.
func (s *sweep) forwardMarked(t *triangle, inverse []float64, from, to int) {
	allowed := ^uint64(0) << (from & wordMask)
	for w := from >> wordShift; w<<wordShift < to; w, allowed = w+1, ^uint64(0) {
		if !s.groups[w>>groupShift] {
			w |= groupMask
			continue
		}
		for s.marks[w]&allowed != 0 {
			bit := bits.TrailingZeros64(s.marks[w] & allowed)
			k := w<<wordShift + bit
			if k >= to {
				return
			}
			allowed = ^uint64(1) << bit
			solved := s.value[k] * inverse[k]
			if math.Abs(solved) <= s.drop {
				s.value[k] = 0
				continue
			}
			s.value[k], s.reached = solved, append(s.reached, int32(k))
			index, value := t.across.Column(k)
			s.subtractMarking(solved, index, value)
			s.entries += len(index)
			if len(t.later) == 0 {
				continue
			}
			later := t.entriesOf(t.later[k])
			for _, e := range later {
				s.value[e.row] -= solved * e.value
				s.mark(e.row)
			}
			s.updated += len(later)
		}
	}
}

// forwardAll does the same for all slots of [from, to), which are the factorisation's,
// and leaves the updates to [sweep.forwardUpdates].
func (s *sweep) forwardAll(t *triangle, inverse []float64, from, to int) {
	x, reached := s.value, s.reached
	for k := from; k < to; k++ {
		if x[k] == 0 {
			continue
		}
		solved := x[k] * inverse[k]
		if math.Abs(solved) <= s.drop {
			x[k] = 0
			continue
		}
		x[k], reached = solved, append(reached, int32(k))
		index, value := t.across.Column(k)
		csc.AddScaled(x, -solved, index, value)
		s.entries += len(index)
	}
	s.reached = reached
}

// forwardUpdates finishes the slots from a given one on, each from its own line.
func (s *sweep) forwardUpdates(t *triangle, from int) {
	x := s.value
	for k := from; k < len(t.inverse); k++ {
		solved := 0.0
		if t.inverse[k] != 0 {
			index, value := t.lines.Column(k)
			solved = (x[k] - csc.Dot(index, value, x)) * t.inverse[k]
		}
		if math.Abs(solved) <= s.drop {
			x[k] = 0
			continue
		}
		x[k], s.reached = solved, append(s.reached, int32(k))
	}
}

// backwardMarked finishes the marked slots of [from, to) in falling order, passes each
// on to the earlier ones, and moves it to the result. No later slot has a mark.
func (s *sweep) backwardMarked(t *triangle, inverse []float64, from, to int, result *Vector) {
	for w := (to - 1) >> wordShift; w >= from>>wordShift; w-- {
		if !s.groups[w>>groupShift] {
			w &^= groupMask
			continue
		}
		for s.marks[w] != 0 {
			bit := bits.Len64(s.marks[w]) - 1
			k := w<<wordShift + bit
			if k < from {
				return
			}
			s.marks[w] &^= 1 << bit
			solved := s.value[k] * inverse[k]
			s.value[k] = 0
			if math.Abs(solved) <= s.drop {
				continue
			}
			index, value := t.lines.Column(k)
			s.subtractMarking(solved, index, value)
			s.entries += len(index)
			if name := t.name[k]; name != unnamed {
				result.Value[name], result.Index = solved, append(result.Index, name)
			}
		}
	}
}

// backwardAll does the same for all slots of [from, to).
func (s *sweep) backwardAll(t *triangle, inverse []float64, from, to int, result *Vector) {
	x, list, bare := s.value, result.Index, max(from, min(to, t.bare))
	for k := to - 1; k >= bare; k-- {
		if x[k] == 0 {
			continue
		}
		solved := x[k] * inverse[k]
		x[k] = 0
		if math.Abs(solved) <= s.drop {
			continue
		}
		index, value := t.lines.Column(k)
		csc.AddScaled(x, -solved, index, value)
		s.entries += len(index)
		if name := t.name[k]; name != unnamed {
			result.Value[name], list = solved, append(list, name)
		}
	}
	result.Index = list
	s.moveBare(inverse[from:bare], t.name[from:bare], x[from:bare], result)
}

// moveBare finishes slots that pass nothing on. Which of them are 0 cannot be predicted, so it has no
// branch. It adds, since a retired slot shares its name with a later one.
func (s *sweep) moveBare(inverse []float64, names []int32, x []float64, result *Vector) {
	values, list, count := result.Value, result.Index[:cap(result.Index)], len(result.Index)
	drop := math.Float64bits(s.drop)
	inverse, names = inverse[:len(x)], names[:len(x)]
	for k := len(x) - 1; k >= 0; k-- {
		solved := math.Float64bits(x[k] * inverse[k])
		kept := (drop - solved<<1>>1) >> 63 // magnitudes compare as their bits do
		values[names[k]] += math.Float64frombits(solved & -kept)
		list[count] = names[k]
		count += int(kept)
	}
	clear(x)
	result.Index = list[:count]
}
