package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/cli/verify"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
)

type postsolveCommand struct {
	modelFlags
	history, reduced, full string
	tolerance              tolerance
}

func newPostsolve() *cobra.Command {
	p := &postsolveCommand{}
	command := &cobra.Command{
		Use:   "postsolve MODEL --history FILE --solution REDUCED.json",
		Short: "Restore a model's solution from that of its reduced form",
		Long: `Replay the history on a solution of the reduced model, and check the result on the
original. Give the same --maximize or --minimize as to presolve.`,
		Example: `  lpabo presolve model.mps -o reduced.mps --history model.history
  lpabo solve reduced.mps --solution reduced.json
  lpabo postsolve model.mps --history model.history --solution reduced.json -o full.json`,
		Args: operands("the original model file"),
		RunE: action(p.run),
	}
	p.add(command)
	flags := command.Flags()
	flags.StringVar(&p.history, "history", "", "the history `FILE` that presolve wrote")
	flags.StringVar(&p.reduced, "solution", "", "the JSON solution `FILE` of the reduced model")
	flags.StringVarP(&p.full, "output", "o", "-", "write the solution to `FILE`: .json, .csv, or else a table")
	addTolerance(command, &p.tolerance, "accept errors of up to 100 times this, as solve does")
	return command
}

func (p *postsolveCommand) run(ctx context.Context, args []string) error {
	if p.history == "" || p.reduced == "" {
		return usage("postsolve needs --history and --solution")
	}
	if err := output.Check([]string{args[0], p.history, p.reduced}, p.full); err != nil {
		return err
	}
	file, err := p.load(ctx, args[0])
	if err != nil {
		return err
	}
	m := file.Model
	if err := needConvexity(ctx, args[0], m); err != nil {
		return err
	}
	history, err := loadFile(ctx, p.history,
		func(r io.Reader) (*postsolve.History, error) { return postsolve.Read(r, m) })
	if err != nil {
		return err
	}
	reduced, err := loadFile(ctx, p.reduced, report.ReadSolution)
	if err != nil {
		return err
	}
	began := clock.Now()
	vectors, err := restore(history, reduced.Vectors())
	if err != nil {
		return fmt.Errorf("%s: %w", p.reduced, err)
	}
	replay := clock.Since(began)
	verdict := verify.Vectors(ctx, m, vectors, accuracy.Tolerance(p.tolerance))
	result := &lpabo.Result{
		Solution: verdict.Solution, Forgiven: verdict.Forgiven,
		Iterations: reduced.Iterations, Presolved: lp.Size(reduced.Size),
		Times: lpabo.Times{Postsolve: replay, Check: clock.Since(began) - replay, Total: clock.Since(began)},
	}
	if verdict.Fault != nil {
		result.Status, result.Message = lp.NumericalFailure, verdict.Fault.Error()
		if reduced.Status == lp.Limit || reduced.Status == lp.Interrupted {
			result.Status = reduced.Status
		}
	}
	solution := report.NewSolution(report.New(m, result, 0), m, result)
	err = writeSolution(p.full, solution)
	if p.full != "-" {
		err = cmp.Or(err, writeText("-", solution.Summary()))
	}
	return cmp.Or(err, error(exit{code: exitCodes[result.Status]}))
}

func restore(history *postsolve.History, reduced report.Vectors) (full report.Vectors, err error) {
	if reduced.RowRay != nil {
		if reduced.BoundRay == nil {
			return full, errors.New("the columns of an infeasible model's solution need their bound_ray")
		}
		full.RowRay, err = history.RestoreRowRay(reduced.RowRay, reduced.BoundRay)
		return full, err
	}
	full.Point, err = history.Restore(reduced.Point)
	if err == nil && reduced.ColRay != nil {
		full.ColRay, err = history.RestoreColRay(reduced.ColRay)
	}
	return full, err
}
