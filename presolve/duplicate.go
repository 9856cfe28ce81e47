package presolve

import (
	"math"
	"math/bits"
)

// signature hashes a row or column so that its multiples get the same hash, in
// whatever order their entries are.
func signature(entries []entry) uint64 {
	const (
		golden   = 0x9e3779b97f4a7c15
		keptBits = 20 // of the ratio's mantissa: far coarser than its rounding
	)
	var pattern uint64
	var signed, total float64
	for _, e := range entries {
		high, low := bits.Mul64(uint64(e.index+1)*golden, golden)
		pattern += high ^ low
		signed += float64(int64((high^low)>>32)) * e.value
		total += math.Abs(e.value)
	}
	ratio := (math.Float64bits(math.Abs(signed)/total) + 1<<(51-keptBits)) >> (52 - keptBits)
	return (pattern ^ ratio) * golden
}

// classes keeps one row or column for each signature.
type classes []struct {
	signature uint32
	member    int32 // counted from 1
}

func newClasses(members int) classes { return make(classes, 1<<bits.Len(uint(members+members/2))) }

// join adds k to its class. If that has a member, merge is called with it and
// returns the member to keep.
func (t classes) join(k int32, entries []entry, merge func(member int32) int32) {
	s := signature(entries)
	at := int(s>>32) & (len(t) - 1)
	for t[at].member != 0 && t[at].signature != uint32(s>>8) {
		at = (at + 1) & (len(t) - 1)
	}
	if t[at].member != 0 {
		k = merge(t[at].member - 1)
	}
	t[at].signature, t[at].member = uint32(s>>8), k+1
}

// ratio returns the factor by which a is b, if there is one.
func (p *presolver) ratio(a, b []entry) (float64, bool) {
	if len(a) != len(b) {
		return 0, false
	}
	for _, e := range b {
		p.spread[e.index] = e.value
	}
	ratio, ok := a[0].value/p.spread[a[0].index], true
	for _, e := range a {
		ok = ok && same(e.value, ratio*p.spread[e.index])
	}
	for _, e := range b {
		p.spread[e.index] = 0
	}
	return ratio, ok
}
