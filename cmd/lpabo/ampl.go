package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lpabo/lpabo/internal/cli/output"
	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/internal/text/nl"
	"github.com/lpabo/lpabo/lp"
)

// isAMPL recognises "STUB -AMPL", as AMPL, Pyomo and JuMP send it.
func isAMPL(args []string) bool { return len(args) > 1 && args[1] == "-AMPL" }

// runAMPL answers in STUB.sol, and exits 0, whenever the model's header can be read.
func runAMPL(ctx context.Context, args []string) error {
	stub := strings.TrimSuffix(args[0], ".nl")
	model, answer := stub+".nl", stub+".sol"
	header, err := loadFile(ctx, model, readNLHeader)
	if err != nil {
		return err
	}
	if err := output.Check([]string{model}, answer); err != nil {
		return err
	}
	words := append(strings.Fields(os.Getenv("lpabo_options")), args[2:]...)
	solution, message, err := solveForAMPL(ctx, model, words)
	if err != nil {
		solution, message = &lp.Solution{Status: failedStatus(err)}, err.Error()
		complain(message)
	}
	message = names.Printable("lpabo " + version() + ": " + message)
	return output.Write(answer, func(w io.Writer) error { return header.WriteSolution(w, message, solution) })
}

func readNLHeader(r io.Reader) (*nl.Header, error) {
	text, err := input.Open(r)
	if err != nil {
		return nil, err
	}
	return nl.ReadHeader(text)
}

func solveForAMPL(ctx context.Context, path string, words []string) (*lp.Solution, string, error) {
	s := &solveCommand{}
	flags := s.command().Flags()
	s.quiet = true
	if err := cmp.Or(setAMPLOptions(flags, words), s.completeOptions()); err != nil {
		return nil, "", err
	}
	ctx, cancel := withLimits(ctx, s.timeLimit, s.memoryLimit)
	defer cancel()
	_, result, r, err := s.solve(ctx, path)
	if err != nil {
		return nil, "", err
	}
	_ = writeText("-", r.Summary()) // the answer is the file
	message := strings.TrimSuffix(string(r.Status)+"; "+r.Message, "; ")
	if r.Objective.Finite() {
		message += "; objective " + r.ShownObjective()
	}
	if !report.HasFindings(result) {
		result.Point = lp.Point{}
	}
	return &result.Solution, strings.Join(append([]string{message}, r.Notes...), "; "), nil
}

// amplOptions gives the flag of solve for each name, without its dashes and underscores.
// The names of other solvers are there too.
var amplOptions = map[string]string{
	"timelimit": "time-limit", "timelim": "time-limit", "maxtime": "time-limit", "sec": "time-limit",
	"seconds": "time-limit", "iterationlimit": "iteration-limit", "iterlim": "iteration-limit",
	"maxiter": "iteration-limit", "memorylimit": "memory-limit", "threads": "threads", "tolerance": "tolerance",
	"method": "method", "presolve": "presolve", "crossover": "crossover", "relax": "relax", "exact": "exact",
	"checkpostsolve": "check-postsolve", "outlev": "quiet", "gap": "gap", "mipgap": "gap", "miprelgap": "gap",
	"ratiogap": "gap", "ratio": "gap", "nodelimit": "node-limit", "nodelim": "node-limit", "maxnodes": "node-limit",
	"mipmaxnodes": "node-limit",
}

// setAMPLOptions takes "key=value" and "key value".
func setAMPLOptions(flags *pflag.FlagSet, words []string) error {
	for ; len(words) > 0; words = words[1:] {
		key, value, joined := strings.Cut(words[0], "=")
		name := amplOptions[strings.ToLower(strings.NewReplacer("-", "", "_", "").Replace(key))]
		if name == "" {
			warn([]string{fmt.Sprintf("the option %q is unknown, and is ignored", words[0])})
			continue
		}
		flag := flags.Lookup(name)
		if !joined && len(words) > 1 && (flag.NoOptDefVal == "" || strings.Trim(words[1], "0123456789") == "") {
			words, value = words[1:], words[1]
		}
		value = cmp.Or(strings.Trim(value, `"'`), flag.NoOptDefVal)
		if _, isChoice := flag.Value.(*choice); isChoice { // AMPL's users write switches as numbers
			value = cmp.Or(map[string]string{"0": "off", "1": "on"}[value], value)
		} else if name == "quiet" {
			value = strconv.FormatBool(value == "0")
		}
		if err := flag.Value.Set(value); err != nil {
			return fmt.Errorf("the option %s cannot be %q: %w", key, value, err)
		}
	}
	return nil
}
