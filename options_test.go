package lpabo_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/method/part"
	"github.com/lpabo/lpabo/lp"
)

const joinery = "max| profit: 45 chairs + 80 tables|st| timber: 2 chairs + 5 tables <= 110|" +
	" joinery: 3 chairs + 4 tables <= 116|end"

func TestEachPartCanBeSwitchedOff(t *testing.T) {
	models := []*lp.Model{lptest.Triples(4), lptest.Generic(t, rand.New(rand.NewPCG(1, 1)), 60, 120)}
	for k, kind := range lptest.Plans {
		planted, _ := lptest.Planted(rand.New(rand.NewPCG(uint64(k), 2)), 12, false)
		models = append(models, planted, kind.Make(rand.New(rand.NewPCG(3, 4)), 9))
	}
	var changed [64]bool
	for _, m := range models {
		for _, method := range []lpabo.Method{lpabo.MethodIPM, lpabo.MethodSimplex} {
			if method == lpabo.MethodSimplex && m.IsInteger() {
				continue
			}
			want := solve(t, m, lpabo.Options{Method: method, Without: []string{"plain start"}})
			for k, p := range part.All {
				r := solve(t, m, lpabo.Options{Method: method, Without: []string{"plain-start, " + p.Name}})
				if r.Status != want.Status || !lptest.Near(r.Objective, want.Objective, 1e-8) {
					t.Errorf("without %s: %s %v, want %v", p.Name, r.Status, r.Objective, want.Objective)
				}
				changed[k] = changed[k] || r.Pivots != want.Pivots || r.Iterations != want.Iterations ||
					!slices.Equal(r.Reductions, want.Reductions)
			}
		}
	}
	for _, name := range []string{"singleton-row", "folding", "correctors", "steepest-edge", "gomory-cuts", "rins"} {
		if !changed[slices.IndexFunc(part.All, func(p part.Part) bool { return p.Name == name })] {
			t.Errorf("the work is the same without %s", name)
		}
	}
}

// Each cutoff lies just above or below the optimum, or on it.
func TestACutoffAndAnAbsoluteGapKeepTheBoundTrue(t *testing.T) {
	count, _ := strconv.Atoi(os.Getenv("LPABO_RANDOM"))
	for seed := range cmp.Or(count, 600) {
		random := rand.New(rand.NewPCG(uint64(seed), 36))
		m := lptest.RandomInteger(random)
		if seed%10 == 0 {
			m = lptest.Plans[seed/10%len(lptest.Plans)].Make(random, 6)
		}
		want, sign := solve(t, m, lpabo.Options{}), m.Sense.Sign()
		if want.Status != lp.Optimal {
			continue
		}
		room := 1e-8 * (1 + math.Abs(want.Objective))
		for _, worse := range []float64{-2.5, -0.01, 0.01, 0.5, 7} {
			o := lpabo.Options{Cutoff: new(want.Objective + sign*worse), AbsoluteGap: 3 * float64(seed%2)}
			if seed%3 == 0 {
				o.Without = []string{"plain-start"}
			}
			r := solve(t, m, o)
			found := r.Status == lp.Optimal && sign*(r.Objective-*o.Cutoff) < 0 &&
				sign*(r.Objective-r.Search.Bound) <= o.AbsoluteGap+room
			none := r.Status == lp.Limit && math.IsNaN(r.Objective) && lptest.Near(r.Search.Bound, *o.Cutoff, 1e-12)
			if found != (worse > 0) || none != (worse < 0) || !(sign*(r.Search.Bound-want.Objective) <= room) {
				t.Fatalf("seed %d, cutoff %v: %s %v with %+v, want %v of\n%s",
					seed, *o.Cutoff, r.Status, r.Objective, r.Search, want.Objective, lptest.Format(m))
			}
		}
	}
}

func TestARefusalNamesTheField(t *testing.T) {
	m := lptest.Parse(t, "max| x|st| 2 x <= 3|general| x|end")
	for want, options := range map[string]lpabo.Options{
		"Options.Exact is for linear programs; pass Options.Relax": {Exact: true},
		"Options.Ranging needs a vertex":                           {Ranging: true, Crossover: lpabo.CrossoverOff},
		"did you mean gomory-cuts?":                                {Without: []string{"gomory"}},
		"Options.Cutoff must be finite":                            {Cutoff: new(math.NaN())},
	} {
		if _, err := lpabo.Solve(t.Context(), m, options); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAConflictPrintsWithNames(t *testing.T) {
	r := solve(t, lptest.Parse(t, "min| x|st| need: x >= 4|bounds| x <= 2.5|end"), lpabo.Options{IIS: true})
	if got := fmt.Sprint(r.Conflict); got != `[row "need" >= 4 column "x" <= 2.5]` {
		t.Error(got)
	}
}

func TestVerifyBelievesOnlyTheVectors(t *testing.T) {
	m := lptest.Parse(t, joinery)
	r := solve(t, m, lpabo.Options{TwoSided: true, Optima: 2, Ranging: true})
	if v, err := lpabo.Verify(t.Context(), m, r, lpabo.Options{}); err != nil || !v.Holds {
		t.Errorf("%+v, %v", v, err)
	}
	r.Value[0]++
	if v, err := lpabo.Verify(t.Context(), m, r, lpabo.Options{}); err != nil || v.Holds {
		t.Errorf("a changed point gives %+v, %v", v, err)
	}
	if _, err := lpabo.Verify(t.Context(), lptest.Chain(5), r, lpabo.Options{}); err == nil {
		t.Error("another model's result is taken")
	}
}

func TestASolverChangesItsHessianAndItsOptions(t *testing.T) {
	s, err := lpabo.NewSolver(lptest.Parse(t, joinery), lpabo.Options{})
	if err != nil {
		t.Fatal(err)
	}
	again := func(objective float64) *lpabo.Result {
		t.Helper()
		r, err := s.Solve(t.Context())
		if err != nil || r.Status != lp.Optimal || !lptest.Near(r.Objective, objective, 1e-9) {
			t.Fatalf("got %+v, %v; want %v", r, err, objective)
		}
		return r
	}
	again(2020)
	s.SetOptions(lpabo.Options{Ranging: true, TwoSided: true})
	if r := again(2020); r.CostRange == nil || r.Prices == nil {
		t.Error("the last answer was given again, without its ranges and prices")
	}
	const chairs, tables = 0, 1
	s.RemoveVar(chairs)
	s.SetOptions(lpabo.Options{RangesOf: []lp.Place{{Index: tables}}, Optima: 1})
	if r := again(1760); r.CostRange[tables].Lower != 0 || r.Optima.Vertices[0][tables].Value != 22 {
		t.Errorf("%v, %v", r.CostRange, r.Optima)
	}
	s.SetOptions(lpabo.Options{})
	for curvature, optimum := range map[float64]float64{-8: 400, -16: 200} {
		s.SetQuadratic([]lp.Var{tables}, mat.NewSymDense(1, []float64{curvature}))
		again(optimum)
	}
	s.SetQuadratic([]lp.Var{tables}, mat.NewSymDense(1, []float64{8}))
	if _, err := s.Solve(t.Context()); err == nil {
		t.Error("a convex objective is maximised")
	}
	s.SetQuadratic(nil, nil)
	again(1760)
	s.SetOptions(lpabo.Options{Gap: -1})
	if _, err := s.Solve(t.Context()); err == nil {
		t.Error("a negative gap is taken")
	}
	again(1760)
}
