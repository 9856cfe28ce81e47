package mps

import (
	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

// blockSize is the number of entries that are allocated at a time. Blocks are
// never moved, so a long file is not copied again and again as it grows.
const blockSize = 4096

type block struct {
	row   [blockSize]int32
	value [blockSize]float64
}

// run is a stretch of the file that belongs to one column.
type run struct {
	column, first int32
}

// entries collects the matrix in the order of the file.
type entries struct {
	space   *workspace.Space
	rows    int
	count   int
	blocks  []*block
	runs    []run
	resumed map[int]int // the line at which a column last resumed
}

func (e *entries) startRun(j int, resumed bool, line int) {
	e.runs = append(workspace.Reserve(e.space, e.runs, 1), run{int32(j), int32(e.count)})
	if resumed {
		if e.resumed == nil {
			e.resumed = map[int]int{}
		}
		e.resumed[j] = line
	}
}

func (e *entries) add(row int32, value float64) {
	at := uint(e.count) % blockSize
	if at == 0 {
		e.blocks = append(e.blocks, &workspace.Unset[block](e.space, 1)[0])
	}
	b := e.blocks[len(e.blocks)-1]
	b.row[at], b.value[at] = row, value
	e.count++
}

// compress joins each column's runs.
func (e *entries) compress(cols int) *sparse.CSC {
	e.startRun(0, false, 0) // which ends the last one
	runs := e.runs
	start := make([]int, cols+2)
	for k, r := range runs[:len(runs)-1] {
		start[r.column+2] += int(runs[k+1].first - r.first)
	}
	for j := range cols {
		start[j+2] += start[j+1]
	}
	index, value := make([]int, e.count), make([]float64, e.count)
	from, shift := 0, 0 // of the runs that stay together, which are all unless a column has resumed
	for k, r := range runs[:len(runs)-1] {
		length := int(runs[k+1].first - r.first)
		if to := start[r.column+1]; to != int(r.first)+shift {
			e.copyTo(index[from+shift:], value[from+shift:], from, int(r.first))
			from, shift = int(r.first), to-int(r.first)
		}
		start[r.column+1] += length
	}
	e.copyTo(index[from+shift:], value[from+shift:], from, e.count)
	return sparse.NewCSC(e.rows, cols, start[:cols+1], index, value)
}

// copyTo writes the entries [from, to) of the file.
func (e *entries) copyTo(index []int, value []float64, from, to int) {
	for from < to {
		b, at := e.blocks[from/blockSize], from%blockSize
		n := copy(value, b.value[at:min(blockSize, at+to-from)])
		for k, i := range b.row[at : at+n] {
			index[k] = int(i)
		}
		index, value, from = index[n:], value[n:], from+n
	}
}

// repeated finds an entry that a resumed column has in two of its runs.
func (e *entries) repeated(a *sparse.CSC) (i, j int, found bool) {
	if e.resumed == nil {
		return 0, 0, false
	}
	raw := a.RawMatrix()
	lastColumn := make([]int, e.rows)
	for j := range raw.I {
		for _, i := range raw.Ind[raw.Indptr[j]:raw.Indptr[j+1]] {
			if lastColumn[i] == j+1 {
				return i, j, true
			}
			lastColumn[i] = j + 1
		}
	}
	return 0, 0, false
}
