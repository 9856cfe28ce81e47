package lpabo_test

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// halfLazy frees half of a model's rows, and returns them.
func halfLazy(m *lp.Model, random *rand.Rand) (rest *lp.Model, rows []lpabo.Row) {
	rest = new(*m)
	rest.RowLower, rest.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	dense := lptest.Dense(m)
	for _, i := range random.Perm(len(dense))[:(len(dense)+1)/2] {
		row := lpabo.Row{Lower: m.RowLower[i], Upper: m.RowUpper[i]}
		for j, a := range dense[i] {
			row.Terms = append(row.Terms, lp.Var(j).Times(a))
		}
		rows, rest.RowLower[i], rest.RowUpper[i] = append(rows, row), math.Inf(-1), math.Inf(1)
	}
	return rest, rows
}

func violatedAmong(rows []lpabo.Row, x []float64) []lpabo.Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r lpabo.Row) bool {
		sum := 0.0
		for _, t := range r.Terms {
			sum += t.Coefficient * x[t.Var]
		}
		return sum >= r.Lower-1e-6 && sum <= r.Upper+1e-6
	})
}

func TestLazyRowsGiveTheSameOptimum(t *testing.T) {
	eachSeed(t, 1000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		for j := range m.Cost { // without some rows, the relaxation must still be bounded
			m.ColLower[j], m.ColUpper[j] = max(m.ColLower[j], -50), min(m.ColUpper[j], 50)
		}
		want := lptest.Enumerate(m)
		rest, rows := halfLazy(m, random)
		options := lpabo.Options{LazyAtFractions: seed%3 == 0, NodeLimit: seed / 4 % 2 * math.MaxInt32}
		options.Lazy = func(x []float64) ([]lpabo.Row, error) {
			if violated := violatedAmong(rows, x); seed%2 == 0 {
				return violated[:min(1, len(violated))], nil
			}
			return rows, nil // whether or not they are violated
		}
		r := solve(t, rest, options)
		if r.Status != want.Status || r.Status == lp.Optimal && !lptest.Near(r.Objective, want.Optimum, 1e-7) {
			t.Fatalf("seed %d: got %s %v (%s), want %+v\n%s", seed, r.Status, r.Objective, r.Message, want,
				lptest.Format(m))
		}
	})
}

func TestRowsThatAreMarkedLazyStillHold(t *testing.T) {
	if m := lptest.Parse(t, "max|x|st|x <= 5|Lazy Constraints|x <= 4|x <= 3|gen|x|end"); !slices.Equal(m.Lazy,
		[]lp.Constraint{1, 2}) {
		t.Errorf("the rows %v are lazy", m.Lazy)
	}
	eachSeed(t, 1000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		for _, i := range random.Perm(len(m.RowLower))[:(len(m.RowLower)+1)/2] {
			m.Lazy = append(m.Lazy, lp.Constraint(i))
		}
		r := solve(t, m, lpabo.Options{NoPresolve: seed%3 == 0, NodeLimit: seed / 4 % 2 * math.MaxInt32})
		if err := agreeInIntegers(t, m, r, lptest.Enumerate(m), 1); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, lptest.Format(m))
		}
	})
}

// tour returns the rows of each city's degree, and the function that forbids subtours.
func tour(t *testing.T, random *rand.Rand, cities int) (*lp.Model, func([]float64) ([]lpabo.Row, error)) {
	var b lp.Builder
	var places []complex128
	var ends [][2]int
	for i := range cities {
		places = append(places, complex(random.Float64(), random.Float64()))
		b.AddConstraint("", 2, 2)
		for j, other := range places[:i] {
			v := b.AddColumn("", cmplx.Abs(places[i]-other), 0, 1, lp.Constraint(i).Times(1), lp.Constraint(j).Times(1))
			b.SetInteger(v, true)
			ends = append(ends, [2]int{i, j})
		}
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m, func(x []float64) (rows []lpabo.Row, _ error) {
		group := random.Perm(cities)
		for k, e := range ends {
			if from, to := group[e[0]], group[e[1]]; x[k] > 0 {
				for i := range group {
					if group[i] == from {
						group[i] = to
					}
				}
			}
		}
		for _, own := range slices.Compact(slices.Sorted(slices.Values(group))) {
			row := lpabo.Row{Lower: math.Inf(-1), Upper: -1}
			for _, g := range group {
				if g == own {
					row.Upper++
				}
			}
			for k, e := range ends {
				if group[e[0]] == own && group[e[1]] == own {
					row.Terms = append(row.Terms, lp.Var(k).Times(1))
				}
			}
			if int(row.Upper) < cities-1 {
				rows = append(rows, row)
			}
		}
		return rows, nil
	}
}

// The function has state, since it draws the order of its rows.
func TestALazySearchHasTheSameBitsOnAnyThreadCount(t *testing.T) {
	var results []*lpabo.Result
	for _, threads := range []int{1, 2, 5} {
		m, subtours := tour(t, rand.New(rand.NewPCG(3, 4)), 40)
		var running atomic.Int32
		r := solve(t, m, lpabo.Options{Threads: threads, Lazy: func(x []float64) ([]lpabo.Row, error) {
			defer running.Add(-1)
			if running.Add(1) > 1 {
				t.Error("two calls overlap")
			}
			return subtours(x)
		}})
		results = append(results, r)
		if rows, _ := subtours(r.Value); r.Status != lp.Optimal || rows != nil || r.Search.Nodes > 2000 ||
			r.Pivots != results[0].Pivots || !slices.Equal(r.Value, results[0].Value) {
			t.Errorf("%d threads: %s with %d subtours, after %d nodes", threads, r.Status, len(rows), r.Search.Nodes)
		}
	}
}

// An LP with a lazy function is a cutting-plane method. Here the rows are a circle's tangents.
func TestLazyRowsNeedNoIntegers(t *testing.T) {
	m := lptest.Parse(t, "max|3 x + 4 y|st|bounds|-2 <= x <= 2|-2 <= y <= 2|end")
	r := solve(t, m, lpabo.Options{Lazy: func(x []float64) ([]lpabo.Row, error) {
		terms := []lp.Term{lp.Var(0).Times(x[0]), lp.Var(1).Times(x[1])}
		return []lpabo.Row{{Terms: terms, Lower: math.Inf(-1), Upper: math.Hypot(x[0], x[1])}}, nil
	}})
	if r.Status != lp.Optimal || !lptest.Near(r.Objective, 5, 1e-6) {
		t.Error(r.Status, r.Objective, r.Message)
	}
}

func TestALazyFunctionsFaultEndsTheSolve(t *testing.T) {
	own := errors.New("the database is down")
	row := func(v lp.Var, a, lower float64) func([]float64) ([]lpabo.Row, error) {
		return func([]float64) ([]lpabo.Row, error) {
			return []lpabo.Row{{Terms: []lp.Term{v.Times(a)}, Lower: lower, Upper: 1}}, nil
		}
	}
	m, _ := tour(t, rand.New(rand.NewPCG(1, 2)), 30)
	for want, lazy := range map[string]func([]float64) ([]lpabo.Row, error){
		"function: the database":  func([]float64) ([]lpabo.Row, error) { return nil, own },
		"panic: the database":     func([]float64) ([]lpabo.Row, error) { panic(own) },
		"panic: at last":          func([]float64) ([]lpabo.Row, error) { panic("at last") },
		"has variable 5000":       row(5000, 1, 0),
		"has the coefficient NaN": row(0, math.NaN(), 0),
		"has the sides [NaN, 1]":  row(0, 1, math.NaN()),
	} {
		r, err := lpabo.Solve(t.Context(), m, lpabo.Options{Lazy: lazy})
		if r != nil || err == nil || !strings.Contains(err.Error(), want) ||
			errors.Is(err, own) != strings.Contains(want, "database") {
			t.Errorf("%s: %v", want, err)
		}
	}
	_, err := lpabo.Solve(t.Context(), lptest.Parse(t, "max|x|st|gen|x|end"), lpabo.Options{Lazy: row(0, 1, 0)})
	if err == nil || !strings.Contains(err.Error(), "give the columns bounds") {
		t.Error(err)
	}
}

func TestASolversLazyFunctionGoesByHandle(t *testing.T) {
	const spare, x = 0, 1
	s, err := lpabo.NewSolver(lptest.Parse(t, "max|spare + x|st|bounds|spare <= 1|x <= 9|gen|x|end"),
		lpabo.Options{Lazy: func(values []float64) ([]lpabo.Row, error) {
			return violatedAmong([]lpabo.Row{{Terms: []lp.Term{lp.Var(x).Times(2)}, Upper: 7}}, values), nil
		}})
	if err != nil {
		t.Fatal(err)
	}
	s.RemoveVar(spare)
	if r, err := s.Solve(t.Context()); err != nil || !slices.Equal(r.Value, []float64{0, 3}) {
		t.Error(r, err)
	}
}
