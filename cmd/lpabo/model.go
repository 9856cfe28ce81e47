package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/model/convex"
	"github.com/lpabo/lpabo/internal/model/discrete"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/internal/text/nl"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
	"github.com/lpabo/lpabo/postsolve"
)

// modelFlags say how a model is to be taken.
type modelFlags struct {
	maximize, minimize, relax bool
	keepName                  bool // otherwise a model is called after its file, as users know it
	asWritten                 bool // keep the numbers that float64 rounds
	exact                     bool // and no solve in floating point will follow
	data, changes, objectives []string
	output                    io.Writer // for what a MathProg model prints
	otherFiles                []string  // that the command reads or writes
	readers                   int       // the most threads; 0 means one for each processor
}

func (f *modelFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&f.maximize, "maximize", false, "maximise, whatever the file says")
	flags.BoolVar(&f.minimize, "minimize", false, "minimise, whatever the file says")
	flags.BoolVar(&f.relax, "relax", false, "take the LP relaxation of an integer model")
	flags.StringArrayVar(&f.data, "data", nil, "read a MathProg model's data from `FILE`; may be repeated")
	flags.StringArrayVar(&f.changes, "set", nil,
		"set `WHAT=VALUE`, as in row=5, x.cost=2, x.upper=9 or param[a]=3")
	flags.StringArrayVar(&f.objectives, "objective", nil,
		"optimise `ROW`, min:ROW or max:ROW; repeat it in order of priority")
	command.MarkFlagsMutuallyExclusive("maximize", "minimize")
}

// load reads a model and prints its warnings. It gives up when the context ends, even
// if the input blocks, and before the memory runs out.
func (f *modelFlags) load(ctx context.Context, path string) (modelfile.File, error) {
	if k := slices.IndexFunc(f.changes, func(text string) bool { return !strings.Contains(text, "=") }); k >= 0 {
		return modelfile.File{}, usage(fmt.Sprintf("--set %s lacks a value; write WHAT=VALUE", f.changes[k]))
	}
	file, err := await(ctx, func() (modelfile.File, error) {
		return modelfile.Load(ctx, path, modelfile.Options{
			AsWritten: f.asWritten, Exact: f.exact, Maximizing: f.maximize, Threads: f.readers,
			Data: f.data, Output: f.output, Reserved: f.otherFiles,
			Changes: f.changes, AllObjectives: f.objectives != nil,
		})
	})
	if err != nil {
		return file, err
	}
	warn(file.Warnings)
	if !f.keepName && path != modelfile.Stdin {
		file.Name, _, _ = modelfile.Split(path)
	}
	return file, f.adjust(&file)
}

// adjust applies the flags that change a model.
func (f *modelFlags) adjust(file *modelfile.File) (err error) {
	if f.maximize {
		setSense(file.Model, lp.Maximize)
	} else if f.minimize {
		setSense(file.Model, lp.Minimize)
	}
	if f.objectives != nil {
		if file.Model, err = chooseObjectives(file.Model, f.objectives); err != nil {
			return err
		}
	}
	changes := f.changes
	if file.Program != nil {
		changes = file.Program.OtherChanges
	}
	for _, text := range changes {
		if err := change(*file, text); err != nil {
			return fmt.Errorf("--set %s: %w", text, err)
		}
	}
	return nil
}

// needPlainLP refuses, for something that only an LP has, any other model that is not to be relaxed.
func (f *modelFlags) needPlainLP(path string, m *lp.Model, what string) error {
	if m.IsQuadratic() {
		return fmt.Errorf("%s: the objective is quadratic, and %s is for linear programs", path, what)
	}
	return cmp.Or(needOneObjective(path, m, what), f.needRelaxation(path, m, what))
}

// needRelaxation refuses an integer model, for something that only an LP has, unless it is to be relaxed.
func (f *modelFlags) needRelaxation(path string, m *lp.Model, what string) error {
	if f.relax || !m.IsInteger() {
		return nil
	}
	return fmt.Errorf("%s: %s, and %s is for linear programs; pass --relax for the LP relaxation",
		path, discrete.Reason(m), what)
}

// needConvexity refuses a model whose optimality conditions would prove nothing.
func needConvexity(ctx context.Context, path string, m *lp.Model) error {
	if _, err := convex.Test(ctx, m, convex.Options{MemoryLimit: available()}); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// content is what a file can hold.
type content interface {
	modelfile.File | *report.Solution | *lp.Solution | *postsolve.History | *nl.Header | []float64
}

// await runs a reader, which cannot be stopped. If it gives up on that, the process must end.
func await[T content](ctx context.Context, read func() (T, error)) (T, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go watchReading(ctx, cancel)
	var result, nothing T
	err := limit.Await(ctx, func() (err error) {
		growStack(false)
		result, err = read()
		return err
	})
	if reached, ok := errors.AsType[limit.Reached](err); ok {
		return nothing, fmt.Errorf("%w while the file was being read", reached)
	} else if err != nil {
		return nothing, err
	}
	return result, nil
}

// loadFile awaits the reading of a file, or of standard input.
func loadFile[T content](ctx context.Context, path string, read func(io.Reader) (T, error)) (T, error) {
	return await(ctx, func() (result T, err error) {
		file := os.Stdin
		if path != modelfile.Stdin {
			if file, err = os.Open(path); err != nil {
				return result, err
			}
			defer file.Close()
		}
		if result, err = read(file); err != nil {
			err = fmt.Errorf("%s: %w", path, err)
		}
		return result, err
	})
}

func loadBasis(ctx context.Context, path string, m *lp.Model) (*lpabo.Result, error) {
	basis, err := loadFile(ctx, path, func(r io.Reader) (*lp.Solution, error) { return mps.ReadBasis(r, m) })
	if err != nil {
		return nil, err
	}
	return &lpabo.Result{Solution: *basis}, nil
}

// loadGuess reads a first solution for the search.
func loadGuess(ctx context.Context, path string, m *lp.Model) ([]float64, error) {
	return loadFile(ctx, path, func(r io.Reader) ([]float64, error) { return report.ReadValues(r, m) })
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
