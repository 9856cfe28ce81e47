package lu

import (
	"math"

	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// threshold is the least share of its column's largest entry that a pivot may
// have. It bounds the growth of the entries, and leaves a choice for sparsity.
const threshold = 0.1

// entryWork is what the bookkeeping of one entry or row costs in a
// factorisation, as entries of a solve.
const entryWork = 40

// elimination is a factorisation under way. Its columns are numbered as the
// candidates are, and its factors still have the rows' own numbers.
type elimination struct {
	*Factors
	columns, rows *csc.Matrix
	candidates    []int32
	negligible    float64

	rowCount, colCount []int32 // of the entries that are still active
	rowDone, colDone   []bool
	basis              []int32
}

func newElimination(f *Factors, a *csc.Matrix, candidates []int32, negligible float64) *elimination {
	m, n, nonzeros := a.Rows, len(candidates), 0
	for _, j := range candidates {
		nonzeros += a.Len(int(j))
	}
	e := &elimination{
		Factors: f, columns: csc.New(m, n, nonzeros), candidates: candidates, negligible: negligible,
		rowCount: make([]int32, m), colCount: make([]int32, n), rowDone: make([]bool, m), colDone: make([]bool, n),
		basis: make([]int32, 0, m),
	}
	for c, j := range candidates {
		index, value := a.Column(int(j))
		e.columns.Index, e.columns.Value = append(e.columns.Index, index...), append(e.columns.Value, value...)
		e.columns.EndColumn()
		e.colCount[c] = int32(len(index))
	}
	e.rows = e.columns.Transpose()
	for i := range e.rowCount {
		e.rowCount[i] = int32(e.rows.Len(i))
	}
	f.rowAt, f.pivots = f.rowAt[:0], f.pivots[:0]
	f.lower, f.upper = csc.New(m, m, 0), csc.New(m, m, nonzeros)
	f.Work += entryWork * int64(nonzeros+m)
	return e
}

// close ends a pivot step whose entries of L and U have been pushed.
func (e *elimination) close(i, column int32, pivot float64) {
	e.lower.EndColumn()
	e.upper.EndColumn()
	e.rowAt, e.pivots, e.basis = append(e.rowAt, i), append(e.pivots, pivot), append(e.basis, column)
	e.rowDone[i] = true
}

// pivotSingletons takes the columns, and then the rows, that have one active
// entry. They cause no fill, and are most of a typical basis.
func (e *elimination) pivotSingletons() {
	e.peel(e.columns, e.rows, e.colCount, e.colDone, e.rowDone, func(c, i int32, v float64) bool {
		return e.pivotAlone(i, c, v)
	})
	for i := range e.rowCount {
		e.rowCount[i] = 0
		columns, _ := e.rows.Column(i)
		for _, c := range columns {
			if !e.colDone[c] {
				e.rowCount[i]++
			}
		}
	}
	e.peel(e.rows, e.columns, e.rowCount, e.rowDone, e.colDone, e.pivotAlone)
}

// peel offers each line with one active entry to pivot, in the order of the lines.
func (e *elimination) peel(
	lines, across *csc.Matrix, count []int32, done, acrossDone []bool, pivot func(line, other int32, v float64) bool,
) {
	var queue []int32
	for k, n := range count {
		if n == 1 && !done[k] {
			queue = append(queue, int32(k))
		}
	}
	for head := 0; head < len(queue); head++ {
		line := queue[head]
		if count[line] != 1 {
			continue
		}
		index, value := lines.Column(int(line))
		p := 0
		for acrossDone[index[p]] {
			p++
		}
		if !pivot(line, index[p], value[p]) {
			continue
		}
		others, _ := across.Column(int(index[p]))
		for _, k := range others {
			count[k]--
			if count[k] == 1 && !done[k] {
				queue = append(queue, k)
			}
		}
	}
}

// pivotAlone pivots on a singleton, if it is large enough.
func (e *elimination) pivotAlone(i, c int32, pivot float64) bool {
	index, value := e.columns.Column(int(c))
	if math.Abs(pivot) < e.negligible {
		return false
	}
	for p, k := range index {
		if !e.rowDone[k] && math.Abs(pivot) < threshold*math.Abs(value[p]) {
			return false
		}
	}
	for p, k := range index {
		if e.rowDone[k] {
			e.upper.Push(k, value[p])
		} else if k != i {
			e.lower.Push(k, value[p]/pivot)
		}
	}
	e.colDone[c] = true
	e.close(i, e.candidates[c], pivot)
	return true
}

// finish fills the gaps in the basis, and numbers the factors by position.
func (e *elimination) finish() []int32 {
	for i, done := range e.rowDone {
		if !done {
			e.close(int32(i), Missing, -1)
		}
	}
	e.positionOf = make([]int32, len(e.rowAt))
	for k, i := range e.rowAt {
		e.positionOf[i] = int32(k)
	}
	for _, factor := range [...]*csc.Matrix{e.lower, e.upper} {
		for p, i := range factor.Index {
			factor.Index[p] = e.positionOf[i]
		}
		e.Work += entryWork * int64(len(factor.Index)) / 2
	}
	e.lowerRows, e.upperRows = e.lower.Transpose(), e.upper.Transpose()
	return e.basis
}
