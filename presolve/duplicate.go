package presolve

import (
	"math"
	"math/bits"

	"github.com/lpabo/lpabo/internal/base/workspace"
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

// class keeps one row or column for a signature.
type class struct {
	signature uint32
	member    int32 // counted from 1
}

// mergeAlike goes through the rows or the columns, of which some are left. For one with the
// signature of an earlier one it calls merge, which returns the one to keep.
func (p *presolver) mergeAlike(count, left int, entriesOf func(k int32) []entry, merge func(earlier, k int32) int32) {
	var space workspace.Space
	defer space.Close()
	signatures := workspace.Make[uint64](&space, count) // 0 without entries
	p.share(count, func(k int32) {
		if entries := entriesOf(k); len(entries) > 0 {
			signatures[k] = signature(entries) | 1
		}
	})
	table := workspace.Make[class](&space, 1<<bits.Len(uint(left+left/2)))
	for k, s := range signatures {
		if s == 0 || p.stopped() {
			continue
		}
		at, kept := int(s>>32)&(len(table)-1), int32(k)
		for table[at].member != 0 && table[at].signature != uint32(s>>8) {
			at = (at + 1) & (len(table) - 1)
		}
		if table[at].member != 0 {
			kept = merge(table[at].member-1, kept)
		}
		table[at] = class{uint32(s >> 8), kept + 1}
	}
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
