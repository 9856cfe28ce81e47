package ipm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/method/forecast"
	"github.com/lpabo/lpabo/lp"
)

// randomFlow returns a flow on a graph without small separators, whose factor fills in.
func randomFlow(tb testing.TB, nodes int) *lp.Model {
	tb.Helper()
	var b lp.Builder
	random, at := rand.New(rand.NewPCG(1, 2)), make([][]lp.Term, nodes)
	for k := range 8 * nodes {
		from, to, capacity := k%nodes, (k+1+k/nodes*random.IntN(nodes/9))%nodes, 10.0
		if k < nodes {
			capacity = math.Inf(1)
		}
		arc := b.AddVar("", float64(1+random.IntN(100)), 0, capacity)
		at[from], at[to] = append(at[from], arc.Times(1)), append(at[to], arc.Times(-1))
	}
	for i, terms := range at {
		supply := float64(5 - 10*(i%2))
		b.AddConstraint("", supply, supply, terms...)
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// randomCover has columns that are too long for a skeleton.
func randomCover(tb testing.TB, rows int) *lp.Model {
	tb.Helper()
	var b lp.Builder
	random, at := rand.New(rand.NewPCG(3, 4)), make([][]lp.Term, rows)
	for k := range 4 * rows {
		x := b.AddVar("", float64(1+random.IntN(100)), 0, math.Inf(1))
		at[k%rows] = append(at[k%rows], x.Times(1))
		for range 5 {
			i := random.IntN(rows)
			at[i] = append(at[i], x.Times(1))
		}
	}
	for _, terms := range at {
		b.AddConstraint("", 1, math.Inf(1), terms...)
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// countByGradients solves a model, and counts the iterations that had no factor, and a skeleton.
func countByGradients(t *testing.T, m *lp.Model) (iterations, byGradients, bySkeleton int) {
	t.Helper()
	s := &solver{ctx: t.Context(), options: Options{Tolerance: accuracy.Default}, workers: team.New(1), settings: usual}
	s.form = newForm(m, false)
	s.scale(true)
	s.options.Progress = func(Iteration) {
		if c := &s.newton.gradients; c.areOn() && s.result.Iterations > 0 {
			byGradients++
			if c.skeleton.factor != nil {
				bySkeleton++
			}
		}
	}
	s.options.supplyJudges(m)
	r := s.conclude(s.run())
	if r.Status != lp.Optimal {
		t.Fatalf("%s after %d iterations", r.Status, r.Iterations)
	}
	return r.Iterations, byGradients, bySkeleton
}

func TestGradientsTakeTheFirstStepsAndThenGiveWay(t *testing.T) {
	all, byGradients, bySkeleton := countByGradients(t, randomCover(t, 2500))
	if byGradients < 2 || byGradients >= all || bySkeleton > 0 {
		t.Errorf("%d iterations, %d by gradients, %d with a skeleton", all, byGradients, bySkeleton)
	}
}

func TestANetworkNeedsNoFactor(t *testing.T) {
	all, byGradients, bySkeleton := countByGradients(t, randomFlow(t, 3000))
	if byGradients < all || bySkeleton == 0 || bySkeleton == all {
		t.Errorf("%d iterations, %d by gradients, %d with a skeleton", all, byGradients, bySkeleton)
	}
}

func TestTheForecastForANetworkLeavesOutTheFactor(t *testing.T) {
	var iteration float64
	ctx := forecast.WithListener(t.Context(), func(nanoseconds float64) { iteration = nanoseconds })
	s := &solver{ctx: ctx, workers: team.New(1), settings: usual}
	s.form = newForm(randomFlow(t, 9000), false)
	if err := s.analyze(); err != nil {
		t.Fatal(err)
	}
	if factor := s.newton.factors.Stats().FactorTime; iteration <= 0 || iteration >= factor {
		t.Errorf("the forecast is %g, and a factorisation takes %g", iteration, factor)
	}
}

func TestTheSkeletonIsTheHeaviestForestAndThenCycles(t *testing.T) {
	a := csc.New(4, 6, 0)
	for _, rows := range [][]int32{{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3}, {0, 1, 3}} {
		for _, i := range rows {
			a.Push(i, 1)
		}
		a.EndColumn()
	}
	theta := []float64{1e3, 1e9, 1e6, 1e-9, 1e12, 1e-12}
	for spare, want := range map[int][]bool{
		0: {false, true, true, true, false, false},
		4: {true, true, true, true, false, false},
		5: {true, true, true, true, false, true},
	} {
		if got := chooseSkeleton(a, theta, spare); !slices.Equal(got, want) {
			t.Errorf("with %d spare entries: %v, want %v", spare, got, want)
		}
	}
}
