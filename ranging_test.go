package lpabo_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// generic returns a feasible, bounded model of continuous random data, whose
// optimum is unique and not degenerate.
func generic(tb testing.TB, random *rand.Rand, rows, cols int) *lp.Model {
	tb.Helper()
	b := lp.Builder{Sense: lp.Sense(random.IntN(2))}
	for range cols {
		b.AddVar("", random.NormFloat64(), -random.Float64(), 1+5*random.Float64())
	}
	for i := range rows {
		var terms []lp.Term
		activity := 0.0 // with every column at a half
		for j := range cols {
			terms = append(terms, lp.Var(j).Times(random.NormFloat64()))
			activity += terms[j].Coefficient / 2
		}
		lower, upper := activity-random.Float64(), activity+random.Float64()
		switch kind := random.IntN(4); {
		case kind == 0:
			lower = math.Inf(-1)
		case kind == 1:
			upper = math.Inf(1)
		case kind == 2 && i < cols/2:
			lower, upper = activity, activity
		}
		b.AddConstraint("", lower, upper, terms...)
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func sameBasis(a, b *lpabo.Result, m *lp.Model) bool {
	if !slices.Equal(a.ColBasis, b.ColBasis) {
		return false
	}
	for i, state := range a.RowBasis { // an equation is at both sides
		if other := b.RowBasis[i]; other != state && (m.RowLower[i] != m.RowUpper[i] || state == lp.Basic || other == lp.Basic) {
			return false
		}
	}
	return true
}

func TestRangesAreExact(t *testing.T) {
	const step, far = 1e-4, 50
	eachSeed(t, 120, func(t *testing.T, seed int, random *rand.Rand) {
		m := generic(t, random, 1+seed%5, 2+seed%6)
		base := solve(t, m, lpabo.Options{Ranging: true})
		try := func(what string, within lp.Interval, data ...*float64) {
			original := *data[0]
			keeps := func(v float64) bool {
				for _, datum := range data {
					*datum = v
					defer func() { *datum = original }()
				}
				return sameBasis(base, solve(t, m, lpabo.Options{}), m)
			}
			for k, end := range []float64{within.Lower, within.Upper} {
				outward := float64(2*k - 1)
				inside := end - outward*min(step, (within.Upper-within.Lower)/2)
				if math.IsInf(end, 0) {
					inside = original + outward*far
				}
				if !keeps(inside) || !math.IsInf(end, 0) && keeps(end+outward*step) {
					t.Errorf("seed %d: the %s %v has the range %v, which is wrong at %v\n%s", seed, what, original, within, end, lptest.Format(m))
				}
			}
		}
		for j := range m.Cost {
			try("cost", base.CostRange[j], &m.Cost[j])
		}
		for i, activity := range base.Activity {
			switch lower, upper := &m.RowLower[i], &m.RowUpper[i]; {
			case *lower == *upper:
				try("right-hand side", base.SideRange[i], lower, upper)
			case *upper-activity < activity-*lower:
				try("upper side", base.SideRange[i], upper)
			default:
				try("lower side", base.SideRange[i], lower)
			}
		}
	})
}
