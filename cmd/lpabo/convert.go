package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/cli/modelfile"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/lp"
)

func newConvert() *cobra.Command {
	return &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Convert between MPS and LP format",
		Long:  `Write the model in the format of OUT's extension: .mps or .lp, which .gz may follow.`,
		Example: `  lpabo convert afiro.mps.gz afiro.lp
  lpabo convert production.lp production.mps`,
		Args: operands("a model file", "a file to write"),
		RunE: action(convert),
	}
}

func convert(ctx context.Context, args []string) error {
	write, err := modelfile.WriterFor(args[1])
	if err != nil {
		return exit{exitUsage, err}
	}
	if err := output.Check(args[:1], args[1]); err != nil {
		return err
	}
	m, _, err := (&modelFlags{relax: true, keepName: true}).load(ctx, args[0])
	if err != nil {
		return err
	}
	return writeModel(args[1], m, write)
}

func writeModel(path string, m *lp.Model, write modelfile.Writer) error {
	return output.Write(path, func(w io.Writer) error {
		warnings, err := write(w, m)
		warn(warnings)
		return err
	})
}
