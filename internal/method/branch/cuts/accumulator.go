package cuts

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
)

// accumulator is a sparse vector of sums.
type accumulator struct {
	sums  []arith.Sum
	index []int32
}

func (a *accumulator) resize(n int) {
	a.clear()
	if n > len(a.sums) {
		a.sums = arith.Zeroed(a.sums, n)
	}
}

func (a *accumulator) clear() {
	for _, k := range a.index {
		a.sums[k] = arith.Sum{}
	}
	a.index = a.index[:0]
}

func (a *accumulator) add(k int32, term float64) {
	sum := &a.sums[k]
	if sum.Size == 0 && term != 0 {
		a.index = append(a.index, k)
	}
	sum.Add(term)
}

// addAll adds a multiple of a sparse vector.
func (a *accumulator) addAll(multiple float64, index []int32, value []float64) {
	for k, j := range index {
		a.add(j, multiple*value[k])
	}
}

func (a *accumulator) has(k int32) bool { return a.sums[k].Size != 0 }

// at returns a sum, or 0 if its terms cancel.
func (a *accumulator) at(k int32) float64 {
	if sum := a.sums[k]; math.Abs(sum.Value) > accuracy.Same*sum.Size {
		return sum.Value
	}
	return 0
}
