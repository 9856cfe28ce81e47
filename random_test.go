package lpabo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

const bound = 1e-6 // on an optimal point's errors, by default

func solve(tb testing.TB, m *lp.Model, options lpabo.Options) *lpabo.Result {
	tb.Helper()
	r, err := lpabo.Solve(tb.Context(), m, options)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// solveExactly returns a model's status, and its optimum if it has one.
func solveExactly(m *lp.Model) (lp.Status, float64) {
	if _, crossed := m.Crossed(); crossed {
		return lp.Infeasible, 0
	}
	answer := lptest.Exactly(m).Solve()
	return answer.Status, answer.Optimum
}

// proved checks a result's evidence again, from its vectors.
func proved(m *lp.Model, r *lpabo.Result) error {
	switch r.Status {
	case lp.Optimal:
		if checked, err := m.Check(r.Point); err != nil ||
			checked.Errors.Max() > bound || checked.Objective != r.Objective {
			return fmt.Errorf("the point has the errors %+v (%w)", checked.Errors, err)
		}
		basic := slices.DeleteFunc(slices.Concat(r.RowBasis, r.ColBasis), func(b lp.Basis) bool {
			return b != lp.Basic
		})
		if r.ColBasis != nil && len(basic) != len(m.RowLower) {
			return fmt.Errorf("%d variables are basic", len(basic))
		}
	case lp.Infeasible:
		if _, crossed := m.Crossed(); crossed {
			return nil
		}
		if e, err := m.CheckInfeasible(r.RowRay); err != nil || !e.Holds() {
			return fmt.Errorf("the Farkas ray has %+v (%w)", e, err)
		}
	case lp.Unbounded:
		checked, _ := m.Check(lp.Point{Value: r.Value, Dual: make([]float64, len(m.RowLower)), ReducedCost: m.Cost})
		if e, err := m.CheckUnbounded(r.ColRay); err != nil || !e.Holds() ||
			checked.Value == nil || checked.Errors.Primal > bound {
			return fmt.Errorf("the improving ray has %+v, its point %+v (%w)", e, checked.Errors, err)
		}
	default:
		return fmt.Errorf("%s: %s", r.Status, r.Message)
	}
	return nil
}

// agree demands a proved result with the given status and optimum.
func agree(m *lp.Model, r *lpabo.Result, status lp.Status, optimum, tolerance float64) error {
	if r.Status != status || status == lp.Optimal && !lptest.Near(r.Objective, optimum, tolerance) {
		return fmt.Errorf("got %s %v (%s; recovery %v), want %s %v",
			r.Status, r.Objective, r.Message, r.Recovery, status, optimum)
	}
	return proved(m, r)
}

// eachSeed runs a property on LPABO_RANDOM seeds, or on the given number.
func eachSeed(t *testing.T, count int, property func(t *testing.T, seed int, random *rand.Rand)) {
	t.Helper()
	if n, err := strconv.Atoi(os.Getenv("LPABO_RANDOM")); err == nil {
		count = n
	}
	const parts = 4
	for part := range parts {
		t.Run(strconv.Itoa(part), func(t *testing.T) {
			t.Parallel()
			for seed := part; seed < count; seed += parts {
				property(t, seed, rand.New(rand.NewPCG(uint64(seed), 1)))
			}
		})
	}
}

var everyPath = []lpabo.Options{
	{}, {NoPresolve: true},
	{Crossover: lpabo.CrossoverOff}, {NoPresolve: true, Crossover: lpabo.CrossoverOff},
	{Method: lpabo.MethodSimplex}, {Method: lpabo.MethodSimplex, NoPresolve: true},
}

func TestRandomAgainstExact(t *testing.T) {
	eachSeed(t, 3000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.Random(random, 3+seed%8)
		status, optimum := solveExactly(m)
		for _, options := range everyPath {
			options.CheckPostsolve = true
			if err := agree(m, solve(t, m, options), status, optimum, bound); err != nil {
				t.Errorf("seed %d, no presolve %v, crossover %d: %v\n%s",
					seed, options.NoPresolve, options.Crossover, err, lptest.Format(m))
			}
		}
	})
}

func TestDisguisedModelsAgree(t *testing.T) {
	eachSeed(t, 600, func(t *testing.T, seed int, random *rand.Rand) {
		m, optimum := lptest.Planted(random, 10+seed%50, false)
		reverse := seed%2 == 1
		if reverse {
			optimum = -optimum
		}
		m = lptest.Disguise(m, random, lptest.UpTo30(random), reverse)
		for _, options := range everyPath {
			options.CheckPostsolve = true
			if err := agree(m, solve(t, m, options), lp.Optimal, optimum, bound); err != nil {
				t.Errorf("seed %d, no presolve %v, crossover %d: %v", seed, options.NoPresolve, options.Crossover, err)
			}
		}
	})
}

// only returns m with no limits but the given ones.
func only(m *lp.Model, limits []lpabo.Limit) *lp.Model {
	part, inf := *m, math.Inf(1)
	part.Cost = make([]float64, len(m.Cost))
	part.ColLower = slices.Repeat([]float64{-inf}, len(m.Cost))
	part.ColUpper = slices.Repeat([]float64{inf}, len(m.Cost))
	part.RowLower = slices.Repeat([]float64{-inf}, len(m.RowLower))
	part.RowUpper = slices.Repeat([]float64{inf}, len(m.RowLower))
	for _, l := range limits {
		switch k := l.Index; {
		case l.Row && l.Upper:
			part.RowUpper[k] = m.RowUpper[k]
		case l.Row:
			part.RowLower[k] = m.RowLower[k]
		case l.Upper:
			part.ColUpper[k] = m.ColUpper[k]
		default:
			part.ColLower[k] = m.ColLower[k]
		}
	}
	return &part
}

func TestIISIsIrreducible(t *testing.T) {
	eachSeed(t, 1500, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.Random(random, 4+seed%10)
		r := solve(t, m, lpabo.Options{IIS: true, NoPresolve: seed%2 == 0})
		if r.Status != lp.Infeasible {
			return
		}
		status, _ := solveExactly(only(m, r.Conflict))
		if status != lp.Infeasible || !r.Irreducible || proved(m, r) != nil {
			t.Fatalf("seed %d: the conflict %v is %s, irreducible %v\n%s",
				seed, r.Conflict, status, r.Irreducible, lptest.Format(m))
		}
		for k := range r.Conflict {
			status, _ := solveExactly(only(m, slices.Delete(slices.Clone(r.Conflict), k, k+1)))
			if status == lp.Infeasible {
				t.Fatalf("seed %d: member %d of %v is needless\n%s", seed, k, r.Conflict, lptest.Format(m))
			}
		}
	})
}
