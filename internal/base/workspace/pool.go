package workspace

import (
	"slices"
	"sync"
	"unsafe"
	"weak"
)

const (
	// A block is whole cache lines, so that two cores never write to the same one.
	lineBytes = 64
	// A new chunk has at least leastChunk bytes, and one part in growth of what there is. Larger
	// ones leave fewer gaps between their blocks, but more bytes at the end that nobody needs.
	leastChunk, growth = 128 << 10, 12
)

// span is the bytes [from, to) of a chunk.
type span struct{ from, to int }

// chunk is one array of the heap, from which blocks are cut.
type chunk struct {
	bytes []byte
	free  []span // in order, and none next to another
	used  int    // no block has reached the bytes from here on, which are 0
}

// block is what one array has of a chunk.
type block struct {
	*chunk
	span
}

func (b block) start() unsafe.Pointer { return unsafe.Pointer(&b.chunk.bytes[b.from]) }

func (b block) bytes() []byte { return b.chunk.bytes[b.from:b.to] }

// pool is the chunks. Only the spaces that have blocks in one keep it alive.
type pool struct {
	mutex  sync.Mutex
	chunks []weak.Pointer[chunk]
	gift   *chunk // which stays
}

var shared pool

// Donate gives the workspace an array of zeros for the rest of the process. A command can so choose
// its pages, and one large chunk leaves fewer gaps than many small ones do. Only one array is kept.
func Donate(zeros []byte) {
	shared.mutex.Lock()
	defer shared.mutex.Unlock()
	shared.gift = &chunk{bytes: zeros, free: []span{{0, len(zeros)}}}
	shared.chunks = append(shared.chunks, weak.Make(shared.gift))
}

// take returns a block, of which only the first dirty bytes may not be 0.
func (p *pool) take(size int) (b block, dirty int) {
	size = (size + lineBytes - 1) &^ (lineBytes - 1)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	c, at, total := p.bestFit(size)
	if c == nil {
		p.mutex.Unlock() // clearing a large chunk takes long
		c, at = newChunk(max(size, leastChunk, total/growth)), 0
		p.mutex.Lock()
		p.chunks = append(p.chunks, weak.Make(c))
	}
	b = block{c, span{c.free[at].from, c.free[at].from + size}}
	if c.free[at].from = b.to; b.to == c.free[at].to {
		c.free = slices.Delete(c.free, at, at+1)
	}
	dirty, c.used = max(0, c.used-b.from), max(c.used, b.to)
	return b, dirty
}

func newChunk(size int) *chunk {
	const pageBytes = 8 << 10 // Go gives a large array whole pages of its heap
	size = (size + pageBytes - 1) &^ (pageBytes - 1)
	return &chunk{bytes: make([]byte, size), free: []span{{0, size}}}
}

// bestFit finds the free span that needs the fewest fresh bytes, and of those the shortest. It also
// forgets the chunks that have been collected, and returns the bytes of the others.
func (p *pool) bestFit(size int) (best *chunk, at, total int) {
	var leastFresh, shortest int
	p.chunks = slices.DeleteFunc(p.chunks, func(pointer weak.Pointer[chunk]) bool {
		c := pointer.Value()
		if c == nil {
			return true
		}
		total += len(c.bytes)
		for k, s := range c.free {
			fresh, length := max(0, s.from+size-c.used), s.to-s.from
			if length >= size && (best == nil || fresh < leastFresh || fresh == leastFresh && length < shortest) {
				best, at, leastFresh, shortest = c, k, fresh, length
			}
		}
		return false
	})
	return best, at, total
}

func (p *pool) give(blocks ...block) {
	if len(blocks) == 0 {
		return
	}
	for k := 0; poisoning && k < len(blocks); k++ {
		poison(blocks[k].bytes())
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, b := range blocks {
		b.release(b.span)
	}
}

// release adds a span to the free spans, and joins it with its neighbours.
func (c *chunk) release(s span) {
	first, _ := slices.BinarySearchFunc(c.free, s.from, func(other span, from int) int { return other.from - from })
	last := first
	if first > 0 && c.free[first-1].to == s.from {
		first--
		s.from = c.free[first].from
	}
	if last < len(c.free) && c.free[last].from == s.to {
		s.to = c.free[last].to
		last++
	}
	c.free = slices.Replace(c.free, first, last, s)
}
