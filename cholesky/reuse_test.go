package cholesky_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/cholesky"
)

// pairAndColumn has s at (1, 0), and the column (0, b, 1).
func pairAndColumn(s, b float64) cholesky.Matrix {
	return cholesky.Matrix{
		N: 3, S: cholesky.Columns{Start: []int32{0, 1}, Index: []int32{1}, Value: []float64{s}},
		B: cholesky.Columns{Start: []int32{0, 2}, Index: []int32{1, 2}, Value: []float64{b, 1}},
	}
}

func TestReloadTakesNewValuesOnly(t *testing.T) {
	f, err := cholesky.Analyze(t.Context(), pairAndColumn(1, 1), nil)
	if err != nil {
		t.Fatal(err)
	}
	x := []float64{4 - 2, -2 + 4 + 9 + 3, 3 + 4 + 1} // the new matrix times ones
	if f.Factor(t.Context(), []float64{4, 4, 4}, []float64{1}) != nil || f.Reload(pairAndColumn(-2, 3)) != nil ||
		f.Solve(x) == nil {
		t.Fatal("a reloaded factor must be factored before it solves")
	}
	if f.Factor(t.Context(), []float64{4, 4, 4}, []float64{1}) != nil || f.Solve(x) != nil ||
		!floats.EqualApprox(x, []float64{1, 1, 1}, 1e-12) {
		t.Errorf("the solution is %v", x)
	}
	moved := pairAndColumn(1, 1)
	moved.S.Index[0] = 2
	if f.Reload(moved) == nil {
		t.Error("another pattern was taken")
	}
}

func TestIndefiniteEndsAtTheWrongPivot(t *testing.T) {
	for s, definite := range map[float64]bool{0.9: true, 1.1: false} {
		f, err := cholesky.Analyze(t.Context(), pairAndColumn(s, 0), nil)
		if err != nil || f.Factor(t.Context(), []float64{1, 1, 1}, []float64{1}) != nil {
			t.Fatal(err)
		}
		rows := f.Indefinite()
		if definite != (rows == nil) || !definite && (!slices.Contains(rows, 0) || !slices.Contains(rows, 1)) {
			t.Errorf("with %v off the diagonal, the rows are %v", s, rows)
		}
	}
}
