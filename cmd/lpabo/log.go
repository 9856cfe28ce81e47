package main

import (
	"fmt"
	"os"
	"strconv"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/isa"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/presolve"
)

func logIteration(p lpabo.Progress, verbose bool) {
	if p.Size.Rows+p.Size.Columns == 0 {
		return // presolve has left nothing
	}
	var text string
	if p.Number == 0 {
		if p.Recovery != "" {
			text = "Recovery step " + p.Recovery + ". "
		}
		text += fmt.Sprintf("Iterating on %s\n%4s %17s %17s %9s %9s %9s", report.Size(p.Size),
			"iter", "primal objective", "dual objective", "primal", "dual", "gap")
		if verbose {
			text += "        steps"
		}
		text += "\n"
	}
	text += fmt.Sprintf("%4d %17.9e %17.9e %9.1e %9.1e %9.1e",
		p.Number, p.PrimalObjective, p.DualObjective, p.PrimalResidual, p.DualResidual, p.Gap)
	if verbose {
		text += fmt.Sprintf("  %5.3f %5.3f", p.PrimalStep, p.DualStep)
	}
	fmt.Fprintln(os.Stderr, text)
}

func logDetails(r *lpabo.Result) {
	if len(r.Reductions) > 0 {
		fmt.Fprint(os.Stderr, countTable(r.Reductions))
	}
	fmt.Fprintf(os.Stderr, "Factor: %.0f nonzeros, %.3g flops an iteration, %s kernels\n",
		r.FactorNonzeros, r.FactorFlops, isa.Active)
}

func countTable(counts []presolve.Count) string {
	t := report.Table{{"Rule", "Applied", "Rows removed", "Columns removed"}}
	for _, c := range counts {
		t = append(t, []string{c.Rule, strconv.Itoa(c.Applied), strconv.Itoa(c.Rows), strconv.Itoa(c.Columns)})
	}
	return t.String()
}
