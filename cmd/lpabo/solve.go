package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/cli/steps"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/model/trace"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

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
		return failure(args[0], err, s.json)
	}
	s.otherFiles = []string{s.solution, s.basis, s.startBasis, s.startSolution}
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
			errors.New("a number of 1e20 or more needs the exact solve, which has not finished"))
	}
	if err != nil {
		return file, nil, r, err
	}
	if s.verbose {
		logDetails(result)
	}
	r = report.New(m, result, read)
	r.Warnings, r.Set = file.Warnings, s.changes
	s.lookAround(ctx, m, result, &r)
	if file.OtherSign && r.Objective.Finite() {
		r.Notes = append(r.Notes, fmt.Sprintf("the objective is %.12g, or %.12g with the sign that the file's writer "+
			"gives its constant", result.Objective, result.Objective-2*m.Offset))
	}
	if s.options.Exact && file.Infinities > 0 {
		r.Notes = append(r.Notes,
			fmt.Sprintf("bounds and sides such as 1e30 that are taken as infinite: %d", file.Infinities))
	}
	if result.Status == lp.Unbounded && file.Dropped > 0 && !s.options.Exact {
		warning := input.DroppedWarning(file.Dropped)
		r.Warnings = append(r.Warnings, warning)
		warn([]string{warning})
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
	case s.optima.given:
		err = s.needPlainLP(path, m, "--optima")
	case s.twoSided:
		err = s.needPlainLP(path, m, "--two-sided")
	case s.options.Exact:
		err = s.needRelaxation(path, m, "--exact")
	case s.basis != "" || s.startBasis != "":
		err = s.needRelaxation(path, m, "a basis")
	}
	if err == nil && s.options.Ranging {
		err = needOneObjective(path, m, "--ranging")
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
		{"--optima", s.optima.given}, {"--two-sided", s.twoSided},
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
	if s.trace {
		out := s.textOutput()
		ctx = trace.With(ctx, steps.New(out, len(m.Then) > 0))
		defer fmt.Fprintln(out) //nolint:errcheck // the report goes the same way
	}
	if s.basis == "" || s.trace || len(m.Then) > 0 {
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
