package simplex

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
)

func newSolver(t *testing.T, m *lp.Model, options Options) *Solver {
	options.Budget, options.Tolerance = cmp.Or(options.Budget, 1e10), accuracy.Default
	return New(t.Context(), m, options)
}

// isVertex demands an optimal point with a basis that it fits.
func isVertex(m *lp.Model, found lp.Solution, optimum float64) error {
	checked, err := m.Check(found.Point)
	if err != nil || checked.Errors.Max() > 1e-8 || !lptest.Near(checked.Objective, optimum, 1e-8) {
		return fmt.Errorf("%s %v for %v, with %+v (%w)", found.Status, checked.Objective, optimum, checked.Errors, err)
	}
	values, multipliers := slices.Concat(found.Value, found.Activity), slices.Concat(found.ReducedCost, found.Dual)
	lower, upper := slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)
	states := slices.Concat(found.ColBasis, found.RowBasis)
	for j, state := range states {
		free := values[j] == 0 && math.IsInf(lower[j], 0) && math.IsInf(upper[j], 0)
		if !map[lp.Basis]bool{
			lp.Basic: multipliers[j] == 0, lp.AtLower: values[j] == lower[j],
			lp.AtUpper: values[j] == upper[j], lp.Free: free,
		}[state] {
			return fmt.Errorf("variable %d is %s at %v, with the multiplier %v", j, state, values[j], multipliers[j])
		}
	}
	if basic := len(basicIn(states)); basic != len(m.RowLower) {
		return fmt.Errorf("%d variables are basic", basic)
	}
	return nil
}

func randomStates(random *rand.Rand, m *lp.Model) []lp.Basis {
	states := make([]lp.Basis, len(m.Cost)+len(m.RowLower))
	for j := range states {
		states[j] = lp.Basis(random.IntN(4))
	}
	return states
}

func TestAgainstExactFromAnyStart(t *testing.T) {
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := lptest.Random(random, 3+int(seed%9))
		if _, crossed := m.Crossed(); crossed {
			continue
		}
		want := lptest.Exactly(m).Solve()
		for _, from := range []Start{{}, {States: randomStates(random, m)}} {
			found, err := newSolver(t, m, Options{}).Solve(from)
			switch {
			case err != nil:
			case found.Status != want.Status:
				err = fmt.Errorf("got %s, want %s", found.Status, want.Status)
			case want.Status == lp.Optimal:
				err = isVertex(m, found, want.Optimum)
			case proof.Farkas(m, found.RowRay) == nil && proof.Improving(m, found.ColRay) == nil:
				err = errors.New("the ray is not sound")
			}
			if err != nil {
				t.Fatalf("seed %d, from %v: %v\n%s", seed, from.States, err, lptest.Format(m))
			}
		}
	}
}

// These are large enough for perturbed costs, shortlists, updates and new factors.
func TestLargerModelsFromEachStart(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		m, optimum := lptest.Planted(random, 100+10*int(seed), false)
		interior, err := ipm.Solve(t.Context(), m, ipm.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for k, from := range []Start{{}, {States: randomStates(random, m)}, {Point: interior.Point}} {
			s := newSolver(t, m, Options{})
			found, err := s.Solve(from)
			if err == nil {
				found, err = s.Tighten(ToSources, 1e10)
			}
			if err := cmp.Or(err, isVertex(m, found, optimum)); err != nil {
				t.Fatalf("seed %d, start %d: %v", seed, k, err)
			}
			again := newSolver(t, m, Options{})
			_, err = again.Solve(Start{States: slices.Concat(found.ColBasis, found.RowBasis)})
			if err != nil || again.Pivots != 0 {
				t.Fatalf("seed %d, start %d: its own basis takes %d pivots, and %v", seed, k, again.Pivots, err)
			}
		}
	}
}

func TestFaceLeavesNoNoiseToPush(t *testing.T) {
	m := lptest.Assignments(5, 12)
	interior, err := ipm.Solve(t.Context(), m, ipm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s := newSolver(t, m, Options{})
	s.partition(Start{Point: interior.Point})
	p := s.Reached()
	near, err := ipm.Solve(t.Context(), auxiliary.PrimalFace(m, p).Model, ipm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p.Value = near.Value
	unguided := len(newSolver(t, m, Options{}).partition(Start{Point: p}))
	if inside := len(newSolver(t, m, Options{}).partition(Start{Point: p, Face: near.Point})); inside != 5*12 {
		t.Errorf("%d variables are off their bounds, and %d without the face's multipliers", inside, unguided)
	}
}

func TestLongStepFlipsBounds(t *testing.T) {
	const items = 1000
	var b lp.Builder
	var terms []lp.Term
	for j := range items {
		terms = append(terms, b.AddVar("", float64(1+j*7%items), 0, 1).Times(1))
	}
	b.AddConstraint("", 500.5, math.Inf(1), terms...)
	m, _ := b.Model() // the data above is valid
	s := newSolver(t, m, Options{})
	found, err := s.Solve(Start{})
	if err := cmp.Or(err, isVertex(m, found, 500*501/2+501.0/2)); err != nil || s.Pivots != 1 {
		t.Errorf("%d pivots, and %v", s.Pivots, err)
	}
}

func TestFirstPhaseLeavesNoWrongSign(t *testing.T) {
	for seed := range uint64(200) {
		m, _ := lptest.Planted(rand.New(rand.NewPCG(seed, 2)), 30, false)
		s := newSolver(t, m, Options{})
		far := slices.ContainsFunc(slices.Concat(s.lower, s.upper), func(v float64) bool {
			return arith.Finite(v) && math.Abs(v) > accuracy.Far
		})
		if err := s.startCold(); err != nil || !far && !s.dualFeasible() {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestCyclingExampleEnds(t *testing.T) { // Beale's
	m := lptest.Parse(t, "min| -0.75 a + 150 b - 0.02 c + 6 d|st| 0.25 a - 60 b - 0.04 c + 9 d <= 0|"+
		" 0.5 a - 90 b - 0.02 c + 3 d <= 0| c <= 1|end")
	slackBasis := append(slices.Repeat([]lp.Basis{lp.AtLower}, 4), lp.Basic, lp.Basic, lp.Basic)
	found, err := newSolver(t, m, Options{}).Solve(Start{States: slackBasis})
	if err := cmp.Or(err, isVertex(m, found, -0.05)); err != nil {
		t.Error(err)
	}
}

func TestLimits(t *testing.T) {
	m, asked := lptest.Assignments(3, 30), 0
	more := func() int64 {
		asked++
		return 1e10
	}
	for _, c := range []struct {
		options Options
		want    error
	}{
		{Options{Budget: 1e4}, ErrBudget},
		{Options{Budget: 1e4, More: more}, nil},
		{Options{PivotLimit: 5}, limit.Iterations},
	} {
		s := newSolver(t, m, c.options)
		if _, err := s.Solve(Start{}); !errors.Is(err, c.want) || c.options.PivotLimit > 0 && s.Pivots != 5 {
			t.Errorf("%+v: %v after %d pivots", c.options, err, s.Pivots)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := New(ctx, m, Options{Budget: 1e10, Tolerance: accuracy.Default}).Solve(Start{})
	if !errors.Is(err, context.Canceled) || asked != 1 {
		t.Errorf("got %v, and more was asked for %d times", err, asked)
	}
}

func TestImpatienceSavesWork(t *testing.T) {
	m := lptest.Assignments(400, 6)
	patient, impatient := newSolver(t, m, Options{Budget: 4e6}), newSolver(t, m, Options{Budget: 4e6, Impatient: true})
	_, err := patient.Solve(Start{})
	_, sooner := impatient.Solve(Start{})
	if !errors.Is(err, ErrBudget) || !errors.Is(sooner, ErrBudget) || impatient.Pivots >= patient.Pivots {
		t.Errorf("%v after %d pivots, and %v after %d", err, patient.Pivots, sooner, impatient.Pivots)
	}
}

func TestEquationsAreExpelled(t *testing.T) {
	m := lptest.Parse(t, "min| x + 2 y|st| x - y = 0|end")
	for want, rows := range map[bool][]int32{true: nil, false: {0}} {
		found, err := newSolver(t, m, Options{Nonbasic: rows}).Solve(Start{})
		if err := cmp.Or(err, isVertex(m, found, 0)); err != nil || (found.RowBasis[0] == lp.Basic) != want {
			t.Errorf("with %v, the row is %v, and %v", rows, found.RowBasis, err)
		}
	}
}

func TestTinyPivotShortensOnlyCrossover(t *testing.T) {
	const angle = 1.0 / (1 << 27) // between the first two rows, which meet at y = 2 / angle
	var b lp.Builder
	x, y := b.AddVar("x", 0, 0, math.Inf(1)), b.AddVar("y", -1, 0, math.Inf(1))
	b.AddConstraint("", math.Inf(-1), 1, x.Times(-1), y.Times(1+angle))
	b.AddConstraint("", math.Inf(-1), 1, x.Times(1), y.Times(-1))
	for range 10 { // so that the usual limit is the longer one
		b.AddVar("", 1, 0, 1)
	}
	m, _ := b.Model() // the data above is valid
	origin := lp.Point{Value: make([]float64, 12), ReducedCost: make([]float64, 12), Dual: make([]float64, 2)}
	for _, from := range []Start{{NearZero: true}, {Point: origin}} {
		s := newSolver(t, m, Options{})
		usual := s.lastAttempt
		found, err := s.Solve(from)
		if err != nil || found.Status != lp.Optimal || found.Value[y] != 2/angle {
			t.Fatal(found, err)
		}
		if shortened := s.lastAttempt < usual; shortened != (from.Value != nil) {
			t.Errorf("from %v, it allows %d attempts of %d", from.Value, s.lastAttempt, usual)
		}
		if _, err := s.Tighten(ToSources, 1e9); err != nil || s.lastAttempt != usual {
			t.Errorf("tightening allows %d attempts of %d (%v)", s.lastAttempt, usual, err)
		}
	}
}

func TestTighteningLeavesACleanOptimumAsItIs(t *testing.T) {
	clean, unclean := 0, 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 3))
		m, _ := lptest.Planted(random, 40, false)
		m = lptest.Disguise(m, random, func() float64 { return 0.5 + random.Float64() }, false)
		s := newSolver(t, m, Options{})
		found, err := s.Solve(Start{})
		if err != nil || found.Status != lp.Optimal || !s.IsClean() {
			unclean++
			continue
		}
		clean++
		if tight, err := s.Tighten(ToSources, 1<<40); err != nil || !reflect.DeepEqual(tight, found) {
			t.Errorf("seed %d: tightening has changed the solution, or %v", seed, err)
		}
	}
	if clean < 20 || unclean < 20 {
		t.Errorf("%d optima were clean, and %d were not", clean, unclean)
	}
}

func TestViolationsThatDoNotHalveForetellMorePivots(t *testing.T) {
	var l look
	for _, c := range [...]struct{ violations, pivots, want int64 }{
		{1000, 100, 500}, {1200, 1900, 900}, {700, 2000, 950}, {600, 2100, 300}, {90, 9000, 45},
	} {
		if got := l.pivotsLeft(c.violations, c.pivots); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
