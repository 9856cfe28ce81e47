package lpabo_test

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/pipeline/verify"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

// blurred reports whether a result says that its ray fails the published test
// by rounding alone.
func blurred(r *lpabo.Result) bool { return hasNote(r, "cancel to rounding") }

// provedInBoth checks a result's evidence in its own units, and in the first ones.
func provedInBoth(m, first *lp.Model, change lptest.UnitChange, r *lpabo.Result) error {
	if err := proved(m, r); err != nil && !blurred(r) {
		return err
	}
	back := &lpabo.Result{Solution: change.Back(r.Solution)}
	if checked, err := first.Check(back.Point); err == nil {
		back.Objective = checked.Objective
	}
	if err := proved(first, back); err != nil {
		return fmt.Errorf("in the first units, %w", err)
	}
	return nil
}

// verifies writes a result that claims a proof, reads it again, and verifies it.
func verifies(t *testing.T, m *lp.Model, r *lpabo.Result) error {
	if r.Status == lp.NumericalFailure {
		return nil
	}
	var text bytes.Buffer
	if err := report.NewSolution(report.New(m, r, 0), m, r).WriteJSON(&text); err != nil {
		return err
	}
	file, err := report.ReadSolution(&text)
	if err != nil {
		return err
	}
	if verdict, err := verify.Solution(t.Context(), m, file, lpabo.Options{}); !verdict.Holds {
		return fmt.Errorf("verify says: %s (%w)", verdict.Message, err)
	}
	return nil
}

// dataRounding is what rounding the data to float64 can move an optimum by, as a
// share of its terms.
const dataRounding = 1e-13

// outcome is how a solve of an awkward model compares with the exact answer.
type outcome int

const (
	right   outcome = iota
	unclear         // the model has a fault, but no clear one, so either status will do
	// The status and the objective are right, but the objective is so small beside its
	// terms that converting to the first units rounds the gap open.
	rightButVague
	// Nothing was proved, where the exact optimum is as vague as that, and where it is not.
	unprovable
	unproved
	outcomes
)

// hasObjective reports whether an optimum is that of the model as it is written, or
// else of its float64 numbers, which is all that the solver sees. If rounding to
// those has cost the model its optimum, the solution's own duals say what that
// rounding is worth.
func hasObjective(w lptest.Awkward, want lptest.Answer, r *lpabo.Result) bool {
	near := func(optimum, terms float64) bool {
		return math.Abs(r.Objective-optimum) <= bound*(math.Abs(optimum)+w.Change.Objective())+dataRounding*terms
	}
	if near(want.Optimum, want.Terms) {
		return true
	}
	if rounded := lptest.Exactly(w.Model()).Solve(); rounded.Status == lp.Optimal {
		return near(rounded.Optimum, rounded.Terms)
	}
	return near(want.Optimum, termsOf(w.Model(), r))
}

// termsOf is [lptest.Answer.Terms] for a solution.
func termsOf(m *lp.Model, r *lpabo.Result) (terms float64) {
	for j, x := range r.Value {
		terms += math.Abs(x) * proof.Price(m, j, m.Cost[j], r.Dual).Size
	}
	return terms
}

// compare returns an error for a wrong status, a wrong objective or a false proof.
func compare(w lptest.Awkward, want lptest.Answer, r *lpabo.Result) (outcome, error) {
	switch {
	case want.Status != lp.Optimal && !want.Clear:
		return unclear, nil
	case r.Status == lp.NumericalFailure &&
		dataRounding*want.Terms > bound*(math.Abs(want.Optimum)+min(1, w.Change.Objective())):
		return unprovable, nil
	case r.Status == lp.NumericalFailure:
		return unproved, nil
	case r.Status != want.Status:
		return 0, fmt.Errorf("got %s, want %+v", r.Status, want)
	case want.Status != lp.Optimal:
		return right, nil
	case !hasObjective(w, want, r):
		return 0, fmt.Errorf("got the objective %v, want %+v", r.Objective, want)
	}
	err := provedInBoth(w.Model(), w.First, w.Change, r)
	if err != nil && dataRounding*termsOf(w.Model(), r) > bound*(math.Abs(r.Objective)+w.Change.Objective()) {
		return rightButVague, proved(w.Model(), r)
	}
	return right, err
}

// solveAwkward solves the model of a seed on every path.
func solveAwkward(t *testing.T, seed int) (counts [outcomes]int) {
	w := lptest.NewAwkward(uint64(seed), 3+seed/2%6)
	m, want := w.Model(), w.Solve()
	for path, options := range everyPath {
		r := solve(t, m, options)
		result, err := compare(w, want, r)
		if err == nil && path == seed/2%len(everyPath) { // verifying takes longer than solving
			err = verifies(t, m, r)
		}
		if err != nil {
			t.Errorf("seed %d %v, path %d, recovery %v: %v", seed, w.Kinds, path, r.Recovery, err)
		}
		counts[result]++
	}
	return counts
}

func TestAwkwardAgainstExact(t *testing.T) {
	var counts [outcomes]atomic.Int64
	t.Cleanup(func() {
		const rarely, hardlyEver = 500, 10_000
		var n [outcomes]int64
		for k := range n {
			n[k] = counts[k].Load()
		}
		t.Logf("solves: %d right, %d unclear, %d right but vague, %d unprovable, %d unproved",
			n[right], n[unclear], n[rightButVague], n[unprovable], n[unproved])
		if (n[rightButVague]+n[unprovable])*rarely > n[right] ||
			n[unproved]*hardlyEver > n[right] || n[unclear] > n[right] {
			t.Error("too few are right")
		}
	})
	eachSeed(t, 3000, func(t *testing.T, seed int, _ *rand.Rand) {
		for result, count := range solveAwkward(t, seed) {
			counts[result].Add(int64(count))
		}
	})
}

func TestAwkwardRarities(t *testing.T) {
	for why, seed := range map[string]int{
		"a row of noise at an interior optimum":       121252,
		"an optimum of 0, and no datum for a scale":   538542,
		"the rounding of big-M lands in a small row":  155314,
		"a tiny contradiction beside large values":    259664,
		"slight faults that are clear together":       836875,
		"every vertex is far out on the optimal face": 682010,
		"a cold start leads far out on that face":     541702,
	} {
		if counts := solveAwkward(t, seed); counts[right] != len(everyPath) {
			t.Errorf("%s: the outcomes are %v", why, counts)
		}
	}
}

// inOtherUnits returns each change of units that the statuses promise to survive.
func inOtherUnits(m *lp.Model) map[string]lptest.UnitChange {
	random := rand.New(rand.NewPCG(uint64(m.A.NNZ()), uint64(number(os.Getenv("LPABO_UNITS")))))
	return map[string]lptest.UnitChange{
		"tiny sides":  lptest.UniformChange(m, -9, 0),
		"huge sides":  lptest.UniformChange(m, 9, 0),
		"tiny costs":  lptest.UniformChange(m, 0, -9),
		"huge costs":  lptest.UniformChange(m, 0, 9),
		"rows":        lptest.NewUnitChange(random, m, lptest.RowUnits),
		"columns":     lptest.NewUnitChange(random, m, lptest.ColumnUnits),
		"all at once": lptest.NewUnitChange(random, m, lptest.AllUnits),
	}
}

func TestModelsInOtherUnits(t *testing.T) {
	eachModel(t, "netlib infeasible", func(t *testing.T, b benchmark) {
		for name, change := range inOtherUnits(b.Model) {
			change = change.Within(b.Model)
			m := change.Apply(b.Model)
			for k, options := range everyPath[:3] {
				options.Relax, options.Threads = true, 1
				r := solve(t, m, options)
				if r.Notes != nil {
					t.Logf("%s, path %d: %s %v", name, k, r.Status, r.Notes)
				}
				err := cmp.Or(provedInBoth(m, b.Model, change, r), verifies(t, m, r))
				want, optimum := b.reference["status"], number(b.reference["objective"])
				switch got := r.Objective / change.Objective(); {
				case !slices.Contains(strings.Split(want, "|"), string(r.Status)):
					err = fmt.Errorf("got %s (%s)", r.Status, r.Message)
				case want == string(lp.Optimal) && !lptest.Near(got, optimum, number(b.reference["tolerance"])):
					err = fmt.Errorf("got %v, want %v", got, optimum)
				}
				if err != nil {
					t.Errorf("%s, path %d: %v", name, k, err)
				}
			}
		}
	})
}
