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
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/picture"
)

// Config describes a batch. Its fields are the flags of "lpabo bench", which
// docs/bench.md in the repository describes.
type Config struct {
	// Executable is the lpabo command that solves each model.
	Executable string
	// Paths are model files and folders or, with Merge, result files.
	Paths []string
	Merge bool
	// Table1 takes only the 22 models of the paper's Table 1, and shows its ratios.
	Table1 bool
	// Shard and Shards select every Shards-th model, from number Shard, counted
	// from 1. Both are 0 for all models.
	Shard, Shards int

	// Results, if not empty, is the file that the batch appends to and resumes from.
	Results string
	// Reference, if not empty, is a file of optima to use before the built-in ones.
	Reference string

	Jobs    int      // models at a time; 0 means 1
	Threads int      // for each solve; 0 shares the processors among the jobs
	Repeats int      // runs of each solver, of which the fastest counts; 0 means 1
	Peers   []string // programs or single methods to compare with

	Method      string // "simplex", "auto", or else ipm
	Crossover   string // "on", "auto", or else off
	NoPresolve  bool
	TimeLimit   time.Duration // for each run, unless 0
	MemoryLimit int64         // for each run of lpabo, unless 0

	// Flags are further ones of "lpabo solve", for each run.
	Flags []string
	// Compare, unless it is empty, has the settings to run side by side. The first gives the usual columns.
	Compare []Setting
	// Permutations is how many random orders of its rows and columns each model is solved in, besides its own.
	Permutations int
	// Shift is that of the shifted geometric means; 0 means 10 ms.
	Shift time.Duration

	// Format is "markdown", "csv", "latex", "json", or else text.
	Format string
	// Columns, if not empty, are the titles of the table's columns after the name.
	Columns []string
	// Profile and Phases, if not empty, are the .svg, .png or .pdf files of the two plots.
	Profile, Phases string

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
