package lpabo_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// quadraticTally counts the random models by their outcome.
type quadraticTally struct {
	sync.Mutex
	count map[string]int
}

func (q *quadraticTally) add(outcome string) {
	q.Lock()
	defer q.Unlock()
	q.count[outcome]++
}

// Some of the random models have their optimum out at a bound of 1e9 to 1e12, beside data near 1. Rounding
// may defeat those, but one must then fail, and not claim what is wrong. The same goes for an objective
// that, in some units, is far less than the rounding of its terms.
const farOut, unprovedFarOut, mostUnproved = 1e7, "unproved, and far out or within rounding", 5e-4

func TestRandomQuadraticAgainstExact(t *testing.T) {
	tally := quadraticTally{count: map[string]int{}}
	eachSeed(t, 2000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomQuadratic(random, 2+seed%7)
		if _, crossed := m.Crossed(); !crossed && m.Q != nil {
			change := lptest.NewUnitChange(random, m, lptest.UnitKinds(1+random.IntN(int(lptest.AllUnits)))).Within(m)
			outcome, err := checkQuadratic(t, m, change)
			tally.add(outcome)
			if err != nil {
				t.Errorf("seed %d: %v\n%s", seed, err, lptest.Format(m))
			}
		}
	})
	t.Cleanup(func() {
		t.Log(tally.count)
		if float64(tally.count[unprovedFarOut]) > 1+mostUnproved*float64(tally.count[string(lp.Optimal)]) {
			t.Errorf("too many models are unproved")
		}
	})
}

// checkQuadratic solves a model with and without presolve, and in other units.
func checkQuadratic(t *testing.T, m *lp.Model, change lptest.UnitChange) (outcome string, err error) {
	want := lptest.QuadraticStatus(m)
	first, plain := solve(t, m, lpabo.Options{CheckPostsolve: true}), solve(t, m, lpabo.Options{NoPresolve: true})
	changed := solve(t, change.Apply(m), lpabo.Options{})
	outcome, tolerance := string(want.Status), bound
	if want.Status == lp.Optimal {
		far, terms := quadraticReach(m, first.Solution)
		unit := change.Objective()
		if first.Status == lp.NumericalFailure || plain.Status == lp.NumericalFailure ||
			changed.Status == lp.NumericalFailure {
			alsoFar, _ := quadraticReach(m, change.Back(changed.Solution))
			if far || alsoFar || withinRounding(m, first, unit) {
				return unprovedFarOut, nil
			}
		}
		if want = lptest.QuadraticOptimum(m, first.Point); want.Status != lp.Optimal && far {
			// A multiplier times a distance of 1 is lost in such an objective, and the published tests must do.
			outcome, want = "optimal, and too far out to tell its active set", lptest.Answer{
				Status: lp.Optimal, Optimum: first.Objective,
			}
		} else if want.Status != lp.Optimal {
			return outcome, fmt.Errorf("the active set of %s %v is not optimal", first.Status, first.Point)
		}
		tolerance += 0x1p-52 * terms / (1 + math.Abs(want.Optimum)) // other units round Q
		if tolerance > 2*bound && lptest.Near(changed.Objective/unit, want.Optimum, tolerance) {
			outcome, changed = "optimal, and so far out that other units open the gap", nil
		}
	}
	err = cmp.Or(agree(m, first, want.Status, want.Optimum, bound), verifies(t, m, first),
		agree(m, plain, want.Status, want.Optimum, bound))
	if changed != nil && (want.Status == lp.Optimal || want.Clear) {
		err = cmp.Or(err, agreeInUnits(t, m, change, changed, want, tolerance))
	}
	return outcome, err
}

// quadraticReach reports whether a point is far out, and returns the magnitude of the terms of xᵀQx and yᵀAx.
func quadraticReach(m *lp.Model, r lp.Solution) (far bool, terms float64) {
	x := r.Value
	if len(x) == 0 || len(r.Dual) != len(m.RowLower) {
		return false, 0
	}
	m.Q.DoNonZero(func(i, j int, q float64) { terms += math.Abs(x[i] * q * x[j]) })
	for i, activity := range csc.Times(m.A, x) {
		terms += math.Abs(r.Dual[i]) * activity.Size
	}
	return floats.Norm(x, math.Inf(1)) > farOut, terms
}

// withinRounding reports whether the gap that is allowed, with the objective in some unit, is within
// the rounding of an optimum's terms.
func withinRounding(m *lp.Model, r *lpabo.Result, unit float64) bool {
	_, terms := quadraticReach(m, r.Solution)
	return dataRounding*(1+terms)*unit > bound*(1+math.Abs(r.Objective)*unit)
}

// agreeInUnits checks the result of a model in other units, in both.
func agreeInUnits(
	t *testing.T, m *lp.Model, change lptest.UnitChange, r *lpabo.Result, want lptest.Answer, tolerance float64,
) error {
	changed, objective := change.Apply(m), r.Objective/change.Objective()
	if r.Status != want.Status || r.Status == lp.Optimal && !lptest.Near(objective, want.Optimum, tolerance) {
		return fmt.Errorf("in the units %v, got %s %v (%s; %v), want %s %v",
			change, r.Status, objective, r.Message, r.Notes, want.Status, want.Optimum)
	}
	return cmp.Or(provedInBoth(changed, m, change, r), verifies(t, changed, r))
}

// eachQuadratic runs a test on Maros and Mészáros' models in the folder LPABO_MODELS.
func eachQuadratic(t *testing.T, test func(t *testing.T, b benchmark)) {
	t.Helper()
	folder := filepath.Join(os.Getenv("LPABO_MODELS"), "beyond")
	if _, err := os.Stat(filepath.Join(folder, "quadratic")); err != nil {
		t.Skip("LPABO_MODELS names no folder with beyond/quadratic")
	}
	for _, reference := range readTSV(t, filepath.Join(folder, "reference.tsv")) {
		if reference["set"] != "quadratic" {
			continue
		}
		t.Run(reference["name"], func(t *testing.T) {
			t.Parallel()
			m, _, err := lpabo.ReadFile(filepath.Join(folder, "quadratic", reference["name"]+".mps.gz"))
			if err != nil {
				t.Fatal(err)
			}
			test(t, benchmark{m, reference})
		})
	}
}

func TestQuadraticModelsReachTheirOptima(t *testing.T) {
	eachQuadratic(t, func(t *testing.T, b benchmark) {
		if err := verifies(t, b.Model, b.solve(t, b.Model, 1, lpabo.Options{CheckPostsolve: true})); err != nil {
			t.Error(err)
		}
	})
}

func TestQuadraticModelsInDisguise(t *testing.T) {
	eachQuadratic(t, func(t *testing.T, b benchmark) {
		want := lptest.Answer{Status: lp.Optimal, Optimum: number(b.reference["objective"])}
		for seed := range max(1, int(number(os.Getenv("LPABO_RANDOM")))) {
			random := rand.New(rand.NewPCG(uint64(b.A.NNZ()), uint64(seed)))
			b.solve(t, lptest.Disguise(b.Model, random, func() float64 { return 1 }, true), -1, lpabo.Options{})
			rescaled := lptest.Disguise(b.Model, random, lptest.UpTo30(random), false)
			b.solve(t, rescaled, 1, lpabo.Options{NoPresolve: true})
			change := lptest.NewUnitChange(random, b.Model, lptest.AllUnits).Within(b.Model)
			r := solve(t, change.Apply(b.Model), lpabo.Options{})
			if r.Status == lp.NumericalFailure &&
				withinRounding(b.Model, solve(t, b.Model, lpabo.Options{}), change.Objective()) {
				t.Log("unproved in units that lose the objective in its own rounding")
			} else if err := agreeInUnits(t, b.Model, change, r, want, number(b.reference["tolerance"])); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestTextbookQuadraticsComeOutExactly(t *testing.T) {
	for text, want := range map[string][]float64{
		"min|-3 a - 2 b + [4 a^2 + 2 a*b + 2 b^2]/2|st|a + b <= 1|end":         {0.5, 0.5},
		"max|10 q - q^2|st|q <= 4|end":                                         {4},
		"min|x^2+y^2|st|x + y >= 0|end":                                        {0, 0},
		"min|x^2 - 2 x + y^2 + z|st|x + y + z <= 1|end":                        {1, 0, 0},
		"min|x^2 + y^2 + z^2|st|x + y + z = 1|bounds|x free|y free|z free|end": {1. / 3, 1. / 3, 1. / 3},
		"min|x^2-0.2x+y^2-20y|st|x-y<=7|bounds|-1e9<=x<=1e9|-3<=y<=0.3|end":    {0.1, 0.3},
	} {
		for _, options := range everyPath[:4] {
			if r := solve(t, lptest.Parse(t, text), options); r.Status != lp.Optimal || !slices.Equal(r.Value, want) {
				t.Errorf("%s with %+v: %s %v", text, options, r.Status, r.Value)
			}
		}
	}
}

func TestQuadraticRefusals(t *testing.T) {
	bowl := lptest.Parse(t, "min|x^2 - x|st|x <= 3|end")
	for want, c := range map[string]struct {
		model   *lp.Model
		options lpabo.Options
	}{
		"Exact": {bowl, lpabo.Options{Exact: true}}, "Ranging": {bowl, lpabo.Options{Ranging: true}},
		"Start":                  {bowl, lpabo.Options{Start: &lpabo.Result{}}},
		"Options.Method simplex": {bowl, lpabo.Options{Method: lpabo.MethodSimplex}},
		"Options.Crossover on":   {bowl, lpabo.Options{Crossover: lpabo.CrossoverOn}},
		"curves downward": {
			lptest.Parse(t, "min|- x^2 - x|st|x <= 3|general|x|end"), lpabo.Options{},
		},
		"not convex": {lptest.Parse(t, "max|x^2 - x|st|x <= 3|end"), lpabo.Options{}},
	} {
		_, once := lpabo.Solve(t.Context(), c.model, c.options)
		_, lasting := lpabo.NewSolver(c.model, c.options)
		for _, err := range [...]error{once, lasting} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
}

func TestQuadraticLimitsKeepTheBestPoint(t *testing.T) {
	m := lptest.Control(20)
	if r := solve(t, m, lpabo.Options{IterationLimit: 3}); r.Status != lp.Limit || r.Iterations != 3 ||
		math.IsNaN(r.Objective) {
		t.Errorf("%s after %d iterations, at %v", r.Status, r.Iterations, r.Objective)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err := lpabo.Solve(ctx, m, lpabo.Options{}); err != nil || r.Status != lp.Interrupted {
		t.Errorf("%+v, %v", r, err)
	}
}

var quadraticShapes = []struct {
	name       string
	make       func(int) *lp.Model
	size       int
	iterations int // at most, at a tenth of the size
}{
	{"portfolio", lptest.Portfolio, 5000, 18}, {"lasso", lptest.Lasso, 5000, 14}, {"control", lptest.Control, 500, 16},
}

func TestQuadraticShapesNeedFewIterations(t *testing.T) {
	for _, shape := range quadraticShapes {
		m := shape.make(shape.size / 10)
		r := solve(t, m, lpabo.Options{})
		if err := proved(m, r); err != nil || r.Iterations > shape.iterations || r.Recovery != nil ||
			r.Errors.Max() > 1e-12 {
			t.Errorf("%s: %v, %d iterations, recovery %v, %+v", shape.name, err, r.Iterations, r.Recovery, r.Errors)
		}
		sameBits(t, shape.make(shape.size/2))
	}
}

// BenchmarkQuadraticGrowth solves each shape at two sizes, beside the size of its factor.
func BenchmarkQuadraticGrowth(b *testing.B) {
	for _, shape := range quadraticShapes {
		for _, size := range [...]int{shape.size, 10 * shape.size} {
			b.Run(fmt.Sprint(shape.name, "/", size), func(b *testing.B) {
				m, r := shape.make(size), (*lpabo.Result)(nil)
				for b.ReportAllocs(); b.Loop(); {
					r = solve(b, m, lpabo.Options{})
				}
				b.ReportMetric(r.FactorNonzeros, "factor")
				b.ReportMetric(r.FactorFlops, "flops")
				b.ReportMetric(float64(r.Iterations), "iterations")
			})
		}
	}
}

// A lasting solver agrees with a cold solve through changes of every kind.
func TestSolverFollowsAQuadraticModel(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomQuadratic(random, 6)
		if floats.Norm(solve(t, m, lpabo.Options{}).Value, math.Inf(1)) > farOut {
			return
		}
		s, err := lpabo.NewSolver(m, lpabo.Options{})
		for step := 0; err == nil && step < 6; step++ {
			_, columns, _ := s.Model()
			v, amount := columns[random.IntN(len(columns))], float64(random.IntN(7)-3)
			switch kind := random.IntN(5); {
			case kind == 0 && len(columns) > 1:
				s.RemoveVar(v)
			case kind == 1:
				s.AddConstraint("", amount, 9, v.Times(1), s.AddVar("", 1, 0, 5).Times(2))
			case kind == 2:
				s.SetBounds(v, amount, 3)
			default:
				s.SetCost(v, amount)
			}
			var r *lpabo.Result
			now, _, _ := s.Model()
			cold := solve(t, now, lpabo.Options{})
			if r, err = s.Solve(t.Context()); err == nil && (r.Status != cold.Status ||
				r.Status == lp.Optimal && !lptest.Near(r.Objective, cold.Objective, 2*bound)) {
				err = fmt.Errorf("%s %v, but %s %v from scratch", r.Status, r.Objective, cold.Status, cold.Objective)
			}
		}
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	})
}

func TestSolverTestsConvexityAgainForANewSense(t *testing.T) {
	s, err := lpabo.NewSolver(lptest.Parse(t, "min|x^2 - 2 x|st|x <= 3|end"), lpabo.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s.SetSense(lp.Maximize)
	if _, err := s.Solve(t.Context()); err == nil || !strings.Contains(err.Error(), "not convex") {
		t.Errorf("a bowl's maximum gave %v", err)
	}
	s.SetSense(lp.Minimize)
	if r, err := s.Solve(t.Context()); err != nil || r.Objective != -1 {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestPresolveIsLeftOutOnlyWhereItHasNoStart(t *testing.T) {
	m := lptest.Portfolio(500)
	whole := solve(t, m, lpabo.Options{})
	clear(m.ColUpper[:50])
	fixed := solve(t, m, lpabo.Options{})
	if whole.Status != lp.Optimal || whole.Times.Presolve != 0 || fixed.Status != lp.Optimal ||
		fixed.Presolved.Columns > len(m.Cost)-50 {
		t.Errorf("got %s after %v of presolve, and %s on %+v", whole.Status, whole.Times.Presolve, fixed.Status,
			fixed.Presolved)
	}
}
