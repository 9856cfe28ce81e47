package csc

import (
	"slices"

	"github.com/james-bowman/sparse"
)

// Triplets collects the entries of a matrix in any order.
type Triplets struct {
	row, col []int32
	value    []float64
}

// Add appends an entry.
func (t *Triplets) Add(i, j int, v float64) {
	t.row = append(t.row, int32(i))
	t.col = append(t.col, int32(j))
	t.value = append(t.value, v)
}

// Reserve makes room for n more entries.
func (t *Triplets) Reserve(n int) {
	t.row, t.col, t.value = slices.Grow(t.row, n), slices.Grow(t.col, n), slices.Grow(t.value, n)
}

// Len returns the number of entries added.
func (t *Triplets) Len() int { return len(t.value) }

// Compress returns the matrix. Entries at one position add up, and zeros are
// left out. A column keeps the order in which its entries came.
func (t *Triplets) Compress(rows, cols int) *sparse.CSC {
	start := make([]int, cols+2)
	for _, j := range t.col {
		start[j+2]++
	}
	for j := range cols {
		start[j+2] += start[j+1]
	}
	index := make([]int, len(t.value))
	value := make([]float64, len(t.value))
	for k, j := range t.col {
		p := start[j+1]
		start[j+1]++
		index[p], value[p] = int(t.row[k]), t.value[k]
	}
	return Merged(rows, start[:cols+1], index, value)
}

// Merged makes a matrix in the space of compressed columns that may repeat a position, or hold zeros.
func Merged(rows int, start, index []int, value []float64) *sparse.CSC {
	cols, total := len(start)-1, make([]float64, rows)
	kept, from := 0, 0
	for j := range cols {
		to := start[j+1]
		for p := from; p < to; p++ {
			total[index[p]] += value[p]
		}
		for _, i := range index[from:to] {
			if total[i] != 0 {
				index[kept], value[kept] = i, total[i]
				total[i] = 0
				kept++
			}
		}
		start[j+1], from = kept, to
	}
	return sparse.NewCSC(rows, cols, start, index[:kept], value[:kept])
}
