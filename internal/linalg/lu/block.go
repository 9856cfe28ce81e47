package lu

import "github.com/lpabo/lpabo/internal/base/workspace"

const (
	// The kernel goes to the dense kernels from this share of nonzeros, where they are
	// quicker for a solve too, and from leastBlock rows.
	blockDensity, leastBlock = 0.25, 24
	// The block is square, so it does not suit many more rows than columns.
	mostRowsPerColumn = 4
	// flopsPerWork is the dense kernels' speed, in flops for an entry of a sparse solve.
	flopsPerWork = 25
	numberBytes  = 8
)

// blockLines is the rows and columns of the block, and the number of each row in it.
type blockLines struct{ rows, cols, number []int32 }

func (k *kernel) isDense() bool {
	rows, cols := k.rowLists.members, k.colLists.members
	return rows >= leastBlock && rows <= mostRowsPerColumn*cols &&
		float64(k.nonzeros) >= blockDensity*float64(rows)*float64(cols)
}

// pivotBlock factors all that is left as a dense block.
func (k *kernel) pivotBlock(stop func() bool) bool {
	b := &k.blockLines
	b.rows = workspace.Resized(k.Space, b.rows, k.rowLists.members)
	b.cols = workspace.Resized(k.Space, b.cols, k.colLists.members)
	b.number = workspace.Resized(k.Space, b.number, k.rows)
	rows, cols, number := b.rows[:0], b.cols[:0], b.number
	for i := range int32(k.rows) {
		if k.rowLists.count[i] > 0 {
			number[i], rows = int32(len(rows)), append(rows, i)
		} else if k.slotOfRow[i] == open {
			k.close(i, Missing, -1)
		}
	}
	for c, count := range k.colLists.count {
		if count > 0 {
			cols = append(cols, int32(c))
		}
	}
	load := func(c int, column []float64, placeOf []int32) {
		for _, e := range k.active[cols[c]] {
			column[placeOf[number[e.row]]] = e.value
		}
	}
	n := int64(len(rows))
	k.Work += n * int64(len(cols)) * (entryWork/2 + n/flopsPerWork)
	if stop() || k.MemoryLimit > 0 && numberBytes*n*n > k.MemoryLimit {
		return false
	}
	k.block.Space = k.Space
	taken := k.block.Factor(len(rows), len(cols), load, k.negligible, stop)
	if taken == nil {
		return false
	}
	k.blockFrom, k.blockVector = len(k.basis), workspace.Zeroed(k.Space, k.blockVector, k.block.Width)
	for place, row := range k.block.Rows {
		column := int32(Missing)
		if place < len(taken) {
			k.pushColumn(cols[taken[place]])
			column = k.columns[cols[taken[place]]]
		}
		k.close(rows[row], column, k.block.Pivots[place])
	}
	return true
}
