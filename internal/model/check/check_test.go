package check

import (
	"math"
	"testing"

	"github.com/james-bowman/sparse"
)

// model is: minimise x − y, subject to 2x + y ≥ 6, x ≤ 1 and 0 ≤ y ≤ upper.
func model(upper float64) Model {
	return Model{
		Sign: 1, Cost: []float64{1, -1}, ColLower: []float64{-1e30, 0}, ColUpper: []float64{1, upper},
		RowLower: []float64{6}, RowUpper: []float64{math.Inf(1)},
		A: sparse.NewCSC(1, 2, []int{0, 1, 2}, []int{0, 0}, []float64{2, 1}),
	}
}

func TestPoint(t *testing.T) {
	p := model(8).Point([]float64{-1, 8}, []float64{0.5}, []float64{0, -1.5})
	if p.Objective != -9 || p.Activity[0] != 6 || p.Primal != nothing || p.Dual != nothing || p.Gap.Value != 0 {
		t.Errorf("the optimum has %+v", p)
	}
	p = model(8).Point([]float64{0, 3}, []float64{0}, []float64{1, -1})
	if p.Primal != (Worst{0.3, Place{true, 0}}) || p.Dual != (Worst{0.5, Place{false, 0}}) || p.Gap.Value != 1.25 {
		t.Errorf("a wrong point has %+v", p)
	}
}

func TestRays(t *testing.T) {
	for want, r := range map[Ray]Ray{
		{Gain: 1, Terms: 11, Leak: nothing}:                               model(3).Farkas([]float64{1}),
		{Gain: 4, Terms: 8, Backward: 1, Leak: Worst{1, Place{false, 1}}}: model(1e20).Farkas([]float64{1}),
		{Gain: 3, Terms: 3, Leak: nothing}:                                model(1e20).Improving([]float64{-1, 2}),
		{Gain: 1, Terms: 1, Backward: 1, Leak: Worst{2, Place{true, 0}}}:  model(3).Improving([]float64{-1, 0}),
	} {
		if r != want || Holds(r.Gain, r.Terms, r.Leak.Value) != (want.Leak == nothing) {
			t.Errorf("got %+v, want %+v", r, want)
		}
	}
}
