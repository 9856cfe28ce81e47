package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lpabo/lpabo/benchmarks"
	"github.com/lpabo/lpabo/internal/cli/dormant"
)

type benchCommand struct {
	config                               benchmarks.Config
	json, quiet                          bool
	format, method, crossover, presolve  *choice
	shard                                string
	compare                              []string
	jobs, threads, repeats, permutations natural
	timeLimit, shift                     seconds
	memoryLimit                          byteSize
}

func newBench(ofSolve *pflag.FlagSet) *cobra.Command {
	b := &benchCommand{jobs: natural{value: 1, least: 1}, repeats: natural{value: 1, least: 1}}
	command := &cobra.Command{
		Use:   "bench PATH...",
		Short: "Solve files and folders in a batch, and print the timing table",
		Long: `Solve each model in a process of its own, and print a table that opens with the
columns of the paper's Table 1. Integer models are searched to a gap of 1e-4,
unless --gap or --relax is given. Exit 3 if a model fails or disagrees with its
known optimum.`,
		Example: `  lpabo bench netlib/ kennington/ --results night.jsonl
  lpabo bench netlib/ --vs highs,clp,glpsol --repeats 3 --profile profile.svg
  lpabo bench netlib/ --compare 'on=--presolve on' --compare 'off=--presolve off'
  lpabo bench netlib/ --shard 2/8 --results part2.jsonl
  lpabo bench --merge part*.jsonl --format latex`,
		Args: cobra.MinimumNArgs(1),
		RunE: action(b.run),
	}
	c, flags := &b.config, command.Flags()
	flags.SortFlags = false
	b.format = addChoice(command, "format", "the table's format", "text", "markdown", "csv", "latex", "json")
	flags.BoolVar(&b.json, "json", false, "print one JSON report a line, as --format json does")
	flags.StringSliceVar(&c.Columns, "columns", nil, "show only the columns with these `TITLES`, after the name")
	flags.StringVar(&c.Results, "results", "", "append each result to `FILE`, and skip the models that it has")
	flags.BoolVar(&c.Merge, "merge", false, "take the paths as result files, and print their joint table")
	flags.StringVar(&b.shard, "shard", "", "run only part `I/N` of the models, for I from 1 to N")
	flags.Var(&b.jobs, "jobs", "models to run at a time")
	flags.Var(&b.threads, "threads", "threads for each solve (default: the processors over the jobs)")
	flags.StringSliceVar(&c.Peers, "vs",
		nil, "also run these `PEERS`: highs, clp, glpsol, soplex, cbc, scip, or a method like hipo")
	flags.Var(&b.repeats, "repeats", "runs of each solver on each model; the fastest counts")
	flags.StringArrayVar(&b.compare, "compare", nil,
		"run the setting `NAME=FLAGS`, which may start with another build; repeat it")
	flags.Var(&b.permutations, "permutations", "also solve each model in N random orders")
	flags.Var(&b.shift, "shift", "that of the shifted geometric means (default 0.01)")
	flags.StringVar(&c.Reference, "reference", "", "judge by the optima in `FILE` before the built-in ones")
	flags.BoolVar(&c.Table1, "table1", false, "take only the models of the paper's Table 1, and show its ratios")
	b.method = addChoice(command, "method", "the method of each solve", "ipm", "simplex", "auto")
	b.crossover = addChoice(command, "crossover", "move to a vertex", "off", "on", "auto")
	b.presolve = addChoice(command, "presolve", "reduce each model first", "on", "off")
	flags.Var(&b.timeLimit, "time-limit", "stop each run after this long")
	flags.Var(&b.memoryLimit, "memory-limit", "the memory limit of each solve, such as 2G")
	flags.StringVar(&c.Profile, "profile", "", "draw a performance profile in `FILE`: .svg, .png or .pdf")
	flags.StringVar(&c.Phases, "phases", "", "draw the time by phase in `FILE`")
	flags.BoolVarP(&b.quiet, "quiet", "q", false, "show no progress")
	b.passOn(command, ofSolve)
	groupFlags(command,
		flagGroup{"The batch", "table1 jobs threads time-limit memory-limit results shard merge reference"},
		flagGroup{"Comparing", "compare vs repeats permutations shift"},
		flagGroup{"Output", "format json columns profile phases quiet"},
		flagGroup{"For each solve (the first choice is the default)", "method crossover presolve " + passedFlags})
	command.MarkFlagsMutuallyExclusive("merge", "shard")
	command.MarkFlagsMutuallyExclusive("json", "format")
	return command
}

// passedFlags are those of solve that a batch only passes on. The others name one model's files, or are its own.
const passedFlags = "tolerance exact ranging ranging-of two-sided optima iis check-postsolve iteration-limit gap " +
	"node-limit set objective maximize minimize relax data"

// passed is such a flag. That of solve checks its value.
type passed struct {
	pflag.Value
	name string
	to   *[]string
}

func (p passed) Set(text string) error {
	*p.to = append(*p.to, "--"+p.name+"="+text)
	return p.Value.Set(text)
}

func (b *benchCommand) passOn(command *cobra.Command, ofSolve *pflag.FlagSet) {
	for name := range strings.FieldsSeq(passedFlags) {
		flag := *ofSolve.Lookup(name)
		if name == "gap" {
			flag.Usage = "end each solver's search within this relative gap (default 1e-4)"
		}
		flag.Value = passed{flag.Value, name, &b.config.Flags}
		command.Flags().AddFlag(&flag)
	}
}

// parseSetting takes a name, an equals sign, and words that double quotes may hold together.
func parseSetting(text string) (s benchmarks.Setting, _ error) {
	name, line, found := strings.Cut(text, "=")
	if s.Name = strings.TrimSpace(name); !found || s.Name == "" || strings.HasPrefix(s.Name, "-") {
		return s, usage(fmt.Sprintf("--compare %q needs a name, as in 'off=--presolve off'", text))
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes = ' ', true
	words, _ := reader.Read() // an empty line has none
	if s.Flags = slices.DeleteFunc(words, func(word string) bool { return word == "" }); len(s.Flags) > 0 &&
		!strings.HasPrefix(s.Flags[0], "-") {
		s.Executable, s.Flags = s.Flags[0], s.Flags[1:]
	}
	return s, nil
}

func (b *benchCommand) run(ctx context.Context, args []string) (err error) {
	c := b.config
	if c.Profile != "" || c.Phases != "" {
		dormant.WakePlots()
	}
	c.Paths, c.Format = args, b.format.value
	c.Method, c.Crossover, c.NoPresolve = b.method.value, b.crossover.value, b.presolve.value == "off"
	c.Jobs, c.Threads, c.Repeats = b.jobs.value, b.threads.value, b.repeats.value
	c.TimeLimit, c.MemoryLimit, c.Table = time.Duration(b.timeLimit), int64(b.memoryLimit), os.Stdout
	c.Permutations, c.Shift = b.permutations.value, time.Duration(b.shift)
	for _, text := range b.compare {
		setting, err := parseSetting(text)
		if err != nil {
			return err
		}
		c.Compare = append(c.Compare, setting)
	}
	if b.json {
		c.Format = "json"
	}
	if !b.quiet {
		c.Log = os.Stderr
	}
	if b.shard != "" {
		part, whole, _ := strings.Cut(b.shard, "/")
		c.Shard, _ = strconv.Atoi(part) // 0 on an error, and so refused
		c.Shards, _ = strconv.Atoi(whole)
		if c.Shard < 1 || c.Shard > c.Shards {
			return usage("--shard must be I/N, with I from 1 to N")
		}
	}
	c.Executable, err = os.Executable()
	if err != nil {
		return err
	}
	err = benchmarks.Run(ctx, c)
	if errors.Is(err, benchmarks.ErrFailed) {
		return exit{exitRefuted, err}
	}
	return err
}
