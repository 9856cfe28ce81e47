package exact_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/method/exact"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/internal/model/rational"
	"github.com/lpabo/lpabo/internal/proof/certify"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

// solveFromAnywhere starts from random states, which are seldom a basis. Without the help
// of floating point, every pivot is an exact one.
func solveFromAnywhere(t *testing.T, m *lp.Model, seed uint64, helped bool, watch func(int) error) (
	*exact.Solver, *exact.Proof, error,
) {
	t.Helper()
	model, err := rational.Of(m)
	if err != nil {
		t.Fatal(err)
	}
	random, from := rand.New(rand.NewPCG(seed, 5)), simplex.Ending{Culprit: -1}
	for range model.Lower {
		from.States = append(from.States, lp.Basis(random.IntN(4)))
	}
	scaled := units.Natural(m)
	options := simplex.Options{Budget: 1e6, Tolerance: accuracy.Default}
	solver := exact.New(model, watch)
	proof, err := solver.Solve(from, exact.Magnifier{Units: scaled, Pivot: func(r simplex.Residual) simplex.Ending {
		if !helped {
			return simplex.Ending{States: r.States, Culprit: -1}
		}
		return simplex.New(t.Context(), scaled.Model, options).SolveResidual(r)
	}})
	if err == nil {
		err = certify.Check(t.Context(), model, &proof.Solution)
	}
	return solver, proof, err
}

func TestAnyStartEndsAtTheTruth(t *testing.T) {
	pivots := map[bool]int{}
	for seed := range uint64(600) {
		m := lptest.NewAwkward(seed, 3+int(seed%8)).Model()
		want := lptest.InDecimals(m).Solve()
		for _, helped := range []bool{false, true} {
			solver, proof, err := solveFromAnywhere(t, m, seed, helped, func(int) error { return nil })
			if err != nil || proof.Status != want.Status ||
				want.Status == lp.Optimal && proof.Objective.Cmp(want.Exact) != 0 {
				t.Fatalf("seed %d: got %+v, %v, want %+v\n%s", seed, proof, err, want, lptest.Format(m))
			}
			pivots[helped] += solver.Pivots
		}
	}
	if 10*pivots[true] >= pivots[false] {
		t.Errorf("magnifying leaves %d of %d exact pivots", pivots[true], pivots[false])
	}
}

func TestTheWatchEndsASolveAnywhere(t *testing.T) {
	m, stop := lptest.Generic(t, rand.New(rand.NewPCG(1, 1)), 4, 5), errors.New("stop")
	for allowed := 0; ; allowed++ {
		calls := 0
		_, _, err := solveFromAnywhere(t, m, 1, false, func(int) error {
			calls++
			if calls > allowed {
				return stop
			}
			return nil
		})
		if (calls > allowed) != errors.Is(err, stop) {
			t.Fatalf("after %d of %d calls: %v", calls, allowed, err)
		}
		if calls <= allowed {
			return
		}
	}
}
