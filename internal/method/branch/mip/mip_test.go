package mip

import (
	"math"
	"slices"
	"testing"
)

func TestDivisor(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   float64
	}{
		{[]float64{4, -6, 10}, 2}, {[]float64{0.3, 0, 0.25}, 0.05}, {[]float64{6e-9, 15e-9}, 3e-9},
		{[]float64{1.0 / 3, 0.5}, 1.0 / 6}, {[]float64{1, math.Pi}, 0}, {[]float64{0.1, 1e13}, 0},
		{[]float64{1e15 + 2, 1e15 + 4}, 2}, {nil, 0},
	} {
		if got := Divisor(c.values); math.Abs(got-c.want) > 1e-14*c.want {
			t.Errorf("%v: got %v, want %v", c.values, got, c.want)
		}
	}
}

func TestCliquesComeFromKnapsacksAndImplications(t *testing.T) {
	p := &Problem{
		Cost: make([]float64, 4), Lower: make([]float64, 4), Upper: []float64{1, 1, 1, 1},
		Integer: []bool{true, true, true, true},
		Rows:    []Row{{Index: []int32{0, 1, 2, 3}, Value: []float64{5, 4, -4, 1}, Lower: math.Inf(-1), Upper: 3}},
	}
	graph := NewCliques(p, []Implication{{If: LowerOf(3), Then: AtLeast(0, 1)}}).Neighbours()
	all := func(Side) bool { return true }
	if got := graph.Around(nil, LowerOf(0), all); !slices.Equal(got, []Side{LowerOf(1), UpperOf(2)}) {
		t.Errorf("x0 excludes %v", got)
	}
	if got := graph.Keep([]Side{0, 1, 2, 3, 4, 5}, LowerOf(3)); !slices.Equal(got, []Side{UpperOf(0)}) {
		t.Errorf("x3 excludes %v", got)
	}
}
