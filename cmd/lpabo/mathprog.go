package main

import (
	"context"
	"io"
	"os"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

// modelOutput returns where a MathProg model prints, or nil.
func (s *solveCommand) modelOutput() io.Writer {
	if s.muteModel {
		return nil
	}
	return s.textOutput()
}

// textOutput returns where text goes that comes before the report.
func (s *solveCommand) textOutput() io.Writer {
	if s.json {
		return os.Stderr
	}
	return os.Stdout
}

// finishModel runs a MathProg model's statements after its solve, if that has given a feasible point.
func (s *solveCommand) finishModel(ctx context.Context, file modelfile.File, result *lpabo.Result) error {
	if file.Program == nil || !file.Program.GoesOn() || s.muteModel {
		return nil
	}
	solution, searched := result.Solution, file.IsInteger() && !s.options.Relax
	if result.Status != lp.Optimal && (!searched || result.Status != lp.Limit || result.Value == nil) {
		warn([]string{"the statements after solve are skipped, since there is no optimum"})
		return nil
	}
	if searched { // which has no duals and no basis in MathProg
		solution.Dual, solution.ReducedCost, solution.RowBasis, solution.ColBasis = nil, nil, nil, nil
	}
	return file.Program.Finish(ctx, file.Model, &solution)
}
