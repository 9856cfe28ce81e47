package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/benchmarks"
	"github.com/lpabo/lpabo/internal/cli/dormant"
	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/text/input"
)

type benchCommand struct {
	config      benchmarks.Config
	json, quiet bool
	shard       string
	compare     []string
	options     api.Options
	passed      option.List // to each solve
}

func newBench() *cobra.Command {
	b := &benchCommand{}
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
	own, flags := option.Of(&b.config), command.Flags()
	b.passed = slices.DeleteFunc(append(option.Of(&b.options), option.Of(&api.ReadOptions{})...),
		func(o *option.Option) bool { // the others name one model's files, or spoil its report
			o.Group = "For each solve"
			return own.Named(o.Name) != nil || o.Argument == "FILE" && o.Name != "data" || o.Name == "trace"
		})
	b.passed.Named("gap").Help = "end each solver's search within this relative gap (default 1e-4)"
	bind(command, append(own, b.passed...))
	flags.BoolVar(&b.json, "json", false, "print one JSON report a line, as --format json does")
	flags.BoolVarP(&b.quiet, "quiet", "q", false, "show no progress")
	flags.StringVar(&b.shard, "shard", "", "run only part `I/N` of the models, for I from 1 to N")
	flags.StringArrayVar(&b.compare, "compare", nil,
		"run the setting `NAME=FLAGS`, which may start with another build; repeat it")
	flags.Lookup("shard").Annotations = flags.Lookup("jobs").Annotations
	flags.Lookup("compare").Annotations = flags.Lookup("vs").Annotations
	groupFlags(command)
	command.MarkFlagsMutuallyExclusive("merge", "shard")
	command.MarkFlagsMutuallyExclusive("json", "format")
	return command
}

// splitLists takes "a,b" for "a" and "b". A command, after its name and an equals sign, stays whole.
func splitLists(lists []string) (items []string) {
	for _, list := range lists {
		for more := true; more; {
			var item string
			if item, list, more = strings.Cut(list, ","); more && strings.Contains(item, "=") {
				item, more = item+","+list, false
			}
			items = append(items, item)
		}
	}
	return items
}

// parseSetting takes a name, an equals sign, and words that double quotes may hold together.
func parseSetting(text string) (s benchmarks.Setting, _ error) {
	name, line, found := strings.Cut(text, "=")
	if s.Name = strings.TrimSpace(name); !found || s.Name == "" || strings.HasPrefix(s.Name, "-") {
		return s, usage(fmt.Sprintf("--compare %q needs a name, as in 'off=--presolve off'", text))
	}
	if s.Flags = input.Words(line); len(s.Flags) > 0 && !strings.HasPrefix(s.Flags[0], "-") {
		s.Executable, s.Flags = s.Flags[0], s.Flags[1:]
	}
	return s, nil
}

func (b *benchCommand) run(ctx context.Context, args []string) (err error) {
	if err := pipeline.CheckOptions(b.options); err != nil {
		return exit{exitUsage, err}
	}
	c := b.config
	if c.Profile != "" || c.Phases != "" {
		dormant.WakePlots()
	}
	c.Paths, c.Peers, c.Columns, c.Table = args, splitLists(c.Peers), splitLists(c.Columns), os.Stdout
	for _, o := range b.passed {
		for _, text := range o.Texts {
			c.Flags = append(c.Flags, "--"+o.Name+"="+text)
		}
	}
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
