package lpabo_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// searchPaths are the plain start and the full search, each with presolve and without.
var searchPaths = []lpabo.Options{
	{}, {NoPresolve: true}, {NodeLimit: 200_000}, {NoPresolve: true, NodeLimit: 200_000},
}

// hasWholeCosts reports whether a gap of 0 is exact.
func hasWholeCosts(m *lp.Model) bool {
	for j, cost := range m.Cost {
		if cost != 0 && (!m.Integer[j] || cost != math.Trunc(cost)) {
			return false
		}
	}
	return true
}

// judgeSearch compares a result with the exact optimum, which is nil if that is not known.
func judgeSearch(t *testing.T, m *lp.Model, r *lpabo.Result, want lptest.Answer) error {
	if r.Status != lp.Optimal {
		return fmt.Errorf("it is %s: %s", r.Status, r.Message)
	}
	violation, err := lptest.Judge(m, r.Value)
	switch {
	case err != nil:
		return err
	case violation > 1e-9 && r.Forgiven == nil:
		return fmt.Errorf("a violation of %v is not named", violation)
	case r.Dual == nil && !strings.Contains(r.Notes[0], "too large to check"):
		return errors.New(r.Notes[0])
	case want.Exact == nil:
		return verifies(t, m, r)
	}
	worse, _ := new(big.Rat).Sub(lptest.InDecimals(m).Objective(r.Value), want.Exact).Float64()
	sign, rounding := m.Sense.Sign(), 1e-15*(want.Terms+math.Abs(want.Optimum))
	room := 1e-9*math.Abs(want.Optimum) + rounding
	if hasWholeCosts(m) {
		room, rounding = 0, 0
	}
	switch {
	case sign*worse > room, -sign*worse > 100*room && violation == 0 && r.Forgiven == nil:
		return fmt.Errorf("got %v at %v, want %v", r.Objective, r.Value, want.Optimum)
	case sign*(r.Search.Bound-want.Optimum) > rounding+room/10, math.Abs(r.Search.Bound-r.Objective) > 2*room:
		return fmt.Errorf("the bound is %v, for %v and the optimum %v", r.Search.Bound, r.Objective, want.Optimum)
	}
	return verifies(t, m, r)
}

func TestDelicateIntegerModelsAgainstExact(t *testing.T) {
	for _, kind := range lptest.Delicate {
		t.Run(kind.Name, func(t *testing.T) {
			eachSeed(t, 500, func(t *testing.T, seed int, random *rand.Rand) {
				m := kind.Make(random)
				want, ended := lptest.InDecimals(m).SolveInteger(m.Integer, 2000)
				if !ended {
					want = lptest.Answer{}
				}
				for _, options := range searchPaths {
					options.Threads = 1
					if err := judgeSearch(t, m, solve(t, m, options), want); err != nil {
						t.Errorf("seed %d, no presolve %v, node limit %d: %v\n%s",
							seed, options.NoPresolve, options.NodeLimit, err, lptest.Format(m))
						return
					}
				}
			})
		})
	}
}

// In the planted ones, the first point has an accepted violation, and lies above its step. In the orders, it gains from
// a side that float64 has widened.
func TestAFirstPointThatIsSlightlyOffPrunesNoOptimum(t *testing.T) {
	rare := map[string][]uint64{"planted": {6062, 25250, 50979, 178682}, "orders": {16840, 19586, 19858}}
	for _, kind := range lptest.Delicate {
		for _, seed := range rare[kind.Name] {
			m := kind.Make(rand.New(rand.NewPCG(seed, 1)))
			want, _ := lptest.InDecimals(m).SolveInteger(m.Integer, 2000)
			for _, options := range searchPaths {
				if err := judgeSearch(t, m, solve(t, m, options), want); err != nil {
					t.Errorf("%s %d: %v", kind.Name, seed, err)
				}
			}
		}
	}
}

// These are too large for branch and bound in fractions, and large enough for cuts, clauses and restarts.
func TestNoDeductionRemovesAPlantedPoint(t *testing.T) {
	eachSeed(t, 300, func(t *testing.T, seed int, random *rand.Rand) {
		m, point := lptest.PlantedInteger(random, 8+seed%25)
		sign := m.Sense.Sign()
		known, _ := lptest.InDecimals(m).Objective(point).Float64()
		var bounds []float64
		for _, noPresolve := range []bool{false, true} {
			r := solve(t, m, lpabo.Options{Threads: 1, NoPresolve: noPresolve, NodeLimit: 2000})
			if r.Status == lp.Optimal {
				if err := judgeSearch(t, m, r, lptest.Answer{}); err != nil {
					t.Errorf("seed %d, no presolve %v: %v", seed, noPresolve, err)
				} else if r.Forgiven == nil && sign*r.Objective < sign*known {
					known = r.Objective
				}
			} else if r.Status != lp.Limit {
				t.Errorf("seed %d, no presolve %v: it is %s: %s", seed, noPresolve, r.Status, r.Message)
			}
			bounds = append(bounds, r.Search.Bound)
		}
		for _, bound := range bounds {
			if sign*(bound-known) > 1e-9*(1+math.Abs(known)) {
				t.Errorf("seed %d has the bounds %v, and a point of %v", seed, bounds, known)
			}
		}
	})
}

func TestABoundNextToAWholeNumberIsThatNumber(t *testing.T) {
	eachSeed(t, 300, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		want, near := lptest.Enumerate(m), *m
		for _, bounds := range [...]*[]float64{&near.ColLower, &near.ColUpper, &near.Threshold} {
			*bounds = slices.Clone(*bounds)
			for j, v := range *bounds {
				if m.Integer[j] && v == math.Trunc(v) && (v != 0 || bounds != &near.Threshold) {
					(*bounds)[j] += [...]float64{0, 0x1p-52 * v, -0x1p-52 * v, 9e-10, -9e-10, 1e-17}[random.IntN(6)]
				}
			}
		}
		options := searchPaths[seed%len(searchPaths)]
		if err := agreeInIntegers(t, &near, solve(t, &near, options), want, 1); err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, lptest.Format(&near))
		}
	})
}
