package simplex

import (
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// byRow is A by rows, with the entries of the variables that can move first in each.
// An entry knows its twin in the columns, so that a variable changes sides in as many
// steps as it has entries, however long its rows are.
type byRow struct {
	start, split []int32 // of each row, and of its other entries
	index        []int32
	value        []float64
	// Where each entry here is in the columns, and each entry there is here.
	inColumns, inRows []int32
	back              []int32 // space for [byRow.load]
}

// load fills b anew.
func (b *byRow) load(space *workspace.Space, a *csc.Matrix, ways []way) {
	n := len(a.Index)
	b.start = workspace.Zeroed(space, b.start, a.Rows+1)
	b.index, b.value = workspace.Resized(space, b.index, n), workspace.Resized(space, b.value, n)
	b.inColumns, b.inRows = workspace.Resized(space, b.inColumns, n), workspace.Resized(space, b.inRows, n)
	for _, i := range a.Index {
		b.start[i+1]++
	}
	for i := range a.Rows {
		b.start[i+1] += b.start[i]
	}
	b.split, b.back = workspace.Resized(space, b.split, a.Rows), workspace.Resized(space, b.back, a.Rows)
	copy(b.split, b.start)
	copy(b.back, b.start[1:])
	back := b.back
	for j, w := range ways {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			i := a.Index[p]
			q := b.split[i]
			if w != 0 {
				b.split[i]++
			} else {
				back[i]--
				q = back[i]
			}
			b.index[q], b.value[q], b.inColumns[q], b.inRows[p] = int32(j), a.Value[p], p, q
		}
	}
}

// movable returns how many of a row's variables can move.
func (b *byRow) movable(i int32) int { return int(b.split[i] - b.start[i]) }

// row returns the entries of those variables.
func (b *byRow) row(i int32) ([]int32, []float64) {
	from, to := b.start[i], b.split[i]
	return b.index[from:to], b.value[from:to]
}

// fixed returns the other entries of a row, which are those of the basic and the fixed variables.
func (b *byRow) fixed(i int32) ([]int32, []float64) {
	from, to := b.split[i], b.start[i+1]
	return b.index[from:to], b.value[from:to]
}

// whole returns all entries of a row.
func (b *byRow) whole(i int32) ([]int32, []float64) {
	from, to := b.start[i], b.start[i+1]
	return b.index[from:to], b.value[from:to]
}

// move takes a variable to the other side of the split.
func (b *byRow) move(a *csc.Matrix, j int32, movable bool) {
	for p := a.Start[j]; p < a.Start[j+1]; p++ {
		i := a.Index[p]
		q, edge := b.inRows[p], b.split[i]
		if movable {
			b.split[i]++
		} else {
			b.split[i]--
			edge--
		}
		other := b.inColumns[edge]
		b.index[q], b.value[q], b.inColumns[q], b.inRows[other] = b.index[edge], b.value[edge], other, q
		b.index[edge], b.value[edge], b.inColumns[edge], b.inRows[p] = j, a.Value[p], p, edge
	}
}
