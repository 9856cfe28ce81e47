package reduce

import (
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// Forward rewrites rows of the given problem, such as its cuts, in the reduced problem's columns.
func (r *Result) Forward(rows []mip.Row) (rewritten []mip.Row) {
	records := make([]*record, len(r.numbers))
	for k := range r.history {
		records[r.history[k].column] = &r.history[k]
	}
	sums := make([]arith.Ball, len(r.kept))
	var touched []int32
	var constant arith.Ball
	var steps int
	var add func(j int32, a arith.Ball)
	add = func(j int32, a arith.Ball) {
		if k := r.numbers[j]; k != gone {
			sums[k], touched = sums[k].Plus(a), append(touched, k)
			return
		}
		step := records[j]
		constant = constant.Plus(a.Times(step.constant))
		for k := 0; k < len(step.index) && steps > 0; k++ {
			steps--
			add(step.index[k], a.Times(arith.Datum(step.value[k])))
		}
	}
	for _, from := range rows {
		const stepsPerEntry = 10 // a row that takes more is left out
		touched, constant, steps = touched[:0], arith.Ball{}, stepsPerEntry*len(from.Index)
		for k, j := range from.Index {
			add(j, arith.Datum(from.Value[k]))
		}
		var to mip.Row
		for _, k := range touched {
			c := column{line: line{lower: r.Problem.Lower[k], upper: r.Problem.Upper[k]}}
			value, doubt := c.settled(sums[k])
			if sums[k], constant.Error = (arith.Ball{}), constant.Error+doubt; value != 0 {
				to.Index, to.Value = append(to.Index, k), append(to.Value, value)
			}
		}
		to.Lower = 0 - constant.Minus(arith.Ball{Value: from.Lower}).Upper()
		to.Upper = arith.Ball{Value: from.Upper}.Minus(constant).Upper()
		if steps > 0 && len(to.Index) > 0 {
			rewritten = append(rewritten, to)
		}
	}
	return rewritten
}
