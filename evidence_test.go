package lpabo_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

func hasNote(r *lpabo.Result, words string) bool {
	return slices.ContainsFunc(r.Notes, func(note string) bool { return strings.Contains(note, words) })
}

func TestHugeBoundsAreInfinite(t *testing.T) {
	for _, huge := range []float64{1e20, 1e30, math.MaxFloat64} {
		m := lptest.Parse(t, "max| x + 2 y|st| a: x - y <= 1|end")
		m.ColUpper[0], m.ColUpper[1], m.RowLower[0] = huge, huge, -huge
		for _, options := range everyPath {
			if err := agree(m, solve(t, m, options), lp.Unbounded, 0, bound); err != nil || m.ColUpper[0] != huge {
				t.Errorf("%g, %+v: %v, and the bound is now %g", huge, options, err, m.ColUpper[0])
			}
		}
	}
	m := lptest.Parse(t, "max| x|st| a: x - y <= 0|bounds| y <= 9e19|end")
	if err := agree(m, solve(t, m, lpabo.Options{}), lp.Optimal, 9e19, bound); err != nil {
		t.Errorf("just below infinity: %v", err)
	}
}

func TestFarSidesThatBindAreObeyed(t *testing.T) {
	m := lptest.Parse(t, "max| x + 1e-10 p + 1e-10 q|st| x + y <= 4| x + p + 2 q <= 3e10| y + 2 p + q <= 3e10|end")
	_, optimum := solveExactly(m)
	for _, options := range everyPath {
		if err := agree(m, solve(t, m, options), lp.Optimal, optimum, bound); err != nil {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

// Three thirds, each cut off after nine digits, fall short of the whole.
const thirds = "min| a + b + c|st| whole: a + b + c >= 1|bounds| a <= 0.333333333| b <= 0.333333333| " +
	"c <= 0.333333333|end"

func TestForgivenViolationIsNamed(t *testing.T) {
	m := lptest.Parse(t, thirds)
	for _, options := range everyPath {
		r := solve(t, m, options)
		if r.Status != lp.Optimal || len(r.Forgiven) != 1 {
			t.Fatalf("%+v: got %s, and forgave %v", options, r.Status, r.Forgiven)
		}
		if v := r.Forgiven[0]; !v.Row || v.Amount > -0.99e-9 || v.Amount != r.Activity[0]-1 {
			t.Errorf("%+v: forgave %+v at the activity %v", options, v, r.Activity[0])
		}
	}
	if r := solve(t, lptest.Parse(t, small), lpabo.Options{}); r.Forgiven != nil {
		t.Errorf("an exact vertex has the violations %v", r.Forgiven)
	}
}

func TestTighterToleranceForgivesLess(t *testing.T) {
	m := lptest.Parse(t, thirds)
	for _, options := range everyPath {
		options.Tolerance = 1e-12
		if err := agree(m, solve(t, m, options), lp.Infeasible, 0, bound); err != nil {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

func TestLooseToleranceHidesNoClearFault(t *testing.T) {
	m := lptest.Parse(t, "min| x + y|st| x + 2 y >= 1.00001| 2 x + y >= 1.00001| 3 x + 3 y <= 2|end")
	for _, options := range everyPath {
		options.Tolerance = 1e-3
		if err := agree(m, solve(t, m, options), lp.Infeasible, 0, bound); err != nil {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

func TestSkippedPostsolveCheckIsNoted(t *testing.T) {
	for _, c := range []struct {
		model      string
		noPresolve bool
		skipped    bool
	}{
		{small, false, false},
		{small, true, true},
		{"min| x|st| x + y >= 3| x + y <= 2|end", false, true},
		{"max| x|st| x - y <= 1|end", false, true},
	} {
		r := solve(t, lptest.Parse(t, c.model), lpabo.Options{CheckPostsolve: true, NoPresolve: c.noPresolve})
		if hasNote(r, "postsolve check did not run") != c.skipped {
			t.Errorf("%+v: the notes are %q", c, r.Notes)
		}
	}
}

// With small integers for data, a member that is needed has a sizeable multiplier.
func TestConflictHasNoNoise(t *testing.T) {
	eachSeed(t, 1000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.Random(random, 3+seed%5)
		r := solve(t, m, lpabo.Options{NoPresolve: seed%2 == 0})
		if r.RowRay == nil {
			return
		}
		for _, member := range r.Conflict {
			multiplier := 0.0
			if member.Row {
				multiplier = r.RowRay[member.Index]
			} else {
				m.A.DoColNonZero(member.Index, func(i, _ int, a float64) { multiplier += a * r.RowRay[i] })
			}
			if math.Abs(multiplier) < 1e-6 {
				t.Errorf("seed %d: %+v has the multiplier %v", seed, member, multiplier)
			}
		}
		if status, _ := solveExactly(only(m, r.Conflict)); status != lp.Infeasible {
			t.Errorf("seed %d: the conflict %v is %s", seed, r.Conflict, status)
		}
	})
}
