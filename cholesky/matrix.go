package cholesky

import (
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// Columns is a sparse matrix in compressed columns: column j has the rows
// Index[Start[j]:Start[j+1]], each at most once and in any order. The zero
// value has no columns.
type Columns struct {
	Start, Index []int32
	Value        []float64
}

// Matrix is the part of M = diag(d) + S + B diag(w) Bᵀ that never changes.
type Matrix struct {
	// N is the number of rows and columns.
	N int
	// S lists each symmetric pair of off-diagonal entries once, in either
	// triangle. It has at most N columns.
	S Columns
	// B has N rows and any number of columns.
	B Columns
	// Negative marks the rows whose pivots are negative. It may be nil.
	Negative []bool
}

// ErrTooLarge is returned when a matrix or its factor needs more than 32-bit indices.
var ErrTooLarge = errors.New("cholesky: the matrix is too large")

// view checks c and returns it as a matrix of n rows.
func (c Columns) view(n int) (*csc.Matrix, error) {
	if len(c.Start) == 0 {
		c.Start = []int32{0}
	}
	m := &csc.Matrix{Rows: n, Start: c.Start, Index: c.Index, Value: c.Value}
	if c.Start[0] != 0 || int(c.Start[m.Cols()]) != len(c.Index) || len(c.Index) != len(c.Value) {
		return nil, errors.New("cholesky: Start, Index and Value do not fit together")
	}
	lastColumn := make([]int32, n) // counted from 1
	for j := range m.Cols() {
		if m.Len(j) < 0 || int(c.Start[j+1]) > len(c.Index) {
			return nil, errors.New("cholesky: Start decreases")
		}
		rows, _ := m.Column(j)
		for _, i := range rows {
			if i < 0 || int(i) >= n || lastColumn[i] == int32(j+1) {
				return nil, errors.New("cholesky: a row index is out of range or repeated")
			}
			lastColumn[i] = int32(j + 1)
		}
	}
	return m, nil
}

func (m Matrix) views() (s, b *csc.Matrix, err error) {
	if m.N < 0 || m.N > math.MaxInt32 || len(m.S.Start) > m.N+1 || len(m.Negative) != 0 && len(m.Negative) != m.N {
		return nil, nil, errors.New("cholesky: N does not fit S or Negative")
	}
	s, err = m.S.view(m.N)
	if err != nil {
		return nil, nil, err
	}
	b, err = m.B.view(m.N)
	return s, b, err
}
