package lpabo_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/presolve"
)

func TestSymmetricModelsFold(t *testing.T) {
	eachSeed(t, 120, func(t *testing.T, seed int, random *rand.Rand) {
		base := lptest.Random(random, 5+seed%6)
		status, optimum := solveExactly(base)
		copies := 1 + 2500/max(10, base.Size().Nonzeros) // beyond a textbook's size
		m := lptest.Lifted(base, random, copies)
		for _, crossover := range []lpabo.Crossover{lpabo.CrossoverOff, lpabo.CrossoverOn} {
			r := solve(t, m, lpabo.Options{Crossover: crossover, CheckPostsolve: true})
			if err := agree(m, r, status, float64(copies)*optimum, bound); err != nil {
				t.Errorf("seed %d, crossover %d: %v", seed, crossover, err)
			}
			if status != lp.Optimal || base.Size().Nonzeros < 10 {
				continue
			}
			folded := slices.ContainsFunc(r.Reductions, func(c presolve.Count) bool { return c.Rule == "symmetry" })
			if copies >= 3 && (!folded || r.Presolved.Rows > base.Size().Rows) {
				t.Errorf("seed %d: the iteration worked on %+v", seed, r.Presolved)
			}
			if crossover == lpabo.CrossoverOn && r.ColBasis == nil {
				t.Errorf("seed %d: no vertex: %v", seed, r.Notes)
			}
		}
	})
}

// Two copies shrink too little to be folded before presolve.
func TestPresolvedModelsFoldOnTheWayToAVertex(t *testing.T) {
	const rows, cols = 30, 50
	eachSeed(t, 20, func(t *testing.T, seed int, random *rand.Rand) {
		base := lptest.Generic(t, random, rows, cols)
		want := solve(t, base, lpabo.Options{Method: lpabo.MethodSimplex})
		m := lptest.Lifted(base, random, 2)
		r := solve(t, m, lpabo.Options{Crossover: lpabo.CrossoverOn, CheckPostsolve: true})
		if err := agree(m, r, lp.Optimal, 2*want.Objective, bound); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if r.ColBasis == nil || r.Presolved.Rows > rows {
			t.Errorf("seed %d: the iteration worked on %+v, with the notes %q", seed, r.Presolved, r.Notes)
		}
	})
}
