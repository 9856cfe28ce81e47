package lpabo_test

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

func newSolver(tb testing.TB, m *lp.Model, options lpabo.Options) *lpabo.Solver {
	tb.Helper()
	s, err := lpabo.NewSolver(m, options)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func resolve(tb testing.TB, s *lpabo.Solver) *lpabo.Result {
	tb.Helper()
	r, err := s.Solve(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func picked[E comparable, H ~int](v []E, handles []H) (at []E) {
	if v != nil {
		at = []E{}
	}
	for _, h := range handles {
		if v != nil {
			at = append(at, v[h])
		}
	}
	return at
}

// byIndex returns a solver's result as one of the model with the given handles.
func byIndex(r *lpabo.Result, columns []lp.Var, rows []lp.Constraint) *lpabo.Result {
	c := *r
	c.Value, c.ReducedCost = picked(r.Value, columns), picked(r.ReducedCost, columns)
	c.ColRay = picked(r.ColRay, columns)
	c.Activity, c.Dual, c.RowRay = picked(r.Activity, rows), picked(r.Dual, rows), picked(r.RowRay, rows)
	c.ColBasis, c.RowBasis = picked(r.ColBasis, columns), picked(r.RowBasis, rows)
	c.CostRange, c.SideRange = picked(r.CostRange, columns), picked(r.SideRange, rows)
	move := func(at *lp.Place) {
		if at.Row {
			at.Index = slices.Index(rows, lp.Constraint(at.Index))
		} else {
			at.Index = slices.Index(columns, lp.Var(at.Index))
		}
	}
	c.Conflict, c.Forgiven = slices.Clone(r.Conflict), slices.Clone(r.Forgiven)
	for k := range c.Conflict {
		move(&c.Conflict[k].Place)
	}
	for k := range c.Forgiven {
		move(&c.Forgiven[k].Place)
	}
	return &c
}

type shadowColumn struct {
	cost, lower, upper float64
	entries            map[lp.Constraint]float64
}

// shadow makes random changes to a solver, and keeps its own account of them.
type shadow struct {
	*lpabo.Solver
	random  *rand.Rand
	sense   lp.Sense
	offset  float64
	vars    []lp.Var
	rows    []lp.Constraint
	columns map[lp.Var]*shadowColumn
	sides   map[lp.Constraint][2]float64
	bases   []*lpabo.Basis
	last    *lpabo.Result
	largest int
}

func newShadow(t *testing.T, random *rand.Rand, m *lp.Model, options lpabo.Options) *shadow {
	s := &shadow{
		Solver: newSolver(t, m, options), random: random, sense: m.Sense, offset: m.Offset,
		columns: map[lp.Var]*shadowColumn{}, sides: map[lp.Constraint][2]float64{},
		largest: 3 + max(len(m.Cost), len(m.RowLower)),
	}
	for j, cost := range m.Cost {
		s.vars = append(s.vars, lp.Var(j))
		s.columns[lp.Var(j)] = &shadowColumn{cost, m.ColLower[j], m.ColUpper[j], map[lp.Constraint]float64{}}
	}
	for i, lower := range m.RowLower {
		s.rows, s.sides[lp.Constraint(i)] = append(s.rows, lp.Constraint(i)), [2]float64{lower, m.RowUpper[i]}
	}
	m.A.DoNonZero(func(i, j int, v float64) { s.columns[lp.Var(j)].entries[lp.Constraint(i)] = v })
	return s
}

func (s *shadow) model(t *testing.T) *lp.Model {
	b, index := lp.Builder{Sense: s.sense, Offset: s.offset}, map[lp.Constraint]lp.Constraint{}
	for _, c := range s.rows {
		index[c] = b.AddConstraint("", s.sides[c][0], s.sides[c][1])
	}
	for _, v := range s.vars {
		var entries []lp.Entry
		column := s.columns[v]
		for _, c := range slices.Sorted(maps.Keys(column.entries)) {
			entries = append(entries, index[c].Times(column.entries[c]))
		}
		b.AddColumn("", column.cost, column.lower, column.upper, entries...)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func (s *shadow) small() float64 { return float64(s.random.IntN(9) - 4) }

// interval mostly holds 0, so that the walk returns to feasible models. It is rarely crossed.
func (s *shadow) interval() (lower, upper float64) {
	lower, upper = -float64(s.random.IntN(7)), float64(s.random.IntN(7))
	switch kind := s.random.IntN(60); {
	case kind < 10:
		lower = math.Inf(-1)
	case kind < 20:
		upper = math.Inf(1)
	case kind < 23:
		return math.Inf(-1), math.Inf(1)
	case kind < 26:
		return upper / 2, upper / 2
	case kind < 32:
		return upper, upper - lower
	case kind < 33:
		return upper, lower
	}
	return lower, upper
}

func (s *shadow) addColumn() {
	column := &shadowColumn{cost: s.small(), entries: map[lp.Constraint]float64{}}
	column.lower, column.upper = s.interval()
	var entries []lp.Entry
	for range min(len(s.rows), s.random.IntN(5)) {
		e := s.rows[s.random.IntN(len(s.rows))].Times(s.small())
		entries, column.entries[e.Constraint] = append(entries, e), column.entries[e.Constraint]+e.Coefficient
	}
	v := s.AddColumn("", column.cost, column.lower, column.upper, entries...)
	s.vars, s.columns[v] = append(s.vars, v), column
}

func (s *shadow) addRow() {
	var terms []lp.Term
	for range min(len(s.vars), s.random.IntN(6)) {
		terms = append(terms, s.vars[s.random.IntN(len(s.vars))].Times(s.small()))
	}
	lower, upper := s.interval()
	c := s.AddConstraint("", lower, upper, terms...)
	s.rows, s.sides[c] = append(s.rows, c), [2]float64{lower, upper}
	for _, term := range terms {
		s.columns[term.Var].entries[c] += term.Coefficient
	}
}

// change makes one change. After an infeasible solve, it often goes for the conflict.
func (s *shadow) change() {
	if len(s.vars) == 0 || len(s.rows) == 0 {
		s.addColumn()
		s.addRow()
		return
	}
	j, i := s.random.IntN(len(s.vars)), s.random.IntN(len(s.rows))
	if s.last != nil && len(s.last.Conflict) > 0 {
		if at := s.last.Conflict[s.random.IntN(len(s.last.Conflict))]; at.Row {
			i = max(0, slices.Index(s.rows, lp.Constraint(at.Index)))
		} else {
			j = max(0, slices.Index(s.vars, lp.Var(at.Index)))
		}
	}
	v, c := s.vars[j], s.rows[i]
	switch kind, column := s.random.IntN(21), s.columns[v]; {
	case kind < 3:
		column.cost = s.small()
		s.SetCost(v, column.cost)
	case kind < 6:
		column.lower, column.upper = s.interval()
		s.SetBounds(v, column.lower, column.upper)
	case kind < 9:
		lower, upper := s.interval()
		s.sides[c] = [2]float64{lower, upper}
		s.SetSides(c, lower, upper)
	case kind < 11:
		column.entries[c] = s.small()
		s.SetCoefficient(c, v, column.entries[c])
	case kind < 12:
		s.sense = 1 - s.sense
		s.SetSense(s.sense)
	case kind < 16 && s.random.IntN(s.largest+1) >= len(s.vars)*2/3:
		s.addColumn()
	case kind < 16:
		s.RemoveVar(v)
		s.vars = slices.Delete(s.vars, j, j+1)
	case kind < 20 && s.random.IntN(s.largest+1) >= len(s.rows):
		s.addRow()
	case kind < 20:
		s.RemoveConstraint(c)
		s.rows = slices.Delete(s.rows, i, i+1)
		for _, column := range s.columns {
			delete(column.entries, c)
		}
	default:
		s.bases = append(s.bases, s.Basis())
		s.SetBasis(s.bases[s.random.IntN(len(s.bases))])
	}
}

// step makes a few changes, now and then has a solve stopped, and solves.
func (s *shadow) step(t *testing.T) (*lp.Model, *lpabo.Result) {
	for range 1 + s.random.IntN(3)*s.random.IntN(3) {
		s.change()
	}
	m := s.model(t)
	switch s.random.IntN(20) {
	case 0:
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := s.Solve(ctx); err != nil {
			t.Fatal(err)
		}
	case 1:
		own, vars, rows := s.Model()
		if !lptest.Same(own, m) || !slices.Equal(vars, s.vars) || !slices.Equal(rows, s.rows) {
			t.Fatalf("the solver has\n%s\nfor\n%s", lptest.Format(own), lptest.Format(m))
		}
	}
	s.last = resolve(t, s.Solver)
	return m, byIndex(s.last, s.vars, s.rows)
}

func TestSolverFollowsRandomChanges(t *testing.T) {
	const steps = 150
	seen := map[lp.Status]*atomic.Int64{lp.Optimal: {}, lp.Infeasible: {}, lp.Unbounded: {}}
	t.Cleanup(func() {
		for status, count := range seen {
			t.Logf("%d steps are %s", count.Load(), status)
			if count.Load() < steps {
				t.Error("that is too few")
			}
		}
	})
	eachSeed(t, 60, func(t *testing.T, seed int, random *rand.Rand) {
		options := everyPath[seed%len(everyPath)]
		options.IIS = seed%5 == 0
		s := newShadow(t, random, lptest.Random(random, 3+seed%10), options)
		for step := range steps {
			m, r := s.step(t)
			status, optimum := solveExactly(m)
			cold := solve(t, m, lpabo.Options{})
			err := cmp.Or(agree(m, r, status, optimum, bound), agree(m, r, cold.Status, cold.Objective, bound))
			if err == nil && step%10 == 0 {
				err = checkAccount(t, m, r)
			}
			if err != nil {
				t.Fatalf("seed %d, step %d: %v\n%s", seed, step, err, lptest.Format(m))
			}
			seen[status].Add(1)
		}
	})
}

// checkAccount verifies a result as a file, and tests that its conflict is one.
func checkAccount(t *testing.T, m *lp.Model, r *lpabo.Result) error {
	if _, crossed := m.Crossed(); crossed || r.Status != lp.Infeasible {
		return verifies(t, m, r)
	}
	if status, _ := solveExactly(only(m, r.Conflict)); status != lp.Infeasible {
		return fmt.Errorf("the conflict %v is %s", r.Conflict, status)
	}
	for k := range r.Conflict {
		status, _ := solveExactly(only(m, slices.Delete(slices.Clone(r.Conflict), k, k+1)))
		if r.Irreducible && status == lp.Infeasible {
			return fmt.Errorf("member %d of %v is needless", k, r.Conflict)
		}
	}
	return nil
}

// Larger models have factors with updates and kernels, and are beyond the oracle.
func TestSolverFollowsChangesOfLargerModels(t *testing.T) {
	eachSeed(t, 8, func(t *testing.T, seed int, random *rand.Rand) {
		m, _ := lptest.Planted(random, 150, false)
		if seed%2 == 0 {
			m = lptest.Generic(t, random, 40, 70)
		}
		s := newShadow(t, random, m, lpabo.Options{})
		for step := range 100 {
			m, r := s.step(t)
			cold := solve(t, m, lpabo.Options{})
			if err := agree(m, r, cold.Status, cold.Objective, bound); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
		}
	})
}

// become changes every number of a solver's model to that of m, but for the constant.
func become(s *lpabo.Solver, m *lp.Model) (columns []lp.Var, rows []lp.Constraint) {
	_, columns, rows = s.Model()
	for ; len(columns) > len(m.Cost); columns = columns[1:] {
		s.RemoveVar(columns[0])
	}
	for ; len(rows) > len(m.RowLower); rows = rows[1:] {
		s.RemoveConstraint(rows[0])
	}
	for len(columns) < len(m.Cost) {
		columns = append(columns, s.AddVar("", 0, 0, 0))
	}
	for len(rows) < len(m.RowLower) {
		rows = append(rows, s.AddConstraint("", 0, 0))
	}
	s.SetSense(m.Sense)
	for j, v := range columns {
		s.SetCost(v, m.Cost[j])
		s.SetBounds(v, m.ColLower[j], m.ColUpper[j])
	}
	for i, row := range lptest.Dense(m) {
		s.SetSides(rows[i], m.RowLower[i], m.RowUpper[i])
		for j, a := range row {
			s.SetCoefficient(rows[i], columns[j], a)
		}
	}
	return columns, rows
}

// The solver's units and basis are those of another model: an unrelated one, this one in
// other units, or this one with other costs or sides.
func TestSolverAnswersAwkwardModelsInAnyUnits(t *testing.T) {
	eachSeed(t, 3000, func(t *testing.T, seed int, random *rand.Rand) {
		w := lptest.NewAwkward(uint64(seed), 3+seed/2%6)
		m, want := w.Model(), w.Solve()
		earlier := *[...]*lp.Model{
			lptest.Random(random, 6), w.First, m,
			lptest.NewUnitChange(random, m, lptest.UnitKinds(1<<random.IntN(4))).Within(m).Apply(m),
			lptest.UniformChange(m, random.IntN(3)-1, random.IntN(3)-1).Within(m).Apply(m),
		}[random.IntN(5)]
		earlier.Offset = m.Offset
		s := newSolver(t, &earlier, lpabo.Options{})
		resolve(t, s)
		s.SetSense(1 - earlier.Sense)
		resolve(t, s)
		columns, rows := become(s, m)
		r := byIndex(resolve(t, s), columns, rows)
		result, err := compare(w, want, r)
		if err == nil && seed%4 == 0 {
			err = verifies(t, m, r)
		}
		if err != nil || result == unproved && solve(t, m, lpabo.Options{}).Status != lp.NumericalFailure {
			t.Errorf("seed %d %v: %s, %v", seed, w.Kinds, r.Status, err)
		}
	})
}
