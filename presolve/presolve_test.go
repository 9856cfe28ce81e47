package presolve_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/internal/method/simplex"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
	"github.com/lpabo/lpabo/presolve"
)

const bound = 1e-6

func run(tb testing.TB, m *lp.Model) *presolve.Result {
	tb.Helper()
	r, err := presolve.Run(tb.Context(), m, presolve.Options{Checkable: true})
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func vertex(ctx context.Context, m *lp.Model) (lp.Solution, error) {
	found, err := simplex.New(ctx, m,
		simplex.Options{Budget: 1 << 40, Tolerance: accuracy.Default}).Solve(simplex.Start{})
	if err != nil || found.Status != lp.Optimal {
		return found, err
	}
	checked, err := m.Check(found.Point)
	checked.Status, checked.ColBasis, checked.RowBasis = lp.Optimal, found.ColBasis, found.RowBasis
	return checked, err
}

// roundTrip restores a vertex and an interior solution of the reduced model. Each
// must be optimal after every undo, and give the original's optimum.
func roundTrip(ctx context.Context, m *lp.Model, r *presolve.Result, optimum float64) error {
	if r.Fault != "" {
		return errors.New(r.Fault)
	}
	corner, err := vertex(ctx, r.Model)
	if err != nil {
		return err
	}
	interior, err := ipm.Solve(ctx, r.Model, ipm.Options{})
	if err != nil {
		return err
	}
	withBasis := (*record.Log)(r.History).WithBasis(corner.ColBasis, corner.RowBasis)
	if err := (*postsolve.History)(withBasis).Check(ctx, m, corner.Point, bound); err != nil {
		return fmt.Errorf("basis: %w", err)
	}
	for name, p := range map[string]lp.Point{"vertex": corner.Point, "interior": interior.Point} {
		if err := r.History.Check(ctx, m, p, bound); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		restored, _ := r.History.Restore(p)
		if s, err := m.Check(restored); err != nil || s.Errors.Max() > bound ||
			!lptest.Near(s.Objective, optimum, bound) {
			return fmt.Errorf("%s: objective %v for %v, errors %+v (%w)", name, s.Objective, optimum, s.Errors, err)
		}
	}
	return nil
}

// core is a model that no rule reduces. Each case below adds to it.
const (
	coreCost = "min| 2 x + 3 y + 4 z "
	coreRows = "|st| c1: 3 x + y + 2 z >= 7| c2: x + 4 y + z >= 6| c3: 2 x + y + 5 z >= 8|"
)

var ruleCases = []struct {
	rule       record.Rule
	cost, rest string
}{
	{record.EmptyRow, "", "r: 0 x <= 1"},
	{record.SingletonRow, "", "r: 2 y >= 3"},
	{record.RedundantRow, "", "r: x + y >= -1"},
	{record.ForcingRow, "- u - 5 v", "r: u + 2 v <= 0| s: u + v + x >= 1"},
	{record.EmptyColumn, "+ u", "bounds| 2 <= u <= 3"},
	{record.FixedColumn, "+ u", "r: u + x + y >= 5| bounds| u = 2"},
	{record.CostSign, "+ u", "r: u + x + y <= 3.5| bounds| u >= 1"},
	{record.CostSign, "", "r: u + x - y >= 4| s: 2 u - z >= 1"}, // a costless column covers its rows
	{record.SingletonColumn, "+ u", "r: u - x + y >= 1| bounds| u free"},
	{record.SingletonColumn, "", "r: u + x + y = 4| bounds| u <= 1"}, // a slack
	{record.DoubletonEquation, "+ u", "r: 2 u - x = 1| s: u + y + z <= 9| bounds| u <= 1"},
	{record.FreeColumn, "+ u", "r: u - x - y = 1| s: u + z <= 4.9"},
	{record.DuplicateRow, "", "r: 6 x + 2 y + 4 z >= 18"},
	{record.DuplicateColumn, "+ u + 2 v", "r: u + 2 v + x >= 5| s: 2 u + 4 v - y <= 6| bounds| u <= 1| v <= 1"},
	{record.DuplicateColumn, "+ u + 3 v", "r: u + 2 v + x >= 5| s: 2 u + 4 v - y <= 6"}, // v is dominated
	{record.BoundTightening, "", "r: x + y + z <= 4| s: x - y <= 5"},
	{record.BoundTightening, "- u - v", "r: u + x <= 2| s: v + y <= 3| t: u + v >= 5"}, // the bounds force t
	{record.ImpliedBound, "", "r: x + y + z <= 4| bounds| x <= 50"},
	{record.DualBounds, "+ u + 9 v", "r: u + v + x >= 6| s: v + y >= 1| t: v - z <= 4| w: u + z >= 2"},
	{record.DualBounds, "- u", "r: u + x + y <= 9"}, // r is pinned
	{record.DependentEquation, "+ 2 a + b + c + 3 d + e + 5 f + 4 g + 2 h + 7 i", // a transport problem
		"r1: a + b + c = 4| r2: d + e + f = 4| r3: g + h + i = 4| s1: a + d + g = 4| s2: b + e + h = 4| s3: " +
			"c + f + i = 4|" +
			"bounds| a <= 2.5| b <= 2.5| c <= 2.5| d <= 2.5| e <= 2.5| f <= 2.5| g <= 2.5| h <= 2.5| i <= 2.5"},
	{
		record.Sparsification, "+ u + v",
		"r: x + 2 y + u + v = 6| s: x + 2 y + u + v + z <= 7.5| t: u - v + z >= 1| w: u + 3 v - x >= 0",
	},
}

func TestEachRule(t *testing.T) {
	one := func() float64 { return 1 }
	for k, c := range ruleCases {
		t.Run(fmt.Sprintf("%d %s", k, c.rule), func(t *testing.T) {
			plain := lptest.Parse(t, coreCost+c.cost+coreRows+c.rest+"|end")
			want, err := vertex(t.Context(), plain)
			if err != nil || want.Status != lp.Optimal {
				t.Fatal(want.Status, err)
			}
			// Every row and column is negated at random, in both senses.
			for seed := range uint64(32) {
				m := lptest.Disguise(plain, rand.New(rand.NewPCG(seed, 0)), one, seed%2 == 1)
				r := run(t, m)
				if !slices.ContainsFunc(r.Counts, func(n presolve.Count) bool { return n.Rule == c.rule.String() }) {
					t.Fatalf("seed %d: only %v applied", seed, r.Counts)
				}
				if err := roundTrip(t.Context(), m, r, m.Sense.Sign()*want.Objective); err != nil {
					t.Fatalf("seed %d: %v\n%s", seed, err, lptest.Format(m))
				}
			}
		})
	}
}

func TestOneBoxAmongManyTermsStays(t *testing.T) {
	var rows strings.Builder
	for k := range 20 {
		fmt.Fprintf(&rows, "s%d: %d x + %d y + z >= %d|", k, 2+k, 30-k, 5+k%3)
	}
	r := run(t, lptest.Parse(t, coreCost+coreRows+rows.String()+"r: x + y + z <= 4| bounds| x <= 50|end"))
	if r.Model.ColUpper[0] != 50 {
		t.Errorf("the upper bounds are %v after %v", r.Model.ColUpper, r.Counts)
	}
}

func TestWorkersGiveTheSameHistory(t *testing.T) {
	m := lptest.Chain(60_000)
	alone, _ := presolve.Run(t.Context(), m, presolve.Options{Checkable: true, Threads: 1})
	shared, err := presolve.Run(t.Context(), m, presolve.Options{Checkable: true})
	if err != nil || !team.Worthwhile(m.A.NNZ()) || !reflect.DeepEqual(shared, alone) {
		t.Errorf("%d entries were presolved in two ways: %v", m.A.NNZ(), err)
	}
}

func TestCoreIsIrreducible(t *testing.T) {
	if r := run(t, lptest.Parse(t, coreCost+coreRows+"end")); r.Counts != nil {
		t.Errorf("%v applied", r.Counts)
	}
}

func TestPlantedReductions(t *testing.T) {
	applied := map[string]bool{}
	for seed := range uint64(4000) {
		m, optimum := lptest.Planted(rand.New(rand.NewPCG(seed, 7)), 5+int(seed%40), false)
		r := run(t, m)
		if err := roundTrip(t.Context(), m, r, optimum); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, lptest.Format(m))
		}
		for _, count := range r.Counts {
			applied[count.Rule] = true
		}
	}
	for rule := range record.Rules {
		// In models this small, the other rules take dependent equations apart first.
		if !applied[rule.String()] && rule != record.DependentEquation {
			t.Errorf("no model exercised the rule %q", rule)
		}
	}
}

func TestFaultsComeWithRays(t *testing.T) {
	for _, c := range []struct{ cost, rest, message string }{
		{"", "r: 0 x >= 1", `row "r" cannot be satisfied: no column`},
		{"", "r: 2 x <= -1", `contradicts the bounds of column "x"`},
		{"", "r: x + y <= -2", `row "r" cannot be satisfied: its columns' bounds leave it short`},
		{"", "r: 6 x + 2 y + 4 z <= 13", `contradicts the parallel row`},
		{"", "r: u - x = 1| s: u + y <= 0.5", `cannot be satisfied`}, // only after a substitution
		{"- u", "", `column "u" can improve`},
		{"- u", "r: u - x >= 1", `column "u" can improve`},
		{"+ u - 2 v", "r: u - v + x = 1| s: u - v + y <= 8", `can improve`},
	} {
		m := lptest.Parse(t, coreCost+c.cost+coreRows+c.rest+"|end")
		r := run(t, m)
		e, err := m.CheckInfeasible((*record.Log)(r.History).Tape().RowRay)
		if c.cost != "" {
			e, err = m.CheckUnbounded((*record.Log)(r.History).Tape().ColRay)
		}
		if !strings.Contains(r.Fault, c.message) || err != nil || !e.Holds() {
			t.Errorf("%s: the fault is %q, with the ray %+v (%v)", c.rest, r.Fault, e, err)
		}
	}
}

func TestChainsUnravel(t *testing.T) {
	m := lptest.Chain(900)
	want, err := vertex(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	r := run(t, m)
	if err := roundTrip(t.Context(), m, r, want.Objective); err != nil ||
		r.Counts == nil || r.Model.Size().Columns > 302 {
		t.Errorf("left %+v: %v", r.Model.Size(), err)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := presolve.Run(ctx, lptest.Chain(900), presolve.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkChain shows how the time grows on a long chain with a dense row and column.
func BenchmarkChain(b *testing.B) {
	for _, rows := range []int{3_000, 30_000, 300_000} {
		m := lptest.Chain(rows)
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			for b.Loop() {
				if _, err := presolve.Run(b.Context(), m, presolve.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// Both rows force y to 0. If the second's undo made it basic, the first's dual would then price it.
func TestForcingRowsThatShareAColumnGiveBackAWholeBasis(t *testing.T) {
	r := run(t, lptest.Parse(t, "min|- 5 x - y + z|st|x + y <= 0|y + z <= 0|end"))
	log := (*record.Log)(r.History).WithBasis(nil, nil)
	p, err := (*postsolve.History)(log).Restore(lp.Point{})
	if loose := log.Tape().Basis.Loose; err != nil || len(loose) > 0 || slices.Min(p.ReducedCost) < 0 {
		t.Errorf("got %+v, with %v loose, and %v", p, loose, err)
	}
}

// Each substitution lengthens the rows of the next, until the store has no room left.
func TestSubstitutionsThatOutgrowTheStoreKeepTheOptimum(t *testing.T) {
	const links, others = 300, 5
	var b lp.Builder
	random, last := rand.New(rand.NewPCG(1, 1)), b.AddVar("", 0, 1, 1)
	for range links {
		next, sum := b.AddVar("", 0, math.Inf(-1), math.Inf(1)), []lp.Term{last.Times(1)}
		for range others {
			sum = append(sum, b.AddVar("", random.NormFloat64(), 0, 1).Times(random.NormFloat64()))
		}
		b.AddConstraint("", 0, 0, append(sum, next.Times(-1))...)
		last = next
	}
	b.AddConstraint("", 2, 2, last.Times(1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	r := run(t, m)
	found, err := vertex(t.Context(), r.Model)
	if err == nil {
		err = r.History.Check(t.Context(), m, found.Point, bound)
	}
	if err != nil || r.Model.Size().Rows > 1 {
		t.Errorf("%+v are left, and %v", r.Model.Size(), err)
	}
}

func TestEachRuleCanBeLeftOut(t *testing.T) {
	applied := map[string]bool{}
	for seed := range uint64(40) {
		m, optimum := lptest.Planted(rand.New(rand.NewPCG(seed, 9)), 12, false)
		for _, count := range run(t, m).Counts {
			applied[count.Rule] = true
			r, err := presolve.Run(t.Context(), m, presolve.Options{Checkable: true, Without: []string{count.Rule}})
			if err == nil {
				err = roundTrip(t.Context(), m, r, optimum)
			}
			isLeftOut := func(c presolve.Count) bool { return c.Rule == count.Rule }
			if err != nil || slices.ContainsFunc(r.Counts, isLeftOut) {
				t.Fatalf("seed %d, without %s: %v, %+v", seed, count.Rule, err, r.Counts)
			}
		}
	}
	if len(applied) < 12 {
		t.Errorf("only these rules have applied: %v", applied)
	}
}
