package lu

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

const (
	// threshold is the least share of its column's largest entry that a pivot may
	// have. It bounds the growth of the entries, and leaves a choice for sparsity.
	threshold = 0.1
	// What a row, an entry of the basis and an entry of the factors cost in a
	// factorisation, as entries of a solve.
	rowWork, entryWork, factorEntryWork = 25, 10, 8

	open = -1 // the slot of a row that has no pivot yet
)

// elimination is a factorisation under way, and its space is kept for the next. It
// writes L by columns with the rows' own numbers, and U by columns with their slots.
type elimination struct {
	*Factors
	a          *csc.Matrix
	negligible float64
	basis      []int32

	// The candidates that are left once the unit columns have their pivots. From
	// then on a column's number is its place here.
	columns  []int32
	colCount []int32 // of the entries in open rows; 0 once a column is done
	rowCount []int32 // of the columns that are not done
	// Each open row's columns.
	rowStart, rowColumns []int32
	queue                []int32

	kernel kernel
}

// start takes the unit columns, which are often most of a basis, and indexes the rest.
func (e *elimination) start(f *Factors, a *csc.Matrix, candidates []int32, negligible float64) {
	e.Factors, e.a, e.negligible = f, a, negligible
	e.basis = workspace.Resized(e.Space, e.basis, a.Rows+1)[:0] // never nil
	e.columns = workspace.Resized(e.Space, e.columns, len(candidates))[:0]
	for i := range e.slotOfRow {
		e.slotOfRow[i] = open
	}
	for _, j := range candidates {
		p := a.Start[j]
		if a.Len(int(j)) == 1 && e.slotOfRow[a.Index[p]] == open && math.Abs(a.Value[p]) >= negligible {
			e.close(a.Index[p], j, a.Value[p])
		} else {
			e.columns = append(e.columns, j)
		}
	}
	e.Work += rowWork * int64(a.Rows)
	e.indexRows()
}

func (e *elimination) column(c int32) ([]int32, []float64) { return e.a.Column(int(e.columns[c])) }

func (e *elimination) row(i int32) []int32 { return e.rowColumns[e.rowStart[i]:e.rowStart[i+1]] }

func (e *elimination) indexRows() {
	e.colCount = workspace.Zeroed(e.Space, e.colCount, len(e.columns))
	e.rowCount = workspace.Zeroed(e.Space, e.rowCount, e.rows)
	for c := range int32(len(e.columns)) {
		index, _ := e.column(c)
		for _, i := range index {
			isOpen := int32(uint32(e.slotOfRow[i]) >> 31) // without a branch
			e.rowCount[i] += isOpen
			e.colCount[c] += isOpen
		}
		e.Work += entryWork * int64(len(index))
	}
	e.rowStart = workspace.Zeroed(e.Space, e.rowStart, e.rows+2)
	for i, count := range e.rowCount {
		e.rowStart[i+2] = e.rowStart[i+1] + count
	}
	active := int(e.rowStart[e.rows+1])
	e.rowColumns = workspace.Resized(e.Space, e.rowColumns, active)
	e.upper.lines.Reserve(e.Space, active)
	e.lower.across.Reserve(e.Space, active/4)
	for c := range int32(len(e.columns)) {
		index, _ := e.column(c)
		for _, i := range index {
			if e.slotOfRow[i] == open {
				e.rowColumns[e.rowStart[i+1]] = c
				e.rowStart[i+1]++
			}
		}
	}
}

// close ends a pivot step whose entries of L and U have been pushed.
func (e *elimination) close(i, column int32, pivot float64) {
	slot := int32(len(e.basis))
	e.slotOfRow[i], e.slotAt[slot], e.basis = slot, slot, append(e.basis, column)
	l, u := &e.lower, &e.upper
	l.across.EndColumn()
	l.inverse, l.name = append(l.inverse, 1), append(l.name, i)
	u.lines.EndColumn()
	u.inverse, u.name = append(u.inverse, 1/pivot), append(u.name, slot)
}

// pivotSingletons takes the columns, and then the rows, that have one active
// entry. They cause no fill.
func (e *elimination) pivotSingletons() {
	e.peel(e.colCount, e.pivotOnColumn)
	e.peel(e.rowCount, e.pivotOnRow)
}

// peel offers each line with one active entry to pivot, which may queue more.
func (e *elimination) peel(count []int32, pivot func(line int32)) {
	e.queue = workspace.Resized(e.Space, e.queue, len(count))[:0]
	for k, n := range count {
		if n == 1 {
			e.queue = append(e.queue, int32(k))
		}
	}
	for head := 0; head < len(e.queue); head++ {
		if line := e.queue[head]; count[line] == 1 {
			pivot(line)
		}
	}
}

func (e *elimination) pivotOnColumn(c int32) {
	index, value := e.column(c)
	at := 0
	for e.slotOfRow[index[at]] != open {
		at++
	}
	i := index[at]
	e.colCount[c] = 0
	if math.Abs(value[at]) < e.negligible {
		e.rowCount[i]--
		return
	}
	e.pushAbove(c, int32(len(e.basis)))
	e.close(i, e.columns[c], value[at])
	e.rowCount[i] = 0
	for _, other := range e.row(i) {
		if e.colCount[other] > 0 {
			e.colCount[other]--
		}
		if e.colCount[other] == 1 {
			e.queue = append(e.queue, other)
		}
	}
}

// pushAbove gives U the entries that a column has in the slots before end.
func (e *elimination) pushAbove(c, end int32) {
	index, value := e.column(c)
	e.upper.lines.Reserve(e.Space, len(index))
	for p, i := range index {
		if slot := e.slotOfRow[i]; uint32(slot) < uint32(end) {
			e.upper.lines.Push(slot, value[p])
		}
	}
}

// pivotOnRow allows a smaller pivot than the threshold, since it changes no other column.
func (e *elimination) pivotOnRow(i int32) {
	columns := e.row(i)
	c := columns[slices.IndexFunc(columns, func(c int32) bool { return e.colCount[c] > 0 })]
	index, value := e.column(c)
	pivot, largest := 0.0, 0.0
	for p, k := range index {
		if k == i {
			pivot = value[p]
		} else if e.slotOfRow[k] == open && math.Abs(value[p]) > largest {
			largest = math.Abs(value[p])
		}
	}
	if math.Abs(pivot) < max(e.negligible, threshold*threshold*largest) {
		return
	}
	e.pushAbove(c, int32(len(e.basis)))
	e.lower.across.Reserve(e.Space, len(index))
	for p, k := range index {
		if k == i || e.slotOfRow[k] != open {
			continue
		}
		e.lower.across.Push(k, value[p]/pivot)
		e.rowCount[k]--
		if e.rowCount[k] == 1 {
			e.queue = append(e.queue, k)
		}
	}
	e.colCount[c], e.rowCount[i] = 0, 0
	e.close(i, e.columns[c], pivot)
}

// finish fills the gaps in the basis, and makes each triangle's other form.
func (e *elimination) finish() {
	for i, slot := range e.slotOfRow {
		if slot == open {
			e.close(int32(i), Missing, -1)
		}
	}
	l, u := &e.lower, &e.upper
	for p, i := range l.across.Index {
		l.across.Index[p] = e.slotOfRow[i]
	}
	l.across.Rows, u.lines.Rows = e.rows, e.rows
	l.across.TransposeTo(e.Space, &l.lines)
	u.lines.TransposeTo(e.Space, &u.across)
	l.countBare()
	u.countBare()
	e.Work += factorEntryWork * int64(len(l.lines.Index)+len(u.lines.Index))
}
