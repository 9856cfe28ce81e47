package main

import (
	"cmp"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/pipeline/verify"
	"github.com/lpabo/lpabo/internal/text/output"
	"github.com/lpabo/lpabo/postsolve"
)

type postsolveCommand struct {
	modelFlags
	history, reduced, full string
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
	p.add(command, "relax", "tolerance")
	flags := command.Flags()
	flags.StringVar(&p.history, "history", "", "the history `FILE` that presolve wrote")
	flags.StringVar(&p.reduced, "solution", "", "the JSON solution `FILE` of the reduced model")
	flags.StringVarP(&p.full, "output", "o", "-", "write the solution to `FILE`: .json, .csv, or else a table")
	flags.Lookup("tolerance").Usage = acceptedErrors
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
	history, err := loadFile(ctx, p.history,
		func(r io.Reader) (*postsolve.History, error) { return postsolve.Read(r, m) })
	if err != nil {
		return err
	}
	reduced, err := loadFile(ctx, p.reduced, report.ReadSolution)
	if err != nil {
		return err
	}
	result, err := verify.Restored(ctx, m, history, reduced, p.options)
	if err != nil {
		return about(p.reduced, err)
	}
	solution := report.NewSolution(report.New(m, result, 0), m, result)
	err = solution.Save(p.full)
	if p.full != "-" {
		err = cmp.Or(err, output.WriteText("-", solution.Summary()))
	}
	return cmp.Or(err, error(exit{code: exitCodes[result.Status]}))
}
