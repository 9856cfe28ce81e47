package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/face/files"
	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/internal/text/output"
	"github.com/lpabo/lpabo/lp"
)

func newConvert() *cobra.Command {
	var writing api.WriteOptions
	in := &modelFlags{keepName: true}
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a model in MPS or LP format",
		Long: `Write the model in the format of OUT's extension: .mps or .lp, which .gz may follow.
An OUT of "-" prints the model as it was read, in LP format.`,
		Example: `  lpabo convert afiro.mps.gz afiro.lp
  lpabo convert production.lp production.mps
  lpabo convert homework.lp -`,
		Args: operands("a model file", "a file to write"),
		RunE: action(func(ctx context.Context, args []string) error {
			return in.convert(ctx, args, writing, func(m *lp.Model) (*lp.Model, error) { return m, nil })
		}),
	}
	in.add(command)
	bind(command, option.Of(&writing))
	return command
}

func newDual() *cobra.Command {
	in := &modelFlags{}
	command := &cobra.Command{
		Use:   "dual IN OUT",
		Short: "Write the dual of a linear program",
		Long: `Write the dual in the format of OUT's extension, or print it for an OUT of "-". Its optimum
equals the model's. The column y_ROW is the shadow price of ROW, and each column of the
model becomes a row of the same name.`,
		Example: `  lpabo dual production.lp -
  lpabo dual afiro.mps.gz dual.lp`,
		Args: operands("a model file", `a file to write, or "-"`),
		RunE: action(func(ctx context.Context, args []string) error {
			dual := func(m *lp.Model) (*lp.Model, error) { return pipeline.Dual(m, in.options) }
			return in.convert(ctx, args, api.WriteOptions{}, dual)
		}),
	}
	in.add(command, "relax")
	return command
}

// convert writes what a function makes of a model.
func (f *modelFlags) convert(
	ctx context.Context, args []string, writing api.WriteOptions, remake func(*lp.Model) (*lp.Model, error),
) error {
	if _, err := modelfile.WriterFor(args[1]); err != nil && args[1] != "-" {
		return exit{exitUsage, err}
	} else if err := output.CheckModel(append(f.reading.Data, args[0]), args[1]); err != nil {
		return err
	}
	file, err := f.load(ctx, args[0])
	if err != nil {
		return err
	}
	m, err := remake(file.Model)
	if err != nil {
		return about(args[0], err)
	}
	warnings, err := files.Write(args[1], m, writing)
	warn(warnings)
	return err
}
