package main

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/clock"
	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/pipeline"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/internal/text/output"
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

// newProtocol returns a command that reads its own arguments.
func newProtocol(run func(context.Context, []string) error) *cobra.Command {
	return &cobra.Command{
		Use: "lpabo", DisableFlagParsing: true, SilenceErrors: true, SilenceUsage: true, RunE: action(run),
	}
}

type cbcCommand struct {
	modelFlags
	model, solution, basisIn, basisOut string
	guess                              string
	feasibility                        bool // the direction is "zero"
}

// abbreviates reports whether a word is one of CBC's. In those, "!" ends the part that it needs.
func abbreviates(word string, commands ...string) bool {
	return slices.ContainsFunc(commands, func(command string) bool {
		needed, rest, _ := strings.Cut(command, "!")
		return len(word) >= len(needed) && strings.HasPrefix(needed+rest, word)
	})
}

// parse warns of the words that it does not know, most of which tune CBC's search.
func (c *cbcCommand) parse(args []string) (err error) {
	if !strings.HasPrefix(args[0], "-") && cbcWord(args[0]) != "printingoptions" {
		c.model, args = args[0], args[1:]
	}
	var unknown []string
	for ; len(args) > 0; args = args[1:] {
		word, joined, isJoined := strings.Cut(args[0], "=")
		word = cbcWord(word)
		value := func() string {
			if isJoined || len(args) == 1 {
				return joined
			}
			args = args[1:]
			return args[0]
		}
		// A limit that is not positive is none.
		positive := func() float64 {
			const largest = 1e9
			v, failure := strconv.ParseFloat(value(), 64)
			if failure != nil || math.IsNaN(v) {
				err = cmp.Or(err, usage(word+": it must be a number"))
			}
			return max(0, min(v, largest))
		}
		switch {
		case abbreviates(word, "import"):
			c.model = value()
		case abbreviates(word, "solu!tion"):
			c.solution = value()
		case abbreviates(word, "basisi!n"):
			c.basisIn = value()
		case abbreviates(word, "basiso!ut"):
			c.basisOut = value()
		case abbreviates(word, "sec!onds"):
			c.options.TimeLimit = time.Duration(math.Ceil(positive() * float64(time.Second)))
		case abbreviates(word, "thread!s"):
			c.options.Threads = int(positive())
		case abbreviates(word, "maxit!erations"):
			c.options.IterationLimit = int(positive())
		case abbreviates(word, "ratio!gap"):
			c.options.Gap = positive()
		case abbreviates(word, "allow!ablegap"):
			c.options.AbsoluteGap = positive()
		case abbreviates(word, "maxn!odes"):
			c.options.NodeLimit = max(1, int(positive()))
		case abbreviates(word, "mips!tart"):
			c.guess = value()
		case abbreviates(word, "direction"):
			err = cmp.Or(err, c.setDirection(strings.ToLower(value())))
		case abbreviates(word, "max!imize", "min!imize"):
			err = cmp.Or(err, c.setDirection(word))
		case abbreviates(word, "initials!olve", "duals!implex", "primals!implex", "barr!ier"):
			c.options.Relax = true
		case abbreviates(word, "solv!e", "branch!andcut"):
			c.options.Relax = false
		case abbreviates(word, "presolve"):
			c.options.NoPresolve = strings.EqualFold(value(), "off")
		case abbreviates(word, "cross!over"):
			if strings.EqualFold(value(), "off") {
				c.options.Crossover = lpabo.CrossoverOff
			}
		case abbreviates(word, "printi!ngoptions", "timem!ode", "log!level"): // which change no answer
			value()
		case !abbreviates(word, "stat!istics", "stop", "quit", "exit", "end"):
			unknown = append(unknown, args[0])
		}
	}
	if unknown != nil {
		warn([]string{"these words of CBC's are not known, and are ignored: " + strings.Join(unknown, " ")})
	}
	if c.basisOut != "" {
		c.options.Crossover = lpabo.CrossoverOn
	}
	if err == nil && (c.model == "" || c.solution == "") {
		err = usage("CBC's command line needs a model, and a file after the word solution")
	}
	return err
}

func (c *cbcCommand) setDirection(word string) error {
	c.reading.Maximize, c.reading.Minimize = abbreviates(word, "max!imize"), abbreviates(word, "min!imize")
	c.feasibility = word == "zero"
	if !c.reading.Maximize && !c.reading.Minimize && !c.feasibility {
		return usage("direction: it must be max, min or zero")
	}
	return nil
}

// runCBC exits 0 for every status, as CBC does.
func runCBC(ctx context.Context, args []string) error {
	if len(args) == 1 {
		// Pyomo takes the first version that it finds, and negates the maxima of any older CBC.
		return output.WriteText("-", "Version: 2.10.2\nof CBC's command line, spoken by lpabo "+version()+"\n")
	}
	var c cbcCommand
	refusal := c.parse(args)
	if err := output.Check([]string{c.model}, c.solution, c.basisOut); err != nil || c.solution == "" {
		return cmp.Or(refusal, err)
	}
	var summary string
	if refusal == nil {
		summary, refusal = c.solve(ctx)
	}
	if refusal == nil {
		return output.WriteText("-", summary)
	}
	// A caller may read the file whatever the exit code, and must not find an older model's optimum there.
	// The refusal is the error to report, even if that fails too.
	_ = output.WriteText(c.solution, "Error - lpabo: "+names.Printable(refusal.Error())+"\n")
	return refusal
}

// solve writes the files, and returns the log.
func (c *cbcCommand) solve(ctx context.Context) (string, error) {
	began := clock.Now()
	file, err := c.load(ctx, c.model)
	if err != nil {
		return "", err
	}
	m := file.Model
	if c.feasibility {
		clear(m.Cost)
	}
	ctx, cancel := withLimits(ctx, c.options)
	defer cancel()
	for _, start := range [...][2]string{{"start-basis", c.basisIn}, {"start-solution", c.guess}} {
		if from := (option.List{option.Of(&c.options).Named(start[0])}); start[1] != "" {
			if err := cmp.Or(from[0].Set(start[1]), from.Finish(m, nil, opener(ctx))); err != nil {
				warn([]string{err.Error() + "; the solve starts without a " + strings.TrimPrefix(start[0], "start-")})
			}
		}
	}
	read := clock.Since(began)
	result, err := pipeline.Run(ctx, pipeline.Request{Model: m, Options: c.options})
	if err != nil {
		return "", err
	}
	solution := report.NewSolution(report.New(m, result, read), m, result)
	warnings, err := report.SaveBasis(c.basisOut, m, result)
	warn(warnings)
	if err := cmp.Or(output.Write(c.solution, solution.WriteCBC), err); err != nil {
		return "", err
	}
	return solution.Summary() + solution.CBCLog(m), nil
}
