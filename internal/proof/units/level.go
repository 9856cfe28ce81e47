package units

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/lp"
)

// level shifts the logarithms r, with o at its end, and s, so that the median
// cost is 1, and the median side or the median bound, whichever is smaller.
// Unlike the fit, a median ignores stand-ins for infinity.
func level(m *lp.Model, r, s []float64) {
	var sides, bounds, costs histogram
	for i, lower := range m.RowLower {
		sides.add(lower, r[i])
		sides.add(m.RowUpper[i], r[i])
	}
	for j, lower := range m.ColLower {
		bounds.add(lower, s[j])
		bounds.add(m.ColUpper[j], s[j])
	}
	for j, cost := range m.Cost {
		costs.add(cost, -s[j])
	}
	shift := min(sides.median(), bounds.median())
	if math.IsInf(shift, 0) {
		shift = 0
		if m.Offset != 0 && costs.total > 0 { // the only number that gives a scale
			shift = log2(m.Offset) - costs.median()
		}
	}
	floats.AddConst(shift, r)
	floats.AddConst(shift, s)
	if costs.total > 0 {
		r[len(r)-1] = costs.median() + shift
	}
}

// farthestLog is the logarithm beyond which a histogram does not tell numbers apart.
const farthestLog = 255

// histogram counts numbers by their rounded logarithms.
type histogram struct {
	count [2*farthestLog + 1]int32
	total int32
}

// add counts a number in the unit that has the given logarithm.
func (h *histogram) add(v, unit float64) {
	if counts(v) {
		h.count[min(max(int(log2(v)-unit+farthestLog+0.5), 0), 2*farthestLog)]++
		h.total++
	}
}

// median returns the lower median of the logarithms, or infinity if there are none.
func (h *histogram) median() float64 {
	var below int32
	for k, count := range h.count {
		below += count
		if count > 0 && below >= h.total-below {
			return float64(k - farthestLog)
		}
	}
	return math.Inf(1)
}
