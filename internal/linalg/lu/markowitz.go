package lu

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

const (
	// searched is how many rows and columns are tried for each pivot. Zlatev
	// found that more hardly reduces the fill.
	searched = 4
	// cancelled is the share of its terms below which a difference is rounding.
	cancelled = 1e-14
	// What a pivot, and the update of one column, cost besides their entries.
	pivotWork, columnWork = 200, 40
)

// link is an entry of U in a list.
type link struct {
	next, slot int32
	value      float64
}

// kernel is what the singletons leave. Gaussian elimination on it takes the
// pivots of least Markowitz count, (row count − 1)(column count − 1).
type kernel struct {
	*elimination
	firstSlot int32

	active   [][]entry // each column's entries in open rows
	pattern  [][]int32 // each row's columns
	nonzeros int
	entries  arena[entry]
	indices  arena[int32]
	largest  []float64 // of each column, or 0 if that is not known

	// Each column's entries in the rows that the kernel has pivoted, as lists.
	aboveHead []int32
	above     []link

	rowLists, colLists countLists
	blockLines         blockLines
	multiplier         []float64 // of the pivot column, by row
	seen               []int32   // the last column that had the row, counted from 1
}

func (e *elimination) pivotKernel(stop func() bool) bool {
	if !slices.ContainsFunc(e.colCount, func(count int32) bool { return count > 0 }) {
		return true
	}
	const pivotsPerPoll = 16
	k := &e.kernel
	k.load(e)
	for pivots := 0; !k.isDense(); pivots++ {
		i, c := k.choose()
		if c < 0 {
			return true
		}
		if pivots%pivotsPerPoll == 0 && stop() {
			return false
		}
		k.pivot(i, c)
	}
	return k.pivotBlock(stop)
}

func (k *kernel) load(e *elimination) {
	m, n := e.rows, len(e.columns)
	k.elimination, k.firstSlot, k.nonzeros, k.above = e, int32(len(e.basis)), 0, k.above[:0]
	k.active, k.pattern = slices.Grow(k.active[:0], n)[:n], slices.Grow(k.pattern[:0], m)[:m]
	k.largest, k.aboveHead = workspace.Zeroed(k.Space, k.largest, n), workspace.Zeroed(k.Space, k.aboveHead, n)
	k.multiplier, k.seen = workspace.Zeroed(k.Space, k.multiplier, m), workspace.Zeroed(k.Space, k.seen, m)
	k.rowLists.reset(k.Space, m, n)
	k.colLists.reset(k.Space, n, m)
	k.entries.reset(k.Space)
	k.indices.reset(k.Space)
	for i, count := range k.rowCount {
		if count > 0 {
			k.pattern[i] = k.indices.room(nil, int(count))
			k.rowLists.set(int32(i), int(count))
		}
	}
	for c := int32(n - 1); c >= 0; c-- { // so that the first candidates head the lists
		if k.colCount[c] == 0 {
			continue
		}
		column := k.entries.room(nil, int(k.colCount[c]))
		index, value := k.column(c)
		for p, i := range index {
			if k.slotOfRow[i] == open {
				column, k.pattern[i] = append(column, entry{i, value[p]}), append(k.pattern[i], c)
			}
		}
		k.active[c] = column
		k.colLists.set(c, len(column))
		k.nonzeros += len(column)
	}
	k.Work += entryWork * int64(k.nonzeros)
}

// floor returns the least magnitude of a pivot in column c, and whether any
// entry is large enough to count.
func (k *kernel) floor(c int32) (float64, bool) {
	largest := k.largest[c]
	if largest == 0 {
		for _, e := range k.active[c] {
			if v := math.Abs(e.value); v > largest {
				largest = v
			}
		}
		k.largest[c] = largest
	}
	return max(threshold*largest, k.negligible), largest >= k.negligible && largest > 0
}

// choice is the best pivot so far.
type choice struct {
	row, column int32
	cost        int
	share       float64 // of its floor
}

func (best *choice) offer(i, c int32, cost int, share float64) {
	if share >= 1 && (cost < best.cost || cost == best.cost && share > best.share) {
		*best = choice{i, c, cost, share}
	}
}

// choose returns the next pivot, or a negative column if there is none.
func (k *kernel) choose() (row, column int32) {
	best, tried := choice{column: -1, cost: math.MaxInt}, 0
	for count := 1; k.colLists.members > 0 && count <= k.rows; count++ {
		enough := func() bool { return best.column >= 0 && (tried >= searched || best.cost <= (count-1)*(count-1)) }
		for c := k.colLists.first(count); c >= 0 && !enough(); tried++ {
			next := k.colLists.next[c]
			k.tryColumn(c, &best)
			c = next
		}
		for i := k.rowLists.first(count); i >= 0 && !enough() && tried < 2*searched; i = k.rowLists.next[i] {
			k.tryRow(i, &best)
			tried++
		}
		if enough() {
			break
		}
	}
	return best.row, best.column
}

// tryColumn discards a column that has become negligible.
func (k *kernel) tryColumn(c int32, best *choice) {
	floor, ok := k.floor(c)
	if !ok {
		k.retire(c)
		return
	}
	column := k.active[c]
	for _, e := range column {
		if size := math.Abs(e.value); size >= floor {
			best.offer(e.row, c, (len(k.pattern[e.row])-1)*(len(column)-1), size/floor)
		}
	}
	k.Work += 2 * int64(len(column))
}

func (k *kernel) tryRow(i int32, best *choice) {
	for _, c := range k.pattern[i] {
		column := k.active[c]
		if cost := (len(k.pattern[i]) - 1) * (len(column) - 1); cost <= best.cost {
			floor, _ := k.floor(c)
			best.offer(i, c, cost, math.Abs(column[find(column, i)].value)/floor)
			k.Work += int64(len(column))
		}
	}
}

func find(column []entry, i int32) (at int) {
	for column[at].row != i {
		at++
	}
	return at
}

// retire takes column c out of the active rows.
func (k *kernel) retire(c int32) {
	for _, e := range k.active[c] {
		k.unlink(e.row, c)
		k.rowLists.set(e.row, len(k.pattern[e.row]))
	}
	k.colLists.set(c, 0)
}

func (k *kernel) unlink(i, c int32) {
	columns := k.pattern[i]
	at := slices.Index(columns, c)
	columns[at] = columns[len(columns)-1]
	k.pattern[i] = columns[:len(columns)-1]
	k.nonzeros--
	k.Work += int64(at / 2)
}

// take removes and returns the value of column c in row i.
func (k *kernel) take(i, c int32) float64 {
	column := k.active[c]
	at := find(column, i)
	taken := column[at].value
	column[at] = column[len(column)-1]
	k.active[c], k.largest[c] = column[:len(column)-1], 0
	return taken
}

// pushColumn gives U all of a column's entries in pivoted rows.
func (k *kernel) pushColumn(c int32) {
	k.pushAbove(c, k.firstSlot)
	for at := k.aboveHead[c]; at != 0; at = k.above[at-1].next {
		k.upper.lines.Reserve(k.Space, 1)
		k.upper.lines.Push(k.above[at-1].slot, k.above[at-1].value)
	}
}

func (k *kernel) pivot(i, c int32) {
	for _, e := range k.active[c] {
		k.unlink(e.row, c)
	}
	k.colLists.set(c, 0)
	pivot := k.take(i, c)
	below := k.active[c]
	k.lower.across.Reserve(k.Space, len(below))
	for p := range below {
		below[p].value /= pivot
		k.multiplier[below[p].row], k.seen[below[p].row] = below[p].value, 0
		k.lower.across.Push(below[p].row, below[p].value)
	}
	k.pushColumn(c)
	k.above = workspace.Reserve(k.Space, k.above, len(k.pattern[i]))
	for _, other := range k.pattern[i] {
		value := k.take(i, other)
		k.above = append(k.above, link{k.aboveHead[other], int32(len(k.basis)), value})
		k.aboveHead[other] = int32(len(k.above))
		if len(below) > 0 {
			k.update(other, value, below)
		}
		k.colLists.set(other, len(k.active[other]))
	}
	for _, e := range below {
		k.multiplier[e.row] = 0
		k.rowLists.set(e.row, len(k.pattern[e.row]))
	}
	k.nonzeros -= len(k.pattern[i])
	k.Work += pivotWork + columnWork*int64(len(k.pattern[i]))
	k.rowLists.set(i, 0)
	k.close(i, k.columns[c], pivot)
}

// update subtracts factor times the pivot column from column c.
func (k *kernel) update(c int32, factor float64, below []entry) {
	column, seen, multiplier := k.active[c], k.seen, k.multiplier
	for p := 0; p < len(column); p++ {
		e := &column[p]
		seen[e.row] = c + 1
		term := factor * multiplier[e.row]
		e.value -= term
		if math.Abs(e.value) <= cancelled*math.Abs(term) {
			k.unlink(e.row, c)
			*e, column = column[len(column)-1], column[:len(column)-1]
			p--
		}
	}
	for p, e := range below {
		if seen[e.row] == c+1 {
			continue
		}
		column = append(k.entries.room(column, len(below)-p), entry{e.row, -factor * e.value})
		k.pattern[e.row] = append(k.indices.room(k.pattern[e.row], 1), c)
		k.nonzeros++
	}
	k.active[c] = column
	k.Work += 2 * int64(len(column)+len(below))
}
