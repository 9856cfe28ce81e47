package ordering

import (
	"math"
	"math/bits"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

// Scores below exactScores have a bucket each. Higher ones share buckets that
// are evenly spaced in their logarithm, 2^(23−droppedBits) to each doubling.
const (
	exactScores = 512
	droppedBits = 15
)

func bucketOf(score float32) int32 {
	if score < exactScores {
		return int32(max(score, 0))
	}
	return exactScores + int32((math.Float32bits(score)-math.Float32bits(exactScores))>>droppedBits)
}

// buckets is a priority queue of nodes with constant-time changes. Among equal
// scores, the node inserted last comes out first.
type buckets struct {
	head     []int32
	occupied []uint64 // a bit for each bucket that may hold a node
	lowest   int      // no word of occupied before this one has a bit
	links    []link
}

type link struct {
	bucket, previous, next int32 // bucket is −1 outside the queue
}

func newBuckets(space *workspace.Space, nodes int, maxScore float32) buckets {
	count := int(bucketOf(maxScore)) + 1
	b := buckets{
		head: filled(space, count, -1), occupied: make([]uint64, count/64+1),
		links: workspace.Unset[link](space, nodes),
	}
	for v := range b.links {
		b.links[v].bucket = -1
	}
	return b
}

func (b *buckets) insert(v int32, score float32) {
	at := min(bucketOf(score), int32(len(b.head)-1))
	next := b.head[at]
	b.links[v] = link{at, -1, next}
	if next >= 0 {
		b.links[next].previous = v
	}
	b.head[at] = v
	b.occupied[at>>6] |= 1 << (at & 63)
	b.lowest = min(b.lowest, int(at>>6))
}

func (b *buckets) remove(v int32) {
	l := b.links[v]
	if l.bucket < 0 {
		return
	}
	if l.previous >= 0 {
		b.links[l.previous].next = l.next
	} else {
		b.head[l.bucket] = l.next
	}
	if l.next >= 0 {
		b.links[l.next].previous = l.previous
	}
	b.links[v].bucket = -1
}

// pop removes and returns a node of least score, or −1.
func (b *buckets) pop() int32 {
	for ; b.lowest < len(b.occupied); b.lowest++ {
		for word := &b.occupied[b.lowest]; *word != 0; *word &= *word - 1 {
			if v := b.head[b.lowest<<6+bits.TrailingZeros64(*word)]; v >= 0 {
				b.remove(v)
				return v
			}
		}
	}
	return -1
}
