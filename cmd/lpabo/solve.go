package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/face/files"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/internal/text/output"
	"github.com/lpabo/lpabo/lp"
)

type solveCommand struct {
	modelFlags
	json, quiet, verbose, muteModel bool
	solution                        string
}

func (s *solveCommand) command() *cobra.Command {
	command := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve a model",
		Long: `Solve a model in MPS, LP, MathProg or .nl format, which may be compressed. "-" reads
standard input. Results go to standard output; the log and warnings go to standard error.`,
		Example: `  lpabo solve production.lp --ranging --set timber=117
  lpabo solve big.mps.gz --time-limit 60 --json --solution big.json`,
		Args: func(command *cobra.Command, args []string) error {
			if s.asksForParts() {
				return nil
			}
			return operands("a model file")(command, args)
		},
		RunE: action(s.run),
	}
	s.add(command)
	flags := command.Flags()
	flags.StringVar(&s.solution, "solution", "", "write `FILE`: .json, .csv, or else a table; - prints it")
	flags.BoolVar(&s.json, "json", false, "print only the report as JSON, or with --solution - all of that")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print no iteration log")
	flags.BoolVarP(&s.verbose, "verbose", "v",
		false, "add step lengths, presolve's counts and the factor's size to the log")
	flags.BoolVar(&s.muteModel, "mute-model", false, "let a MathProg model print nothing, and write no file")
	bind(command, s.flags)
	command.MarkFlagsMutuallyExclusive("quiet", "verbose")
	groupFlags(command)
	return command
}

func (s *solveCommand) asksForParts() bool { return slices.Contains(s.options.Without, "help") }

// path returns the file that a flag names, if it was given.
func (f *modelFlags) path(flag string) string { return f.flags.Named(flag).String() }

func (s *solveCommand) run(ctx context.Context, args []string) error {
	basis, startBasis, startSolution := s.path("basis"), s.path("start-basis"), s.path("start-solution")
	if s.asksForParts() {
		return listParts()
	} else if s.json && basis == "-" {
		return usage("--json prints nothing else, so --basis needs a file")
	}
	// The basis may take the place of the one that the solve starts from.
	err := cmp.Or(output.Check(append(args, s.reading.Data...), s.solution, basis),
		output.Check([]string{startBasis}, s.solution), output.Check([]string{startSolution}, basis))
	if errors.Is(err, output.ErrFlag) {
		return err
	} else if err != nil {
		return failure(args[0], err, s.json)
	}
	ctx, cancel := withLimits(ctx, s.options)
	defer cancel()
	file, result, r, err := s.solve(ctx, args[0])
	if err != nil {
		return failure(args[0], err, s.json)
	}
	// The files come first, so that a closed pipe cannot cost them.
	m := file.Model
	code, err := exitCodes[r.Status], s.writeFiles(r, m, result)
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
	began, o := clock.Now(), &s.options
	if s.path("start-basis") != "" {
		o.Start = &lpabo.Result{} // until its file has been read, so that the other flags are checked against it
	}
	if o.MemoryLimit == 0 { // the limit's watch would count the block that this allocates
		prepareHeap(path)
	}
	s.how = files.ForSolve(*o)
	s.how.Reserved = []string{s.solution, s.path("basis"), s.path("start-basis"), s.path("start-solution")}
	s.how.Output = s.modelOutput()
	file, err := s.load(ctx, path)
	if err == nil && o.Start != nil {
		err = pipeline.NeedRelaxation(file.Model, *o, "a basis")
	}
	if err == nil {
		err = s.flags.Finish(file.Model, s.textOutput(), opener(ctx))
	}
	if err != nil {
		return file, nil, r, err
	}
	if o.Guess != nil && (o.Relax || !file.IsInteger()) {
		warn([]string{"--start-solution is for the search for integers, and is not used"})
	}
	read, log := clock.Since(began), newIterationLog(s.verbose)
	if o.Remarks = true; !s.quiet && o.Trace == nil {
		o.Progress = log.add
	}
	result, err := pipeline.Run(ctx, pipeline.Request{Model: file.Model, Options: *o})
	log.endBar()
	var warnings []string
	if err == nil {
		warnings, err = files.Annotate(ctx, file, result, o.Exact)
	}
	if err != nil {
		return file, nil, r, err
	} else if s.verbose {
		logDetails(result)
	}
	warn(warnings)
	r = report.New(file.Model, result, read)
	if r.Set, r.Warnings = s.reading.Set, slices.Concat(file.Warnings, warnings); o.Exact {
		r.Exact = new(result.Exact != nil)
	}
	return file, result, r, nil
}

// withLimits applies the limits that cover reading too.
func withLimits(ctx context.Context, o lpabo.Options) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	go watchMemory(ctx, cmp.Or(o.MemoryLimit, available()), cancel)
	if o.TimeLimit == 0 {
		return ctx, func() { cancel(nil) }
	}
	timed, stopTimer := limit.Within(ctx, o.TimeLimit)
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

// failure reports a solve that never began.
func failure(path string, err error, json bool) error {
	if _, hasCode := errors.AsType[exit](err); hasCode {
		return err
	}
	name, _, _ := modelfile.Split(path)
	status := failedStatus(err)
	if json {
		r := report.Failure(name, err)
		r.Status = status
		_ = output.Write("-", r.WriteJSON) // the first error is the one to report
	}
	return exit{cmp.Or(exitCodes[status], exitError), err}
}
