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

// isAMPL recognises "STUB -AMPL", as AMPL, Pyomo and JuMP send it. AMPL may add letters.
func isAMPL(args []string) bool { return len(args) > 1 && strings.HasPrefix(args[1], "-AMPL") }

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
	solution, sense, message, err := solveForAMPL(ctx, model, words)
	if err != nil {
		solution, message = &lp.Solution{Status: failedStatus(err)}, err.Error()
		complain(message)
	}
	message = names.Printable("lpabo " + version() + ": " + message)
	return output.Write(answer, func(w io.Writer) error { return header.WriteSolution(w, message, solution, sense) })
}

func readNLHeader(r io.Reader) (*nl.Header, error) {
	text, err := input.Open(r)
	if err != nil {
		return nil, err
	}
	return nl.ReadHeader(text)
}

func solveForAMPL(ctx context.Context, path string, words []string) (*lp.Solution, lp.Sense, string, error) {
	s := &solveCommand{}
	flags := s.command().Flags()
	s.quiet = true
	if err := cmp.Or(setAMPLOptions(flags, words), s.completeOptions()); err != nil {
		return nil, lp.Minimize, "", err
	}
	ctx, cancel := withLimits(ctx, s.timeLimit, s.memoryLimit)
	defer cancel()
	file, result, r, err := s.solve(ctx, path)
	if err != nil {
		return nil, lp.Minimize, "", err
	}
	_ = writeText("-", r.Summary()) // the answer is the file
	message := strings.TrimSuffix(string(r.Status)+"; "+r.Message, "; ")
	if r.Objective.Finite() {
		message += "; objective " + r.ShownObjective()
	}
	if r.Relaxed {
		message += "; " + report.RelaxedNote
	}
	if r.Forgiven != nil {
		message += "; forgiven: " + r.Forgiven.String()
	}
	if !report.HasFindings(result) {
		result.Point = lp.Point{}
	}
	return &result.Solution, file.Sense, strings.Join(append([]string{message}, r.Notes...), "; "), nil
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

// setAMPLOptions takes "key=value", "key = value" and "key value".
func setAMPLOptions(flags *pflag.FlagSet, words []string) error {
	for words = joinEquations(words); len(words) > 0; words = words[1:] {
		key, value, joined := strings.Cut(words[0], "=")
		name := amplOptions[strings.ToLower(strings.NewReplacer("-", "", "_", "").Replace(key))]
		if name == "" {
			warn([]string{fmt.Sprintf("the option %q is unknown, and is ignored", words[0])})
			continue
		}
		flag := flags.Lookup(name)
		if !joined && len(words) > 1 && (flag.NoOptDefVal == "" || isSwitch(words[1])) {
			words, value = words[1:], words[1]
		}
		value = cmp.Or(strings.Trim(value, `"'`), flag.NoOptDefVal)
		number, err := strconv.ParseFloat(value, 64)
		if err == nil && number < 0 && strings.HasSuffix(name, "-limit") {
			continue // which is no limit
		}
		if err := flag.Value.Set(spellFor(flag, value)); err != nil {
			return fmt.Errorf("the option %s cannot be %q: %w", key, value, err)
		}
	}
	return nil
}

func joinEquations(words []string) (joined []string) {
	for _, word := range words {
		if last := len(joined) - 1; last >= 0 &&
			(strings.HasPrefix(word, "=") || strings.HasSuffix(joined[last], "=")) {
			joined[last] += word
		} else {
			joined = append(joined, word)
		}
	}
	return joined
}

var switches = map[string]bool{"0": false, "false": false, "off": false, "1": true, "true": true, "on": true}

func isSwitch(word string) bool {
	_, known := switches[strings.ToLower(word)]
	return known || strings.Trim(word, "0123456789") == ""
}

// spellFor returns a value of AMPL's as a flag takes it.
func spellFor(flag *pflag.Flag, value string) string {
	on, isSwitch := switches[strings.ToLower(value)]
	number, err := strconv.ParseFloat(value, 64)
	switch flag.Value.(type) {
	case *choice:
		if isSwitch {
			return map[bool]string{false: "off", true: "on"}[on]
		}
	case *natural:
		if err == nil {
			return strconv.FormatFloat(number, 'f', -1, 64)
		}
	}
	switch {
	case flag.Name == "quiet":
		return strconv.FormatBool(isSwitch && !on)
	case flag.NoOptDefVal != "" && isSwitch:
		return strconv.FormatBool(on)
	}
	return value
}
