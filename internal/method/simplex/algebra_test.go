package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/linalg/lu"
	"github.com/lpabo/lpabo/internal/lptest"
)

// eachDualPivot calls check after each pivot of the dual method from the slack basis, whose
// weights of 1 are exact.
func eachDualPivot(t *testing.T, check func(s *Solver)) {
	t.Helper()
	pivots := 0
	for seed := range uint64(10) {
		s := newSolver(t, lptest.Generic(t, rand.New(rand.NewPCG(seed, 5)), 25, 40), Options{})
		s.restNearZero()
		if err := s.factor(nil, singular); err != nil {
			t.Fatal(err)
		}
		s.recompute(plain)
		s.flipDualInfeasible()
		s.recompute(plain)
		s.loadBasics()
		for position := s.chooseLeaving(); position != none && !s.stale(); position = s.chooseLeaving() {
			if _, ok, err := s.dualPivot(position); !ok || err != nil {
				t.Fatalf("seed %d: a pivot failed: %v", seed, err)
			}
			s.storeBasics()
			check(s)
			pivots++
		}
	}
	if pivots < 50 {
		t.Errorf("only %d pivots were checked", pivots)
	}
}

func TestSteepestEdgeWeightsAreTheNormsOfTheInverseRows(t *testing.T) {
	eachDualPivot(t, func(s *Solver) {
		for k, b := range s.basics {
			row := lu.NewVector(nil, len(s.basis), 0)
			row.Set(int32(k), 1)
			s.factors.BTRAN(row)
			if want := floats.Dot(row.Value, row.Value); math.Abs(b.weight-want) > 1e-7*want {
				t.Fatalf("after %d pivots, position %d has the weight %g, want %g", s.Pivots, k, b.weight, want)
			}
		}
	})
}

func TestDualPivotsUpdateWhatARecomputationGives(t *testing.T) {
	eachDualPivot(t, func(s *Solver) {
		x, d := slices.Clone(s.x), slices.Clone(s.d)
		s.recompute(plain)
		for j, w := range s.ways {
			if w == 0 { // the reduced cost of a fixed variable is not kept up
				d[j] = s.d[j]
			}
		}
		if !floats.EqualApprox(x, s.x, 1e-9) || !floats.EqualApprox(d, s.d, 1e-9) || !s.dualFeasible() {
			t.Fatalf("after %d pivots, the values or the reduced costs are off", s.Pivots)
		}
	})
}
