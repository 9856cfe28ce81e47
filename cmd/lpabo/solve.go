package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/cli/modelfile"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

const (
	// smallModel is the most rows and columns that are shown unasked: a screenful.
	smallModel = 60
	// listedLines is how much of a larger model's conflict or ray is shown.
	listedLines = 20
)

type solveCommand struct {
	modelFlags
	options                     lpabo.Options
	json, quiet, verbose        bool
	solution, basis             string
	startBasis                  string
	method, presolve, crossover *choice
	tolerance                   tolerance
	threads, iterations         natural
	timeLimit                   seconds
	memoryLimit                 byteSize
}

func newSolve() *cobra.Command {
	s := &solveCommand{}
	command := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve a model",
		Long: `Solve a model in MPS or CPLEX LP format, which may be compressed. "-" reads standard
input. Results go to standard output; the log and warnings go to standard error.`,
		Example: `  lpabo solve afiro.mps.gz
  lpabo solve production.lp --ranging
  lpabo solve big.mps --crossover off --time-limit 60 --json --solution big.json
  lpabo solve infeasible.lp --iis`,
		Args: operands("a model file"),
		RunE: action(s.run),
	}
	s.add(command)
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&s.json, "json", false, "print the report as JSON, and nothing else, on standard output")
	flags.StringVar(&s.solution, "solution", "",
		"write the solution to `FILE`: .json, .csv, or else a table; - prints the table")
	flags.StringVar(&s.basis, "basis", "", "write the optimal basis to `FILE` in MPS basis format")
	s.method = addChoice(command, "method",
		"auto lets the simplex method take a model on which it is plainly quicker", "auto", "ipm", "simplex")
	flags.StringVar(&s.startBasis, "start-basis", "", "start the simplex method from `FILE` in MPS basis format")
	s.presolve = addChoice(command, "presolve", "reduce the model first", "on", "off")
	flags.BoolVar(&s.options.CheckPostsolve, "check-postsolve", false, "test optimality after every undone reduction")
	s.crossover = addChoice(command, "crossover",
		"move to a vertex; auto gives up when that gets costly", "auto", "on", "off")
	flags.BoolVar(&s.options.Exact, "exact", false, "prove the status in rational arithmetic, and give fractions")
	flags.BoolVar(&s.options.Ranging, "ranging", false, "add cost and right-hand-side ranges to the solution")
	flags.BoolVar(&s.options.IIS, "iis", false, "narrow an infeasible model down to an irreducible conflict")
	addTolerance(command, &s.tolerance, "the error to aim at; optimal is never reported above 100 times that")
	flags.Var(&s.threads, "threads", "the most threads to use (default: one for each processor)")
	flags.Var(&s.timeLimit, "time-limit", "stop after this long, reading included")
	flags.Var(&s.iterations, "iteration-limit", "stop after this many iterations, or pivots of --method simplex")
	flags.Var(&s.memoryLimit, "memory-limit", "stop rather than use more memory, such as 500M or 2G")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print no iteration log")
	flags.BoolVarP(&s.verbose, "verbose", "v",
		false, "add step lengths, presolve's counts and the factor's size to the log")
	command.MarkFlagsMutuallyExclusive("quiet", "verbose")
	return command
}

// completeOptions turns the flags into the library's options.
func (s *solveCommand) completeOptions() error {
	o := &s.options
	o.Relax, o.NoPresolve, o.Tolerance = s.relax, s.presolve.value == "off", float64(s.tolerance)
	s.asWritten = o.Exact
	o.Threads, o.MemoryLimit = s.threads.value, int64(s.memoryLimit)
	o.Crossover = map[string]lpabo.Crossover{
		"auto": lpabo.CrossoverAuto, "on": lpabo.CrossoverOn, "off": lpabo.CrossoverOff,
	}[s.crossover.value]
	o.Method = map[string]lpabo.Method{"ipm": lpabo.MethodIPM, "simplex": lpabo.MethodSimplex}[s.method.value]
	if s.iterations.given {
		o.IterationLimit = cmp.Or(s.iterations.value, -1)
	}
	if !s.quiet {
		o.Progress = func(p lpabo.Progress) { logIteration(p, s.verbose) }
	}
	switch {
	case (o.Ranging || o.Exact || s.basis != "") && o.Crossover == lpabo.CrossoverOff:
		return usage("--exact, --ranging and --basis need a vertex, so they cannot go with --crossover off")
	case s.startBasis != "" && o.Method == lpabo.MethodIPM:
		return usage("--start-basis starts the simplex method, so it cannot go with --method ipm")
	case s.json && (s.solution == "-" || s.basis == "-"):
		return usage("--json prints nothing but the report, so --solution and --basis need a file")
	case s.basis != "":
		o.Crossover = lpabo.CrossoverOn
	}
	return nil
}

func (s *solveCommand) run(ctx context.Context, args []string) error {
	if err := s.completeOptions(); err != nil {
		return err
	}
	ctx, cancel := withLimits(ctx, s.timeLimit, s.memoryLimit)
	defer cancel()
	began := time.Now()
	if err := output.Check(args, s.solution, s.basis); err != nil {
		return s.fail(args[0], err)
	}
	if s.memoryLimit == 0 { // the limit's watch would count the block that this allocates
		prepareHeap(args[0])
	}
	m, warnings, err := s.load(ctx, args[0])
	if err != nil {
		return s.fail(args[0], err)
	}
	if s.startBasis != "" {
		s.options.Start, err = loadBasis(s.startBasis, m)
		if err != nil {
			return s.fail(args[0], err)
		}
	}
	read := time.Since(began)
	result, err := lpabo.Solve(ctx, m, s.options)
	if err != nil {
		return s.fail(args[0], err)
	}
	if s.verbose {
		logDetails(result)
	}
	r := report.New(m, result, read)
	r.Warnings = warnings
	if s.options.Exact {
		r.Exact = new(result.Exact != nil)
	}
	// The files come first, so that a closed pipe cannot cost them.
	code, err := exitCodes[result.Status], s.writeFiles(r, m, result)
	if err != nil {
		code = exitError
		r.Status = report.StatusError
		r.Message = fmt.Sprintf("%v (the solve ended %s)", err, result.Status)
	}
	if printErr := s.print(r, m, result); printErr != nil {
		code, err = exitError, cmp.Or(err, printErr)
	}
	return exit{code, err}
}

// withLimits applies the limits that cover reading too.
func withLimits(ctx context.Context, duration seconds, memory byteSize) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	if duration > 0 {
		time.AfterFunc(time.Duration(duration), func() { cancel(limit.Time) })
	}
	if memory > 0 {
		go watchMemory(ctx, int64(memory), cancel)
	}
	return ctx, func() { cancel(nil) }
}

// fail reports a solve that never began.
func (s *solveCommand) fail(path string, err error) error {
	name, _, _ := modelfile.Split(path)
	status := report.StatusError
	if errors.Is(err, errInterrupted) {
		status = lp.Interrupted
	} else if reached, ok := errors.AsType[limit.Reached](err); ok {
		status, err = lp.Limit, fmt.Errorf("%w while the model was being read", reached)
	}
	if s.json {
		r := report.Failure(name, err)
		r.Status = status
		_ = output.Write("-", r.WriteJSON) // the first error is the one to report
	}
	return exit{cmp.Or(exitCodes[status], exitError), err}
}

func (s *solveCommand) writeFiles(r report.Report, m *lp.Model, result *lpabo.Result) error {
	var solutionErr, basisErr error
	if s.solution != "" && s.solution != "-" {
		solutionErr = writeSolution(s.solution, report.NewSolution(r, m, result))
	}
	if s.basis != "" && r.Vertex {
		basisErr = output.Write(s.basis, func(w io.Writer) error { return mps.WriteBasis(w, m, &result.Solution) })
	} else if s.basis != "" {
		warn([]string{"there is no optimal vertex, so " + s.basis + " was not written"})
	}
	return cmp.Or(solutionErr, basisErr)
}

// writeSolution chooses the format by the extension.
func writeSolution(path string, solution *report.Solution) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json":
		return output.Write(path, solution.WriteJSON)
	case ".csv":
		return output.Write(path, solution.WriteCSV)
	}
	return writeText(path, solution.Summary()+"\n"+solution.Details(math.MaxInt))
}

func writeText(path, text string) error {
	return output.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (s *solveCommand) print(r report.Report, m *lp.Model, result *lpabo.Result) error {
	if s.json {
		return output.Write("-", r.WriteJSON)
	}
	text, lines := r.Summary(), 0
	switch {
	case s.solution == "-" || r.Size.Rows+r.Size.Columns <= smallModel ||
		s.options.Ranging && s.solution == "" || s.options.IIS && result.Irreducible:
		lines = math.MaxInt
	case result.Status == lp.Infeasible || result.Status == lp.Unbounded:
		lines = listedLines
	}
	if lines > 0 {
		text += "\n" + report.NewSolution(r, m, result).Details(lines)
	}
	return writeText("-", strings.TrimRight(text, "\n")+"\n")
}
