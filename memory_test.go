package lpabo_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/lp"
)

// covering returns a model whose columns meet random rows, so that its factor fills in.
func covering(tb testing.TB, rows, cols, length int) *lp.Model {
	tb.Helper()
	random := rand.New(rand.NewPCG(3, 3))
	var b lp.Builder
	terms := make([][]lp.Term, rows)
	for range cols {
		v := b.AddVar("", 1+random.Float64(), 0, math.Inf(1))
		for range length {
			i := random.IntN(rows)
			terms[i] = append(terms[i], v.Times(1+random.Float64()))
		}
	}
	for _, t := range terms {
		if t != nil {
			b.AddConstraint("", 1, math.Inf(1), t...)
		}
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// What is allocated in all bounds the heap, whenever the collector runs.
func TestMemoryLimitHoldsInTheAnalysis(t *testing.T) {
	const limit = 32 << 20
	for _, m := range []*lp.Model{
		covering(t, 5000, 5200, 36), covering(t, 5000, 6000, 12), covering(t, 9000, 20000, 3),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		r := solve(t, m, lpabo.Options{MemoryLimit: limit, IterationLimit: -1})
		runtime.ReadMemStats(&after)
		if r.Status != lp.Limit || r.FactorNonzeros != 0 {
			t.Errorf("%+v: got %s, with a factor of %v", m.Size(), r.Status, r.FactorNonzeros)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 2*limit {
			t.Errorf("%+v: %d MiB were allocated before %q", m.Size(), allocated>>20, r.Message)
		}
	}
}

func TestAModelWhoseFactorWouldNotFitIsSolvedWithoutOne(t *testing.T) {
	m := covering(t, 4000, 9000, 3)
	free := solve(t, m, lpabo.Options{Crossover: lpabo.CrossoverOff})
	limit := int64(8 * free.FactorNonzeros * 3 / 4)
	r := solve(t, m, lpabo.Options{MemoryLimit: limit, Method: lpabo.MethodIPM})
	if err := agree(m, r, lp.Optimal, free.Objective, bound); err != nil || r.FactorNonzeros != 0 || r.Recovery != nil {
		t.Errorf("a factor of %v, the recovery steps %v, and %v", r.FactorNonzeros, r.Recovery, err)
	}
}
