package lpabo_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// knapsacks returns a model of a few dense rows, which a long step nearly solves.
func knapsacks(tb testing.TB, rows, cols int) *lp.Model {
	tb.Helper()
	random := rand.New(rand.NewPCG(4, 4))
	b := lp.Builder{Sense: lp.Maximize}
	terms := make([][]lp.Term, rows)
	for range cols {
		v := b.AddVar("", random.Float64(), 0, 1)
		for i := range terms {
			terms[i] = append(terms[i], v.Times(random.Float64()))
		}
	}
	for i, t := range terms {
		b.AddConstraint("", math.Inf(-1), float64(cols)*(0.1+0.05*float64(i)), t...)
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestAutoChoosesByWorkAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for want, m := range map[lpabo.Method]*lp.Model{
		lpabo.MethodSimplex: knapsacks(t, 8, 5000), lpabo.MethodIPM: covering(t, 300, 3000, 8),
	} {
		var first *lpabo.Result
		for _, threads := range []int{1, 2, 4, 2} {
			r := solve(t, m, lpabo.Options{Threads: threads})
			r.Times = lpabo.Times{}
			first = cmp.Or(first, r)
			if err := proved(m, r); err != nil || r.Method != want ||
				r.ColBasis == nil || !reflect.DeepEqual(r, first) {
				t.Errorf("%d threads: %s for %s, or another result, or %v", threads, r.Method, want, err)
			}
		}
	}
}

func TestAutoMeansIPM(t *testing.T) {
	m := knapsacks(t, 8, 5000)
	for _, options := range []lpabo.Options{
		{Method: lpabo.MethodIPM}, {Crossover: lpabo.CrossoverOff}, {IterationLimit: 100}, {CheckPostsolve: true},
	} {
		if r := solve(t, m, options); r.Method != lpabo.MethodIPM || r.Iterations == 0 {
			t.Errorf("%+v: %s", options, r.Method)
		}
	}
	if r := solve(t, knapsacks(t, 8, 100), lpabo.Options{}); r.Method != lpabo.MethodIPM {
		t.Errorf("a textbook model went to %s", r.Method)
	}
}

func TestSimplexLimitsLeaveAPoint(t *testing.T) {
	m := covering(t, 300, 3000, 8)
	for _, noPresolve := range []bool{false, true} {
		r := solve(t, m, lpabo.Options{Method: lpabo.MethodSimplex, IterationLimit: 50, NoPresolve: noPresolve})
		if r.Status != lp.Limit || r.Pivots != 50 || r.Iterations != 0 || !(r.Objective > 0) {
			t.Errorf("got %s at %v, after %d pivots", r.Status, r.Objective, r.Pivots)
		}
	}
}

// Every feasible point of this model is optimal.
func TestLargeFaceIsCrossedByIterating(t *testing.T) {
	const cols = 6000
	m := covering(t, 200, cols, 6)
	clear(m.Cost)
	m.RowUpper = m.RowLower
	r := solve(t, m, lpabo.Options{Method: lpabo.MethodIPM})
	if err := proved(m, r); err != nil || r.ColBasis == nil || r.Pivots > cols/4 {
		t.Errorf("%d pivots, the notes %q, and %v", r.Pivots, r.Notes, err)
	}
}

// grown returns a model with a few random rows and columns more, and other data.
func grown(m *lp.Model, random *rand.Rand) *lp.Model {
	g := *nudged(m, random, random.IntN(2) == 0)
	rows, cols := len(m.RowLower), len(m.Cost)
	var entries csc.Triplets
	m.A.DoNonZero(entries.Add)
	g.RowNames, g.ColNames, g.ColLower, g.ColUpper = nil, nil, slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for j := range cols {
		if random.IntN(5) == 0 {
			g.ColLower[j], g.ColUpper[j] = []float64{math.Inf(-1), -2}[j%2], []float64{math.Inf(1), 3}[j/2%2]
		}
	}
	for k := range random.IntN(3) {
		g.Cost, g.ColLower, g.ColUpper = append(g.Cost, float64(k-1)), append(g.ColLower, -1), append(g.ColUpper, 4)
		g.RowLower, g.RowUpper = append(g.RowLower, math.Inf(-1)), append(g.RowUpper, float64(random.IntN(9)))
		entries.Add(random.IntN(rows+k+1), cols+k, 2)
		entries.Add(rows+k, random.IntN(cols+k+1), -3)
	}
	g.A = entries.Compress(len(g.RowLower), len(g.Cost))
	return &g
}

func TestWarmStartAfterAnyChange(t *testing.T) {
	eachSeed(t, 1500, func(t *testing.T, seed int, random *rand.Rand) {
		m, _ := lptest.Planted(random, 3+seed%9, false)
		earlier := solve(t, m, lpabo.Options{})
		if same := solve(t, m, lpabo.Options{Start: earlier}); same.Status != lp.Optimal || same.Iterations != 0 {
			t.Errorf("seed %d, unchanged: %s after %d iterations", seed, same.Status, same.Iterations)
		}
		changed := grown(m, random)
		want := lptest.Exactly(changed).Solve()
		if want.Status != lp.Optimal && !want.Clear {
			return
		}
		r := solve(t, changed, lpabo.Options{Start: earlier, Ranging: true})
		if err := agree(changed, r, want.Status, want.Optimum, bound); err != nil || r.Method != lpabo.MethodSimplex {
			t.Errorf("seed %d: %s, and %v", seed, r.Method, err)
		}
	})
}

func TestStartThatCannotServe(t *testing.T) {
	m := lptest.Parse(t, small)
	earlier := solve(t, m, lpabo.Options{})
	if _, err := lpabo.Solve(t.Context(), m, lpabo.Options{Start: earlier, Method: lpabo.MethodIPM}); err == nil {
		t.Error("the iteration took a basis")
	}
	_, err := lpabo.Solve(t.Context(), lptest.Parse(t, "max| x|st| x <= 1|end"), lpabo.Options{Start: earlier})
	if err == nil || !strings.Contains(err.Error(), "has 3 rows and 3 columns") {
		t.Errorf("a basis that is too large gave %v", err)
	}
	interior := solve(t, m, lpabo.Options{Crossover: lpabo.CrossoverOff})
	if r := solve(t, m, lpabo.Options{Start: interior}); r.Status != lp.Optimal || !hasNote(r, "has no basis") {
		t.Errorf("an interior point gave %s, with the notes %q", r.Status, r.Notes)
	}
}

// The simplex method settles these in a few pivots, and the barrier's factor fills in.
func TestRaceKeepsAProofOfNoOptimum(t *testing.T) {
	const nodes, arcsPerNode = 1000, 8
	for _, want := range []lp.Status{lp.Infeasible, lp.Unbounded} {
		random := rand.New(rand.NewPCG(1, 1))
		var b lp.Builder
		var budget []lp.Term
		at := make([][]lp.Term, nodes)
		addArc := func(from, to int, cost, capacity float64) {
			arc := b.AddVar("", cost, 0, capacity)
			at[from], at[to] = append(at[from], arc.Times(1)), append(at[to], arc.Times(-1))
			budget = append(budget, arc.Times(cost))
		}
		for k := range arcsPerNode * nodes {
			if from := k % nodes; k < nodes {
				addArc(from, (from+1)%nodes, 1000, math.Inf(1))
			} else {
				to := (from + 1 + random.IntN(nodes-1)) % nodes
				addArc(from, to, float64(1+random.IntN(100)), float64(5+random.IntN(46)))
			}
		}
		if want == lp.Infeasible {
			b.AddConstraint("", math.Inf(-1), 20*nodes, budget...)
		} else {
			for k := range 5 {
				addArc(100*k, 100*((k+1)%5), -1, math.Inf(1))
			}
		}
		for i, terms := range at {
			supply := map[int]float64{0: 40, 1: -40}[i%20]
			b.AddConstraint("", supply, supply, terms...)
		}
		m := built(t, &b)
		r := solve(t, m, lpabo.Options{})
		if err := agree(m, r, want, 0, 0); err != nil || r.Method != lpabo.MethodSimplex || r.Recovery != nil {
			t.Errorf("%s: by %s, with the recovery steps %v, and %v", want, r.Method, r.Recovery, err)
		}
	}
}

func TestLargeDualFaceIsCrossedByIterating(t *testing.T) {
	m := lptest.Triples(5)
	r := solve(t, m, lpabo.Options{})
	if err := proved(m, r); err != nil || r.ColBasis == nil || r.Pivots > len(m.Cost) {
		t.Errorf("%d pivots, the notes %q, and %v", r.Pivots, r.Notes, err)
	}
}

func TestTheSimplexMethodRacesOnAFoldedModel(t *testing.T) {
	base := knapsacks(t, 3, 9000)
	want := solve(t, base, lpabo.Options{})
	m := lptest.Lifted(base, rand.New(rand.NewPCG(1, 1)), 4)
	r := solve(t, m, lpabo.Options{})
	if err := agree(m, r, lp.Optimal, 4*want.Objective, bound); err != nil || r.Iterations > 0 || r.ColBasis == nil {
		t.Errorf("%d iterations, the notes %q, and %v", r.Iterations, r.Notes, err)
	}
}
