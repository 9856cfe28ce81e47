package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/model/discrete"
)

// A cover is a set of binary terms that together pass the side by some excess, so not all can be 1 unless the
// continuous terms make up for it. The other terms are lifted into that inequality by a superadditive
// function, which needs no order among them.

// liftCover offers the cut of a cover that is nearly full at the point, and returns its work.
func (k *knapsack) liftCover() (work int64) {
	t := &k.trial
	t.integers, t.side, k.order = append(t.integers[:0], k.integers...), k.side.Value, k.order[:0]
	for n := range t.integers {
		y := &t.integers[n]
		if y.a < 0 && y.width > largestSide {
			return 0
		} else if y.a < 0 {
			y.complement(&t.side)
		}
		if y.value > tight && y.width == 1 {
			k.order = append(k.order, int32(n))
		}
	}
	work = int64(10*len(t.integers) + 40*len(k.order))
	slices.SortFunc(k.order, func(m, n int32) int {
		a, b := &t.integers[m], &t.integers[n]
		if math.Abs(a.value-b.value) > tight {
			return cmp.Compare(b.value, a.value)
		}
		return cmp.Or(cmp.Compare(b.a, a.a), int(m-n))
	})
	margin := max(tight*math.Abs(t.side), 2*(discrete.Accepted(k.side.Size)+accuracy.Rounding*(k.side.Size+k.doubt)))
	excess, size := -t.side, 0
	for ; size < len(k.order) && excess <= margin; size++ {
		excess += t.integers[k.order[size]].a
	}
	if excess <= margin || t.side <= margin {
		return work
	}
	cover := k.order[:size]
	slices.SortFunc(cover, func(m, n int32) int {
		return cmp.Or(cmp.Compare(t.integers[n].a, t.integers[m].a), int(m-n))
	})
	switch {
	case len(k.continuous) == 0:
		k.liftPure(cover, excess, margin)
	case t.integers[cover[0]].a > excess+margin:
		k.liftMixed(cover, excess)
	default:
		return work
	}
	k.offerTrial()
	return work
}

// liftPure follows Letchford and Souli, On lifted cover inequalities: a new lifting procedure with unusual
// properties. The cover's weights are capped so that they add up to the side, and a term counts for as
// many of them as it outweighs.
func (k *knapsack) liftPure(cover []int32, excess, margin float64) {
	t := &k.trial
	capped, total := 0, -excess
	for ; capped < len(cover) && (capped == 0 || t.integers[cover[capped]].a*float64(capped) > total); capped++ {
		total += t.integers[cover[capped]].a
	}
	sums := k.numbers[:0]
	sums = append(sums, 0)
	for _, n := range cover {
		sums = append(sums, sums[len(sums)-1]+min(total/float64(capped), t.integers[n].a))
	}
	for n := range t.integers {
		count, _ := slices.BinarySearch(sums, t.integers[n].a-margin)
		t.integers[n].a = float64(max(0, count-1))
	}
	for _, n := range cover {
		t.integers[n].a = max(1, t.integers[n].a)
	}
	t.side, t.scale, k.numbers = float64(len(cover)-1), 0, sums
}

// liftMixed follows Marchand and Wolsey, The 0-1 knapsack problem with a single continuous variable.
// With variable bounds substituted, this is a lifted flow cover.
func (k *knapsack) liftMixed(cover []int32, excess float64) {
	t := &k.trial
	sums := k.numbers[:0] // of the weights above the excess
	total := 0.0
	t.side, t.scale = -1, 1/excess
	for _, n := range cover {
		y := &t.integers[n]
		if y.a > excess {
			total += y.a
			sums = append(sums, total)
		}
		y.a = -min(1, y.a/excess) // the sign marks it
		t.side -= y.a
	}
	for n := range t.integers {
		y := &t.integers[n]
		if y.a < 0 {
			y.a = -y.a
			continue
		}
		count, _ := slices.BinarySearch(sums[:len(sums)-1], y.a)
		y.a = float64(count) + max(0, y.a-sums[count]+excess)/excess
	}
	k.numbers = sums
}
