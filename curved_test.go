package lpabo_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// Such a model may be refused if it is not convex, and may be beyond proof, but it never gets a wrong answer.
func TestNearlySingularQuadraticsAgainstExact(t *testing.T) {
	tally := quadraticTally{count: map[string]int{}}
	eachSeed(t, 1000, func(t *testing.T, seed int, random *rand.Rand) {
		indefinite := seed%8 < 4
		m := lptest.NearlySingular(random, indefinite)
		r, err := lpabo.Solve(t.Context(), m, lpabo.Options{NoPresolve: seed%3 == 0})
		if err != nil && indefinite && strings.Contains(err.Error(), "not convex") {
			tally.add("refused")
			return
		} else if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, lptest.Format(m))
		}
		tally.add(string(r.Status))
		if want := lptest.LeastInBox(m); r.Status != lp.NumericalFailure &&
			(r.Status != lp.Optimal || !lptest.Near(r.Objective, want, bound) || verifies(t, m, r) != nil) {
			t.Errorf("seed %d is %s at %v, want %v: %v\n%s",
				seed, r.Status, r.Objective, want, verifies(t, m, r), lptest.Format(m))
		}
	})
	t.Cleanup(func() {
		t.Log(tally.count)
		if count := tally.count; 5*count[string(lp.NumericalFailure)] > count[string(lp.Optimal)] {
			t.Errorf("too many models are unproved")
		}
	})
}

// Rounding can leave such a dual beyond proof, but only rarely.
func TestAClassifierOnRawFeaturesMeetsItsDual(t *testing.T) {
	tally := quadraticTally{count: map[string]int{}}
	eachSeed(t, 100, func(t *testing.T, seed int, random *rand.Rand) {
		dual, primal := lptest.RawClassifier(random, 6+seed%50, math.Pow(10, 4+2.3*random.Float64()))
		want, r := solve(t, primal, lpabo.Options{}), solve(t, dual, lpabo.Options{NoPresolve: seed%2 == 0})
		tally.add(string(r.Status))
		if r.Status == lp.NumericalFailure {
			return
		}
		if err := verifies(t, dual, r); want.Status != lp.Optimal || r.Status != lp.Optimal || err != nil ||
			!lptest.Near(r.Objective, -want.Objective, bound) {
			t.Errorf("seed %d: %s %v, and its dual %s %v: %v",
				seed, want.Status, want.Objective, r.Status, r.Objective, err)
		}
	})
	t.Cleanup(func() {
		if count := tally.count; 500*count[string(lp.NumericalFailure)] > count[string(lp.Optimal)] {
			t.Errorf("too many duals are unproved: %v", count)
		}
	})
}
