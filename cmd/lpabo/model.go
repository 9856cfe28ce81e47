package main

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/cli/modelfile"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

// modelFlags say how a model is to be taken.
type modelFlags struct {
	maximize, minimize, relax bool
	keepName                  bool // otherwise a model is called after its file, as users know it
	asWritten                 bool // keep the numbers that float64 rounds
}

func (f *modelFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&f.maximize, "maximize", false, "maximise, whatever the file says")
	flags.BoolVar(&f.minimize, "minimize", false, "minimise, whatever the file says")
	flags.BoolVar(&f.relax, "relax", false, "take the LP relaxation of a model with integer columns")
	command.MarkFlagsMutuallyExclusive("maximize", "minimize")
}

// load reads a model and prints its warnings. It gives up when the context
// ends, even if the input blocks.
func (f *modelFlags) load(ctx context.Context, path string) (*lp.Model, []string, error) {
	type loaded struct {
		model    *lp.Model
		warnings []string
		err      error
	}
	done := make(chan loaded, 1)
	go func() {
		m, warnings, err := modelfile.Load(path, f.asWritten)
		done <- loaded{m, warnings, err}
	}()
	var l loaded
	select {
	case <-ctx.Done():
		return nil, nil, context.Cause(ctx)
	case l = <-done:
	}
	if l.err != nil {
		return nil, nil, l.err
	}
	warn(l.warnings)
	m := l.model
	if !f.keepName && path != modelfile.Stdin {
		m.Name, _, _ = modelfile.Split(path)
	}
	if f.maximize {
		m.Sense = lp.Maximize
	} else if f.minimize {
		m.Sense = lp.Minimize
	}
	if j := slices.Index(m.Integer, true); j >= 0 && !f.relax {
		return nil, nil, fmt.Errorf("%s: %s is integer: %w; pass --relax for the LP relaxation",
			path, m.Describe(lp.Place{Index: j}), lpabo.ErrInteger)
	}
	return m, l.warnings, nil
}

func loadSolution(path string) (*report.Solution, error) {
	file := os.Stdin
	if path != modelfile.Stdin {
		var err error
		file, err = os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
	}
	solution, err := report.ReadSolution(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return solution, nil
}

func loadBasis(path string, m *lp.Model) (*lpabo.Result, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	basis, err := mps.ReadBasis(file, m)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &lpabo.Result{Solution: *basis}, nil
}

// operands demands the named arguments.
func operands(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usage(fmt.Sprintf("%s needs %s", command.Name(), names[len(args)]))
		case len(args) > len(names):
			return usage(fmt.Sprintf("%q is one argument too many", args[len(names)]))
		}
		return nil
	}
}
