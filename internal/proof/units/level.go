package units

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/lp"
)

// level shifts the logarithms r, with o at its end, and s, so that the median
// cost is 1, and the median side or the median bound, whichever is smaller.
// Unlike the fit, a median ignores stand-ins for infinity.
func level(m *lp.Model, squares, r, s []float64) {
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
		shift = shiftByObjective(m.Offset, &costs, squares, s)
	}
	if squares != nil {
		shift = min(shift, drawnTo(m, squares, r, s))
		costs = histogram{} // a column's is now its slope at a value of 1
		for j, cost := range m.Cost {
			costs.add(math.Abs(cost)+math.Abs(squares[j])*math.Exp2(s[j]+shift), -s[j])
		}
	}
	floats.AddConst(shift, r)
	floats.AddConst(shift, s)
	if costs.total > 0 {
		r[len(r)-1] = costs.median() + shift
	}
}

// drawnTo returns the logarithm of the values that a quadratic objective and the sides ask for, or infinity
// if that is unknown. The squares may hold the columns far short of their bounds.
func drawnTo(m *lp.Model, squares, r, s []float64) float64 {
	var forced, drawn histogram
	for i, lower := range m.RowLower {
		forced.add(arith.Clamp(0, lower, m.RowUpper[i]), r[i])
	}
	for j, cost := range m.Cost {
		alone := 0.0 // where the column would settle without the others
		if cost != 0 {
			alone = -m.Sense.Sign() * cost / math.Abs(squares[j])
		}
		drawn.add(min(math.Abs(arith.Clamp(alone, m.ColLower[j], m.ColUpper[j])), extreme), s[j])
	}
	if forced.total == 0 || drawn.total == 0 {
		return min(forced.median(), drawn.median())
	}
	return max(forced.median(), drawn.median())
}

// shiftByObjective finds a scale for a model without sides and bounds: that at which the costs
// match the squares, or one of those matches the constant.
func shiftByObjective(offset float64, costs *histogram, squares, s []float64) float64 {
	var curvatures histogram
	for j, q := range squares {
		curvatures.add(q, -2*s[j])
	}
	switch {
	case costs.total > 0 && curvatures.total > 0:
		return costs.median() - curvatures.median()
	case offset != 0 && costs.total > 0:
		return log2(offset) - costs.median()
	case offset != 0 && curvatures.total > 0:
		return (log2(offset) - curvatures.median()) / 2
	}
	return 0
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
