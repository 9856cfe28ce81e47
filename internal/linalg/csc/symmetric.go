package csc

import (
	"math"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
)

// A symmetric matrix Q has both of its triangles, and is nil if it has no nonzero.

// AddProduct adds v · x[i] · x[j] to the form xᵀQx / 2.
func (t *Triplets) AddProduct(i, j int, v float64) {
	t.Add(i, j, v)
	t.Add(j, i, v)
}

// Square returns the matrix of order n.
func (t *Triplets) Square(n int) *sparse.CSC {
	if t.Len() == 0 {
		return nil
	}
	if q := t.Compress(n, n); q.NNZ() > 0 {
		return q
	}
	return nil
}

// Entries returns the rows and the values of column j of a matrix in the public form.
func Entries(a *sparse.CSC, j int) ([]int, []float64) {
	raw := a.RawMatrix()
	from, to := raw.Indptr[j], raw.Indptr[j+1]
	return raw.Ind[from:to], raw.Data[from:to]
}

// SymmetricDot returns entry j of Qx. Far out along a flat direction its terms cancel, and the result is
// multiplied by x again. So a sum that has lost half of its digits is taken again in twice the precision.
func SymmetricDot(q *sparse.CSC, j int, x []float64) arith.Sum {
	const halfLost = 1e-8
	sum := ColumnDot(q, j, x)
	if math.Abs(sum.Value) < halfLost*sum.Size {
		var long arith.LongSum
		rows, values := Entries(q, j)
		for p, i := range rows {
			long.AddProduct(values[p], x[i])
		}
		sum.Value = long.Value()
	}
	return sum
}

// Diagonal returns the diagonal of a square matrix.
func Diagonal(q *sparse.CSC) []float64 {
	diagonal := make([]float64, q.RawMatrix().I)
	for j := range diagonal {
		rows, values := Entries(q, j)
		for p, i := range rows {
			if i == j {
				diagonal[j] = values[p]
			}
		}
	}
	return diagonal
}

// Principal returns the submatrix of q with the given rows and columns, in their order. An index
// that q does not have gives an empty row and column.
func Principal(q *sparse.CSC, kept []int32) *sparse.CSC {
	if q == nil {
		return nil
	}
	number := make([]int, q.RawMatrix().I) // counted from 1
	has := func(j int32) bool { return j >= 0 && int(j) < len(number) }
	for k, j := range kept {
		if has(j) {
			number[j] = k + 1
		}
	}
	start, index, value := make([]int, 1, len(kept)+1), make([]int, 0, q.NNZ()), make([]float64, 0, q.NNZ())
	for _, j := range kept {
		if has(j) {
			rows, values := Entries(q, int(j))
			for p, i := range rows {
				if number[i] > 0 && values[p] != 0 {
					index, value = append(index, number[i]-1), append(value, values[p])
				}
			}
		}
		start = append(start, len(index))
	}
	if len(index) == 0 {
		return nil
	}
	return sparse.NewCSC(len(kept), len(kept), start, index, value)
}

// Resized returns q with n rows and columns, of which the last are dropped or empty.
func Resized(q *sparse.CSC, n int) *sparse.CSC {
	if q == nil {
		return nil
	}
	kept := make([]int32, n)
	for j := range kept {
		kept[j] = int32(j)
	}
	return Principal(q, kept)
}

// AddHalfForm adds xᵀQx / 2 to a sum. Q may be nil, and x longer than it.
func AddHalfForm(sum *arith.LongSum, q *sparse.CSC, x []float64) {
	for j := 0; q != nil && j < q.RawMatrix().I; j++ {
		rows, values := Entries(q, j)
		for p := 0; x[j] != 0 && p < len(rows); p++ {
			product, rest := arith.Product(values[p], x[rows[p]])
			sum.AddProduct(product, x[j]/2)
			sum.Add(rest * x[j] / 2)
		}
	}
}
