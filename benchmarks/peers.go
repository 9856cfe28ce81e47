package benchmarks

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/lp"
)

// peer is one method of another solver.
type peer struct {
	method, program string
	barrier         bool
	minimises       bool // its log negates an objective that is maximised
	// In args, FILE, THREADS and CROSSOVER (on or off) are filled in.
	args string
	dialect
	path string // of the program, once it is found
}

// dialect says how to read a solver's log. The last match of each pattern counts.
type dialect struct {
	objective, optimal, infeasible, unbounded string
}

var (
	// HiGHS says Unknown when its postsolve spoils the duals. It gets the credit
	// all the same, if its objective agrees.
	highsLog = dialect{
		`Objective value\s*:\s*(\S+)`, `Model status\s*: (Optimal|Unknown)`,
		`Model status\s*: Infeasible`, `Model status\s*: Unbounded`,
	}
	clpLog = dialect{
		`(?m)^Optimal objective (\S+)`, `(?m)^Optimal objective`, `(?m)^PrimalInfeasible`, `(?m)^DualInfeasible`,
	}
	glpkLog = dialect{
		`(?:obj =|Objective value =)\s*([^;\s]+)`, `OPTIMAL SOLUTION FOUND`, `NO (PRIMAL )?FEASIBLE`, `UNBOUNDED`,
	}
)

var methods = []peer{
	{
		method: "hipo", program: "highs", barrier: true,
		args: "--threads THREADS --solver hipo --run_crossover CROSSOVER FILE", dialect: highsLog,
	},
	{
		method: "ipx", program: "highs", barrier: true,
		args: "--threads THREADS --solver ipx --run_crossover CROSSOVER FILE", dialect: highsLog,
	},
	{method: "highs-simplex", program: "highs", args: "--threads THREADS --solver simplex FILE", dialect: highsLog},
	{method: "clp-simplex", program: "clp", args: "FILE -solve", dialect: clpLog},
	{method: "clp-barrier", program: "clp", barrier: true, args: "FILE -crossover CROSSOVER -barrier", dialect: clpLog},
	{
		method: "glpk-interior", program: "glpsol", barrier: true, minimises: true,
		args: "--interior --nomip --freemps FILE", dialect: glpkLog,
	},
}

func isBarrier(method string) bool {
	return slices.ContainsFunc(methods, func(p peer) bool { return p.method == method && p.barrier })
}

// findPeers returns the methods asked for whose programs are on PATH.
func findPeers(c *Config) ([]peer, error) {
	for _, name := range c.Peers {
		at := slices.IndexFunc(methods, func(p peer) bool { return p.method == name || p.program == name })
		if at < 0 {
			return nil, fmt.Errorf("%q is no peer; choose from highs, clp, glpsol, or one of their methods: hipo, "+
				"ipx, highs-simplex, clp-simplex, clp-barrier, glpk-interior", name)
		}
		if _, err := exec.LookPath(methods[at].program); err != nil {
			c.warn(methods[at].program + " is not on PATH, so " + name + " is left out")
		}
	}
	var found []peer
	for _, p := range methods {
		if path, err := exec.LookPath(p.program); err == nil &&
			(slices.Contains(c.Peers, p.method) || slices.Contains(c.Peers, p.program)) {
			p.path, err = filepath.Abs(path)
			if err != nil {
				return nil, err
			}
			found = append(found, p)
		}
	}
	return found, nil
}

// run solves a plain file, in that file's folder, since some peers leave logs.
func (p peer) run(ctx context.Context, c *Config, path, sense string) peerResult {
	fill := map[string]string{"FILE": path, "THREADS": strconv.Itoa(c.Threads), "CROSSOVER": "off"}
	if c.Crossover != "off" {
		fill["CROSSOVER"] = "on"
	}
	if filepath.Ext(path) == ".lp" {
		fill["--freemps"] = "--lp"
	}
	start := func() process {
		args := strings.Fields(p.args)
		for k, arg := range args {
			if value, ok := fill[arg]; ok {
				args[k] = value
			}
		}
		return execute(ctx, c.TimeLimit, filepath.Dir(path), p.path, args...)
	}
	ended := start()
	if bytes.Contains(ended.output, []byte("MPS file processing error")) { // GLPK has to be told the format
		fill["--freemps"] = "--mps"
		ended = start()
	}
	result := peerResult{Method: p.method, Status: lp.Limit, Objective: report.Absent, usage: ended.usage}
	if !ended.timedOut {
		result.Status, result.Objective = p.read(ended.output)
	}
	if p.minimises && sense == lp.Maximize.String() {
		result.Objective = -result.Objective
	}
	return result
}

func (d dialect) read(log []byte) (lp.Status, report.Number) {
	says := func(pattern string) bool { return regexp.MustCompile(pattern).Match(log) }
	matches := regexp.MustCompile(d.objective).FindAllSubmatch(log, -1)
	switch {
	case says(d.optimal) && matches != nil:
		if v, err := strconv.ParseFloat(string(matches[len(matches)-1][1]), 64); err == nil {
			return lp.Optimal, report.Number(v)
		}
	case says(d.infeasible):
		return lp.Infeasible, report.Absent
	case says(d.unbounded):
		return lp.Unbounded, report.Absent
	}
	return report.StatusError, report.Absent
}
