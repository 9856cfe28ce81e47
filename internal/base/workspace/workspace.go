// Package workspace is the memory that the phases of a solve hand on to each other.
//
// A fresh page has to be faulted in and cleared, which takes longer than most passes over its
// contents. So a phase takes its arrays from a [Space], and closes that when it ends. The next
// phase, or the next solve, then gets the same bytes. Memory that no open space holds goes
// at the next garbage collection.
//
// Two rules keep this safe. An element holds no pointer, since the collector does not look inside. And
// nothing that outlives a space points into it, so a result is made with make. [Poison] tests both.
package workspace

import (
	"slices"
	"sync"
	"unsafe"
)

// Space is the arrays of one phase. The zero value is open and empty. A nil space stands for
// the heap, for a caller whose arrays have no known end. Goroutines may share a space.
type Space struct {
	mutex  sync.Mutex
	blocks []block
	parts  []*Space
}

// Part returns a space that closes with s, unless it is closed earlier.
func (s *Space) Part() *Space {
	if s == nil {
		return nil
	}
	part := new(Space)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.parts = append(s.parts, part)
	return part
}

// Close hands all arrays back, and leaves the space empty.
func (s *Space) Close() {
	if s == nil {
		return
	}
	for _, part := range s.parts {
		part.Close()
	}
	shared.give(s.blocks...)
	s.blocks, s.parts = nil, nil
}

// leastBytes is the size below which Go's own allocator is quicker, and wastes little.
const leastBytes = 512

// take returns n elements, of which only the first dirty bytes may not be 0.
func take[T any](s *Space, n int) (list []T, dirty int) {
	size := n * int(unsafe.Sizeof(list[0]))
	if s == nil || size < leastBytes && !poisoning || size <= 0 {
		return make([]T, n), 0
	}
	b, dirty := shared.take(size)
	if poisoning {
		refusePointers[T]()
		dirty = poison(b.bytes())
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.blocks = append(s.blocks, b)
	return unsafe.Slice((*T)(b.start()), n), min(dirty, size)
}

// Make returns n elements that are 0.
func Make[T any](s *Space, n int) []T {
	list, dirty := take[T](s, n)
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), n*int(unsafe.Sizeof(list[0])))
	clear(bytes[:dirty])
	// A fresh page that is read before it is written is faulted in twice, and that stops the other cores.
	const pageBytes = 4 << 10
	for at := dirty; at < len(bytes); at += pageBytes {
		bytes[at] = 0
	}
	return list
}

// Unset returns n elements that the caller sets.
func Unset[T any](s *Space, n int) []T {
	list, _ := take[T](s, n)
	return list
}

// Room returns an empty list with room for n elements. To append more moves it to the heap.
func Room[T any](s *Space, n int) []T { return Unset[T](s, n)[:0] }

// Clone returns a copy of a list.
func Clone[T any](s *Space, list []T) []T { return append(Room[T](s, len(list)), list...) }

// Filled returns n copies of a value.
func Filled[T any](s *Space, n int, value T) []T {
	list := Unset[T](s, n)
	for k := range list {
		list[k] = value
	}
	return list
}

// Free hands one array back before its space closes. It ignores one that is not of that space.
func Free[T any](s *Space, list []T) {
	if s == nil || cap(list) == 0 {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for k, b := range slices.Backward(s.blocks) {
		if b.start() == unsafe.Pointer(unsafe.SliceData(list)) {
			s.blocks = slices.Delete(s.blocks, k, k+1)
			shared.give(b)
			return
		}
	}
}

// Reserve makes room for n more elements. If that moves the list, it doubles, and frees the old array.
func Reserve[T any](s *Space, list []T, n int) []T {
	if len(list)+n <= cap(list) {
		return list
	}
	return move(s, list, 2*len(list)+n)
}

func move[T any](s *Space, list []T, room int) []T {
	moved := append(Room[T](s, room), list...)
	Free(s, list)
	return moved
}

// Resized returns n elements that the caller sets, in place of a list and in its array if that is enough.
func Resized[T any](s *Space, list []T, n int) []T {
	if n <= cap(list) {
		return list[:n]
	}
	Free(s, list)
	const slack = 4 // a list that grows again and again takes linear time
	return Unset[T](s, max(n, cap(list)+cap(list)/slack))[:n]
}

// Zeroed is [Resized] with all elements 0.
func Zeroed[T any](s *Space, list []T, n int) []T {
	if cap(list) == 0 {
		return Make[T](s, n)
	}
	list = Resized(s, list, n)
	clear(list)
	return list
}
