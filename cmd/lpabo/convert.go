package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

func newConvert() *cobra.Command {
	return &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a model in MPS or LP format",
		Long: `Write the model in the format of OUT's extension: .mps or .lp, which .gz may follow.
An OUT of "-" prints the model as it was read, in LP format.`,
		Example: `  lpabo convert afiro.mps.gz afiro.lp
  lpabo convert production.lp production.mps
  lpabo convert homework.lp -`,
		Args: operands("a model file", "a file to write"),
		RunE: action(convert),
	}
}

func convert(ctx context.Context, args []string) error {
	name := args[1]
	if name == "-" {
		name = ".lp"
	}
	write, err := modelfile.WriterFor(name)
	if err != nil {
		return exit{exitUsage, err}
	}
	if err := output.CheckModel(args[:1], args[1]); err != nil {
		return err
	}
	file, err := (&modelFlags{relax: true, keepName: true}).load(ctx, args[0])
	if err != nil {
		return err
	}
	if _, format, _ := modelfile.Split(name); format == ".mps" && file.Sense == lp.Maximize {
		warn([]string{"Clp ignores the OBJSENSE of a maximisation in MPS format, and GLPK refuses it; " +
			"give them an .lp file"})
	}
	return writeModel(args[1], file.Model, write)
}

func writeModel(path string, m *lp.Model, write modelfile.Writer) error {
	return output.Write(path, func(w io.Writer) error {
		warnings, err := write(w, m)
		warn(warnings)
		return err
	})
}
