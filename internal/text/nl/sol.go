package nl

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// resultCodes are the first of AMPL's ranges. Any other status is a failure.
var resultCodes = map[lp.Status]int{
	lp.Optimal: 0, lp.Infeasible: 200, lp.Unbounded: 300, lp.Limit: 400, lp.Interrupted: 450,
}

const failure = 500

// WriteSolution writes a .sol file, in text. The message has no empty line. The reduced
// costs are the suffix rc.
func (h *Header) WriteSolution(w io.Writer, message string, s *lp.Solution) error {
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
	code, known := resultCodes[s.Status]
	if !known {
		code = failure
	}
	line("objno 0 %d\n", code)
	if len(s.ReducedCost) > 0 {
		// Its kind (real, of the columns), its count, the length of its name, and no table.
		line("suffix 4 %d 3 0 0\nrc\n", len(s.ReducedCost))
	}
	for j, z := range s.ReducedCost {
		line("%d ", j)
		number(z)
	}
	return out.Flush()
}
