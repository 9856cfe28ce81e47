package lpabo_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

const small = "max| 3 x + 5 y + z|st| a: x + 2 y + z <= 14| b: 3 x - y + z >= 0| c: x - y + 2 z <= 2|end"

// network returns a flow problem that is large enough to be split among threads.
func network(tb testing.TB, nodes int) *lp.Model {
	tb.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	var b lp.Builder
	terms := make([][]lp.Term, nodes)
	for from := range 4 * nodes {
		arc := b.AddVar("", random.NormFloat64(), 0, 1+random.Float64())
		to := (from + 1 + random.IntN(nodes/8)) % nodes
		terms[from%nodes], terms[to] = append(terms[from%nodes], arc.Times(-1)), append(terms[to], arc.Times(0.9))
	}
	for _, t := range terms {
		b.AddConstraint("", -1, 0, t...)
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestBadArgumentsGiveErrors(t *testing.T) {
	for name, spoil := range map[string]func(m *lp.Model, o *lpabo.Options){
		"NaN cost":           func(m *lp.Model, _ *lpabo.Options) { m.Cost[0] = math.NaN() },
		"NaN bound":          func(m *lp.Model, _ *lpabo.Options) { m.ColUpper[1] = math.NaN() },
		"infinite entry":     func(m *lp.Model, _ *lpabo.Options) { m.A.RawMatrix().Data[0] = math.Inf(1) },
		"infinite lower":     func(m *lp.Model, _ *lpabo.Options) { m.RowLower[0] = math.Inf(1) },
		"infinite offset":    func(m *lp.Model, _ *lpabo.Options) { m.Offset = math.Inf(1) },
		"short costs":        func(m *lp.Model, _ *lpabo.Options) { m.Cost = m.Cost[1:] },
		"short names":        func(m *lp.Model, _ *lpabo.Options) { m.RowNames = m.RowNames[1:] },
		"nil matrix":         func(m *lp.Model, _ *lpabo.Options) { m.A = nil },
		"empty matrix":       func(m *lp.Model, _ *lpabo.Options) { m.A = sparse.NewCSC(3, 3, nil, nil, nil) },
		"index outside":      func(m *lp.Model, _ *lpabo.Options) { m.A.RawMatrix().Ind[0] = 3 },
		"entry twice":        func(m *lp.Model, _ *lpabo.Options) { m.A.RawMatrix().Ind[0] = 1 },
		"pointers decrease":  func(m *lp.Model, _ *lpabo.Options) { m.A.RawMatrix().Indptr[1] = 99 },
		"unknown sense":      func(m *lp.Model, _ *lpabo.Options) { m.Sense = 7 },
		"NaN tolerance":      func(_ *lp.Model, o *lpabo.Options) { o.Tolerance = math.NaN() },
		"negative threads":   func(_ *lp.Model, o *lpabo.Options) { o.Threads = -1 },
		"unknown method":     func(_ *lp.Model, o *lpabo.Options) { o.Method = 9 },
		"unknown crossover":  func(_ *lp.Model, o *lpabo.Options) { o.Crossover = 9 },
		"ranging, no vertex": func(_ *lp.Model, o *lpabo.Options) { o.Ranging, o.Crossover = true, lpabo.CrossoverOff },
	} {
		m, options := lptest.Parse(t, small), lpabo.Options{}
		spoil(m, &options)
		if _, err := lpabo.Solve(t.Context(), m, options); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if _, err := lpabo.Solve(t.Context(), nil, lpabo.Options{}); err == nil {
		t.Error("a nil model gave no error")
	}
}

func TestIntegerColumnsCountUnlessRelaxed(t *testing.T) {
	m := lptest.Parse(t, "max| x|st| 2 x <= 3|general| x|end")
	if r := solve(t, m, lpabo.Options{}); r.Objective != 1 {
		t.Errorf("the model gives %v", r.Objective)
	}
	if r := solve(t, m, lpabo.Options{Relax: true}); r.Objective != 1.5 {
		t.Errorf("the relaxation gives %v", r.Objective)
	}
}

// Absurd magnitudes may defeat the solver, but must not crash it or get a
// status without its proof.
func TestExtremeDataNeverPanics(t *testing.T) {
	eachSeed(t, 1500, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.Random(random, 6)
		for _, data := range [][]float64{m.Cost, m.A.RawMatrix().Data, m.RowUpper, m.ColLower} {
			for k := range data {
				if random.IntN(5) == 0 {
					data[k] *= math.Pow(10, float64(random.IntN(590)-295))
				}
			}
		}
		if m.Validate() != nil { // a lower bound of +∞, or an upper one of −∞
			return
		}
		r := solve(t, m, lpabo.Options{
			Method: lpabo.Method(seed % 3), NoPresolve: seed%2 == 0, Ranging: true, IIS: true,
		})
		if err := proved(m, r); err != nil && r.Status != lp.NumericalFailure && !blurred(r) {
			t.Errorf("seed %d: %v", seed, err)
		}
		if _, err := json.Marshal(r); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	})
}

func TestEveryResultGoesThroughJSON(t *testing.T) {
	for _, model := range []string{small, "min| x|st| x <= -1|end", "max| x|end"} {
		for _, options := range []lpabo.Options{{Ranging: true}, {Exact: true, Ranging: true}, {MemoryLimit: 1}} {
			r, back := solve(t, lptest.Parse(t, model), options), &lpabo.Result{}
			text, err := json.Marshal(r)
			if err != nil || json.Unmarshal(text, back) != nil {
				t.Fatal(err, string(text))
			}
			got, want := fmt.Sprint(back.Solution, back.Exact, back.Times), fmt.Sprint(r.Solution, r.Exact, r.Times)
			if got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		}
	}
}

func TestLargeFeasiblePointsAreNotInfeasible(t *testing.T) {
	m := lptest.Parse(t,
		"min| a|st| a - 1000 b >= 0| b - 1000 c >= 0| c - 1000 d >= 0| d - 1000 e + 0 a >= 0| e + 1e-3 f >= 1| "+
			"f - e <= 0|end")
	status, optimum := solveExactly(m)
	for _, options := range everyPath {
		if err := agree(m, solve(t, m, options), status, optimum, bound); err != nil || status != lp.Optimal {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

func TestLimitsLeaveTheBestPoint(t *testing.T) {
	m := network(t, 800)
	cancelled, cancel := context.WithCancel(t.Context())
	defer cancel()
	cancelAtThree := func(p lpabo.Progress) {
		if p.Number == 3 {
			cancel()
		}
	}
	for _, c := range []struct {
		ctx        context.Context
		options    lpabo.Options
		status     lp.Status
		iterations int
		message    string
	}{
		{t.Context(), lpabo.Options{IterationLimit: 2}, lp.Limit, 2, "iteration limit"},
		{t.Context(), lpabo.Options{IterationLimit: -1}, lp.Limit, 0, "iteration limit"},
		{t.Context(), lpabo.Options{TimeLimit: time.Nanosecond}, lp.Limit, 0, "time limit"},
		{t.Context(), lpabo.Options{MemoryLimit: 1000}, lp.Limit, 0, "the model needs"},
		{cancelled, lpabo.Options{Progress: cancelAtThree}, lp.Interrupted, 3, "canceled"},
		{cancelled, lpabo.Options{}, lp.Interrupted, 0, "canceled"},
	} {
		c.options.Method = lpabo.MethodIPM // which no rival can overtake before the third iteration
		r, err := lpabo.Solve(c.ctx, m, c.options)
		if err != nil || r.Status != c.status || r.Iterations != c.iterations ||
			!strings.Contains(r.Message, c.message) {
			t.Fatalf("%s: got %s after %d iterations, %q, %v", c.message, r.Status, r.Iterations, r.Message, err)
		}
		checked, err := m.Check(r.Point)
		began := c.iterations > 0 || c.options.IterationLimit < 0
		if err != nil || began == math.IsNaN(r.Objective) ||
			began && (checked.Errors != r.Errors || checked.Objective != r.Objective) {
			t.Errorf("%s: the point is not the one that was measured: %v", c.message, err)
		}
	}
}

func TestUnreachableToleranceIsNoOptimum(t *testing.T) {
	m := lptest.Generic(t, rand.New(rand.NewPCG(5, 5)), 12, 20)
	r := solve(t, m, lpabo.Options{Tolerance: 1e-30})
	// The search for a ray needs a point without any error, which is up to the rounding.
	steps := slices.DeleteFunc(slices.Clone(r.Recovery), func(step string) bool { return step == "ray" })
	want := []string{"simplex", "feasibility", "no_presolve", "long_simplex"}
	if r.Status != lp.NumericalFailure || !slices.Equal(steps, want) || r.Errors.Max() > 1e-12 {
		t.Errorf("got %s after %v, with %+v", r.Status, r.Recovery, r.Errors)
	}
}

func TestConcurrentSolvesShareAModel(t *testing.T) {
	m := network(t, 1500)
	before, want := lptest.Format(m), solve(t, m, lpabo.Options{})
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if r, err := lpabo.Solve(t.Context(), m,
				lpabo.Options{}); err != nil || !slices.Equal(r.Value, want.Value) {
				t.Errorf("another result, or %v", err)
			}
		})
	}
	group.Wait()
	if err := proved(m, want); err != nil || lptest.Format(m) != before {
		t.Errorf("the model changed, or %v", err)
	}
}

func TestThreadsGiveTheSameBits(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	sameBits(t, network(t, 3000))
}

func TestVertexIsExact(t *testing.T) {
	m, err := lp.FromMatrix([]float64{-1, -1},
		mat.NewDense(2, 2, []float64{3, 7, 11, 3}), []float64{0, 0}, []float64{33, 53})
	if err != nil {
		t.Fatal(err)
	}
	r := solve(t, m, lpabo.Options{})
	if !slices.Equal(r.Value, []float64{4, 3}) || !slices.Equal(r.Activity, []float64{33, 53}) {
		t.Errorf("x = %v, Ax = %v", r.Value, r.Activity)
	}
}
