package csc

import (
	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// Times returns Ax, for a matrix in the public form.
func Times(a *sparse.CSC, x []float64) []arith.Sum { return TimesInto(nil, a, x) }

// TimesInto is [Times] in the given space.
func TimesInto(space []arith.Sum, a *sparse.CSC, x []float64) []arith.Sum {
	raw := a.RawMatrix()
	rows, _ := a.Dims()
	sums := arith.Zeroed(space, rows)
	for j, v := range x {
		if v == 0 {
			continue
		}
		values := raw.Data[raw.Indptr[j]:raw.Indptr[j+1]]
		for p, i := range raw.Ind[raw.Indptr[j]:raw.Indptr[j+1]] {
			sums[i].Add(values[p] * v)
		}
	}
	return sums
}

// ColumnDot returns aᵀy for column j of a matrix in the public form.
func ColumnDot(a *sparse.CSC, j int, y []float64) (sum arith.Sum) {
	raw := a.RawMatrix()
	values := raw.Data[raw.Indptr[j]:raw.Indptr[j+1]]
	for p, i := range raw.Ind[raw.Indptr[j]:raw.Indptr[j+1]] {
		sum = sum.Plus(values[p] * y[i])
	}
	return sum
}
