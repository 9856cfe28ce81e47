package lpabo_test

import (
	"cmp"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/pipeline/verify"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

// throughHistory presolves an integer model, solves what is left, and restores the point. It returns nil for no
// optimum.
func throughHistory(t *testing.T, m *lp.Model) (_ *lpabo.Result, removed int) {
	t.Helper()
	reduced, err := presolve.Run(t.Context(), m, presolve.Options{})
	if err != nil {
		t.Fatal(err)
	} else if reduced.Fault != "" {
		return nil, 0
	}
	r := solve(t, reduced.Model, lpabo.Options{Threads: 1})
	if r.Status != lp.Optimal {
		return nil, 0
	}
	solution, err := report.Of(reduced.Model, r)
	if err == nil {
		r, err = verify.Restored(t.Context(), m, reduced.History, solution, lpabo.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return r, len(m.Cost) - len(reduced.Model.Cost)
}

func TestPresolveAloneKeepsAnIntegerOptimum(t *testing.T) {
	count, _ := strconv.Atoi(os.Getenv("LPABO_RANDOM"))
	kinds := map[string]func(*rand.Rand) *lp.Model{"plain": lptest.RandomInteger}
	for _, kind := range lptest.Delicate {
		kinds[kind.Name] = kind.Make
	}
	for name, draw := range kinds {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			removed := 0
			for seed := range cmp.Or(count, 300) {
				m := draw(rand.New(rand.NewPCG(uint64(seed), 37)))
				want := solve(t, m, lpabo.Options{Threads: 1})
				r, columns := throughHistory(t, m)
				agrees := func() bool { // either solve may accept a slight violation that the other has not met
					return lptest.Near(r.Objective, want.Objective, 1e-7) || r.Forgiven != nil || want.Forgiven != nil
				}
				if removed += columns; (r == nil) != (want.Status != lp.Optimal) ||
					r != nil && (r.Status != lp.Optimal || !agrees()) {
					t.Errorf("seed %d: got %+v, want %s %v of\n%s",
						seed, r, want.Status, want.Objective, lptest.Format(m))
				}
			}
			if name == "plain" && removed < 100 {
				t.Errorf("presolve has removed only %d columns", removed)
			}
		})
	}
}
