package benchmarks

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// Setting is a way to run lpabo, which a batch compares with others.
type Setting struct {
	Name string
	// Executable is another build of the command, unless it is empty.
	Executable string
	// Flags are flags of "lpabo solve". They come after the batch's own, and so overrule them.
	Flags []string
}

// contender is a setting that has been found to work.
type contender struct {
	Setting
	args    []string // all but the model's
	version string
}

// ownName is the name of the only setting of a batch that compares none.
const ownName = "lpabo"

// valueOf returns the last value that some arguments give a flag, and whether they have the flag.
func valueOf(args []string, flag string) (value string, found bool) {
	for k, arg := range args {
		if name, joined, isJoined := strings.Cut(arg, "="); name == flag && isJoined {
			value, found = joined, true
		} else if arg == flag {
			value, found = strings.Join(args[k+1:min(len(args), k+2)], ""), true
		}
	}
	return value, found
}

func hasAny(args []string, flags ...string) bool {
	return slices.ContainsFunc(flags, func(flag string) bool {
		value, found := valueOf(args, flag)
		return found && value != "false"
	})
}

// numberOf returns a flag's value, or 0.
func numberOf(args []string, flag string) float64 {
	text, _ := valueOf(args, flag)
	digits, percent := strings.CutSuffix(text, "%")
	v, _ := strconv.ParseFloat(digits, 64) // the command has taken it, or it is absent
	return v / map[bool]float64{false: 1, true: 100}[percent]
}

// terms say how a run's objective is to be judged.
type terms struct {
	// Changed tells that flags have changed the model, or what counts as its optimum, so that no known optimum applies.
	Changed bool `json:"changed,omitempty"`
	// Agreement is the relative error that a loose tolerance or a gap allows, if that is more than the usual.
	Agreement float64 `json:"agreement,omitempty"`
}

func termsOf(args []string) terms {
	t := terms{Changed: hasAny(args, "--set", "--objective", "--maximize", "--minimize", "--data", "--absolute-gap")}
	if allowed := accuracy.Tolerance(numberOf(args, "--tolerance")).Acceptable(); allowed > defaultAgreement {
		t.Agreement = allowed
	}
	if gap := numberOf(args, "--gap"); gap > usualGap {
		t.Agreement = max(t.Agreement, defaultAgreement) + gap
	}
	return t
}

// solveArgs returns the command line for some flags. An earlier build may lack some that it would not need.
func (c *Config) solveArgs(flags []string, has func(flag string) bool) []string {
	args := []string{"solve", "--json", "--quiet", "--threads", strconv.Itoa(c.Threads)}
	flags = slices.Concat(c.Flags, flags)
	crossover := c.Crossover
	if crossover == "off" && needsVertex(flags) {
		crossover = "on"
	}
	if args = append(args, "--crossover", crossover); has("--method") || c.Method != usualMethod {
		args = append(args, "--method", c.Method)
	}
	if has("--gap") {
		args = append(args, "--gap", task{gap: usualGap}.gapText())
	}
	if c.NoPresolve {
		args = append(args, "--presolve", "off")
	}
	if c.MemoryLimit > 0 {
		args = append(args, "--memory-limit", strconv.FormatInt(c.MemoryLimit, 10))
	}
	if c.TimeLimit > 0 {
		args = append(args, "--time-limit", fmt.Sprint(c.TimeLimit.Seconds()))
	}
	return append(args, flags...)
}

func needsVertex(flags []string) bool {
	return hasAny(flags, "--exact", "--ranging", "--ranging-of", "--two-sided", "--optima")
}

// findContenders tries each setting on a trifle, so that a slip shows before the batch has run.
func findContenders(ctx context.Context, c *Config) (found []contender, _ error) {
	settings := c.Compare
	if settings == nil {
		settings = []Setting{{Name: ownName}}
	}
	hasAll := func(string) bool { return true }
	for k, s := range settings {
		s.Executable = cmp.Or(s.Executable, c.Executable)
		next := contender{s, c.solveArgs(s.Flags, hasAll), versionOf(ctx, s.Executable, "--version")}
		isNamesake := func(other Setting) bool { return strings.EqualFold(other.Name, s.Name) }
		switch {
		case s.Name == "" || slices.ContainsFunc(settings[:k], isNamesake) || slices.ContainsFunc(methods,
			func(p peer) bool { return p.method == s.Name && c.Peers != nil }):
			return nil, fmt.Errorf("each setting needs a name of its own, and %q is none", s.Name)
		case hasAny(next.args, "--solution", "--basis"):
			return nil, fmt.Errorf("the setting %s would write each model's answer to one file", s.Name)
		case k == 0 && c.Peers != nil && termsOf(next.args).Changed:
			return nil, errors.New("the peers cannot be given a model that flags change; write it with lpabo convert")
		case s.Executable != c.Executable:
			help := execute(ctx, patienceToStart, "", s.Executable, "solve", "--help").output
			next.args = c.solveArgs(s.Flags, func(flag string) bool { return strings.Contains(string(help), flag) })
		}
		if c.Compare != nil || c.Flags != nil {
			if err := next.try(ctx); err != nil {
				return nil, fmt.Errorf("the setting %s does not run: %w", s.Name, err)
			}
		}
		found = append(found, next)
	}
	return found, nil
}

// try minds only wrong usage, since a flag may name what the trifle lacks.
func (c contender) try(ctx context.Context) error {
	const wrongUsage = 2
	folder, err := os.MkdirTemp("", "lpabo-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "trifle.mps")
	if err := os.WriteFile(path, []byte(trifle), 0o600); err != nil {
		return err
	}
	switch p := execute(ctx, patienceToStart, "", c.Executable, append(slices.Clip(c.args), "--", path)...); {
	case p.state == nil:
		return p.err
	case p.state.ExitCode() == wrongUsage || !json.Valid(p.output):
		first, _, _ := strings.Cut(strings.TrimSpace(string(p.errors)), "\n")
		return errors.New(cmp.Or(strings.TrimPrefix(first, "lpabo: "), "it prints no report"))
	}
	return nil
}

// describe returns the settings as a result file's header has them.
func describe(settings []Setting) string {
	var all []string
	for _, s := range settings {
		all = append(all, s.Name+"="+strings.TrimSpace(s.Executable+" "+strings.Join(s.Flags, " ")))
	}
	return strings.Join(all, "; ")
}
