package simplex

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// A dive of random bounds, with strong branching and snapshots on the way, agrees with solves from scratch.
func TestRelaxationFollowsADive(t *testing.T) {
	seen := map[Outcome]int{}
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 5))
		m := lptest.Plans[seed%5].Make(random, 5)
		r := NewRelaxation(t.Context(), m, 0, nil)
		for outcome := r.Solve(math.Inf(1), math.MaxInt32); outcome == Optimal; {
			before, basis := r.Objective(), r.Snapshot()
			j := int32(random.IntN(len(m.Cost)))
			lower, upper := m.ColLower[j], m.ColUpper[j]
			to := min(upper, math.Floor(r.Value(j))+1)
			r.Save()
			r.SetBounds(j, to, to)
			r.Estimate(math.Inf(1), 3)
			estimate := r.Objective()
			r.SetBounds(j, lower, upper)
			r.Restore()
			if pivots := r.Pivots(); r.Solve(math.Inf(1), 9) != Optimal || r.Pivots() > pivots {
				t.Fatalf("seed %d: the restored basis is not optimal", seed)
			}
			r.SetBounds(j, to, to)
			if seed%2 == 0 {
				r.Load(basis)
			}
			cutoff := before + 30
			outcome = r.Solve(cutoff, math.MaxInt32)
			seen[outcome]++
			cold := *m
			cold.ColLower, cold.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
			found, err := newSolver(t, &cold, Options{}).Solve(Start{})
			if err != nil {
				t.Fatal(err)
			}
			optimum := math.Inf(1)
			if found.Status == lp.Optimal {
				checked, _ := cold.Check(found.Point)
				optimum = checked.Objective
			}
			if right := map[Outcome]bool{
				Optimal:    lptest.Near(r.Bound, optimum, 1e-8) && estimate <= optimum+1e-3,
				CutOff:     r.Bound > cutoff && r.Bound <= optimum+1e-9,
				Infeasible: found.Status == lp.Infeasible,
			}; !right[outcome] {
				t.Fatalf("seed %d: the outcome %d has the bound %v, for %v", seed, outcome, r.Bound, optimum)
			}
		}
	}
	if seen[Optimal] < 40 || seen[CutOff] < 5 || seen[Infeasible] < 5 {
		t.Errorf("the outcomes are %v", seen)
	}
}

// A stop may come in the middle of the factorisation that a checkpoint begins with.
func TestRelaxationRestoresAfterAStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := NewRelaxation(ctx, lptest.Plans[3].Make(rand.New(rand.NewPCG(1, 5)), 40), 0, nil)
	if outcome := r.Solve(math.Inf(1), math.MaxInt32); outcome != Optimal {
		t.Fatalf("the outcome is %d", outcome)
	}
	cancel()
	if _ = r.s.factor(slices.Clone(r.s.basis), singular); r.s.factored {
		t.Fatal("the factorisation was not cut short")
	}
	r.Save()
	r.Restore()
	if outcome := r.Estimate(math.Inf(1), 1); outcome != Stopped {
		t.Errorf("the outcome is %d", outcome)
	}
}
