package kkt

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// ofOnes returns a system without D, whose columns have ones in the given rows.
func ofOnes(rows int, weight []float64, columns ...[]int32) *normal {
	a := csc.New(nil, rows, len(columns), 0)
	for _, column := range columns {
		a.Append(column, slices.Repeat([]float64{1}, len(column)))
	}
	return &normal{matrix: a, weight: weight, diagonal: make([]float64, rows)}
}

func TestTheTermsAreTheHeaviestForestAndThenCycles(t *testing.T) {
	e := ofOnes(4, []float64{1e3, 1e9, 1e6, 1, 1e-3}, []int32{0, 1}, []int32{1, 2}, []int32{0, 2}, []int32{2, 3},
		[]int32{0, 1, 3})
	for spare, want := range map[int][]float64{0: {1e9, 1e6, 1}, 4: {1e9, 1e6, 1e3, 1}, 5: {1e9, 1e6, 1e3, 1, 1e-3}} {
		if b := chooseTerms(e, spare); !slices.Equal(b.weight, want) || b.complete != (spare == 5) {
			t.Errorf("with %d spare entries: %v, want %v; complete is %t", spare, b.weight, want, b.complete)
		}
	}
}

func TestAWeakEntryIsLeftOutAndGroundsTheNextRow(t *testing.T) {
	// Row 0 has a heavy slack. That cuts the edge to row 1, and so the entry of row 1 in the last column.
	e := ofOnes(4, []float64{1e6, 1e3, 1}, []int32{0}, []int32{0, 1}, []int32{1, 2, 3})
	b := chooseTerms(e, 0)
	if !slices.Equal(b.matrix.Index, []int32{2, 3}) || !slices.Equal(b.diagonal, []float64{1e6 + 1e3, 1e3 + 1, 0, 0}) {
		t.Errorf("entries in rows %v, and the diagonal %v", b.matrix.Index, b.diagonal)
	}
}

func TestATreeSolvesWithADenseColumnWhole(t *testing.T) {
	const rows = denseLength + 1
	all := make([]int32, rows)
	for i := range all {
		all[i] = int32(i)
	}
	e := ofOnes(rows, []float64{2}, all)
	floats.AddConst(1, e.diagonal)
	k := newTree(e.matrix, team.New(1), 0)
	if !k.renew(t.Context(), e, 1e9) {
		t.Fatal("no factor")
	}
	got := make([]float64, rows)
	k.solve(got, slices.Repeat([]float64{1 + 2*rows}, rows))
	if !floats.EqualApprox(got, slices.Repeat([]float64{1}, rows), 1e-12) {
		t.Errorf("%v, want ones", got)
	}
}
