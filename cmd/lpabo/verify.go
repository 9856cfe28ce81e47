package main

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/pipeline/verify"
	"github.com/lpabo/lpabo/internal/text/output"
)

type verifyCommand struct{ modelFlags }

const acceptedErrors = "accept errors of up to 100 times this, as solve does (default 1e-8)"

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
	v.add(command, "relax", "tolerance")
	command.Flags().Lookup("tolerance").Usage = acceptedErrors
	return command
}

func (v *verifyCommand) run(ctx context.Context, args []string) error {
	v.how.AsWritten, v.how.Exact = true, true
	file, err := v.load(ctx, args[0])
	if err != nil {
		if isSolution(ctx, args[0]) {
			return fmt.Errorf("%s is a solution, and the model comes first; run: lpabo verify %s %[1]s",
				args[0], args[1])
		}
		return err
	}
	solution, err := loadFile(ctx, args[1], report.ReadSolution)
	if err != nil {
		return err
	}
	if file.NeedsExact && (solution.Exact == nil || !*solution.Exact) {
		return fmt.Errorf("%s has a side of 1e20 or more, which only a solution of --exact can meet", args[0])
	}
	verdict, err := verify.Solution(ctx, file.Model, solution, v.options)
	if err != nil {
		return about(args[0], err)
	}
	word, code := "holds: ", 0
	if !verdict.Holds {
		word, code = "fails: ", exitRefuted
	}
	err = output.WriteText("-", verdict.Details+report.Field("Verdict", word+verdict.Message))
	return cmp.Or(err, error(exit{code: code}))
}

func isSolution(ctx context.Context, path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // nothing else can be read twice
		return false
	}
	_, err := loadFile(ctx, path, report.ReadSolution)
	return err == nil
}
