package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/face/option"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/names"
	"github.com/lpabo/lpabo/internal/text/nl"
	"github.com/lpabo/lpabo/internal/text/output"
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
	s := &solveCommand{quiet: true}
	s.flags = option.Of(&s.options)
	if err := s.setAMPLOptions(words); err != nil {
		return nil, lp.Minimize, "", err
	}
	ctx, cancel := withLimits(ctx, s.options)
	defer cancel()
	file, result, r, err := s.solve(ctx, path)
	if err != nil {
		return nil, lp.Minimize, "", err
	}
	_ = output.WriteText("-", r.Summary()) // the answer is the file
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

// otherNames gives the flag of solve that other solvers' names stand for.
var otherNames = map[string]string{
	"timelim": "time-limit", "maxtime": "time-limit", "sec": "time-limit", "seconds": "time-limit",
	"iterlim": "iteration-limit", "maxiter": "iteration-limit", "mipgap": "gap", "miprelgap": "gap", "ratiogap": "gap",
	"ratio": "gap", "mipgapabs": "absolute-gap", "absmipgap": "absolute-gap", "mipabsgap": "absolute-gap",
	"nodelim": "node-limit", "maxnodes": "node-limit", "mipmaxnodes": "node-limit",
}

// setAMPLOptions takes "key=value", "key = value" and "key value". A key's case, dashes and underscores do not count.
func (s *solveCommand) setAMPLOptions(words []string) error {
	var logging struct {
		On bool `flag:"outlev"`
	}
	bare := strings.NewReplacer("-", "", "_", "").Replace
	all := append(option.Of(&logging), s.flags...)
	for words = joinEquations(words); len(words) > 0; words = words[1:] {
		key, value, joined := strings.Cut(words[0], "=")
		name := bare(strings.ToLower(key))
		k := slices.IndexFunc(all, func(o *option.Option) bool {
			return (bare(o.Name) == name || o.Name == otherNames[name]) && o.Argument != "FILE"
		})
		if k < 0 {
			warn([]string{fmt.Sprintf("the option %q is unknown, and is ignored", words[0])})
			continue
		}
		o := all[k]
		if !joined && len(words) > 1 && (o.Argument != "" || isSwitch(words[1])) {
			words, value = words[1:], words[1]
		}
		value = strings.Trim(value, `"'`)
		number, err := strconv.ParseFloat(value, 64)
		if err == nil && number < 0 && strings.HasSuffix(o.Name, "-limit") {
			continue // which is no limit
		} else if err := o.Set(spellFor(o, value)); err != nil {
			return fmt.Errorf("the option %s cannot be %q: %w", key, value, err)
		}
	}
	s.quiet = !logging.On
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

// spellFor returns a value of AMPL's as an option takes it.
func spellFor(o *option.Option, value string) string {
	on, known := switches[strings.ToLower(value)]
	switch {
	case o.Choices() != nil && known:
		return map[bool]string{false: "off", true: "on"}[on]
	case o.Argument == "" && isSwitch(value): // no value, or a level above 1, means on
		return strconv.FormatBool(on || !known)
	}
	return value
}
