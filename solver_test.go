package lpabo_test

import (
	"context"
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/live"
	"github.com/lpabo/lpabo/lp"
)

// workshop has the optimum 2200, at 24 chairs and 14 tables.
const workshop = "max|45 chairs + 80 tables|st|" +
	"timber: 5 chairs + 20 tables <= 400|labour: 10 chairs + 15 tables <= 450|end"

func TestSolverNamesEachMistakeAndGoesOn(t *testing.T) {
	tooLarge := &lpabo.Basis{Rows: make([]lp.Basis, 9)}
	inf, nan := math.Inf(1), math.NaN()
	s := newSolver(t, lptest.Parse(t, workshop), lpabo.Options{})
	gone, goneRow := s.AddVar("gone", 1, 0, 1), s.AddConstraint("", 0, 1)
	s.RemoveVar(gone)
	s.RemoveConstraint(goneRow)
	s.AddVar("gone", 0, 0, 0) // the name is free again, and the handle is not
	before, _, _ := s.Model()
	for want, mistake := range map[string]func(){
		`SetCost: variable "tables": the cost NaN`:          func() { s.SetCost(1, nan) },
		"SetCost: variable 2 has been removed":              func() { s.SetCost(gone, 1) },
		"SetBounds: this solver has no variable 9":          func() { s.SetBounds(9, 0, 1) },
		`SetBounds: variable "chairs": no number`:           func() { s.SetBounds(0, inf, inf) },
		`SetSides: constraint "timber": no number`:          func() { s.SetSides(0, 0, nan) },
		"SetSides: this solver has no constraint -1":        func() { s.SetSides(-1, 0, 1) },
		"SetCoefficient: constraint 2 has been removed":     func() { s.SetCoefficient(goneRow, 0, 1) },
		`"labour": variable "chairs": the coefficient +Inf`: func() { s.SetCoefficient(1, 0, inf) },
		"SetSense: the sense 7":                             func() { s.SetSense(7) },
		`another variable is named "chairs"`:                func() { s.AddVar("chairs", 0, 0, 1) },
		`"new": constraint 2 has been removed`: func() {
			s.AddColumn("new", 99, 0, 1, lp.Constraint(0).Times(1), goneRow.Times(1))
		},
		`"cut": variable "tables": the coefficient NaN`: func() {
			s.AddConstraint("cut", 0, 1, lp.Var(0).Times(1), lp.Var(1).Times(nan))
		},
		"too large to add up": func() {
			s.AddConstraint("", 0, 1, lp.Var(0).Times(math.MaxFloat64), lp.Var(0).Times(math.MaxFloat64))
		},
		"RemoveVar: variable 2 has been removed":            func() { s.RemoveVar(gone) },
		"RemoveConstraint: this solver has no constraint 5": func() { s.RemoveConstraint(5) },
		"SetBasis: the basis has 9 rows":                    func() { s.SetBasis(tooLarge) },
		"SetBasis: the state 8":                             func() { s.SetBasis(&lpabo.Basis{Rows: []lp.Basis{8}}) },
	} {
		mistake()
		if _, err := s.Solve(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if after, _, _ := s.Model(); resolve(t, s).Objective != 2200 || lptest.Format(after) != lptest.Format(before) {
			t.Errorf("%q has changed the model to\n%s", want, lptest.Format(after))
		}
	}
}

func TestSolverSharesNothingWithItsCaller(t *testing.T) {
	m := lptest.Parse(t, workshop)
	s, text := newSolver(t, m, lpabo.Options{}), lptest.Format(m)
	clear(resolve(t, s).Value)
	kept := resolve(t, s)
	s.SetCoefficient(0, 0, 6)
	s.SetCost(1, 1)
	own, _, _ := s.Model()
	clear(own.Cost)
	r := resolve(t, s)
	if r.Objective != 2025 || !slices.Equal(kept.Value, []float64{24, 14}) || lptest.Format(m) != text {
		t.Errorf("the objective is %v, the earlier values %v, and the model\n%s",
			r.Objective, kept.Value, lptest.Format(m))
	}
}

func TestSolverKeepsNumbersAsWrittenThroughRemovals(t *testing.T) {
	m := lptest.Parse(t, "max|x + y|st|a: x <= 1|b: 0.33333333333333333333 y <= 1|end")
	s := newSolver(t, m, lpabo.Options{Exact: true, Ranging: true})
	resolve(t, s)
	s.RemoveVar(0)
	s.RemoveConstraint(0)
	want, _ := new(big.Rat).SetString("100000000000000000000/33333333333333333333")
	r := resolve(t, s)
	if r.Exact.Value[1].Cmp(want) != 0 || r.Exact.Value[0].Sign() != 0 || r.CostRange[1].Lower != 0 {
		t.Errorf("got %v with the ranges %v", r.Exact.Value, r.CostRange)
	}
}

// churn adds a cut and a column, and removes the oldest of each once there are a few.
type churn struct {
	*lpabo.Solver
	random  *rand.Rand
	size    lp.Size
	rows    []lp.Constraint
	columns []lp.Var
}

func (c *churn) step(tb testing.TB) *lpabo.Result {
	const kept = 5
	if len(c.rows) == kept {
		c.RemoveConstraint(c.rows[0])
		c.RemoveVar(c.columns[0])
		c.rows, c.columns = slices.Delete(c.rows, 0, 1), slices.Delete(c.columns, 0, 1)
	}
	column := func() lp.Var { return lp.Var(c.random.IntN(c.size.Columns)) }
	row := lp.Constraint(c.random.IntN(c.size.Rows))
	c.rows = append(c.rows, c.AddConstraint("", -1, 2.5, column().Times(1), column().Times(2)))
	c.columns = append(c.columns, c.AddColumn("", c.random.NormFloat64(), 0, 1, row.Times(1), c.rows[0].Times(1)))
	c.SetCost(column(), c.random.NormFloat64())
	c.SetBounds(column(), -c.random.Float64(), 1+c.random.Float64())
	r, err := c.Solve(context.Background())
	if err != nil || r.Status != lp.Optimal {
		tb.Fatal(r, err)
	}
	return r
}

func newChurn(t *testing.T, rows, columns, steps int) *churn {
	random := rand.New(rand.NewPCG(1, 1))
	m := lptest.Generic(t, random, rows, columns)
	c := &churn{Solver: newSolver(t, m, lpabo.Options{}), random: random, size: m.Size()}
	for range steps {
		c.step(t)
	}
	return c
}

func TestResolveAllocatesOnlyItsResult(t *testing.T) {
	const parts = 7 // the result, its four vectors of numbers and its two of states
	c := newChurn(t, 60, 100, 2*live.Quarantine)
	pivots := 0
	if got := testing.AllocsPerRun(300, func() { pivots += c.step(t).Pivots }); got > parts || pivots < 300 {
		t.Errorf("%v allocations for each solve, with %d pivots in all", got, pivots)
	}
}

func TestSolverMemoryIsFlat(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	c := newChurn(t, 6, 10, 3*live.Quarantine)
	before, length := heap(), len(c.step(t).Value)
	for range 100_000 {
		c.step(t)
	}
	const noise = 50 << 10 // half a byte for each solve
	if grown := heap() - before; grown > noise || len(c.step(t).Value) != length {
		t.Errorf("the heap has grown by %d bytes, and the result from %d to %d", grown, length, len(c.step(t).Value))
	}
}

func TestOneChangeTakesFewPivots(t *testing.T) {
	const rounds, most = 40, 12 // pivots on average, where a cold solve takes over 100
	m := lptest.Generic(t, rand.New(rand.NewPCG(2, 2)), 80, 120)
	for _, kind := range resolveKinds {
		s := newSolver(t, m, lpabo.Options{})
		base, random, pivots := resolve(t, s), rand.New(rand.NewPCG(1, 1)), 0
		for range rounds {
			undo := kind.change(s, m, base, random)
			changed := resolve(t, s)
			undo()
			back := resolve(t, s)
			if pivots += changed.Pivots + back.Pivots; changed.Iterations+back.Iterations > 0 ||
				!lptest.Near(back.Objective, base.Objective, 1e-12) {
				t.Fatalf("%s: %+v, and then %+v", kind.name, changed, back)
			}
		}
		if pivots > 2*rounds*most || (pivots == 0) != (kind.name == "none") {
			t.Errorf("%s: %d pivots in %d solves", kind.name, pivots, 2*rounds)
		}
	}
}

func TestSolveWithoutOptimumKeepsItsBasis(t *testing.T) {
	const infeasible = "min|x + y|st|a: x + y >= 3|b: x + 2 y <= 1|end"
	const unbounded = "max|x + y|st|a: x - y <= 1|b: x + y >= 2|end"
	for _, text := range []string{infeasible, unbounded} {
		m := lptest.Parse(t, text)
		first := resolve(t, newSolver(t, m, lpabo.Options{}))
		if first.LastBasis == nil || first.ColBasis != nil {
			t.Fatalf("%s has the bases %v and %v", first.Status, first.LastBasis, first.ColBasis)
		}
		var stored lpabo.Result
		if text, err := json.Marshal(first); err != nil || json.Unmarshal(text, &stored) != nil ||
			!reflect.DeepEqual(stored.LastBasis, first.LastBasis) {
			t.Errorf("JSON gives %v (%v)", stored.LastBasis, err)
		}
		if again := solve(t, m, lpabo.Options{Start: first}); again.Status != first.Status || again.Notes != nil {
			t.Errorf("again: %+v", again)
		}
	}
}

// However a solve is cut into pieces, they take about the pivots of the whole.
func TestStoppedSolvesGoOn(t *testing.T) {
	m := lptest.Generic(t, rand.New(rand.NewPCG(3, 3)), 80, 120)
	options := lpabo.Options{Method: lpabo.MethodSimplex}
	whole := solve(t, m, options)
	options.IterationLimit = 20
	s := newSolver(t, m, options)
	var last *lpabo.Result
	for name, next := range map[string]func() *lpabo.Result{
		"solver": func() *lpabo.Result { return resolve(t, s) },
		"start":  func() *lpabo.Result { options.Start = last; return solve(t, m, options) },
	} {
		pieces := 0
		for last = nil; last == nil || last.Status == lp.Limit && last.LastBasis != nil && pieces < 100; pieces++ {
			last = next()
		}
		err := agree(m, last, lp.Optimal, whole.Objective, bound)
		if err != nil || pieces < 3 || 20*pieces > 3*whole.Pivots {
			t.Errorf("%s: %d pieces for %d pivots: %v", name, pieces, whole.Pivots, err)
		}
	}
}

// reversed has the optimum that is furthest from m's.
func reversed(m *lp.Model) *lp.Model {
	other := *m
	other.Sense = 1 - m.Sense
	return &other
}

func TestSolverGoesOnAfterCancellation(t *testing.T) {
	m := lptest.Generic(t, rand.New(rand.NewPCG(4, 4)), 150, 250)
	cancel := func() {}
	s := newSolver(t, m, lpabo.Options{Progress: func(lpabo.Progress) { cancel() }})
	resolve(t, s)
	s.SetSense(1 - m.Sense)
	var ctx context.Context
	ctx, cancel = context.WithCancel(t.Context())
	defer cancel()
	if r, err := s.Solve(ctx); err != nil || r.Status != lp.Interrupted || r.LastBasis == nil || r.Pivots == 0 {
		t.Fatalf("got %+v, %v", r, err)
	}
	want := solve(t, reversed(m), lpabo.Options{}).Objective
	if err := agree(reversed(m), resolve(t, s), lp.Optimal, want, bound); err != nil {
		t.Error(err)
	}
}

func TestFarStartFallsBack(t *testing.T) {
	m := lptest.Generic(t, rand.New(rand.NewPCG(5, 5)), 300, 600)
	far, cold := solve(t, reversed(m), lpabo.Options{}), solve(t, m, lpabo.Options{})
	alone := solve(t, m, lpabo.Options{Start: far, IterationLimit: math.MaxInt32})
	s := newSolver(t, reversed(m), lpabo.Options{})
	resolve(t, s)
	s.SetSense(m.Sense)
	results := map[string]*lpabo.Result{
		"solver": resolve(t, s), "start": solve(t, m, lpabo.Options{Start: far}),
		"one thread":   solve(t, m, lpabo.Options{Start: far, Threads: 1}),
		"no crossover": solve(t, m, lpabo.Options{Start: far, Crossover: lpabo.CrossoverOff}),
	}
	for name, r := range results {
		if err := agree(m, r, lp.Optimal, cold.Objective, bound); err != nil || !hasNote(r, "from scratch") ||
			r.ColBasis == nil || r.Method != lpabo.MethodIPM || 2*r.Pivots > alone.Pivots {
			t.Errorf("%s: %d pivots for %d, the notes %q, %v", name, r.Pivots, alone.Pivots, r.Notes, err)
		}
	}
	if a, b := results["start"], results["one thread"]; a.Pivots != b.Pivots || !slices.Equal(a.Value, b.Value) {
		t.Error("the threads have changed the result")
	}
	s.SetCost(0, m.Cost[0]*1.01)
	if resolve(t, s).Pivots > 20 {
		t.Error("the solver has not kept the fallback's basis")
	}
}

// Presolve proves this infeasible in less time than it takes to factor the basis.
func TestAFarStartOnALargeModelWaitsForPresolve(t *testing.T) {
	const size, changed = 70_000, 1000
	var b lp.Builder
	for j := range lp.Var(size) {
		if b.AddVar("", -1, 0, 1) > 0 {
			b.AddConstraint("", 1, math.Inf(1), j.Times(1), (j - 1).Times(1))
		}
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	s := newSolver(t, m, lpabo.Options{})
	resolve(t, s)
	first := solve(t, m, lpabo.Options{})
	for i := range changed {
		m.RowLower[i] = 3
		s.SetSides(lp.Constraint(i), 3, math.Inf(1))
	}
	for _, r := range []*lpabo.Result{solve(t, m, lpabo.Options{Start: first}), resolve(t, s)} {
		if r.Status != lp.Infeasible || !hasNote(r, "from scratch") || r.Pivots > 0 {
			t.Errorf("it is %s after %d pivots, with the notes %q", r.Status, r.Pivots, r.Notes)
		}
	}
	for i := range changed {
		s.SetSides(lp.Constraint(i), 2, math.Inf(1))
	}
	if r := resolve(t, s); r.Status != lp.Optimal || r.Objective != -size {
		t.Errorf("mended, it is %s %v", r.Status, r.Objective)
	}
}

func TestPivotsReportProgress(t *testing.T) {
	for phase, c := range map[string]struct {
		model  *lp.Model
		method lpabo.Method
	}{
		"simplex":   {lptest.Generic(t, rand.New(rand.NewPCG(6, 6)), 150, 250), lpabo.MethodSimplex},
		"crossover": {lptest.Assignments(1000, 5), lpabo.MethodIPM},
	} {
		var seen []lpabo.Progress
		r := solve(t, c.model, lpabo.Options{Method: c.method, Progress: func(p lpabo.Progress) {
			if p.Phase == phase {
				seen = append(seen, p)
			}
		}})
		if len(seen) < 2 {
			t.Fatalf("%s has %d reports", phase, len(seen))
		}
		first, last := seen[0], seen[len(seen)-1]
		if first.Left == 0 || last.Left != 0 || last.Pivots <= first.Pivots || last.Pivots > r.Pivots ||
			!lptest.Near(last.PrimalObjective, r.Objective, bound) {
			t.Errorf("%s goes from %+v to %+v, and ends at %v", phase, first, last, r.Objective)
		}
	}
}

func TestRangesDependNeitherOnThreadsNorOnTheChoice(t *testing.T) {
	m := lptest.Generic(t, rand.New(rand.NewPCG(6, 6)), 150, 300)
	all := solve(t, m, lpabo.Options{Ranging: true, Threads: 4})
	one := solve(t, m, lpabo.Options{Ranging: true, Threads: 1})
	if !slices.Equal(all.CostRange, one.CostRange) || !slices.Equal(all.SideRange, one.SideRange) ||
		all.Times.Ranging == 0 {
		t.Errorf("the threads have changed the ranges, which took %v", all.Times.Ranging)
	}
	s := newSolver(t, m, lpabo.Options{RangesOf: []lp.Place{{Index: 7}, {Row: true, Index: 9}}})
	resolve(t, s)
	s.RemoveVar(s.AddVar("", 0, 0, 0))
	some := resolve(t, s)
	near := func(a, b lp.Interval) bool {
		return (a.Lower == b.Lower || lptest.Near(a.Lower, b.Lower, bound)) &&
			(a.Upper == b.Upper || lptest.Near(a.Upper, b.Upper, bound))
	}
	if !near(some.CostRange[7], all.CostRange[7]) || !near(some.SideRange[9], all.SideRange[9]) ||
		!math.IsNaN(some.CostRange[8].Lower) || !math.IsNaN(some.SideRange[7].Upper) {
		t.Errorf("got %v and %v", some.CostRange[7:9], some.SideRange[7:10])
	}
}
