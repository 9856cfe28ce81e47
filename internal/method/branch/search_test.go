package branch

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/method/branch/plugin"

	"github.com/lpabo/lpabo/internal/method/branch/mip"
)

// knapsack has binary columns whose worth differs so much that reduced costs fix most of them.
func knapsack(random *rand.Rand, items int) *mip.Problem {
	p := &mip.Problem{Lower: make([]float64, items), Upper: slices.Repeat([]float64{1}, items)}
	p.Integer = slices.Repeat([]bool{true}, items)
	for range 2 {
		row := mip.Row{Lower: math.Inf(-1)}
		for j := range int32(items) {
			weight := float64(10 + random.IntN(90))
			row.Index, row.Value, row.Upper = append(row.Index, j), append(row.Value, weight), row.Upper+weight/2
		}
		p.Rows = append(p.Rows, row)
	}
	for range items {
		p.Cost = append(p.Cost, -random.Float64())
	}
	return p
}

// checking returns the check of a problem without continuous columns, which also refuses what a rule does.
func checking(p *mip.Problem, refuses func(x []float64) bool) func([]float64, bool) (Point, error) {
	return func(x []float64, _ bool) (Point, error) {
		if refuses(x) || slices.ContainsFunc(p.Rows, func(r mip.Row) bool { return r.Activity(x) > r.Upper }) {
			return Point{}, ErrNoPoint
		}
		return NewPoint(p, slices.Clone(x)), nil
	}
}

func nothing([]float64) bool { return false }

// bare has no technique at all.
func bare(p *mip.Problem) Options {
	return Options{Parts: func() plugin.Parts { return plugin.Parts{} }, Check: checking(p, nothing)}
}

func TestASearchWithAnUnsolvedNodeDoesNotRestart(t *testing.T) {
	p := knapsack(rand.New(rand.NewPCG(1, 1)), 60)
	const unsolvedBound = -100
	for _, doubt := range []float64{math.Inf(1), unsolvedBound} {
		job := newTask(t.Context(), bare(p), newTolerance(p, Options{}))
		s := newSearch(job, restartData{problem: p})
		s.doubt = doubt
		restarts := s.run().problem != nil
		if unsolved := doubt == unsolvedBound; restarts == unsolved || errors.Is(job.Stop, ErrDoubt) != unsolved {
			t.Errorf("with the doubt %v, it ends in %v, and restarts: %v", doubt, job.Stop, restarts)
		}
	}
}

// Presolve fixes a column without cost or rows at 0. That must not lose the optimum if the model refuses it there.
func TestARefusedPointUndoesTheDualReductions(t *testing.T) {
	p := knapsack(rand.New(rand.NewPCG(1, 1)), 5)
	want := Solve(t.Context(), p, bare(p))
	p.Cost, p.Integer = append(p.Cost, 0), append(p.Integer, true)
	p.Lower, p.Upper = append(p.Lower, 0), append(p.Upper, 1)
	options := bare(p)
	options.Check = checking(p, func(x []float64) bool { return x[5] == 0 })
	got := Solve(t.Context(), p, options)
	if got.Stop != nil || got.Incumbent.Objective != want.Incumbent.Objective || got.Restarts == 0 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAGapOnlyEndsTheSearchSooner(t *testing.T) {
	saved := int64(0)
	for seed := range uint64(20) {
		p := knapsack(rand.New(rand.NewPCG(seed, 2)), 120)
		exact := Solve(t.Context(), p, bare(p))
		options := bare(p)
		options.Gap = 0.01
		loose := Solve(t.Context(), p, options)
		optimum := exact.Incumbent.Objective
		if loose.Bound > optimum || loose.Incumbent.Objective > 0.99*loose.Bound/1.001 ||
			exact.Bound < optimum*(1+LeastGap) {
			t.Errorf("seed %d: %v ≥ %v after %d nodes with a gap, and %v ≥ %v after %d without", seed,
				loose.Incumbent.Objective, loose.Bound, loose.Nodes, optimum, exact.Bound, exact.Nodes)
		}
		saved += exact.Nodes - loose.Nodes
	}
	if saved <= 0 {
		t.Errorf("the gap saves %d nodes", saved)
	}
}
