// Package csc is the solver's working form of a sparse matrix: compressed
// columns with 32-bit indices, which halve the traffic of the public form.
package csc

import (
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/base/workspace"
)

// Matrix is a sparse matrix in compressed columns.
type Matrix struct {
	Rows  int
	Start []int32 // column j is [Start[j], Start[j+1])
	Index []int32
	Value []float64
}

// New returns a matrix without columns that has room for the given numbers.
func New(space *workspace.Space, rows, cols, nonzeros int) *Matrix {
	return &Matrix{
		Rows:  rows,
		Start: append(workspace.Room[int32](space, cols+1), 0),
		Index: workspace.Room[int32](space, nonzeros),
		Value: workspace.Room[float64](space, nonzeros),
	}
}

// From copies a, without its explicit zeros, and with room for a slack in each row.
func From(space *workspace.Space, a *sparse.CSC) *Matrix {
	rows, cols := a.Dims()
	m := New(space, rows, cols+rows, a.NNZ()+rows)
	for j := range cols {
		m.AppendFrom(a, j, 1)
	}
	return m
}

// AppendFrom adds a multiple of column j of a matrix in the public form, without its explicit
// zeros. The matrix must have room for all of that column.
func (m *Matrix) AppendFrom(a *sparse.CSC, j int, multiple float64) {
	rows, values := Entries(a, j)
	end := len(m.Index)
	index, value := m.Index[:end+len(rows)], m.Value[:end+len(rows)]
	for p, v := range values[:len(rows)] {
		index[end], value[end] = int32(rows[p]), multiple*v
		if v != 0 {
			end++
		}
	}
	m.Index, m.Value, m.Start = m.Index[:end], m.Value[:end], append(m.Start, int32(end))
}

// Reserve makes room for n more entries.
func (m *Matrix) Reserve(space *workspace.Space, n int) {
	m.Index, m.Value = workspace.Reserve(space, m.Index, n), workspace.Reserve(space, m.Value, n)
}

// FreeEntries hands the entries back to their space, and leaves only the matrix's shape.
func (m *Matrix) FreeEntries(space *workspace.Space) {
	workspace.Free(space, m.Index)
	workspace.Free(space, m.Value)
	m.Index, m.Value = nil, nil
}

// Push appends an entry to the column under construction.
func (m *Matrix) Push(i int32, v float64) {
	m.Index = append(m.Index, i)
	m.Value = append(m.Value, v)
}

// EndColumn closes the column under construction.
func (m *Matrix) EndColumn() { m.Start = append(m.Start, int32(len(m.Index))) }

// Append adds a whole column.
func (m *Matrix) Append(rows []int32, values []float64) {
	m.Index, m.Value = append(m.Index, rows...), append(m.Value, values...)
	m.EndColumn()
}

// Cols returns the number of columns.
func (m *Matrix) Cols() int { return len(m.Start) - 1 }

// Len returns the number of entries in column j.
func (m *Matrix) Len(j int) int { return int(m.Start[j+1] - m.Start[j]) }

// Column returns the row indices and the values of column j.
func (m *Matrix) Column(j int) ([]int32, []float64) {
	from, to := m.Start[j], m.Start[j+1]
	return m.Index[from:to], m.Value[from:to]
}

// Pattern returns a copy without values, or nil for nil.
func (m *Matrix) Pattern() *Matrix {
	if m == nil {
		return nil
	}
	return &Matrix{Rows: m.Rows, Start: slices.Clone(m.Start), Index: slices.Clone(m.Index)}
}

// HasPatternOf reports whether two matrices have their entries in the same places and order. Either may be nil.
func (m *Matrix) HasPatternOf(other *Matrix) bool {
	if m == nil || other == nil {
		return m == other
	}
	return m.Rows == other.Rows && slices.Equal(m.Start, other.Start) && slices.Equal(m.Index, other.Index)
}

// Transpose returns the transpose, with each column's indices in order.
func (m *Matrix) Transpose(space *workspace.Space) *Matrix {
	t := new(Matrix)
	m.TransposeTo(space, t)
	return t
}

// TransposeTo writes the transpose over t, and uses its arrays again.
func (m *Matrix) TransposeTo(space *workspace.Space, t *Matrix) {
	start := workspace.Zeroed(space, t.Start, m.Rows+2)
	for _, i := range m.Index {
		start[i+2]++
	}
	for i := range m.Rows {
		start[i+2] += start[i+1]
	}
	n := len(m.Index)
	indices, values := workspace.Resized(space, t.Index, n), workspace.Resized(space, t.Value, n)
	for j := range m.Cols() {
		index, value := m.Column(j)
		for p, i := range index {
			q := start[i+1]
			start[i+1]++
			indices[q], values[q] = int32(j), value[p]
		}
	}
	*t = Matrix{Rows: m.Cols(), Start: start[:m.Rows+1], Index: indices, Value: values}
}

// Dot returns the product of a sparse vector with a dense one.
func Dot(index []int32, value, x []float64) float64 {
	value = value[:len(index)]
	var even, odd float64 // two sums, so that each addition need not wait for the last
	p := 1
	for ; p < len(index); p += 2 {
		even += value[p-1] * x[index[p-1]]
		odd += value[p] * x[index[p]]
	}
	if p == len(index) {
		even += value[p-1] * x[index[p-1]]
	}
	return even + odd
}

// SizedDot is [Dot] with the magnitude of its terms.
func SizedDot(index []int32, value, x []float64) (sum arith.Sum) {
	value = value[:len(index)]
	for p, i := range index {
		sum = sum.Plus(value[p] * x[i])
	}
	return sum
}

// AddScaled adds a multiple of a sparse vector to a dense one.
func AddScaled(x []float64, multiple float64, index []int32, value []float64) {
	value = value[:len(index)]
	for p, i := range index {
		x[i] += multiple * value[p]
	}
}
