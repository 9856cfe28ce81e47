package lpabo_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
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
		r := solve(t, m, lpabo.Options{MemoryLimit: limit})
		runtime.ReadMemStats(&after)
		if r.Status != lp.Limit || !strings.Contains(r.Message, "memory limit leaves") {
			t.Errorf("%+v: got %s, %q", m.Size(), r.Status, r.Message)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 2*limit {
			t.Errorf("%+v: %d MiB were allocated before %q", m.Size(), allocated>>20, r.Message)
		}
	}
}
