package main

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/plot"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/cli/dormant"
	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/internal/face/picture"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/text/output"
)

type sweepCommand struct {
	modelFlags
	moving    api.Parameter
	json, csv bool
	outputs   []string
}

func newSweep() *cobra.Command {
	s := &sweepCommand{}
	command := &cobra.Command{
		Use:   "sweep MODEL (--rhs ROW | --cost COLUMN)",
		Short: "Give the optimum as a function of one side or cost",
		Long: `Give every breakpoint of the optimum as one number moves, with the slopes, the columns
that enter and leave, and where the model is infeasible or unbounded. The sweep walks from
basis to basis, so it misses none.`,
		Example: `  lpabo sweep production.lp --rhs timber --exact
  lpabo sweep production.lp --cost chairs --from 0 --to 100 -o chairs.svg -o chairs.csv`,
		Args: operands("a model file"),
		RunE: action(s.run),
	}
	bind(command, option.Of(&s.moving))
	flags := command.Flags()
	flags.BoolVar(&s.json, "json", false, "print JSON")
	flags.BoolVar(&s.csv, "csv", false, "print CSV")
	flags.StringArrayVarP(&s.outputs, "output", "o", nil,
		"also write `FILE`: .json, .csv, a plot as .svg, .png or .pdf, or else text; may be repeated")
	s.add(command, "relax", "exact", "threads", "time-limit")
	flags.Lookup("exact").Usage = "give fractions, and walk in them however large the model"
	command.MarkFlagsMutuallyExclusive("json", "csv")
	return command
}

func (s *sweepCommand) run(ctx context.Context, args []string) error {
	if err := pipeline.CheckParameter(s.moving); err != nil {
		return exit{exitUsage, err}
	} else if err := output.Check(append(args, s.reading.Data...), s.outputs...); err != nil {
		return err
	}
	ctx, cancel := withLimits(ctx, s.options)
	defer cancel()
	began := clock.Now()
	prepareHeap(args[0])
	s.how.AsWritten = true
	file, err := s.load(ctx, args[0])
	if err != nil {
		return failure(args[0], err, s.json)
	}
	read := clock.Since(began)
	curve, err := pipeline.Sweep(ctx, file, s.moving, s.options)
	if err != nil {
		return failure(args[0], about(args[0], err), s.json)
	}
	shown := report.NewSweep(file.Model, curve, read)
	shown.Set, shown.Warnings = s.reading.Set, file.Warnings
	for _, path := range s.outputs {
		if picture.Check(path) == nil {
			dormant.WakePlots()
			err = cmp.Or(err, plot.Curve(path, file.Model, curve))
		} else {
			err = cmp.Or(err, shown.Save(path, filepath.Ext(path)))
		}
	}
	format := map[[2]bool]string{{true, false}: ".json", {false, true}: ".csv"}[[2]bool{s.json, s.csv}]
	if err = cmp.Or(err, shown.Save("-", format)); err != nil {
		return err
	} else if s.csv && curve.Message != "" {
		complain(curve.Message)
	}
	return exit{code: exitCodes[curve.Status]}
}
