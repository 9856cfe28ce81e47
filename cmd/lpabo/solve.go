package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

type solveCommand struct {
	modelFlags
	options                     lpabo.Options
	json, quiet, verbose        bool
	muteModel                   bool
	solution, basis             string
	startBasis, startSolution   string
	gap                         share
	rangesOf                    []string
	log                         *iterationLog
	method, presolve, crossover *choice
	tolerance                   tolerance
	threads, iterations, nodes  natural
	timeLimit                   seconds
	memoryLimit                 byteSize
}

func (s *solveCommand) command() *cobra.Command {
	command := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve a model",
		Long: `Solve a model in MPS, LP, MathProg or .nl format, which may be compressed. "-" reads
standard input. Results go to standard output; the log and warnings go to standard error.`,
		Example: `  lpabo solve afiro.mps.gz
  lpabo solve production.lp --ranging
  lpabo solve transport.mod --data transport.dat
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
	flags.StringVar(&s.basis, "basis", "", "write the last basis to `FILE` in MPS basis format")
	s.method = addChoice(command, "method",
		"auto lets the simplex method take a model on which it is plainly quicker", "auto", "ipm", "simplex")
	flags.StringVar(&s.startBasis, "start-basis", "", "start the simplex method from `FILE` in MPS basis format")
	s.presolve = addChoice(command, "presolve", "reduce the model first", "on", "off")
	flags.BoolVar(&s.options.CheckPostsolve, "check-postsolve", false, "test optimality after every undone reduction")
	s.crossover = addChoice(command, "crossover",
		"move to a vertex; auto gives up when that gets costly", "auto", "on", "off")
	flags.BoolVar(&s.options.Exact, "exact", false, "prove the status in rational arithmetic, and give fractions")
	flags.BoolVar(&s.options.Ranging, "ranging", false, "add cost and right-hand-side ranges to the solution")
	flags.StringArrayVar(&s.rangesOf, "ranging-of", nil,
		"range only the row or column `NAME`, in which * stands for any text; may be repeated")
	flags.BoolVar(&s.options.IIS, "iis", false, "narrow an infeasible model down to an irreducible conflict")
	flags.Var(&s.gap, "gap", "end the search for integers at this relative gap")
	flags.Var(&s.nodes, "node-limit", "stop that search after this many nodes")
	flags.StringVar(&s.startSolution, "start-solution", "",
		"give that search a first solution, whole or in part, in `FILE`")
	addTolerance(command, &s.tolerance, "the error to aim at; optimal is never reported above 100 times that")
	flags.Var(&s.threads, "threads", "the most threads to use (default: one for each processor)")
	flags.Var(&s.timeLimit, "time-limit", "stop after this long, reading included")
	flags.Var(&s.iterations, "iteration-limit", "stop after this many iterations, or pivots of --method simplex")
	flags.Var(&s.memoryLimit, "memory-limit", "stop rather than use more memory, such as 500M or 2G")
	flags.BoolVar(&s.muteModel, "mute-model", false, "let a MathProg model print nothing, and write no file")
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
	s.asWritten, s.readers, s.output = o.Exact, s.threads.value, s.modelOutput()
	o.Threads, o.MemoryLimit = s.threads.value, int64(s.memoryLimit)
	o.Crossover = map[string]lpabo.Crossover{
		"auto": lpabo.CrossoverAuto, "on": lpabo.CrossoverOn, "off": lpabo.CrossoverOff,
	}[s.crossover.value]
	o.Method = map[string]lpabo.Method{"ipm": lpabo.MethodIPM, "simplex": lpabo.MethodSimplex}[s.method.value]
	o.Integer, o.Gap = true, float64(s.gap)
	if s.nodes.given {
		o.NodeLimit = max(1, s.nodes.value) // the root is always solved
	}
	if s.iterations.given {
		o.IterationLimit = cmp.Or(s.iterations.value, -1)
	}
	o.Ranging, s.log = o.Ranging || s.rangesOf != nil, newIterationLog(s.verbose)
	if !s.quiet {
		o.Progress = s.log.add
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
	// The basis may take the place of the one that the solve starts from.
	err := cmp.Or(output.Check(append(args, s.data...), s.solution, s.basis),
		output.Check([]string{s.startBasis}, s.solution),
		output.Check([]string{s.startSolution}, s.basis))
	if errors.Is(err, output.ErrFlag) {
		return err
	} else if err != nil {
		return s.fail(args[0], err)
	}
	file, result, r, err := s.solve(ctx, args[0])
	if err != nil {
		return s.fail(args[0], err)
	}
	// The files come first, so that a closed pipe cannot cost them.
	m := file.Model
	code, err := exitCodes[result.Status], s.writeFiles(r, m, result)
	err = cmp.Or(err, s.finishModel(ctx, file, result))
	if err != nil {
		r.Status = failedStatus(err)
		code = cmp.Or(exitCodes[r.Status], exitError)
		r.Message = fmt.Sprintf("%v (the solve ended %s)", err, result.Status)
	}
	if printErr := s.print(r, m, result); printErr != nil {
		code, err = exitError, cmp.Or(err, printErr)
	}
	return exit{code, err}
}

// solve reads a model and solves it.
func (s *solveCommand) solve(ctx context.Context, path string) (modelfile.File, *lpabo.Result, report.Report, error) {
	var r report.Report
	began := clock.Now()
	if s.memoryLimit == 0 { // the limit's watch would count the block that this allocates
		prepareHeap(path)
	}
	file, err := s.load(ctx, path)
	if err != nil {
		return file, nil, r, err
	}
	m := file.Model
	if err := s.suitOptions(ctx, path, m); err != nil {
		return file, nil, r, err
	}
	read := clock.Since(began)
	result, err := s.solveModel(ctx, m)
	s.log.endBar()
	if err == nil && file.NeedsExact && result.Exact == nil {
		err = cmp.Or(context.Cause(ctx),
			errors.New("a side of 1e20 or more needs the exact solve, which has not finished"))
	}
	if err != nil {
		return file, nil, r, err
	}
	if s.verbose {
		logDetails(result)
	}
	r = report.New(m, result, read)
	r.Warnings = file.Warnings
	if file.OtherSign && r.Objective.Finite() {
		r.Notes = append(r.Notes, fmt.Sprintf("the objective is %.12g, or %.12g with the sign that the file's writer "+
			"gives its constant", result.Objective, result.Objective-2*m.Offset))
	}
	if s.options.Exact && file.Infinities > 0 {
		r.Notes = append(r.Notes,
			fmt.Sprintf("bounds and sides such as 1e30 that are taken as infinite: %d", file.Infinities))
	}
	if s.options.Exact {
		r.Exact = new(result.Exact != nil)
	}
	return file, result, r, nil
}

// suitOptions completes those that depend on the model.
func (s *solveCommand) suitOptions(ctx context.Context, path string, m *lp.Model) (err error) {
	switch {
	case m.IsQuadratic():
		err = s.suitQuadratic(path, m)
	case s.options.Exact:
		err = s.needRelaxation(path, m, "--exact")
	case s.basis != "" || s.startBasis != "":
		err = s.needRelaxation(path, m, "a basis")
	}
	if err == nil && s.startBasis != "" {
		s.options.Start, err = loadBasis(ctx, s.startBasis, m)
	}
	if err == nil && s.startSolution != "" {
		if s.options.Guess, err = loadGuess(ctx, s.startSolution, m); s.relax || !m.IsInteger() {
			warn([]string{"--start-solution is for the search for integers, and is not used"})
		}
	}
	if err == nil && s.rangesOf != nil {
		s.options.RangesOf, err = findPlaces(m, "--ranging-of", s.rangesOf)
	}
	return err
}

// suitQuadratic refuses what does not go with a quadratic objective.
func (s *solveCommand) suitQuadratic(path string, m *lp.Model) error {
	if !s.relax && m.IsInteger() {
		return fmt.Errorf("%s: %s, and integers together with a quadratic objective are not supported; "+
			"pass --relax for the continuous relaxation", path, discrete.Reason(m))
	}
	for _, flag := range [...]struct {
		name  string
		given bool
	}{
		{"--exact", s.options.Exact}, {"--ranging-of", s.rangesOf != nil}, {"--ranging", s.options.Ranging},
		{"--basis", s.basis != ""}, {"--start-basis", s.startBasis != ""},
		{"--method simplex", s.method.value == "simplex"}, {"--crossover on", s.crossover.value == "on"},
	} {
		if flag.given {
			return fmt.Errorf("%s: the objective is quadratic, and %s needs a basis, which only a linear program has",
				path, flag.name)
		}
	}
	return nil
}

// solveModel uses a lasting solver for --basis, since that gives one to every infeasible or unbounded model.
func (s *solveCommand) solveModel(ctx context.Context, m *lp.Model) (*lpabo.Result, error) {
	if s.basis == "" {
		return lpabo.Solve(ctx, m, s.options)
	}
	solver, err := lpabo.NewSolver(m, s.options)
	if err != nil {
		return nil, err
	}
	return solver.Solve(ctx)
}

// withLimits applies the limits that cover reading too.
func withLimits(ctx context.Context, duration seconds, memory byteSize) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	go watchMemory(ctx, cmp.Or(int64(memory), available()), cancel)
	if duration == 0 {
		return ctx, func() { cancel(nil) }
	}
	timed, stopTimer := limit.Within(ctx, time.Duration(duration))
	return timed, func() { stopTimer(); cancel(nil) }
}

// failedStatus returns the status of a solve that never began.
func failedStatus(err error) lp.Status {
	if errors.Is(err, errInterrupted) {
		return lp.Interrupted
	}
	if _, ok := errors.AsType[limit.Reached](err); ok {
		return lp.Limit
	}
	return report.StatusError
}

// fail reports a solve that never began.
func (s *solveCommand) fail(path string, err error) error {
	name, _, _ := modelfile.Split(path)
	status := failedStatus(err)
	if s.json {
		r := report.Failure(name, err)
		r.Status = status
		_ = output.Write("-", r.WriteJSON) // the first error is the one to report
	}
	return exit{cmp.Or(exitCodes[status], exitError), err}
}
