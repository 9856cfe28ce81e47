package benchmarks

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/lp"
)

// peer is one method of another solver.
type peer struct {
	method, program string
	barrier         bool
	integer         bool // it is a search for integers
	general         bool // and solves an LP too
	given           bool // by the user, as a command
	exact           bool // it works in rational arithmetic, and its program's name stands for it in a batch that does
	// spellings are command lines for several versions of the program, the newest first.
	// FILE, OPTIONS, SEARCH, SETTINGS, THREADS, GAP and CROSSOVER (on or off) are filled in.
	spellings []string
	dialect

	path, args, version string // once it is found
}

// dialect says how to read a solver's log. The last match of the objective counts.
type dialect struct {
	objective, optimal, either, infeasible, unbounded string
}

var (
	// HiGHS says Unknown when its postsolve spoils the duals. It gets the credit
	// all the same, if its objective agrees.
	highsLog = dialect{
		`Objective value\s*:\s*(\S+)`, `Model\s+status\s*: (Optimal|Unknown)`,
		`Model\s+status\s*: Primal infeasible or`,
		`Model\s+status\s*: Infeasible`, `Model\s+status\s*: Unbounded`,
	}
	clpLog = dialect{
		`(?m)^Optimal objective (\S+)`, `(?m)^Optimal objective`, "",
		`(?m)^PrimalInfeasible`, `(?m)^DualInfeasible`,
	}
	highsSearchLog = dialect{
		`Primal bound\s+(\S+)`, `(?m)^\s*Status\s+Optimal`, `(?m)^\s*Status\s+Primal infeasible or`,
		`(?m)^\s*Status\s+Infeasible`, `(?m)^\s*Status\s+Unbounded`,
	}
	cbcLog = dialect{
		`(?m)^(?:Objective value:|Optimal objective)\s*(\S+)`,
		`(?m)^(Result - Optimal solution found|Optimal objective)`,
		`Pre-processing says infeasible or unbounded`,
		`(?m)^(Result - .*infeasible|Problem is infeasible|PrimalInfeasible)`,
		`(?m)^(Result - .*unbounded|Problem is unbounded|DualInfeasible)`,
	}
	scipLog = dialect{
		`(?m)^Primal Bound\s*:\s*(\S+)`, `\[(optimal solution found|gap limit reached)\]`,
		`\[infeasible or unbounded\]`,
		`\[infeasible\]`, `\[unbounded\]`,
	}
	soplexLog = dialect{
		`(?m)^Objective value\s*:\s*(\S+)`, `SoPlex status.*\[optimal\]`, `SoPlex status.*\[infeasible or unbounded\]`,
		`SoPlex status.*\[infeasible\]`, `SoPlex status.*\[unbounded\]`,
	}
	glpkLog = dialect{
		`(?:obj =|Objective value =)\s*([^;\s]+)`, `OPTIMAL (LP )?SOLUTION FOUND`,
		`NO FEASIBLE PRIMAL/DUAL|NO DUAL FEASIBLE`,
		`NO PRIMAL FEASIBLE`, `UNBOUNDED`,
	}
)

// anyLog is for a command that the user gives. It knows the usual words of many solvers.
var anyLog = dialect{
	`(?i)(?:\bobj(?:ective)?(?:[ _]?(?:function|value))*|primal bound|\bmip)"?[ \t:=]*([-+]?[\d.]+(?:e[-+]?\d+)?)`,
	`(?i)\boptim(al|um)\b`, `(?i)infeasible or unbounded`, `(?i)\binfeasible\b|no \w+ feasible`, `(?i)\bunbounded\b`,
}

// commandPeers returns the peers that are given as NAME=COMMAND. The model's file comes last, unless FILE places it.
func commandPeers(all []string) (peers []peer) {
	for _, text := range all {
		if name, line, _ := strings.Cut(text, "="); len(input.Words(line)) > 0 {
			if !slices.Contains(input.Words(line), "FILE") {
				line += " FILE"
			}
			peers = append(peers, peer{
				method: name, program: input.Words(line)[0], general: true, given: true, spellings: []string{line},
				dialect: anyLog,
			})
		}
	}
	return peers
}

var methods = []peer{
	{
		method: "hipo", program: "highs", barrier: true, dialect: highsLog,
		spellings: []string{"--options_file OPTIONS --solver hipo FILE"},
	},
	{
		method: "ipx", program: "highs", barrier: true, dialect: highsLog,
		spellings: []string{"--options_file OPTIONS --solver ipx FILE", "--options_file OPTIONS --solver ipm FILE"},
	},
	{
		method: "highs-simplex", program: "highs", dialect: highsLog,
		spellings: []string{"--options_file OPTIONS --solver simplex FILE"},
	},
	{method: "clp-simplex", program: "clp", dialect: clpLog, spellings: []string{"FILE -solve"}},
	{
		method: "clp-barrier", program: "clp", barrier: true, dialect: clpLog,
		spellings: []string{"FILE -crossover CROSSOVER -barrier"},
	},
	{
		method: "glpk-interior", program: "glpsol", barrier: true, dialect: glpkLog,
		spellings: []string{"--interior --nomip --freemps FILE"},
	},
	{method: "glpk-simplex", program: "glpsol", dialect: glpkLog, spellings: []string{"--nomip --freemps FILE"}},
	{method: "soplex", program: "soplex", dialect: soplexLog, spellings: []string{"FILE"}},
	{
		method: "soplex-exact", program: "soplex", exact: true, dialect: soplexLog,
		spellings: []string{"--readmode=1 --solvemode=2 -f0 -o0 FILE"},
	},
	{
		method: "highs", program: "highs", integer: true, dialect: highsSearchLog,
		spellings: []string{"--options_file SEARCH FILE"},
	},
	{
		method: "highs-parallel", program: "highs", integer: true, dialect: highsSearchLog,
		spellings: []string{"--options_file SEARCH --parallel on FILE"},
	},
	{
		method: "cbc", program: "cbc", integer: true, general: true, dialect: cbcLog,
		spellings: []string{"FILE threads THREADS ratio GAP solve"},
	},
	{
		method: "scip", program: "scip", integer: true, general: true, dialect: scipLog,
		spellings: []string{"-s SETTINGS -f FILE"},
	},
}

// suits reports whether the method is one for a search, or else for an LP.
func (p *peer) suits(searched bool) bool { return p.general || p.integer == searched }

func (p *peer) incomparable() peerResult {
	return peerResult{
		Method: p.method, Version: p.version, Status: notComparable, Objective: report.Absent,
		usage: usage{PeakMiB: report.Absent},
	}
}

// methodNamed makes do with the name for a method of a later release.
func methodNamed(name string) peer {
	if at := slices.IndexFunc(methods, func(p peer) bool { return p.method == name }); at >= 0 {
		return methods[at]
	}
	return peer{method: name, program: name}
}

// findPeers returns the methods asked for that work here.
func findPeers(ctx context.Context, c *Config, t task) (found []peer, _ error) {
	all := slices.Concat(methods, commandPeers(c.Peers))
	for _, text := range c.Peers {
		name, _, isCommand := strings.Cut(text, "=")
		namesakes := slices.DeleteFunc(slices.Clone(all),
			func(p peer) bool { return p.method != name && p.program != name })
		if len(namesakes) == 0 {
			return nil, fmt.Errorf("%q is no peer; give NAME=COMMAND, or choose from highs, clp, glpsol, soplex, cbc, "+
				"scip, or one of their methods: hipo, ipx, highs-simplex, highs-parallel, clp-simplex, clp-barrier, "+
				"glpk-interior, glpk-simplex, soplex-exact", text)
		} else if isCommand && (len(namesakes) > 1 || !namesakes[0].given || name == "" || name == ownName) {
			return nil, fmt.Errorf("the peer %q needs a command, and a name of its own", text)
		}
	}
	for _, p := range all {
		if !p.given && !p.isWanted(c) || t.relax && !p.suits(false) {
			continue
		}
		path, err := exec.LookPath(p.program)
		if err != nil {
			c.warn(p.program + " is not on PATH, so " + p.method + " is left out")
			continue
		}
		p.path, err = filepath.Abs(path)
		if err == nil {
			err = p.try(ctx, t)
		}
		if err != nil {
			return nil, err
		}
		switch {
		case p.args != "":
			found = append(found, p)
		case p.given:
			return nil, fmt.Errorf(`the peer %s does not print "optimal" and an objective for a small file`, p.method)
		default:
			c.warn(fmt.Sprintf("%s %s does not have the method %s, which is left out", p.program, p.version, p.method))
		}
	}
	return found, nil
}

// isWanted takes a program's name for all of its methods, or for that one which suits the batch's arithmetic.
func (p *peer) isWanted(c *Config) bool {
	hasExact := slices.ContainsFunc(methods, func(other peer) bool { return other.program == p.program && other.exact })
	suits := !hasExact || p.exact == hasAny(c.Flags, "--exact")
	return slices.Contains(c.Peers, p.program) && suits || p.method != p.program && slices.Contains(c.Peers, p.method)
}

// trifle is a model that any method solves. Its optimum is 1.
const trifle = `NAME          TRIFLE
ROWS
 N  COST
 G  R
COLUMNS
    X         COST      1.0            R         1.0
    Y         COST      2.0            R         1.0
RHS
    RHS       R         1.0
ENDATA
`

// try finds the program's version, and the command line that it takes, if there is one.
func (p *peer) try(ctx context.Context, t task) error {
	folder, err := os.MkdirTemp("", "lpabo-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "trifle.mps")
	text := trifle
	if p.integer {
		text = strings.Replace(trifle, "ENDATA", "BOUNDS\n UI B         X         9.0\nENDATA", 1)
	}
	if err := cmp.Or(os.WriteFile(path, []byte(text), 0o600), t.writeOptions(folder)); err != nil {
		return err
	}
	for _, p.args = range p.spellings {
		log := p.start(ctx, t, patienceToStart, path).output
		if !p.given { // whose log may have any number in the place of a version
			p.version = cmp.Or(p.version, versionIn(log))
		}
		status, objective := p.read(log)
		if status == lp.Optimal && (!p.given || math.Abs(float64(objective)-1) < usualGap) {
			return nil
		}
	}
	p.args = ""
	return context.Cause(ctx)
}

// start runs in the file's folder, which has the options, since some peers leave logs.
func (p *peer) start(ctx context.Context, t task, limit time.Duration, path string) process {
	fill := map[string]string{
		"FILE": path, "OPTIONS": optionsFile, "SEARCH": searchOptionsFile, "SETTINGS": settingsFile,
		"CROSSOVER": t.crossover, "THREADS": strconv.Itoa(t.threads), "GAP": t.gapText(),
	}
	args := input.Words(p.args)
	if p.given { // whose line starts with its program
		args = args[1:]
	}
	for k, arg := range args {
		if args[k] = cmp.Or(fill[arg], arg); p.given && fill[arg] == "" && fileExists(arg) { // such as a script
			args[k], _ = filepath.Abs(arg) // the working folder has just been used
		}
	}
	return execute(ctx, limit, filepath.Dir(path), p.path, args...)
}

// run solves a plain MPS file.
func (p *peer) run(ctx context.Context, t task, limit time.Duration, path string) peerResult {
	ended := p.start(ctx, t, limit, path)
	result := peerResult{Method: p.method, Version: p.version, Status: lp.Limit, Objective: report.Absent}
	result.usage = ended.usage
	if !ended.timedOut {
		result.Status, result.Objective = p.read(ended.output)
	}
	return result
}

func (d dialect) read(log []byte) (lp.Status, report.Number) {
	says := func(pattern string) bool { return pattern != "" && regexp.MustCompile(pattern).Match(log) }
	matches := regexp.MustCompile(d.objective).FindAllSubmatch(log, -1)
	switch {
	case says(d.optimal) && matches != nil:
		if v, err := strconv.ParseFloat(string(matches[len(matches)-1][1]), 64); err == nil {
			return lp.Optimal, report.Number(v)
		}
	case says(d.either):
		return noOptimum, report.Absent
	case says(d.infeasible):
		return lp.Infeasible, report.Absent
	case says(d.unbounded):
		return lp.Unbounded, report.Absent
	}
	return report.StatusError, report.Absent
}
