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
	"github.com/lpabo/lpabo/internal/accuracy"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/report"
	"github.com/lpabo/lpabo/internal/verify"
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
	if err := report.NewSolution(report.New(m, r, 0), m, &r.Solution).WriteJSON(&text); err != nil {
		return err
	}
	file, err := report.ReadSolution(&text)
	if err != nil {
		return err
	}
	if fault := verify.File(t.Context(), m, file, accuracy.Default).Fault; fault != nil {
		return fmt.Errorf("verify says: %w", fault)
	}
	return nil
}

// dataRounding is what rounding the data to float64 can move an optimum by, as a
// share of its terms.
const dataRounding = 1e-13

// vague reports whether that is more than the published gap may be, in either
// units. Then no floating-point numbers need pass the test.
func vague(w lptest.Awkward, want lptest.Answer) bool {
	return dataRounding*want.Terms > bound*(math.Abs(want.Optimum)+min(1, w.Change.Objective()))
}

// rightFor compares a result with the exact answer, as far as that is clear.
func rightFor(w lptest.Awkward, want lptest.Answer, r *lpabo.Result) error {
	switch {
	case want.Status != lp.Optimal && !want.Clear:
	case r.Status == lp.NumericalFailure && vague(w, want):
	case r.Status != want.Status:
		return fmt.Errorf("got %s (%s), want %+v", r.Status, r.Message, want)
	case want.Status == lp.Optimal:
		allowed := bound*(math.Abs(want.Optimum)+w.Change.Objective()) + dataRounding*want.Terms
		if math.Abs(r.Objective-want.Optimum) > allowed {
			return fmt.Errorf("got the objective %v, want %+v", r.Objective, want)
		}
		if !vague(w, want) {
			return provedInBoth(w.Model(), w.First, w.Change, r)
		}
	}
	return nil
}

func TestAwkwardAgainstExact(t *testing.T) {
	var solves, clear, failures atomic.Int64
	t.Cleanup(func() {
		const mostFailures, leastClear = 2e-3, 0.8
		n := float64(solves.Load())
		t.Logf("of %.0f solves, %d have a clear answer, and %d proved nothing", n, clear.Load(), failures.Load())
		if float64(failures.Load()) > mostFailures*n || float64(clear.Load()) < leastClear*n {
			t.Error("too many failures, or too few clear answers")
		}
	})
	eachSeed(t, 3000, func(t *testing.T, seed int, _ *rand.Rand) {
		w := lptest.NewAwkward(uint64(seed), 3+seed/2%6)
		m, want := w.Model(), w.Solve()
		for path, options := range everyPath {
			r := solve(t, m, options)
			if err := cmp.Or(rightFor(w, want, r), verifies(t, m, r)); err != nil {
				t.Errorf("seed %d %v, path %d, recovery %v: %v", seed, w.Kinds, path, r.Recovery, err)
			}
			solves.Add(1)
			if want.Clear || want.Status == lp.Optimal {
				clear.Add(1)
			}
			if r.Status == lp.NumericalFailure {
				failures.Add(1)
			}
		}
	})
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
