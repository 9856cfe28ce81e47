package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/cli/dormant"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/picture"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/lp"
)

// mostPlottedRows keeps the work on all pairs of lines to seconds. Far fewer already fill a page.
const mostPlottedRows = 300

// mostPlotNodes is far more than two columns need, unless their search would never end.
const mostPlotNodes = 100_000

type plotCommand struct {
	modelFlags
	output, window string
	paths          *choice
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
	p.paths = addChoice(command, "paths", "whose paths to draw", "both", "simplex", "ipm", "none")
	flags.StringVar(&p.window, "window", "", "show only `LEFT,RIGHT,BOTTOM,TOP`")
	p.add(command)
	return command
}

func parseWindow(text string) (picture.Window, error) {
	var v []float64
	for field := range strings.SplitSeq(text, ",") {
		if n, err := parseNumber(field); err == nil && math.Abs(n.Value) < accuracy.Infinity {
			v = append(v, n.Value)
		}
	}
	if text == "" {
		return picture.Window{}, nil
	} else if len(v) != 4 || strings.Count(text, ",") != 3 || v[0] >= v[1] || v[2] >= v[3] {
		return picture.Window{}, usage("--window needs four numbers, as in 0,10,0,8, and each pair must rise")
	}
	return picture.Window{From: r2.Vec{X: v[0], Y: v[2]}, To: r2.Vec{X: v[1], Y: v[3]}}, nil
}

func (p *plotCommand) run(ctx context.Context, args []string) error {
	dormant.WakePlots()
	window, err := parseWindow(p.window)
	switch wrongName := picture.Check(p.output); {
	case err != nil:
		return err
	case p.output == "":
		return usage("plot needs a file to draw in, as in -o plot.svg")
	case wrongName != nil:
		return exit{exitUsage, wrongName}
	}
	if err := output.Check(append(args, p.data...), p.output); err != nil {
		return err
	}
	file, err := p.load(ctx, args[0])
	if err != nil {
		return err
	}
	m := file.Model
	if size := m.Size(); size.Columns != 2 || size.Rows > mostPlottedRows {
		return fmt.Errorf("%s: a plot is for two columns and up to %d rows, and the model has %d and %d",
			args[0], mostPlottedRows, size.Columns, size.Rows)
	}
	if err := needOneObjective(args[0], m, "a plot"); err != nil {
		return err
	}
	plane, err := p.solve(ctx, m)
	if err = cmp.Or(err, context.Cause(ctx)); err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	plane.Window = window
	return plane.Save(p.output)
}

func (p *plotCommand) draws(method string) bool {
	return p.paths.value == "both" || p.paths.value == method
}

// solve runs each method as --trace does, and keeps the points that it passes.
func (p *plotCommand) solve(ctx context.Context, m *lp.Model) (plane picture.Plane, err error) {
	plane.Model, plane.Central = m, p.draws("ipm")
	watched := trace.With(ctx, &trace.Observer{
		Begin:   func(*lp.Model) {},
		Iterate: func(it trace.Iterate) { plane.Iterates = append(plane.Iterates, picture.PointOf(it.Value)) },
		Basis:   func(b trace.Basis) { plane.Vertices = append(plane.Vertices, picture.PointOf(b.Value)) },
		Node:    func(trace.Node) {},
	})
	options := lpabo.Options{Relax: true, IIS: true}
	if plane.Relaxed, err = lpabo.Solve(ctx, m, options); err != nil || plane.Relaxed.Status == lp.Infeasible {
		return plane, err
	}
	if options.Method = lpabo.MethodIPM; plane.Central && plane.Relaxed.Status == lp.Optimal {
		_, err = lpabo.Solve(watched, m, options)
	}
	options.Method = lpabo.MethodSimplex
	if err == nil && !m.IsQuadratic() && p.draws("simplex") {
		var bySimplex *lpabo.Result
		if bySimplex, err = lpabo.Solve(watched, m, options); err == nil && bySimplex.Status == plane.Relaxed.Status {
			plane.Relaxed = bySimplex // of several optima, that at the end of the path
		}
	}
	if err == nil && m.IsInteger() && !p.relax {
		plane.Integer, err = lpabo.Solve(ctx, m, lpabo.Options{Integer: true, NodeLimit: mostPlotNodes})
		if r := plane.Integer; err == nil && (r.Status == lp.Limit || r.Status == lp.NumericalFailure) {
			err = fmt.Errorf("the search for whole numbers has found no answer (%s); --relax draws the rest", r.Message)
		}
	}
	return plane, err
}
