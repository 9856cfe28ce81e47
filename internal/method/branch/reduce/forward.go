package reduce

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Forward rewrites rows of the given problem, such as its cuts, in the reduced problem's columns.
func (r *Result) Forward(rows []mip.Row) (rewritten []mip.Row) {
	records := make([]*record, len(r.numbers))
	for k := range r.history {
		records[r.history[k].column] = &r.history[k]
	}
	sums := make([]float64, len(r.Origin))
	var touched []int32
	var constant, size float64
	var steps int
	var add func(j int32, a float64)
	add = func(j int32, a float64) {
		if k := r.numbers[j]; k != gone {
			sums[k], touched = plus(sums[k], a), append(touched, k)
			return
		}
		step := records[j]
		constant, size = constant+a*step.constant, size+math.Abs(a*step.constant)
		for k := 0; k < len(step.index) && steps > 0; k++ {
			steps--
			add(step.index[k], a*step.value[k])
		}
	}
	for _, from := range rows {
		const stepsPerEntry = 10 // a row that takes more is left out
		touched, constant, size, steps = touched[:0], 0, 0, stepsPerEntry*len(from.Index)
		for k, j := range from.Index {
			add(j, from.Value[k])
		}
		rounding := accuracy.Rounding * size
		to := mip.Row{Lower: from.Lower - constant - rounding, Upper: from.Upper - constant + rounding}
		for _, k := range touched {
			if sums[k] != 0 {
				to.Index, to.Value, sums[k] = append(to.Index, k), append(to.Value, sums[k]), 0
			}
		}
		if steps > 0 && len(to.Index) > 0 {
			rewritten = append(rewritten, to)
		}
	}
	return rewritten
}
