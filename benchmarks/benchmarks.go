// Package benchmarks is the batch runner behind "lpabo bench". It solves each
// model in a process of its own, runs other solvers beside it, judges the
// results against known optima, and prints tables and plots.
package benchmarks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/lpabo/lpabo/internal/base/cgroup"
	"github.com/lpabo/lpabo/internal/face/picture"
	"github.com/lpabo/lpabo/internal/text/output"
)

// Config describes a batch. Its fields are the flags of "lpabo bench", which
// docs/bench.md in the repository describes.
type Config struct {
	// Executable is the lpabo command that solves each model.
	Executable string
	// Paths are model files and folders or, with Merge, result files.
	Paths []string
	// Table1 takes only the 22 models of the paper's Table 1, and shows its ratios.
	Table1 bool `group:"The batch" flag:"table1" help:"take only the paper's Table 1, and show its ratios"`
	// Jobs is the number of models at a time; 0 means 1.
	Jobs int `flag:"jobs N" zero:"refused" help:"models to run at a time (default 1)"`
	// Threads is for each solve; 0 shares the processors among the jobs.
	Threads int `flag:"threads N" help:"threads for each solve (default: the processors over the jobs)"`
	// TimeLimit is for each run, unless it is 0.
	TimeLimit time.Duration `flag:"time-limit SECONDS" zero:"1" help:"stop each run after this long"`
	// MemoryLimit is for each run of lpabo, unless it is 0.
	MemoryLimit int64 `flag:"memory-limit SIZE" help:"the memory limit of each solve, such as 2G"`
	// Results, if not empty, is the file that the batch appends to and resumes from.
	Results string `flag:"results FILE" help:"append each result to FILE, and skip the models that it has"`
	// Merge takes the paths as result files.
	Merge bool `flag:"merge" help:"take the paths as result files, and print their joint table"`
	// Reference, if not empty, is a file of optima to use before the built-in ones.
	Reference string `flag:"reference FILE" help:"judge by the optima in FILE, such as MIPLIB's .solu"`
	// Shard and Shards select every Shards-th model, from number Shard, counted
	// from 1. Both are 0 for all models.
	Shard, Shards int

	// Peers has the programs, methods and commands to compare with.
	Peers []string `group:"Comparing" flag:"vs PEERS" help:"also run highs, clp, cbc, scip, ..., or NAME=COMMAND"`
	// Repeats is the number of runs of each solver, of which the fastest counts; 0 means 1.
	Repeats int `flag:"repeats N" zero:"refused" help:"runs of each solver on each model; the fastest counts"`
	// Permutations is how many random orders of its rows and columns each model is solved in, besides its own.
	Permutations int `flag:"permutations N" help:"also solve each model in N random orders"`
	// Shift is added to each time in a shifted geometric mean; 0 means 10 ms.
	Shift time.Duration `flag:"shift SECONDS" zero:"1" help:"the shift of the geometric means (default 0.01)"`
	// Compare, unless it is empty, has the settings to run side by side. The first gives the usual columns.
	Compare []Setting

	// Format is the table's format; "" means text.
	Format string `group:"Output" flag:"format text|markdown|csv|latex|json" help:"the table's format"`
	// Columns, if not empty, are the titles of the table's columns after the name.
	Columns []string `flag:"columns TITLES" help:"show only the columns with these titles, after the name"`
	// Profile, if not empty, is the file of the performance profile.
	Profile string `flag:"profile FILE" help:"draw a performance profile in FILE: .svg, .png or .pdf"`
	// Phases, if not empty, is the file of the time by phase.
	Phases string `flag:"phases FILE" help:"draw the time by phase in FILE"`

	// Method is for each solve; "" means ipm.
	Method string `group:"For each solve" flag:"method ipm|simplex|auto" help:"the method of each solve"`
	// Crossover is for each solve; "" means off.
	Crossover string `flag:"crossover off|on|auto" help:"move to a vertex"`
	// NoPresolve solves each model as it is.
	NoPresolve bool `flag:"presolve on|off" help:"reduce each model first"`
	// Flags are further flags of "lpabo solve", for each run.
	Flags []string

	// Table receives the table, and Log the progress and warnings. Either may be nil.
	Table, Log io.Writer
}

// ErrFailed is returned, after the table, when a model was not solved or
// disagrees with its known optimum.
var ErrFailed = errors.New("not every model was solved correctly")

const usualMethod = "ipm"

// Run runs a batch and prints its table. If the context ends first, the table
// has the models that were finished, and the error is the context's cause.
func Run(ctx context.Context, c Config) error {
	if ctx == nil || c.Shard < 0 || c.Shard > c.Shards || c.Shard == 0 && c.Shards != 0 {
		return errors.New("a batch needs a context, and a shard between 1 and the number of shards")
	}
	c.Table, c.Log = cmp.Or(c.Table, io.Discard), cmp.Or(c.Log, io.Discard)
	c.Jobs, c.Repeats = max(1, c.Jobs), max(1, c.Repeats)
	c.Threads = cmp.Or(c.Threads, max(1, cgroup.Processors()/c.Jobs))
	c.Crossover, c.Method = cmp.Or(c.Crossover, "off"), cmp.Or(c.Method, usualMethod)
	if c.Shift = cmp.Or(max(0, c.Shift), usualShift); c.Crossover == "off" && needsVertex(c.Flags) {
		c.Crossover = "on"
	}
	if len(c.Compare) == 0 {
		c.Compare = nil
	}
	known, err := loadOptima(ctx, c.Reference)
	if err == nil {
		err = errors.Join(picture.Check(c.Profile), picture.Check(c.Phases),
			output.Check(append(slices.Clone(c.Paths), c.Reference), c.Results, c.Profile, c.Phases))
	}
	if err == nil && !c.Merge {
		err = checkColumns(&c, nil)
	}
	if err != nil {
		return err
	}
	gather := runBatch
	if c.Merge {
		gather = merge
	}
	rows, err := gather(ctx, &c)
	if slip := checkColumns(&c, rows); slip != nil { // only the files know their settings
		return slip
	}
	if len(rows) == 0 {
		return err
	}
	failed := 0
	for k := range rows {
		rows[k].judge(known)
		if !rows[k].allSolved() {
			failed++
		}
	}
	if printErr := errors.Join(printTable(&c, rows), drawPlots(&c, rows)); printErr != nil || err != nil {
		return errors.Join(err, printErr)
	}
	if failed > 0 {
		return fmt.Errorf("%w: %d of %d failed", ErrFailed, failed, len(rows))
	}
	return nil
}

func (c *Config) warn(message string) {
	_, _ = io.WriteString(c.Log, "lpabo: warning: "+message+"\n") // nowhere is left to report a failure
}

func fileExists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() > 0
}
