// Command features does one row of docs/interfaces.md through the Go package, for test_features.py. It runs in the
// folder of the models, and writes its answer to the file that it is given. It prints its least time of some runs.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/benchmarks"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
	"github.com/lpabo/lpabo/plot"
	"github.com/lpabo/lpabo/presolve"
)

var (
	ctx          = context.Background()
	out, command string
	timing       bool // and so a solve writes no file
)

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func readWith(path string, o lpabo.ReadOptions) *lp.Model {
	m, _, err := lpabo.ReadFileWith(ctx, path, o)
	check(err)
	return m
}

func read(path string) *lp.Model { return readWith(path, lpabo.ReadOptions{}) }

func solve(m *lp.Model, o lpabo.Options) {
	if r := must(lpabo.Solve(ctx, m, o)); !timing {
		check(lpabo.WriteSolution(out, m, r))
	}
}

func write(text string) { check(os.WriteFile(out, []byte(text), 0o600)) }

func writeJSON[T any](v T) { write(string(must(json.Marshal(v)))) }

func solving(path string, o lpabo.Options) func() { return func() { solve(read(path), o) } }

func reading(path string, o lpabo.ReadOptions) func() {
	return func() { solve(readWith(path, o), lpabo.Options{}) }
}

var features = map[string]func(){
	"Solve":                 solving("plan.mps", lpabo.Options{}),
	"Integer columns":       solving("whole.mps", lpabo.Options{}),
	"A quadratic objective": solving("curved.mps", lpabo.Options{}),
	"The relaxation":        solving("whole.mps", lpabo.Options{Relax: true}),
	"The method": solving("plan.mps", lpabo.Options{
		Method: lpabo.MethodIPM, Crossover: lpabo.CrossoverOff, NoPresolve: true, Tolerance: 1e-7,
	}),
	"Limits": solving("plan.mps", lpabo.Options{
		TimeLimit: time.Minute, IterationLimit: 2, MemoryLimit: 1 << 30, Threads: 1,
	}),
	"The end of a search": solving("whole.mps", lpabo.Options{Gap: 0.001, AbsoluteGap: 20, NodeLimit: 50}),
	"A cutoff":            solving("whole.mps", lpabo.Options{Cutoff: new(1e9)}),
	"The best points":     solving("whole.mps", lpabo.Options{Solutions: 3, Gap: 0.01}),
	"A first solution": func() {
		m := read("whole.mps")
		guess := make([]float64, len(m.Cost))
		for j := range guess[1:] {
			guess[j+1] = math.NaN()
		}
		solve(m, lpabo.Options{Guess: guess, Gap: 1})
	},
	"A part switched off": solving("plan.mps", lpabo.Options{Without: []string{"correctors", "singleton-row"}}),
	"Checking postsolve":  solving("plan.mps", lpabo.Options{CheckPostsolve: true}),
	"Writing the basis": func() {
		var text strings.Builder
		m := read("plan.mps")
		check(mps.WriteBasis(&text, m, &must(lpabo.Solve(ctx, m, lpabo.Options{NeedsBasis: true})).Solution))
		write(text.String())
	},
	"A warm start": func() {
		m, file := read("plan.mps"), must(os.Open("plan.bas"))
		defer file.Close()
		solve(m, lpabo.Options{Start: &lpabo.Result{Solution: *must(mps.ReadBasis(file, m))}})
	},
	"Ranges":             solving("plan.mps", lpabo.Options{Ranging: true}),
	"Some ranges":        solving("plan.mps", lpabo.Options{RangesOf: []lp.Place{{Row: true}, {}}}),
	"Both shadow prices": solving("plan.mps", lpabo.Options{TwoSided: true}),
	"Other optima":       solving("plan.mps", lpabo.Options{Optima: 3}),
	"A conflict":         solving("impossible.mps", lpabo.Options{IIS: true}),
	"Fractions":          solving("plan.mps", lpabo.Options{Exact: true}),
	"A trace": func() {
		var text strings.Builder
		must(lpabo.Solve(ctx, read("plan.mps"), lpabo.Options{Trace: &text}))
		write(text.String())
	},
	"Progress": func() {
		iterates := 0
		must(lpabo.Solve(ctx, read("plan.mps"), lpabo.Options{Progress: func(p lpabo.Progress) {
			if p.Phase == "ipm" {
				iterates++
			}
		}}))
		writeJSON(iterates)
	},
	"MathProg data":      reading("plan.mod", lpabo.ReadOptions{Data: []string{"plan.dat"}}),
	"Changing a number":  reading("plan.mps", lpabo.ReadOptions{Set: []string{"timber=117"}}),
	"The sense":          reading("plan.mps", lpabo.ReadOptions{Minimize: true}),
	"Several objectives": reading("plan.mps", lpabo.ReadOptions{Objectives: []string{"profit", "min:timber"}}),
	"Writing a solution": func() {
		m := read("plan.mps")
		check(lpabo.WriteSolution(out, m, must(lpabo.Solve(ctx, m, lpabo.Options{}))))
	},
	"Checking a solution": func() {
		v := must(lpabo.VerifyFile(ctx, read("plan.mps"), "plan.json", lpabo.Options{}))
		write(fmt.Sprintf("%sVerdict     %s: %s\n", v.Details, map[bool]string{true: "holds"}[v.Holds], v.Message))
	},
	"Writing a model": func() { must(lpabo.WriteFile(out, read("whole.mps"), lpabo.WriteOptions{})) },
	"A portable or shuffled model": func() {
		must(lpabo.WriteFile(out, read("plan.mps"), lpabo.WriteOptions{Portable: true, Permute: new(7)}))
	},
	"The dual": func() {
		must(lpabo.WriteFile(out, must(lpabo.Dual(read("plan.mps"), lpabo.Options{})), lpabo.WriteOptions{}))
	},
	"A sweep": func() {
		var slopes []float64
		curve := must(lpabo.Sweep(ctx, read("plan.mps"), lpabo.Parameter{RHS: "timber"}, lpabo.Options{}))
		for _, p := range curve.Pieces {
			if p.Status == lp.Optimal {
				slopes = append(slopes, p.Slope.Value)
			}
		}
		writeJSON(slopes)
	},
	"A plot": func() { check(plot.Model(ctx, out, read("garden.lp"), plot.Options{Paths: "simplex"})) },
	"Presolve alone": func() {
		reduced := must(presolve.Run(ctx, read("whole.mps"), presolve.Options{}))
		must(lpabo.WriteFile(out, reduced.Model, lpabo.WriteOptions{}))
	},
	"Postsolve alone": func() {
		reduced := must(presolve.Run(ctx, read("plan.mps"), presolve.Options{}))
		writeJSON(must(reduced.History.Restore(must(lpabo.Solve(ctx, reduced.Model, lpabo.Options{})).Point)).Value)
	},
	"A batch": func() {
		var table strings.Builder
		check(benchmarks.Run(ctx, benchmarks.Config{
			Executable: command, Paths: []string{"plan.mps"}, Columns: []string{"objective"}, Format: "csv",
			Table: &table,
		}))
		write(table.String())
	},
}

// The arguments are the feature, the answer's file, the lpabo command, and the number of timed runs, if any.
func main() {
	out, command, timing = os.Args[2], os.Args[3], len(os.Args) > 4
	runs, least := 1, time.Duration(math.MaxInt64)
	if timing {
		runs = must(strconv.Atoi(os.Args[4]))
	}
	for range runs {
		began := time.Now()
		features[os.Args[1]]()
		least = min(least, time.Since(began))
	}
	fmt.Println(least.Seconds())
}
