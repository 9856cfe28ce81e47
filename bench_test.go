package lpabo_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	gonum "gonum.org/v1/gonum/optimize/convex/lp"
	"gonum.org/v1/gonum/stat"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// BenchmarkSmall solves 10 equations in 20 variables, beside gonum's simplex.
func BenchmarkSmall(b *testing.B) {
	const rows, cols = 10, 20
	random := rand.New(rand.NewPCG(1, 1))
	a, cost, rhs := mat.NewDense(rows, cols, nil), make([]float64, cols), make([]float64, rows)
	for j := range cols {
		cost[j] = random.Float64()
		for i := range rows {
			a.Set(i, j, random.NormFloat64())
			rhs[i] += a.At(i, j)
		}
	}
	want, _, err := gonum.Simplex(cost, a, rhs, 0, nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, method := range []lpabo.Method{lpabo.MethodAuto, lpabo.MethodSimplex} {
		b.Run(method.String(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				m, _ := lp.FromMatrix(cost, a, rhs, rhs)
				if r, err := lpabo.Solve(b.Context(), m, lpabo.Options{Method: method}); err != nil ||
					!lptest.Near(r.Objective, want, bound) {
					b.Fatal(r, err)
				}
			}
		})
	}
	b.Run("gonum", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if _, _, err := gonum.Simplex(cost, a, rhs, 0, nil); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// BenchmarkBlocks reports the time of crossover for each row, on independent blocks
// whose optimal faces need pushes of both kinds.
func BenchmarkBlocks(b *testing.B) {
	for _, rows := range []int{4_000, 40_000, 400_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			m, best := lptest.Assignments(rows/10, 5), time.Duration(math.MaxInt64)
			for b.Loop() {
				r := solve(b, m, lpabo.Options{Method: lpabo.MethodIPM, Crossover: lpabo.CrossoverOn})
				if r.ColBasis == nil || r.Pivots < rows/10 {
					b.Fatalf("%d pivots, and the notes %q", r.Pivots, r.Notes)
				}
				best = min(best, r.Times.Crossover)
			}
			b.ReportMetric(float64(best)/float64(rows), "crossover-ns/row")
		})
	}
}

// nudged returns a model with 1% of its nonzero costs, or of its rows' sides, changed by 1%.
func nudged(m *lp.Model, random *rand.Rand, costs bool) *lp.Model {
	changed := *m
	changed.Cost = slices.Clone(m.Cost)
	changed.RowLower, changed.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	data := [][]float64{changed.RowLower, changed.RowUpper}
	if costs {
		data = [][]float64{changed.Cost}
	}
	left := (len(data[0]) + 99) / 100
	for _, k := range random.Perm(len(data[0])) {
		counts := func(v []float64) bool { return v[k] != 0 && !math.IsInf(v[k], 0) }
		if left > 0 && slices.ContainsFunc(data, counts) {
			left--
			factor := 1 + 0.01*float64(1-2*random.IntN(2))
			for _, v := range data {
				v[k] *= factor
			}
		}
	}
	return &changed
}

// BenchmarkWarm reports how many times quicker a warm solve is than a default one, in
// geometric mean over the Netlib models of LPABO_MODELS, each as the best of three.
func BenchmarkWarm(b *testing.B) {
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("LPABO_MODELS"), "netlib", "*.mps.gz"))
	if paths == nil {
		b.Skip("LPABO_MODELS names no folder with the Netlib models")
	}
	bestOfThree := func(m *lp.Model, options lpabo.Options) *lpabo.Result {
		results := []*lpabo.Result{solve(b, m, options), solve(b, m, options), solve(b, m, options)}
		return slices.MinFunc(results, func(r, s *lpabo.Result) int {
			return cmp.Compare(r.Times.Total, s.Times.Total)
		})
	}
	ratios := map[string][]float64{}
	for b.Loop() {
		for _, path := range paths {
			m, _, err := lpabo.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			first, random := solve(b, m, lpabo.Options{}), rand.New(rand.NewPCG(1, 1))
			for _, kind := range []string{"costs", "sides"} {
				changed := nudged(m, random, kind == "costs")
				cold, warm := bestOfThree(changed, lpabo.Options{}), bestOfThree(changed, lpabo.Options{Start: first})
				if err := agree(changed, warm, cold.Status, cold.Objective, bound); err != nil {
					b.Errorf("%s, %s: %v", path, kind, err)
				}
				ratios[kind] = append(ratios[kind], float64(cold.Times.Total)/float64(warm.Times.Total))
			}
		}
	}
	for kind, values := range ratios {
		b.ReportMetric(stat.GeometricMean(values, nil), "cold/warm-"+kind)
	}
}
