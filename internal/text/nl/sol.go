package nl

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// resultCodes are the first of AMPL's ranges. Any other status is a failure.
var resultCodes = map[lp.Status]int{
	lp.Optimal: 0, lp.Infeasible: 200, lp.Unbounded: 300, lp.Limit: 400, lp.Interrupted: 401,
}

// A solve that has stopped without a feasible point adds noPoint to its code.
const failure, noPoint = 500, 70

func resultCode(s *lp.Solution) int {
	code, known := resultCodes[s.Status]
	feasible := s.Value != nil && s.Errors.Primal <= accuracy.Tolerance(accuracy.Default).Acceptable()
	switch {
	case !known:
		return failure
	case code >= resultCodes[lp.Limit] && !feasible:
		return code + noPoint
	}
	return code
}

// WriteSolution writes a .sol file, in text. The message has no empty line. The reduced costs are the
// suffix rc, and again lower_bound_duals and upper_bound_duals by the bound that each points at, for JuMP.
func (h *Header) WriteSolution(w io.Writer, message string, s *lp.Solution, sense lp.Sense) error {
	out := bufio.NewWriter(w) // which keeps any error for Flush
	line := func(format string, values ...int) {
		for _, v := range values {
			_, _ = fmt.Fprintf(out, format, v)
		}
	}
	_, _ = out.WriteString(message + "\n\n")
	const fewestOptions = 3 // that ASL reads back
	options := append(slices.Clone(h.Options), make([]int, max(0, fewestOptions-len(h.Options)))...)
	count := len(options)
	if h.Tolerance != "" {
		count += 2
	}
	line("Options\n%d\n", count)
	line("%d\n", options...)
	line("%d\n", h.Rows, len(s.Dual), h.Columns, len(s.Value))
	if h.Tolerance != "" {
		_, _ = out.WriteString(h.Tolerance + "\n")
	}
	number := func(v float64) { _, _ = out.Write(append(input.AppendNumber(out.AvailableBuffer(), v), '\n')) }
	for _, v := range slices.Concat(s.Dual, s.Value) {
		number(v)
	}
	line("objno 0 %d\n", resultCode(s))
	suffix := func(name string, has func(z float64) bool) {
		var columns []int
		for j, z := range s.ReducedCost {
			if has(sense.Sign() * z) {
				columns = append(columns, j)
			}
		}
		if columns != nil {
			// Its kind (real, of the columns), its count, the length of its name, and no table.
			_, _ = fmt.Fprintf(out, "suffix 4 %d %d 0 0\n%s\n", len(columns), len(name)+1, name)
		}
		for _, j := range columns {
			line("%d ", j)
			number(s.ReducedCost[j])
		}
	}
	suffix("rc", func(float64) bool { return true })
	suffix("lower_bound_duals", func(z float64) bool { return z > 0 })
	suffix("upper_bound_duals", func(z float64) bool { return z < 0 })
	return out.Flush()
}
