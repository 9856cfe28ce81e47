package cholesky

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/base/team"
)

// system is a matrix with one choice of d and w.
type system struct {
	Matrix
	d, w []float64
}

func (c *Columns) add(rows []int, random *rand.Rand) {
	if c.Start == nil {
		c.Start = []int32{0}
	}
	for _, i := range rows {
		c.Index, c.Value = append(c.Index, int32(i)), append(c.Value, random.NormFloat64())
	}
	c.Start = append(c.Start, int32(len(c.Index)))
}

// randomSystem has negative pivots in its first rows, which S joins to the
// others. B's columns have up to length entries within a window of rows.
func randomSystem(seed uint64, negative, positive, length, window int) system {
	random := rand.New(rand.NewPCG(seed, 1))
	s := system{Matrix: Matrix{N: negative + positive, Negative: make([]bool, negative+positive)}}
	pick := func() []int {
		rows := random.Perm(window)[:1+random.IntN(length)]
		from := negative + random.IntN(positive-window+1)
		for k := range rows {
			rows[k] += from
		}
		return rows
	}
	for i := range s.N {
		s.d = append(s.d, 0.5+random.Float64())
		if i < negative {
			s.Negative[i], s.d[i] = true, -s.d[i]
			s.S.add(pick(), random)
		}
	}
	for range 2 * positive {
		s.B.add(pick(), random)
		s.w = append(s.w, random.Float64())
	}
	return s
}

func (s system) dense() *mat.SymDense {
	m := mat.NewSymDense(s.N, nil)
	add := func(i, j int32, v float64) { m.SetSym(int(i), int(j), m.At(int(i), int(j))+v) }
	for i, d := range s.d {
		add(int32(i), int32(i), d)
	}
	for j := 0; j+1 < len(s.S.Start); j++ {
		for p := s.S.Start[j]; p < s.S.Start[j+1]; p++ {
			add(s.S.Index[p], int32(j), s.S.Value[p])
		}
	}
	for j, w := range s.w {
		for p := s.B.Start[j]; p < s.B.Start[j+1]; p++ {
			for q := p; q < s.B.Start[j+1]; q++ {
				add(s.B.Index[p], s.B.Index[q], w*s.B.Value[p]*s.B.Value[q])
			}
		}
	}
	return m
}

func (s system) rhs() []float64 {
	b := make([]float64, s.N)
	for i := range b {
		b[i] = math.Sin(float64(i + 1))
	}
	return b
}

func (s system) factor(tb testing.TB, threads int) *Factor {
	tb.Helper()
	workers := team.New(threads)
	tb.Cleanup(workers.Close)
	f, err := Analyze(tb.Context(), s.Matrix, workers)
	if err != nil {
		tb.Fatal(err)
	}
	for range 2 { // the second must not see the first
		if err := f.Factor(tb.Context(), s.d, s.w); err != nil {
			tb.Fatal(err)
		}
	}
	return f
}

func (s system) solve(tb testing.TB, threads int) []float64 {
	tb.Helper()
	x := s.rhs()
	if err := s.factor(tb, threads).Solve(x); err != nil {
		tb.Fatal(err)
	}
	return x
}

func TestAgainstDense(t *testing.T) {
	for seed, c := range [][4]int{
		{0, 1, 1, 1}, {0, 9, 3, 9}, {3, 20, 4, 20}, {0, 150, 40, 150}, {0, 900, 2, 6},
		{0, 900, 5, 60}, {0, 1000, 6, 1000}, {200, 700, 4, 700}, {400, 500, 3, 12},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			s := randomSystem(uint64(seed), c[0], c[1], c[2], c[3])
			var want mat.VecDense
			var reference mat.Cholesky
			var err error
			if b := mat.NewVecDense(s.N, s.rhs()); reference.Factorize(s.dense()) {
				err = reference.SolveVecTo(&want, b)
			} else {
				err = want.SolveVec(s.dense(), b)
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := s.solve(t, 2); !floats.EqualApprox(got, want.RawVector().Data, 1e-10) {
				t.Errorf("off by %g", floats.Distance(got, want.RawVector().Data, math.Inf(1)))
			}
		})
	}
}

// residual returns the largest entry of b − Mx.
func (s system) residual(x []float64) float64 {
	r := s.rhs()
	for i, d := range s.d {
		r[i] -= d * x[i]
	}
	for j := 0; j+1 < len(s.S.Start); j++ {
		for p := s.S.Start[j]; p < s.S.Start[j+1]; p++ {
			r[s.S.Index[p]] -= s.S.Value[p] * x[j]
			r[j] -= s.S.Value[p] * x[s.S.Index[p]]
		}
	}
	for j, w := range s.w {
		product := 0.0
		for p := s.B.Start[j]; p < s.B.Start[j+1]; p++ {
			product += s.B.Value[p] * x[s.B.Index[p]]
		}
		for p := s.B.Start[j]; p < s.B.Start[j+1]; p++ {
			r[s.B.Index[p]] -= w * product * s.B.Value[p]
		}
	}
	return floats.Norm(r, math.Inf(1))
}

// Many shapes of tree, to reach the corners of the schedule.
func TestResiduals(t *testing.T) {
	for seed := range 200 {
		s := randomSystem(uint64(seed), seed%7*20, 200+seed*13, 2+seed%4, 5+seed%37)
		if r := s.residual(s.solve(t, 1+seed%2)); !(r < 1e-10) {
			t.Fatalf("seed %d: residual %g", seed, r)
		}
	}
}

func TestTallDenseDataSharePanelsAndTasks(t *testing.T) {
	// Each of many rows meets nearly all of a few, as in a regression.
	const few, many = 40, 4000
	random := rand.New(rand.NewPCG(3, 3))
	s := system{Matrix: Matrix{N: many + few, Negative: make([]bool, many+few)}}
	for i := range s.N {
		s.d = append(s.d, 0.5+random.Float64())
		if i < many {
			rows := random.Perm(few)[i%3:]
			for k := range rows {
				rows[k] += many
			}
			s.S.add(rows, random)
		} else {
			s.Negative[i], s.d[i] = true, -s.d[i]
		}
	}
	if f := s.factor(t, 1); len(f.panels) > many/8 || len(f.plan.partials) < 2 {
		t.Errorf("%d panels, and %d tasks for the updates of the last", len(f.panels), len(f.plan.partials))
	}
	if residual := s.residual(s.solve(t, 2)); residual > 1e-10 {
		t.Errorf("the residual is %g", residual)
	}
}

func TestSameBitsForAnyTeam(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for _, s := range []system{randomSystem(1, 100, 2500, 5, 2500), randomSystem(2, 0, 6000, 4, 40)} {
		want := s.solve(t, 1)
		for _, threads := range []int{2, 8} {
			if !slices.Equal(s.solve(t, threads), want) {
				t.Errorf("%d threads differ from one", threads)
			}
		}
	}
}

func TestDependentRowDropsOut(t *testing.T) {
	// Both rows of B are (1, 1), so M is singular and x₀ + x₁ = 2 solves it.
	s := system{
		Matrix{
			N: 2, B: Columns{[]int32{0, 2, 4}, []int32{0, 1, 0, 1}, []float64{1, 1, 1, 1}},
		}, []float64{0, 0}, []float64{2, 2},
	}
	x := []float64{8, 8}
	if err := s.factor(t, 1).Solve(x); err != nil || x[0]+x[1] != 2 || x[0]*x[1] != 0 {
		t.Errorf("x = %v, %v", x, err)
	}
}

func TestNoAllocation(t *testing.T) {
	s := randomSystem(3, 10, 600, 5, 600)
	f, x := s.factor(t, 1), s.rhs()
	if n := testing.AllocsPerRun(3, func() { _, _ = f.Factor(t.Context(), s.d, s.w), f.Solve(x) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestBadArguments(t *testing.T) {
	one := []float64{1}
	for name, m := range map[string]Matrix{
		"negative size": {N: -1},
		"row outside":   {N: 1, B: Columns{[]int32{0, 1}, []int32{1}, one}},
		"short values":  {N: 1, B: Columns{[]int32{0, 1}, []int32{0}, nil}},
		"decreasing":    {N: 1, B: Columns{[]int32{0, 2, 1}, []int32{0}, one}},
		"signs":         {N: 2, Negative: []bool{true}},
	} {
		if _, err := Analyze(t.Context(), m, nil); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	s := randomSystem(1, 0, 300, 9, 300)
	f := s.factor(t, 2)
	if f.Factor(t.Context(), one, s.w) == nil || f.Solve(one) == nil {
		t.Error("a wrong length passed")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := f.Factor(ctx, s.d, s.w); !errors.Is(err, context.Canceled) || f.Solve(s.rhs()) == nil {
		t.Errorf("a cancelled factorisation gave %v, or could be used", err)
	}
}

// BenchmarkDense factors a full matrix of order 3000 on one core.
func BenchmarkDense(b *testing.B) {
	const n = 3000
	s := system{Matrix{N: n}, slices.Repeat([]float64{1}, n), []float64{1}}
	s.B.add(rand.Perm(n), rand.New(rand.NewPCG(1, 1)))
	f := s.factor(b, 1)
	// With B's terms gone, the time is that of the factorisation alone. The
	// kernels take as long on zeros as on other numbers.
	clear(f.termStart)
	for b.Loop() {
		if err := f.Factor(b.Context(), s.d, s.w); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(n*n*n/3*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
}
