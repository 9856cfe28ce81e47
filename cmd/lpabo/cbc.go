package main

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/report"
)

// cbcWord returns an argument as CBC sees it: without dashes, in any case.
func cbcWord(arg string) string { return strings.ToLower(strings.TrimLeft(arg, "-")) }

// isCBC recognises the command lines that PuLP and Pyomo send to CBC.
func isCBC(args []string) bool {
	return slices.Equal(args, []string{"-stop"}) ||
		len(args) > 2 && slices.ContainsFunc(args[:len(args)-1], func(arg string) bool {
			return cbcWord(arg) == "printingoptions"
		})
}

func newCBC() *cobra.Command {
	return &cobra.Command{
		Use: "lpabo", DisableFlagParsing: true, SilenceErrors: true, SilenceUsage: true, RunE: action(runCBC),
	}
}

type cbcCommand struct {
	modelFlags
	model, solution     string
	threads, iterations natural
	timeLimit           seconds
}

// parse skips the words that it does not know, which tune CBC's search.
func (c *cbcCommand) parse(args []string) error {
	if !strings.HasPrefix(args[0], "-") && cbcWord(args[0]) != "printingoptions" {
		c.model, args = args[0], args[1:]
	}
	path := func(to *string) func(string) error {
		return func(value string) error { *to = value; return nil }
	}
	valued := map[string]func(string) error{
		"import": path(&c.model), "solution": path(&c.solution), "solu": path(&c.solution),
		"sec": c.timeLimit.Set, "seconds": c.timeLimit.Set, "threads": c.threads.Set, "maxiterations": c.iterations.Set,
	}
	for k := 0; k < len(args); k++ {
		switch word := cbcWord(args[k]); word {
		case "max", "maximize":
			c.maximize = true
		case "min", "minimize":
			c.minimize = true
		case "initialsolve":
			c.relax = true
		default:
			if set := valued[word]; set != nil && k+1 < len(args) {
				k++
				if err := set(args[k]); err != nil {
					return usage(word + ": " + err.Error())
				}
			}
		}
	}
	if c.model == "" || c.solution == "" {
		return usage("CBC's command line needs a model, and a file after the word solution")
	}
	return nil
}

// runCBC exits 0 for every status, as CBC does.
func runCBC(ctx context.Context, args []string) error {
	if len(args) == 1 {
		// Pyomo looks for this line, and refuses what it takes for an old CBC.
		return writeText("-", "lpabo "+version()+", speaking CBC's command line\nVersion: 2.10.0\n")
	}
	var c cbcCommand
	if err := c.parse(args); err != nil {
		return err
	}
	began := time.Now()
	if err := output.Check([]string{c.model}, c.solution); err != nil {
		return err
	}
	m, _, err := c.load(ctx, c.model)
	if err != nil {
		return err
	}
	read := time.Since(began)
	result, err := lpabo.Solve(ctx, m, lpabo.Options{
		Relax: c.relax, Threads: c.threads.value,
		TimeLimit: time.Duration(c.timeLimit), IterationLimit: c.iterations.value,
	})
	if err != nil {
		return err
	}
	solution := report.NewSolution(report.New(m, result, read), m, result)
	if err := output.Write(c.solution, solution.WriteCBC); err != nil {
		return err
	}
	return writeText("-", solution.Summary())
}
