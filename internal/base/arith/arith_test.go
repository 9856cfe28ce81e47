package arith

import (
	"math"
	"testing"
)

func TestFiniteAndClamp(t *testing.T) {
	if !Finite(-math.MaxFloat64) || Finite(math.Inf(-1)) || Finite(math.NaN()) {
		t.Error("Finite is wrong")
	}
	if got := [...]float64{Clamp(-1, 0, 2), Clamp(1, 0, 2), Clamp(3, 0, 2)}; got != [...]float64{0, 1, 2} {
		t.Errorf("Clamp gives %v", got)
	}
}

func TestLongSumKeepsWhatSumLoses(t *testing.T) {
	var short Sum
	var long LongSum
	for _, term := range []float64{0x1p60, 1, -0x1p60} {
		short.Add(term)
		long.Add(term)
	}
	if short != (Sum{0, 0x1p61}) || long.Value() != 1 || long.Size != 0x1p61 {
		t.Errorf("got %v and %v", short, long)
	}
}

func TestProductIsNotRounded(t *testing.T) {
	sum := LongSum{High: -1}
	sum.AddProduct(1+0x1p-40, 1-0x1p-40)
	if sum.Value() != -0x1p-80 {
		t.Errorf("got %v", sum.Value())
	}
}
