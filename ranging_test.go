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

func sameBasis(a, b *lpabo.Result, m *lp.Model) bool {
	if !slices.Equal(a.ColBasis, b.ColBasis) {
		return false
	}
	for i, state := range a.RowBasis { // an equation is at both sides
		other := b.RowBasis[i]
		if other != state && (m.RowLower[i] != m.RowUpper[i] || state == lp.Basic || other == lp.Basic) {
			return false
		}
	}
	return true
}

func TestRangesAreExact(t *testing.T) {
	const step, far = 1e-4, 50
	eachSeed(t, 120, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.Generic(t, random, 1+seed%5, 2+seed%6)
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
					t.Errorf("seed %d: the %s %v has the range %v, which is wrong at %v\n%s",
						seed, what, original, within, end, lptest.Format(m))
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
