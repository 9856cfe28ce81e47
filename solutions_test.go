package lpabo_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

func integersOf(m *lp.Model, x []float64) (key string) {
	for j, integer := range m.Integer {
		if integer {
			key += fmt.Sprint(x[j]+0, " ")
		}
	}
	return key
}

func TestSolutionsAgreeWithEnumeration(t *testing.T) {
	eachSeed(t, 1000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.RandomInteger(random)
		if seed%5 == 0 {
			m = lptest.WithIndicators(m, random)
		}
		sign, best, unbounded := m.Sense.Sign(), map[string]float64{}, false
		lptest.EachChoice(m, func(rest *lp.Model) {
			found, key := lptest.Exactly(rest).Solve(), integersOf(m, rest.ColLower)
			if known, has := best[key]; found.Status == lp.Optimal && (!has || sign*found.Optimum < known) {
				best[key] = sign * found.Optimum
			}
			unbounded = unbounded || found.Status == lp.Unbounded
		})
		wanted := [...]int{1, 2, 5, 20, 5000}[random.IntN(5)]
		want := slices.Sorted(maps.Values(best))[:min(wanted, len(best))]
		options := lpabo.Options{Solutions: wanted, NoPresolve: seed%3 == 0, NodeLimit: seed / 4 % 2 * math.MaxInt32}
		r := solve(t, m, options)
		if unbounded {
			want = nil
		}
		if len(r.Solutions) != len(want) || (r.Status == lp.Optimal) != (len(want) > 0) {
			t.Fatalf("seed %d: %s with %d points for %d\n%s", seed, r.Status, len(r.Solutions), len(want),
				lptest.Format(m))
		}
		for k, p := range r.Solutions {
			key := integersOf(m, p.Value)
			own, has := best[key]
			if !has || !lptest.Near(sign*p.Objective, own, 1e-7) || !lptest.Near(own, want[k], 1e-7) {
				t.Fatalf("seed %d: point %d is %v, for %v\n%s", seed, k, p, want[k], lptest.Format(m))
			}
			delete(best, key)
		}
		if r.Status == lp.Optimal {
			if err := verifies(t, m, r); err != nil || !(r.Search.Gap <= 1e-9) {
				t.Fatal(seed, err, r.Search)
			}
		}
	})
}

func TestSolutionsAreBetterThanACutoff(t *testing.T) {
	m := lptest.Parse(t, "max|x|st|bounds|x <= 9|gen|x|end")
	r := solve(t, m, lpabo.Options{Solutions: 5, Cutoff: new(7.0)})
	if len(r.Solutions) != 2 || r.Solutions[1].Objective != 8 || r.Status != lp.Optimal {
		t.Error(r.Status, r.Solutions)
	}
	r.Solutions[1].Value[0] = 10
	if verifies(t, m, r) == nil {
		t.Error("a listed point outside its bounds passes")
	}
}

func TestEachIncumbentIsTold(t *testing.T) {
	m, subtours := tour(t, rand.New(rand.NewPCG(5, 6)), 30)
	for _, solutions := range []int{0, 3} {
		var told []float64
		r := solve(t, m, lpabo.Options{Lazy: subtours, Solutions: solutions, Incumbent: func(p lpabo.Point) {
			if rows, _ := subtours(p.Value); rows != nil || told != nil && p.Objective >= slices.Min(told) {
				t.Errorf("%v with %d subtours comes after %v", p.Objective, len(rows), told)
			}
			told = append(told, p.Objective)
		}})
		if told == nil || !lptest.Near(slices.Min(told), r.Objective, 1e-12) || len(r.Solutions) != solutions {
			t.Error(told, r.Objective, len(r.Solutions))
		}
	}
}
