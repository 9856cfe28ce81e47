package main

import (
	"context"
	"errors"

	"github.com/lpabo/lpabo/plot"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/cli/dormant"
	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/internal/face/picture"
	"github.com/lpabo/lpabo/internal/text/output"
)

type plotCommand struct {
	modelFlags
	look   plot.Options
	output string
}

func newPlot() *cobra.Command {
	p := &plotCommand{}
	command := &cobra.Command{
		Use:   "plot MODEL -o FILE",
		Short: "Draw a model of two variables, with each method's path",
		Long: `Draw the region, the constraints and the objective of a model that has two columns, with
the simplex path, the central path, the barrier's iterates and any integer points.`,
		Example: `  lpabo plot garden.lp -o garden.svg
  lpabo plot garden.lp -o handout.pdf --paths none --window 0,10,0,8`,
		Args: operands("a model file"),
		RunE: action(p.run),
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&p.output, "output", "o", "", "draw in `FILE`: .svg, .png or .pdf")
	bind(command, option.Of(&p.look))
	p.add(command)
	return command
}

func (p *plotCommand) run(ctx context.Context, args []string) error {
	dormant.WakePlots()
	if p.output == "" {
		return usage("plot needs a file to draw in, as in -o plot.svg")
	} else if err := picture.Check(p.output); err != nil {
		return exit{exitUsage, err}
	} else if err := output.Check(append(args, p.reading.Data...), p.output); err != nil {
		return err
	}
	file, err := p.load(ctx, args[0])
	if err == nil {
		err = about(args[0], plot.Model(ctx, p.output, file.Model, p.look))
	}
	if errors.Is(err, picture.ErrWindow) {
		return exit{exitUsage, picture.ErrWindow}
	}
	return err
}
