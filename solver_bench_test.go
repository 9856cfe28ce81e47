package lpabo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/model/live"
	"github.com/lpabo/lpabo/lp"
)

// editor is the part of a solver that the changes below use.
type editor interface {
	SetBounds(v lp.Var, lower, upper float64)
	SetCost(v lp.Var, cost float64)
	AddConstraint(name string, lower, upper float64, terms ...lp.Term) lp.Constraint
	AddColumn(name string, cost, lower, upper float64, entries ...lp.Entry) lp.Var
	RemoveConstraint(c lp.Constraint)
	RemoveVar(v lp.Var)
}

// someColumn returns a random one that suits, or any if none does.
func someColumn(m *lp.Model, random *rand.Rand, suits func(j int) bool) lp.Var {
	order := random.Perm(len(m.Cost))
	return lp.Var(order[max(0, slices.IndexFunc(order, suits))])
}

// resolveKinds are everyday changes of a model at its optimum. Each returns its undo.
var resolveKinds = []struct {
	name   string
	change func(s editor, m *lp.Model, at *lpabo.Result, random *rand.Rand) (undo func())
}{
	{"none", func(editor, *lp.Model, *lpabo.Result, *rand.Rand) func() { return func() {} }},
	{"bound", func(s editor, m *lp.Model, at *lpabo.Result, random *rand.Rand) func() {
		v := someColumn(m, random, func(j int) bool {
			return at.ColBasis[j] == lp.Basic && at.Value[j] > 0 && at.Value[j]/2 >= m.ColLower[j]
		})
		s.SetBounds(v, m.ColLower[v], at.Value[v]/2)
		return func() { s.SetBounds(v, m.ColLower[v], m.ColUpper[v]) }
	}},
	{"cost", func(s editor, m *lp.Model, _ *lpabo.Result, random *rand.Rand) func() {
		v := someColumn(m, random, func(j int) bool { return m.Cost[j] != 0 })
		s.SetCost(v, m.Cost[v]+math.Abs(m.Cost[v])/2)
		return func() { s.SetCost(v, m.Cost[v]) }
	}},
	{"row", func(s editor, m *lp.Model, at *lpabo.Result, random *rand.Rand) func() {
		terms, activity := make([]lp.Term, 5), 0.0
		used := func(j int) bool { return at.ColBasis[j] == lp.Basic && at.Value[j] > 0 }
		for k := range terms {
			terms[k] = someColumn(m, random, used).Times(1)
			activity += at.Value[terms[k].Var]
		}
		c := s.AddConstraint("", math.Inf(-1), 0.9*activity, terms...)
		return func() { s.RemoveConstraint(c) }
	}},
	{"column", func(s editor, m *lp.Model, at *lpabo.Result, random *rand.Rand) func() {
		like := someColumn(m, random, func(j int) bool { return at.ColBasis[j] == lp.Basic })
		a, price := m.A.RawMatrix(), 0.0
		var entries []lp.Entry
		for p := a.Indptr[like]; p < a.Indptr[like+1]; p++ {
			e := lp.Constraint(a.Ind[p]).Times(a.Data[p] * (0.75 + random.Float64()/2))
			entries, price = append(entries, e), price+e.Coefficient*at.Dual[e.Constraint]
		}
		v := s.AddColumn("", price-m.Sense.Sign()*(0.01+math.Abs(price)/10), 0, 1+math.Abs(at.Value[like]), entries...)
		return func() { s.RemoveVar(v) }
	}},
}

// readEach reads the models of some sets in LPABO_MODELS.
func readEach(b *testing.B, use func(name string, m *lp.Model), sets ...string) {
	for _, set := range sets {
		paths, _ := filepath.Glob(filepath.Join(os.Getenv("LPABO_MODELS"), set, "*.mps*"))
		if paths == nil {
			b.Skip("LPABO_MODELS names no folder with the set " + set)
		}
		for _, path := range paths {
			m, _, err := lpabo.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			use(filepath.Base(path), m)
		}
	}
}

// BenchmarkResolve reports the microseconds of a change with its solve, in geometric mean over the
// Netlib models of up to 15,000 nonzeros. Each of 200 changes is undone, and solved, before the next.
func BenchmarkResolve(b *testing.B) {
	const changes = 200
	times := map[string][]float64{}
	for b.Loop() {
		readEach(b, func(_ string, m *lp.Model) {
			for _, kind := range resolveKinds {
				if m.Size().Nonzeros > 15_000 {
					return
				}
				s := newSolver(b, m, lpabo.Options{Threads: 1})
				base, random, total := resolve(b, s), rand.New(rand.NewPCG(1, 1)), time.Duration(0)
				for range changes {
					undo := kind.change(s, m, base, random)
					total += resolve(b, s).Times.Total
					undo()
					resolve(b, s)
				}
				times[kind.name] = append(times[kind.name], total.Seconds()*1e6/changes)
			}
		}, "netlib")
	}
	for kind, values := range times {
		b.ReportMetric(stat.GeometricMean(values, nil), "µs-"+kind)
	}
}

// shaken returns a model in which a share of the costs, of the sides, or of those and the entries
// have each been multiplied by a random factor within 1 ± by.
func shaken(m *lp.Model, random *rand.Rand, part string, share, by float64) *lp.Model {
	c := live.Copy(m)
	shake := func(data ...[]float64) {
		for k := range data[0] {
			if factor := 1 + by*(2*random.Float64()-1); random.Float64() < share {
				for _, v := range data {
					v[k] *= factor
				}
			}
		}
	}
	if part != "sides" {
		shake(c.Cost)
	}
	if part != "costs" {
		shake(c.RowLower, c.RowUpper)
	}
	if part == "all" {
		shake(c.A.RawMatrix().Data)
	}
	return c
}

// BenchmarkFallback reports a warm solve's time over a cold one's, by Options.Start and by a Solver,
// on the Netlib and Kennington models after changes of every extent, where the cold one takes over 0.05 s.
func BenchmarkFallback(b *testing.B) {
	ratios := map[string][]float64{}
	compare := func(name string, m, changed *lp.Model, first *lpabo.Result) {
		cold := solve(b, changed, lpabo.Options{})
		if cold.Times.Total < 50*time.Millisecond {
			return
		}
		for way, warm := range map[string]func() *lpabo.Result{
			"start": func() *lpabo.Result { return solve(b, changed, lpabo.Options{Start: first}) },
			"solver": func() *lpabo.Result {
				s := newSolver(b, m, lpabo.Options{})
				resolve(b, s)
				for j, cost := range changed.Cost {
					s.SetCost(lp.Var(j), cost)
				}
				for i, lower := range changed.RowLower {
					s.SetSides(lp.Constraint(i), lower, changed.RowUpper[i])
				}
				changed.A.DoNonZero(func(i, j int, v float64) { s.SetCoefficient(lp.Constraint(i), lp.Var(j), v) })
				return resolve(b, s)
			},
		} {
			r := warm()
			ratio := float64(r.Times.Total) / float64(cold.Times.Total)
			for again := 0; again < 2 && ratio > 1.7; again++ { // the best of three, where it matters
				cold.Times.Total = min(cold.Times.Total, solve(b, changed, lpabo.Options{}).Times.Total)
				r.Times.Total = min(r.Times.Total, warm().Times.Total)
				ratio = float64(r.Times.Total) / float64(cold.Times.Total)
			}
			if err := agree(changed, r, cold.Status, cold.Objective, bound); err != nil || ratio > 1.7 {
				b.Logf("%s, %s: %.2f times %v, %s, %v", name, way, ratio, cold.Times.Total, cold.Status, err)
			}
			ratios[way] = append(ratios[way], ratio)
		}
	}
	for b.Loop() {
		readEach(b, func(name string, m *lp.Model) {
			first, random := solve(b, m, lpabo.Options{}), rand.New(rand.NewPCG(1, 1))
			for _, part := range []string{"costs", "sides", "all"} {
				for _, share := range []float64{0.01, 0.1, 1} {
					if first.Times.Total > 25*time.Millisecond {
						compare(fmt.Sprint(name, " ", part, " ", share), m, shaken(m, random, part, share, 0.3), first)
					}
				}
			}
		}, "netlib", "kennington")
	}
	for way, values := range ratios {
		b.ReportMetric(stat.GeometricMean(values, nil), "mean-"+way)
		b.ReportMetric(slices.Max(values), "worst-"+way)
		b.ReportMetric(float64(len(values)), "cases")
	}
}
