package lpabo_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

func agreeExactly(r *lpabo.Result, want lptest.Answer) error {
	if r.Exact == nil || r.Status != want.Status || r.Status == lp.Optimal && r.Exact.Objective.Cmp(want.Exact) != 0 {
		return fmt.Errorf("got %s %v (%q), want %s %v", r.Status, r.Objective, r.Notes, want.Status, want.Exact)
	}
	return nil
}

func exactPath(seed int) lpabo.Options {
	return lpabo.Options{Exact: true, NoPresolve: seed%5 == 0, Method: lpabo.Method(seed % 3)}
}

func TestExactEqualsTheOracle(t *testing.T) {
	eachSeed(t, 2000, func(t *testing.T, seed int, random *rand.Rand) {
		plain, awkward := lptest.Random(random, 3+seed%8), lptest.NewAwkward(uint64(seed), 3+seed%7)
		// Rounded to decimals, a degenerate model has its status by a margin of 1e-16.
		disguised := lptest.Disguise(plain, random, lptest.UpTo30(random), false)
		for _, m := range []*lp.Model{plain, disguised, awkward.Model()} {
			if err := agreeExactly(solve(t, m, exactPath(seed)), lptest.InDecimals(m).Solve()); err != nil {
				t.Errorf("seed %d: %v\n%s", seed, err, lptest.Format(m))
			}
		}
		m, _, err := mps.Read(strings.NewReader(awkward.MPS()))
		if err == nil {
			err = agreeExactly(solve(t, m, exactPath(seed)), awkward.Solve())
		}
		if err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, awkward.MPS())
		}
	})
}

func TestExactTellsNearlyParallelRowsApart(t *testing.T) {
	for zeros := 5; zeros < 40; zeros++ {
		nearlyOne := "1." + strings.Repeat("0", zeros) + "1"
		for bound, want := range map[string]string{"UP BND y 1e6": "infeasible", "PL BND y": "optimal"} {
			// x − y ≥ 2 and x − (1+ε) y ≤ 1 meet at y = 1/ε.
			m, _, err := mps.Read(strings.NewReader("ROWS\n N obj\n G a\n L b\nCOLUMNS\n" +
				" x a 1 b 1\n y obj 1 a -1\n y b -" +
				nearlyOne + "\nRHS\n RHS a 2.5 b 1\nBOUNDS\n " + bound + "\nENDATA\n"))
			if err != nil {
				t.Fatal(err)
			}
			optimum, _ := new(big.Rat).SetString(fmt.Sprint("15e", zeros))
			r := solve(t, m, lpabo.Options{Exact: true})
			if err := agreeExactly(r, lptest.Answer{Status: lp.Status(want), Exact: optimum}); err != nil {
				t.Errorf("%s: %v", nearlyOne, err)
			}
			if solve(t, m, lpabo.Options{}).Status != r.Status && !strings.Contains(fmt.Sprint(r.Notes), "overrules") {
				t.Errorf("%s: the correction has no note: %q", nearlyOne, r.Notes)
			}
		}
	}
}

func TestExactConflictIsIrreducible(t *testing.T) {
	eachSeed(t, 1000, func(t *testing.T, seed int, _ *rand.Rand) {
		m := lptest.NewAwkward(uint64(seed), 3+seed%7).Model()
		r := solve(t, m, exactPath(seed))
		if r.Status != lp.Infeasible {
			return
		}
		for k := range len(r.Conflict) + 1 {
			part := slices.Delete(slices.Clone(r.Conflict), k, min(k+1, len(r.Conflict)))
			infeasible := lptest.InDecimals(only(m, part)).Solve().Status == lp.Infeasible
			if infeasible != (k == len(r.Conflict)) {
				t.Fatalf("seed %d: %v without member %d\n%s", seed, r.Conflict, k, lptest.Format(m))
			}
		}
	})
}

func TestExactRangesRoundToThePlainOnes(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.Generic(t, random, 1+seed%5, 2+seed%6)
		plain := solve(t, m, lpabo.Options{Ranging: true})
		exact := solve(t, m, lpabo.Options{Ranging: true, Exact: true})
		near := func(a, b lp.Interval) bool {
			return lptest.Near(a.Lower, b.Lower, 1e-8) && lptest.Near(a.Upper, b.Upper, 1e-8)
		}
		if len(exact.Exact.CostRange) != len(m.Cost) || !slices.EqualFunc(plain.CostRange, exact.CostRange, near) ||
			!slices.EqualFunc(plain.SideRange, exact.SideRange, near) {
			t.Errorf("seed %d: %v %v, and exactly %v %v", seed,
				plain.CostRange, plain.SideRange, exact.CostRange, exact.SideRange)
		}
	})
}

// endingContext ends once it has been asked a number of times.
type endingContext struct {
	context.Context
	asked, allowed *int
	cancel         func()
}

func (c endingContext) Err() error {
	*c.asked++
	if *c.asked > *c.allowed {
		c.cancel()
	}
	return c.Context.Err()
}

func TestExactGivesWayToLimits(t *testing.T) {
	m := lptest.Generic(t, rand.New(rand.NewPCG(1, 1)), 60, 90)
	plain := solve(t, m, lpabo.Options{Crossover: lpabo.CrossoverOn})
	check := func(r *lpabo.Result, err error, cause string) {
		t.Helper()
		if err != nil || r.Exact != nil || agree(m, r, lp.Optimal, plain.Objective, 0) != nil ||
			!strings.Contains(fmt.Sprint(r.Notes), "not proved exactly: "+cause) {
			t.Errorf("%s: got %s, %q, %v", cause, r.Status, r.Notes, err)
		}
	}
	r, err := lpabo.Solve(t.Context(), m, lpabo.Options{Exact: true, MemoryLimit: 1_500_000})
	check(r, err, "the memory limit")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	asked, allowed := 0, 1<<30
	ending := endingContext{ctx, &asked, &allowed, cancel}
	_, _ = lpabo.Solve(ending, m, lpabo.Options{Exact: true, Threads: 1})
	asked, allowed = 0, asked-1000
	r, err = lpabo.Solve(ending, m, lpabo.Options{Exact: true, Threads: 1})
	check(r, err, "context canceled")
}

func TestModelsAreProvedExactly(t *testing.T) {
	eachModel(t, "netlib infeasible", func(t *testing.T, b benchmark) {
		r := solve(t, b.Model, lpabo.Options{Exact: true, Threads: 1})
		optimum, tolerance := number(b.reference["objective"]), number(b.reference["tolerance"])
		if r.Exact == nil || !strings.Contains(b.reference["status"], string(r.Status)) ||
			r.Status == lp.Optimal && !lptest.Near(r.Objective, optimum, tolerance) {
			t.Errorf("got %s %v, %q", r.Status, r.Objective, r.Notes)
		}
	})
}
