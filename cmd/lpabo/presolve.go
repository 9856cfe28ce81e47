package main

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/internal/text/output"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

type presolveCommand struct {
	modelFlags
	reduced, history string
	explain          bool
}

func newPresolve() *cobra.Command {
	p := &presolveCommand{}
	command := &cobra.Command{
		Use:   "presolve MODEL",
		Short: "Reduce a model, and keep the history that postsolve needs",
		Long: `Reduce a model and print what each rule did. If presolve finds that the model has
no optimum, nothing is written, and the exit code is that of the model's status.`,
		Example: `  lpabo presolve model.mps --explain
  lpabo presolve model.mps -o reduced.mps --history model.history`,
		Args: operands("a model file"),
		RunE: action(p.run),
	}
	p.add(command, "relax", "without")
	command.Flags().StringVarP(&p.reduced, "output", "o", "", "write the reduced model to `FILE`: .mps or .lp")
	command.Flags().StringVar(&p.history, "history", "", "write the history to `FILE`")
	command.Flags().BoolVar(&p.explain, "explain", false, "tell each reduction in words")
	return command
}

func (p *presolveCommand) run(ctx context.Context, args []string) error {
	write, err := modelfile.WriterFor(cmp.Or(p.reduced, ".mps"))
	if err != nil {
		return exit{exitUsage, err}
	}
	if p.history == "-" {
		return usage("the history is binary, so --history needs a file")
	}
	if err := output.CheckModel(args, p.reduced, p.history); err != nil {
		return err
	}
	file, err := p.load(ctx, args[0])
	if err != nil {
		return err
	}
	m := file.Model
	result, err := pipeline.Presolve(ctx, m, p.options)
	if err != nil {
		return about(args[0], err)
	}
	text, err := p.describe(m, result)
	if err != nil {
		return err
	}
	if result.Fault != "" {
		return p.settle(ctx, m, text+report.Field("Stopped", result.Fault))
	}
	if p.reduced != "" {
		err = output.Write(p.reduced, func(w io.Writer) error {
			warnings, err := write(w, result.Model)
			warn(warnings)
			return err
		})
	}
	if p.history != "" && err == nil {
		err = output.Write(p.history, func(w io.Writer) error { return result.History.Write(w, m) })
	}
	return cmp.Or(err, output.WriteText("-", text))
}

func (p *presolveCommand) describe(m *lp.Model, result *presolve.Result) (string, error) {
	var text string
	if p.explain {
		lines, err := result.History.Explain(m)
		if err != nil {
			return "", err
		}
		text = strings.TrimLeft(strings.Join(lines, "\n")+"\n\n", "\n")
	}
	if len(result.Counts) > 0 {
		text += countTable(result.Counts) + "\n"
	}
	return text + report.Field("Model", m.Name+": "+report.Size(m.Size()).String()) +
		report.Field("Reduced", report.Size(result.Model.Size()).String()), nil
}

// settle proves the status of a model without an optimum. Presolve's word is no
// proof: a column that runs away means nothing if no point is feasible.
func (p *presolveCommand) settle(ctx context.Context, m *lp.Model, text string) error {
	result, err := pipeline.Run(ctx, pipeline.Request{Model: m, Options: p.options})
	if err != nil {
		return err
	}
	code, status := exitCodes[result.Status], string(result.Status)
	if result.Status == lp.Optimal {
		code = exitCodes[lp.NumericalFailure]
		status = "numerical_failure: rounding misled presolve; lpabo solve finds an optimum"
	}
	if err := output.WriteText("-", text+report.Field("Status", status)); err != nil {
		return err
	}
	return exit{code: code}
}
