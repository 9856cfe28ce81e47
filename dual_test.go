package lpabo_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/dual"
	"github.com/lpabo/lpabo/internal/model/shuffle"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
)

// writtenDual goes through a file, as the command does.
func writtenDual(t *testing.T, m *lp.Model) *lp.Model {
	t.Helper()
	var text bytes.Buffer
	d, err := dual.Of(m)
	if err == nil {
		_, err = lpformat.Write(&text, d)
	}
	if err == nil {
		d, _, err = lpformat.Read(&text)
	}
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestTheDualHasTheSameOptimum(t *testing.T) {
	eachSeed(t, 400, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.Random(random, 6)
		d := writtenDual(t, m)
		want, got := lptest.Exactly(m).Solve(), lptest.Exactly(d).Solve()
		again := lptest.Exactly(shuffle.Model(writtenDual(t, d), 1)).Solve()
		if (got.Status == lp.Optimal) != (want.Status == lp.Optimal) || again.Status != want.Status ||
			want.Status == lp.Unbounded && got.Status != lp.Infeasible ||
			want.Status == lp.Optimal && (got.Exact.Cmp(want.Exact) != 0 || again.Exact.Cmp(want.Exact) != 0) {
			t.Errorf("seed %d: got %+v and then %+v, want %+v\n%s", seed, got, again, want, lptest.Format(m))
		}
	})
}

func TestTheDualsValuesAreTheShadowPrices(t *testing.T) {
	for _, sense := range []string{"max| 3x + 2y", "min| -3x - 2y"} {
		m := lptest.Parse(t, sense+"|st| a: x + y <= 4| b: x - y = 1| c: x + 5y >= 2|end")
		d := writtenDual(t, m)
		primal, r := solve(t, m, lpabo.Options{}), solve(t, d, lpabo.Options{})
		if !slices.Equal(r.Value, primal.Dual) || !slices.Equal(r.Dual, primal.Value) ||
			!slices.Equal(d.ColNames, []string{"y_a", "y_b", "y_c"}) || !slices.Equal(d.RowNames, m.ColNames) {
			t.Errorf("got %v and %v of\n%s", r.Value, r.Dual, lptest.Format(d))
		}
	}
}

func TestModelsEqualTheirDuals(t *testing.T) {
	eachModel(t, "netlib", func(t *testing.T, b benchmark) {
		d := writtenDual(t, b.Model)
		b.solve(t, d, 1, lpabo.Options{})
		b.solve(t, writtenDual(t, d), 1, lpabo.Options{})
	})
}
