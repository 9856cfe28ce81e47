// Package lu factors a simplex basis, keeps the factors up to date as its columns
// are replaced, and solves with them in time that follows the nonzeros touched.
//
// The factors are B = LU, with rows and columns in the order of their pivots. A
// pivot's place in that order is its slot. Singletons come first, then Markowitz's
// pivots, and last a dense block.
//
// Forrest and Tomlin's update retires the slot p of the column that leaves, and
// appends one. Its column of U is the spike, which is the new column after L⁻¹. Its
// row of L is the combination of U's rows that leaves nothing of row p:
//
//	w = U⁻ᵀeₚ        row of L = −uₚₚ w        pivot = uₚₚ wᵀspike
//
// So L and U stay triangles that only ever grow. Nothing is deleted from them: a
// retired slot has the inverse pivot 0, which discards whatever reaches it.
package lu

import (
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/dense"
)

// Factors is the factors of a basis. A column's position in the basis is its first slot.
type Factors struct {
	// Work counts the entries handled so far, as a clock that does not depend on
	// timing. One takes about a nanosecond.
	Work int64
	// MemoryLimit, if positive, stops a factorisation whose dense block would need more bytes.
	MemoryLimit int64
	// Space, which may be nil, has the factors' arrays.
	Space *workspace.Space

	rows         int
	lower, upper triangle
	block        dense.LU
	blockVector  []float64
	blockFrom    int // the block has the slots from here to rows

	slotOfRow, slotAt []int32 // of each row in L, and of each position in U

	// What the next update is made of.
	spike, inverseRow packed

	replaced       []replacement
	factorisations int

	factorWork, updateWork int64
	sweep                  sweep
	elimination            elimination
}

// Missing stands in a basis for the column −eᵢ of a row i that got no pivot.
const Missing = -1

// Factor chooses a basis from some columns of a and factors it. There may be
// more or fewer candidates than rows, and the earlier ones are preferred where that
// costs no sparsity. One whose part outside the span of those chosen is below
// negligible is left out. Factor returns the column at each position, or Missing, or nil
// if stop, which is called now and then, returned true. The next call writes over that list.
func (f *Factors) Factor(a *csc.Matrix, candidates []int32, negligible float64, stop func() bool) []int32 {
	began, e := f.Work, &f.elimination
	f.reset(a.Rows)
	e.start(f, a, candidates, negligible)
	e.pivotSingletons()
	if !e.pivotKernel(stop) {
		return nil
	}
	e.finish()
	f.factorWork, f.updateWork = f.Work-began, 0
	return e.basis
}

func (f *Factors) reset(rows int) {
	if f.rows != rows || len(f.slotAt) != rows || f.sweep.value == nil {
		f.rows = rows
		f.slotOfRow = workspace.Resized(f.Space, f.slotOfRow, rows)
		f.slotAt = workspace.Resized(f.Space, f.slotAt, rows)
		f.sweep.resize(f.Space, rows+f.mostUpdates())
	}
	f.lower.reset(f.Space, rows, rows+f.mostUpdates())
	f.upper.reset(f.Space, rows, rows+f.mostUpdates())
	f.blockFrom, f.replaced = rows, f.replaced[:0]
	f.factorisations++
}

// mostUpdates bounds their rounding errors, which add up only where they meet.
func (f *Factors) mostUpdates() int {
	const least, rowsForOne = 50, 8
	return least + min(f.rows, 20*least) + f.rows/rowsForOne
}

// Reader returns factors for solves on another goroutine, while f stays as it is. f has no updates.
func (f *Factors) Reader() Factors {
	r := Factors{
		rows: f.rows, lower: f.lower, upper: f.upper, block: f.block, blockFrom: f.blockFrom,
		slotOfRow: f.slotOfRow, slotAt: f.slotAt, blockVector: make([]float64, len(f.blockVector)),
	}
	r.sweep.resize(nil, f.rows)
	return r
}

// RowAt returns the row that the factorisation pivoted at a position.
func (f *Factors) RowAt(position int) int32 { return f.lower.name[position] }

// FactorWork returns the work of the last factorisation.
func (f *Factors) FactorWork() int64 { return f.factorWork }

// Updates returns the number of columns replaced since the factorisation.
func (f *Factors) Updates() int { return len(f.upper.inverse) - f.rows }

// Stale reports whether the updates have cost as much as factoring anew would, with
// the given work that goes with it. That is when doing so gives the least mean cost.
// It also keeps their memory in proportion to that work.
func (f *Factors) Stale(extra int64) bool {
	const workPerEntry = 32 // to store it in fresh memory, and to link it
	stored := len(f.lower.lines.Index) + len(f.upper.lines.Index) -
		len(f.lower.across.Index) - len(f.upper.across.Index)
	return max(f.updateWork, workPerEntry*int64(stored)) > f.factorWork+extra || f.Updates() >= f.mostUpdates()
}

// NextPivot returns the entry at a position of the column that was last given to
// [Factors.FTRANColumn] or [Factors.PrepareColumn], after B⁻¹, as the update will have
// it. The position is the last one given to [Factors.BTRANRow] or [Factors.PrepareRow].
func (f *Factors) NextPivot() (pivot float64) {
	x := f.sweep.value
	for p, k := range f.inverseRow.index {
		x[k] = f.inverseRow.value[p]
	}
	for p, k := range f.spike.index {
		pivot += x[k] * f.spike.value[p]
	}
	for _, k := range f.inverseRow.index {
		x[k] = 0
	}
	return pivot
}

// Replace puts that column at that position. The factors must not be stale.
func (f *Factors) Replace(position int32, pivot float64) {
	retired := f.slotAt[position]
	old := 1 / f.upper.inverse[retired]
	f.replaced = append(f.replaced, replacement{position, retired, f.upper.inverse[retired]})
	f.upper.inverse[retired], f.slotAt[position] = 0, int32(len(f.upper.inverse))
	f.lower.lines.Reserve(f.Space, len(f.inverseRow.index))
	f.upper.lines.Reserve(f.Space, len(f.spike.index))
	for p, k := range f.inverseRow.index {
		f.lower.lines.Push(k, -old*f.inverseRow.value[p])
	}
	f.lower.endUpdate(1, unnamed)
	for p, k := range f.spike.index {
		if f.upper.inverse[k] != 0 {
			f.upper.lines.Push(k, f.spike.value[p])
		}
	}
	f.upper.endUpdate(1/(old*pivot), position)
	f.Work += 3 * int64(len(f.spike.index)+len(f.inverseRow.index))
}
