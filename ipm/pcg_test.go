package ipm

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/team"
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

// randomCover has four columns for each row, which are too long for a spanning tree to last.
func randomCover(tb testing.TB, rows int) *lp.Model {
	tb.Helper()
	var b lp.Builder
	random, at := rand.New(rand.NewPCG(3, 4)), make([][]lp.Term, rows)
	for k := range 4 * rows {
		x := b.AddVar("", float64(1+random.IntN(100)), 0, math.Inf(1))
		at[k%rows] = append(at[k%rows], x.Times(1))
		for range 11 {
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

// randomPacking has four rows for each column, which each let only one of two be chosen.
// Each equation chooses one of three.
func randomPacking(tb testing.TB, columns, equations int) *lp.Model {
	tb.Helper()
	var b lp.Builder
	random, x := rand.New(rand.NewPCG(5, 6)), make([]lp.Var, columns)
	for j := range x {
		x[j] = b.AddVar("", -float64(1+random.IntN(100)), 0, 1)
	}
	for k := range 4 * columns {
		b.AddConstraint("", math.Inf(-1), 1, x[k%columns].Times(1), x[(k+1+random.IntN(columns-1))%columns].Times(1))
	}
	for k := range equations {
		b.AddConstraint("", 1, 1, x[3*k].Times(1), x[3*k+1].Times(1), x[3*k+2].Times(1))
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// byPCG solves a model, and returns how many of its iterations ended with no factor.
func byPCG(t *testing.T, m *lp.Model) (count, iterations int) {
	t.Helper()
	s := &solver{ctx: t.Context(), options: Options{Tolerance: accuracy.Default}, workers: team.New(1), settings: usual}
	s.form = newForm(nil, m, false)
	s.scale(true, false)
	s.options.Progress = func(now Iteration) {
		if s.newton.Stats().Iterative && now.Number > 0 {
			count++
		}
	}
	s.options.supplyJudges(m)
	r := s.conclude(s.run())
	if r.Status != lp.Optimal {
		t.Fatalf("%s after %d iterations", r.Status, r.Iterations)
	}
	return count, r.Iterations
}

func TestPCGTakesTheFirstStepsAndThenGivesWay(t *testing.T) {
	if count, iterations := byPCG(t, randomCover(t, 2000)); count < 2 || count >= iterations {
		t.Errorf("%d of %d iterations", count, iterations)
	}
}

func TestNetworksAndPackingsNeedNoFactor(t *testing.T) {
	for k, m := range []*lp.Model{randomFlow(t, 3000), randomPacking(t, 4000, 0), randomPacking(t, 4000, 500)} {
		if count, iterations := byPCG(t, m); count < iterations {
			t.Errorf("model %d: %d of %d iterations", k, count, iterations)
		}
	}
}

func TestTheForecastForANetworkLeavesOutTheFactor(t *testing.T) {
	var iteration float64
	s := &solver{ctx: t.Context(), workers: team.New(1), settings: usual}
	s.options.Guide.Analyzed = func(nanoseconds float64) { iteration = nanoseconds }
	s.form = newForm(nil, randomFlow(t, 9000), false)
	if err := s.analyze(); err != nil {
		t.Fatal(err)
	}
	if factor := s.newton.Stats().FactorTime; iteration <= 0 || iteration >= factor {
		t.Errorf("the forecast is %g, and a factorisation takes %g", iteration, factor)
	}
}

// randomDomination chooses nodes of a random graph, so that each has a chosen one among its neighbours.
func randomDomination(tb testing.TB, nodes int) *lp.Model {
	tb.Helper()
	var b lp.Builder
	random, x, near := rand.New(rand.NewPCG(7, 8)), make([]lp.Var, nodes), make([][]lp.Term, nodes)
	for j := range x {
		x[j] = b.AddVar("", 1, 0, 1)
		near[j] = append(near[j], x[j].Times(1))
	}
	for range 3 * nodes {
		j, k := random.IntN(nodes), random.IntN(nodes)
		near[j], near[k] = append(near[j], x[k].Times(1)), append(near[k], x[j].Times(1))
	}
	for _, terms := range near {
		b.AddConstraint("", 1, math.Inf(1), terms...)
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestABasisTakesTheLastSteps(t *testing.T) {
	const mostIterations = 18
	if count, iterations := byPCG(t, randomDomination(t, 3500)); count < iterations || iterations > mostIterations {
		t.Errorf("%d of %d iterations", count, iterations)
	}
}
