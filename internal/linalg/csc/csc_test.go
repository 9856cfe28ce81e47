package csc

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// sample is the rows (1 0 −2) and (0 0 3), with an explicit zero.
func sample() *sparse.CSC {
	return sparse.NewCSC(2, 3, []int{0, 1, 2, 4}, []int{0, 1, 1, 0}, []float64{1, 0, 3, -2})
}

func TestFromAndTranspose(t *testing.T) {
	m := From(nil, sample())
	if m.Cols() != 3 || m.Len(1) != 0 {
		t.Errorf("got %+v", m)
	}
	want := &Matrix{Rows: 3, Start: []int32{0, 2, 3}, Index: []int32{0, 2, 2}, Value: []float64{1, -2, 3}}
	if got := m.Transpose(nil); !reflect.DeepEqual(got, want) {
		t.Errorf("the transpose is %+v", got)
	}
}

func TestProducts(t *testing.T) {
	if got := Times(sample(), []float64{4, 9, 1}); !slices.Equal(got, []arith.Sum{{Value: 2, Size: 6}, arith.Term(3)}) {
		t.Errorf("Ax is %v", got)
	}
	if got := ColumnDot(sample(), 2, []float64{3, 2}); got != (arith.Sum{Size: 12}) {
		t.Errorf("aᵀy is %v", got)
	}
}

func TestTripletsAddUpAndDropZeros(t *testing.T) {
	var entries Triplets
	for _, e := range [][3]int{{1, 1, 5}, {0, 0, 2}, {0, 1, 7}, {0, 0, -2}, {1, 1, 1}} {
		entries.Add(e[0], e[1], float64(e[2]))
	}
	a := entries.Compress(2, 2).RawMatrix()
	if !slices.Equal(a.Indptr, []int{0, 0, 2}) || !slices.Equal(a.Ind, []int{1, 0}) ||
		!slices.Equal(a.Data, []float64{6, 7}) {
		t.Errorf("got %+v", a)
	}
}

func TestScaleRoundsNothing(t *testing.T) {
	values := []float64{3e6, 5e-2, 7e2, 1e-5}
	m := &Matrix{Rows: 2, Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: slices.Clone(values)}
	rows, cols := m.Scale(nil, 3, func(int) bool { return true })
	for p, v := range m.Value {
		if v/rows[p%2]/cols[p/2] != values[p] || v < 0.25 || v > 2 {
			t.Errorf("%v became %v", values[p], v)
		}
	}
}

func TestPowerOfTwoAndTypicalSize(t *testing.T) {
	for v, want := range map[float64]float64{0: 1, 1.4: 1, 1.5: 2, 0.01: 0x1p-7, math.Inf(1): 1} {
		if got := PowerOfTwo(v); got != want {
			t.Errorf("%v gives %v", v, got)
		}
	}
	if a, b := TypicalSize([]float64{0, 0x1p-3, -0x1p11}), TypicalSize([]float64{0}); a != 32 || b != 0 {
		t.Errorf("got %v and %v", a, b)
	}
}
