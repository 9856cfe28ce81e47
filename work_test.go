package lpabo_test

import (
	"math/rand/v2"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// Recovery can hide a damaged method behind a right answer, so these tests count the work.
// Each ceiling that can vary is about a tenth above what is needed.

// work is what some solves took in all.
type work struct {
	iterations, crossoverPivots, simplexPivots, presolvedNonzeros int
	fill                                                          float64
}

func (w work) within(ceiling work) bool {
	return w.iterations <= ceiling.iterations && w.crossoverPivots <= ceiling.crossoverPivots &&
		w.simplexPivots <= ceiling.simplexPivots && w.presolvedNonzeros <= ceiling.presolvedNonzeros &&
		w.fill <= ceiling.fill
}

func TestOrdinaryModelsTakeBoundedWorkAndNoRecovery(t *testing.T) {
	for name, c := range map[string]struct {
		model   func(k int, random *rand.Rand) *lp.Model
		ceiling work
	}{
		"network": {
			func(k int, _ *rand.Rand) *lp.Model { return network(t, 300+100*k) }, work{80, 60, 7900, 41600, 395_000},
		},
		"covering": {
			func(k int, _ *rand.Rand) *lp.Model { return covering(t, 100+30*k, 900, 6) },
			work{78, 20, 5400, 42523, 185_000},
		},
		"knapsacks": {
			func(k int, _ *rand.Rand) *lp.Model { return knapsacks(t, 5+k, 600) }, work{78, 10, 70, 36000, 262},
		},
		"assignments": {
			func(k int, _ *rand.Rand) *lp.Model { return lptest.Assignments(3, 15+k) },
			work{44, 850, 900, 16680, 18_400},
		},
		"dense": {
			func(k int, r *rand.Rand) *lp.Model { return lptest.Generic(t, r, 40+5*k, 90) },
			work{68, 10, 790, 41400, 13_980},
		},
		"degenerate": {
			func(_ int, r *rand.Rand) *lp.Model {
				m, _ := lptest.Planted(r, 2000, false)
				return m
			}, work{45, 340, 750, 2450, 5300},
		},
	} {
		var took work
		for k := range 8 {
			m := c.model(k, rand.New(rand.NewPCG(uint64(k), 7)))
			barrier := solve(t, m, lpabo.Options{Method: lpabo.MethodIPM})
			simplex := solve(t, m, lpabo.Options{Method: lpabo.MethodSimplex})
			for _, r := range []*lpabo.Result{barrier, simplex} {
				if err := agree(m, r, lp.Optimal, barrier.Objective, bound); err != nil ||
					r.Recovery != nil || r.ColBasis == nil {
					t.Errorf("%s %d by %s: the recovery steps %v, and %v", name, k, r.Method, r.Recovery, err)
				}
			}
			took.iterations += barrier.Iterations
			took.crossoverPivots += barrier.Pivots
			took.simplexPivots += simplex.Pivots
			took.presolvedNonzeros += barrier.Presolved.Nonzeros
			took.fill += barrier.FactorNonzeros
		}
		if !took.within(c.ceiling) {
			t.Errorf("%s took %+v, and may take %+v", name, took, c.ceiling)
		}
	}
}

// The gap is small beside the penalties long before the flows are optimal.
func TestCrossoverWaitsForWhatHugeCostsHide(t *testing.T) {
	const penalty = 1e11
	m := network(t, 1500)
	for j := range 3 {
		m.Cost[500*j], m.ColLower[500*j] = penalty, 0.01
	}
	r := solve(t, m, lpabo.Options{Method: lpabo.MethodIPM})
	if err := proved(m, r); err != nil || r.ColBasis == nil || r.Pivots > 80 {
		t.Errorf("%d iterations, %d pivots, and %v", r.Iterations, r.Pivots, err)
	}
}
