package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/cli/verify"
	"github.com/lpabo/lpabo/lp"
)

type verifyCommand struct {
	modelFlags
	tolerance tolerance
}

func newVerify() *cobra.Command {
	v := &verifyCommand{}
	command := &cobra.Command{
		Use:   "verify MODEL SOLUTION.json",
		Short: "Check a solution or a certificate against a model",
		Long: `Recompute everything from the solution's vectors, and name the worst row or column.
Exit 0 if they prove the model optimal, infeasible or unbounded, and the file's other
fields follow from them, and 3 if not. Of a search for integers, it checks the point,
and not the search. Each objective after the first is checked by a solve.`,
		Example: `  lpabo solve model.mps --solution answer.json
  lpabo verify model.mps answer.json`,
		Args: operands("a model file", "a solution file"),
		RunE: action(v.run),
	}
	v.add(command)
	addTolerance(command, &v.tolerance, "accept errors of up to 100 times this, as solve does")
	return command
}

func (v *verifyCommand) run(ctx context.Context, args []string) error {
	v.asWritten, v.exact = true, true
	file, err := v.load(ctx, args[0])
	if err != nil {
		if isSolution(ctx, args[0]) {
			return fmt.Errorf("%s is a solution, and the model comes first; run: lpabo verify %s %[1]s",
				args[0], args[1])
		}
		return err
	}
	if err := needConvexity(ctx, args[0], file.Model); err != nil {
		return err
	}
	solution, err := loadFile(ctx, args[1], report.ReadSolution)
	if err != nil {
		return err
	}
	if file.NeedsExact && (solution.Exact == nil || !*solution.Exact) {
		return fmt.Errorf("%s has a side of 1e20 or more, which only a solution of --exact can meet", args[0])
	}
	if len(file.Then) > 0 && solution.Search == nil && solution.Status != lp.Infeasible &&
		slices.ContainsFunc(solution.Columns, func(c report.Column) bool { return !c.ReducedCost.Finite() }) {
		return fmt.Errorf("%s has several objectives, and a solution without duals proves nothing of them", args[0])
	}
	solution.Relaxed = solution.Relaxed || v.relax && solution.Search == nil
	verdict := verify.File(ctx, file.Model, solution, accuracy.Tolerance(v.tolerance))
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	text, code := "", 0
	for _, line := range verdict.Lines {
		text += report.Field(line[0], line[1])
	}
	if verdict.Fault == nil {
		text += report.Field("Verdict", "holds: "+cmp.Or(verdict.Claim, "the model is "+string(verdict.Status)))
	} else {
		text, code = text+report.Field("Verdict", "fails: "+verdict.Fault.Error()), exitRefuted
	}
	if err := writeText("-", text); err != nil {
		return err
	}
	return exit{code: code}
}

func isSolution(ctx context.Context, path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // nothing else can be read twice
		return false
	}
	_, err := loadFile(ctx, path, report.ReadSolution)
	return err == nil
}
