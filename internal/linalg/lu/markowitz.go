package lu

import (
	"math"
	"slices"
)

const (
	// searched is how many rows and columns are tried for each pivot. Zlatev
	// found that more hardly reduces the fill.
	searched = 4
	// cancelled is the share of its terms below which a difference is rounding.
	cancelled = 1e-14
)

type entry struct {
	row   int32
	value float64
}

// kernel is what the singletons leave. Gaussian elimination on it takes the
// pivots of least Markowitz count, (row count − 1)(column count − 1).
type kernel struct {
	*elimination
	active, above      [][]entry // each column's entries in open and in pivoted rows
	pattern            [][]int32 // each row's columns
	rowLists, colLists countLists
	multiplier         []float64 // of the pivot column, by row
	seen               []int64
	stamp              int64
}

func (e *elimination) pivotKernel(stop func() bool) bool {
	m, n := len(e.rowDone), len(e.colDone)
	if len(e.basis) == min(m, n) {
		return true
	}
	k := &kernel{
		elimination: e, active: make([][]entry, n), above: make([][]entry, n), pattern: make([][]int32, m),
		rowLists: newCountLists(m, n), colLists: newCountLists(n, m),
		multiplier: make([]float64, m), seen: make([]int64, m),
	}
	k.load()
	for i, c := k.choose(); c >= 0; i, c = k.choose() {
		if stop() {
			return false
		}
		k.pivot(i, c)
	}
	return true
}

func (k *kernel) load() {
	for c := range int32(len(k.active)) {
		if k.colDone[c] {
			continue
		}
		index, value := k.columns.Column(int(c))
		k.active[c] = make([]entry, 0, len(index))
		for p, i := range index {
			if k.rowDone[i] {
				k.above[c] = append(k.above[c], entry{i, value[p]})
			} else {
				k.active[c], k.pattern[i] = append(k.active[c], entry{i, value[p]}), append(k.pattern[i], c)
			}
		}
		k.colLists.set(c, len(k.active[c]))
	}
	for i, columns := range k.pattern {
		k.rowLists.set(int32(i), len(columns))
	}
}

// floor returns the least magnitude of a pivot in column c, and whether any
// entry is large enough to count.
func (k *kernel) floor(c int32) (float64, bool) {
	largest := 0.0
	for _, e := range k.active[c] {
		if v := math.Abs(e.value); v > largest {
			largest = v
		}
	}
	k.Work += int64(len(k.active[c]))
	return max(threshold*largest, k.negligible), largest >= k.negligible
}

// choose returns the next pivot, or a negative column if there is none. It
// discards the columns that have become negligible.
func (k *kernel) choose() (row, column int32) {
	column = -1
	best, bestShare, tried := math.MaxInt, 0.0, 0
	consider := func(c, onlyRow int32) bool {
		floor, ok := k.floor(c)
		for _, e := range k.active[c] {
			if share := math.Abs(e.value) / floor; share >= 1 && (onlyRow < 0 || e.row == onlyRow) {
				cost := (len(k.pattern[e.row]) - 1) * (len(k.active[c]) - 1)
				if cost < best || cost == best && share > bestShare {
					row, column, best, bestShare = e.row, c, cost, share
				}
			}
		}
		return ok
	}
	for count := 1; k.colLists.members > 0; count++ {
		enough := func() bool { return column >= 0 && (tried >= searched || best <= (count-1)*(count-1)) }
		for c := k.colLists.first(count); c >= 0 && !enough(); tried++ {
			next := k.colLists.next[c]
			if !consider(c, -1) {
				k.retire(c)
			}
			c = next
		}
		for i := k.rowLists.first(count); i >= 0 && !enough() && tried < 2*searched; i = k.rowLists.next[i] {
			for _, c := range k.pattern[i] {
				consider(c, i)
			}
			tried++
		}
		if enough() || count > len(k.pattern) {
			break
		}
	}
	return row, column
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
	k.Work += int64(at / 2)
}

// take removes and returns the entry of column c in row i.
func (k *kernel) take(i, c int32) entry {
	column := k.active[c]
	at := slices.IndexFunc(column, func(e entry) bool { return e.row == i })
	taken := column[at]
	column[at] = column[len(column)-1]
	k.active[c] = column[:len(column)-1]
	return taken
}

func (k *kernel) pivot(i, c int32) {
	k.retire(c)
	pivot := k.take(i, c).value
	below := k.active[c]
	for p := range below {
		below[p].value /= pivot
		k.multiplier[below[p].row] = below[p].value
		k.lower.Push(below[p].row, below[p].value)
	}
	for _, e := range k.above[c] {
		k.upper.Push(e.row, e.value)
	}
	for _, other := range k.pattern[i] {
		e := k.take(i, other)
		k.above[other] = append(k.above[other], e)
		k.update(other, e.value, below)
	}
	for _, e := range below {
		k.multiplier[e.row] = 0
		k.rowLists.set(e.row, len(k.pattern[e.row]))
	}
	k.pattern[i] = nil
	k.rowLists.set(i, 0)
	k.close(i, k.candidates[c], pivot)
}

// update subtracts factor times the pivot column from column c.
func (k *kernel) update(c int32, factor float64, below []entry) {
	k.stamp++
	column := k.active[c][:0]
	for _, e := range k.active[c] {
		k.seen[e.row] = k.stamp
		term := factor * k.multiplier[e.row]
		e.value -= term
		if math.Abs(e.value) > cancelled*math.Abs(term) {
			column = append(column, e)
		} else {
			k.unlink(e.row, c)
		}
	}
	for _, e := range below {
		if v := -factor * e.value; k.seen[e.row] != k.stamp && math.Abs(v) > 0 {
			column, k.pattern[e.row] = append(column, entry{e.row, v}), append(k.pattern[e.row], c)
		}
	}
	k.active[c] = column
	k.colLists.set(c, len(column))
	k.Work += int64(2*len(column)+len(below)) + entryWork/2
}
