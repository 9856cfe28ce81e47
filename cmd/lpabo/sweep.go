package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/cli/dormant"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/picture"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/method/parametric"
	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/mathprog"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

type sweepCommand struct {
	modelFlags
	row, column, from, to string
	json, csv             bool
	outputs               []string
	threads               natural
	timeLimit             seconds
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
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&s.row, "rhs", "", "move the right-hand side of `ROW`, or else ROW.lower, COLUMN.upper, ...")
	flags.StringVar(&s.column, "cost", "", "move the cost of `COLUMN`")
	flags.StringVar(&s.from, "from", "-inf", "the least `VALUE`")
	flags.StringVar(&s.to, "to", "inf", "the greatest `VALUE`")
	flags.BoolVar(&s.exact, "exact", false, "give fractions, and walk in them however large the model")
	flags.BoolVar(&s.json, "json", false, "print JSON")
	flags.BoolVar(&s.csv, "csv", false, "print CSV")
	flags.StringArrayVarP(&s.outputs, "output", "o", nil,
		"also write `FILE`: .json, .csv, a plot as .svg, .png or .pdf, or else text; may be repeated")
	s.add(command)
	flags.Var(&s.threads, "threads", "the most threads for the first solve")
	flags.Var(&s.timeLimit, "time-limit", "stop after this long, with the pieces so far")
	command.MarkFlagsOneRequired("rhs", "cost")
	command.MarkFlagsMutuallyExclusive("rhs", "cost")
	command.MarkFlagsMutuallyExclusive("json", "csv")
	return command
}

// window returns the two ends, as they were written.
func (s *sweepCommand) window() (ends [2]written.Number, err error) {
	for k, text := range [...]string{s.from, s.to} {
		if ends[k], err = parseNumber(text); err != nil || ends[k].Rat() == nil && !math.IsInf(ends[k].Value, 0) {
			return ends, usage(fmt.Sprintf("%s: %q is no number", [...]string{"--from", "--to"}[k], text))
		}
		if math.IsInf(input.Bound(ends[k]).Value, 0) {
			ends[k] = written.Plain(input.Bound(ends[k]).Value)
		}
	}
	if from, to := ends[0].Value, ends[1].Value; from > to || math.IsInf(from, 1) || math.IsInf(to, -1) {
		return ends, usage("no number lies between --from and --to")
	}
	return ends, nil
}

func (s *sweepCommand) run(ctx context.Context, args []string) error {
	ends, err := s.window()
	if err == nil {
		err = output.Check(append(args, s.data...), s.outputs...)
	}
	if err != nil {
		return err
	}
	ctx, cancel := withLimits(ctx, s.timeLimit, 0)
	defer cancel()
	curve, pieces, err := s.sweep(ctx, args[0], ends)
	if err != nil {
		return failure(args[0], err, s.json)
	}
	for _, path := range s.outputs {
		err = cmp.Or(err, writeSweep(path, filepath.Ext(path), curve, pieces))
	}
	format := map[[2]bool]string{{true, false}: ".json", {false, true}: ".csv"}[[2]bool{s.json, s.csv}]
	if err = cmp.Or(err, writeSweep("-", format, curve, pieces)); err != nil {
		return err
	}
	if s.csv && curve.Message != "" {
		complain(curve.Message)
	}
	return exit{code: exitCodes[curve.Status]}
}

func (s *sweepCommand) sweep(
	ctx context.Context, path string, ends [2]written.Number,
) (*report.Sweep, []parametric.Piece, error) {
	began := clock.Now()
	prepareHeap(path)
	s.asWritten, s.readers = true, s.threads.value
	file, err := s.load(ctx, path)
	if err == nil {
		err = s.needPlainLP(path, file.Model, "a sweep")
	}
	if err != nil {
		return nil, nil, err
	}
	read := clock.Since(began)
	moving, result, err := s.solveFirst(ctx, file)
	if err != nil {
		return nil, nil, err
	}
	t := parametric.Parameter{Variable: moving.Index, Lower: moving.lower, Upper: moving.upper}
	if moving.Row {
		t.Variable += len(file.Cost)
	}
	arithmetic := parametric.Suitable
	if s.exact {
		arithmetic = parametric.Exact
	}
	var pieces []parametric.Piece
	shift, turned := endOf(moving.wording.Constant), moving.wording.Turned
	from, to := endOf(moving.wording.RowSide(ends[0])), endOf(moving.wording.RowSide(ends[1]))
	if turned {
		from, to = to, from
	}
	study, err := parametric.Ask(ctx, startOf(file.Model, result), arithmetic, func(q *parametric.Study) (err error) {
		pieces, err = q.Sweep(t, from, to)
		return err
	})
	if study == nil {
		return nil, nil, err
	}
	value := study.Value(t)
	if moving.wording != (mathprog.Wording{}) {
		t, value, pieces = study.Reword(t, pieces, turned, shift)
	}
	curve := report.NewSweep(file.Model, t, report.ValueOf(value, s.exact), pieces, s.exact)
	if err != nil {
		curve.Status, curve.Message = failedStatus(err), "the sweep has stopped short: "+err.Error()
		if curve.Status == report.StatusError {
			curve.Status, curve.Message = lp.NumericalFailure, curve.Message+"; --exact has no rounding"
		}
	}
	curve.Pivots, curve.Set, curve.Warnings = study.Pivots(), s.changes, file.Warnings
	times := &curve.Seconds
	times.Read, times.Solve, times.Total = read.Seconds(), result.Times.Total.Seconds(), clock.Since(began).Seconds()
	times.Sweep = times.Total - times.Read - times.Solve
	return curve, pieces, nil
}

func endOf(n written.Number) parametric.Number {
	if exact := n.Rat(); exact != nil {
		return parametric.Fraction(exact)
	}
	return parametric.Float(n.Value)
}

// solveFirst finds the number that moves, and a basis to start from. Of a range, the side moves that ranging takes.
func (s *sweepCommand) solveFirst(ctx context.Context, file modelfile.File) (datum, *lpabo.Result, error) {
	flag, text := "--rhs", s.row
	if s.row == "" {
		flag, text = "--cost", s.column+".cost"
	}
	moving, fault := findDatum(file, text)
	if fault == nil && s.row != "" && !moving.lower && !moving.upper {
		fault = errors.New("a cost is for --cost")
	}
	isRange := errors.Is(fault, errRange) && moving.lower
	if fault != nil && !isRange {
		return moving, nil, fmt.Errorf("%s: %s", flag, strings.Replace(fault.Error(), ".cost?", "?", 1))
	}
	solver, err := lpabo.NewSolver(file.Model, lpabo.Options{Relax: true, Exact: s.exact, Threads: s.threads.value})
	if err != nil {
		return moving, nil, err
	}
	result, err := solver.Solve(ctx)
	if err = cmp.Or(err, context.Cause(ctx)); err != nil || !isRange {
		return moving, result, err
	} else if result.Status != lp.Optimal {
		return moving, nil, fmt.Errorf("%s: %w", flag, fault)
	}
	i := moving.Index
	_, side := report.Slack(result.Activity[i], file.RowLower[i], file.RowUpper[i])
	moving.lower, moving.upper = side == file.RowLower[i], side == file.RowUpper[i]
	return moving, result, nil
}

func startOf(m *lp.Model, r *lpabo.Result) parametric.Start {
	states := slices.Concat(r.ColBasis, r.RowBasis)
	if r.LastBasis != nil {
		states = slices.Concat(r.LastBasis.Columns, r.LastBasis.Rows)
	}
	return parametric.Start{Model: m, Status: r.Status, States: states}
}

func writeSweep(path, extension string, curve *report.Sweep, pieces []parametric.Piece) error {
	switch extension = strings.ToLower(extension); {
	case extension == ".json":
		return output.Write(path, curve.WriteJSON)
	case extension == ".csv":
		return output.Write(path, curve.WriteCSV)
	case picture.Check(path) == nil:
		dormant.WakePlots()
		return picture.SaveSweep(path, curve, func(k int, value float64) float64 {
			return pieces[k].ObjectiveAt(parametric.Float(value)).Float64()
		})
	}
	return writeText(path, curve.String())
}
