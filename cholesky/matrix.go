package cholesky

import (
	"context"
	"errors"
	"math"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/ordering"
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

// pattern returns the graph of S + Sᵀ + BBᵀ.
func pattern(ctx context.Context, s, b *csc.Matrix) (*ordering.Graph, error) {
	n, limit := b.Rows, memory.Limit(ctx)
	st, bt := s.Transpose(), b.Transpose()
	g := &ordering.Graph{Start: make([]int32, 1, n+1), Adj: make([]int32, 0, 2*len(s.Index)+2*len(b.Index))}
	seen, found := make([]int32, n), make([]int32, n+1)
	for i := range n {
		mark, count := int32(i+1), 0
		seen[i] = mark
		if i < s.Cols() {
			rows, _ := s.Column(i)
			count = collect(found, count, rows, seen, mark)
		}
		rows, _ := st.Column(i)
		count = collect(found, count, rows, seen, mark)
		columns, _ := bt.Column(i)
		for _, j := range columns {
			if count == n-1 {
				break
			}
			count = collect(found, count, b.Index[b.Start[j]:b.Start[j+1]], seen, mark)
		}
		if len(g.Adj)+count > math.MaxInt32 {
			return nil, ErrTooLarge
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if bytes := orderingBytes(n, len(g.Adj)+count, quickEdgeBytes); bytes > limit {
			return nil, memory.Require(ctx, "the ordering", bytes)
		}
		g.Adj = append(arith.Reserve(g.Adj, count), found[:count]...)
		g.Start = append(g.Start, int32(len(g.Adj)))
	}
	return g, nil
}

// collect appends the unmarked rows to found[:count] and marks them. It writes
// each row and counts only the new ones, which compiles without a branch.
func collect(found []int32, count int, rows, seen []int32, mark int32) int {
	for _, i := range rows {
		found[count] = i
		fresh := 0
		if seen[i] != mark {
			fresh = 1
		}
		count += fresh
		seen[i] = mark
	}
	return count
}
