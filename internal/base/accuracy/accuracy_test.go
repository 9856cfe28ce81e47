package accuracy

import (
	"math"
	"testing"
)

func TestClear(t *testing.T) {
	for _, c := range []struct {
		tolerance            Tolerance
		margin, size, amount float64
		want                 bool
	}{
		{Default, 4e-8, 6e-8, 4e-8, true}, // tiny, but most of its terms
		{Default, 10, 1e9, 10, true},      // a small share, but a real amount
		{Default, 1e-8, 1, 1e-8, false},
		{Default, 1e-3, 1e9, 1e-3, false},
		{1e-3, 2e-7, 1, 2e-7, true}, // a loose tolerance forgives no more
		{1e-12, 1e-9, 1, 1e-9, true},
		{1e-30, 1e-16, 1, 1e-16, false}, // rounding is no proof at any tolerance
	} {
		if c.tolerance.Clear(c.margin, c.size, c.amount) != c.want {
			t.Errorf("%+v", c)
		}
	}
}

func TestCancelled(t *testing.T) {
	a, b, c := 0.1, 0.2, 0.3
	for _, unit := range []float64{1e-30, 1, 1e30} {
		if !Cancelled((a+b-c)*unit, 0.6*unit) || Cancelled(1e-12*unit, unit) {
			t.Errorf("in units of %g", unit)
		}
	}
}

func TestFinest(t *testing.T) {
	if a, b := Finest([]float64{0, 5, math.Inf(-1)}), Finest([]float64{0.5}, []float64{0, -0.25}); a != 1 || b != 0.25 {
		t.Errorf("got %v and %v", a, b)
	}
}

func TestBound(t *testing.T) {
	for v, want := range map[float64]float64{9e19: 9e19, 1e20: math.Inf(1), -math.MaxFloat64: math.Inf(-1)} {
		if got := Bound(v); got != want {
			t.Errorf("%v gives %v", v, got)
		}
	}
}
