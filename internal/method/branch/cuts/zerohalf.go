package cuts

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// zeroHalf looks for rows of integers whose sum has an odd side, and even entries wherever a column is off its
// bounds. Half of that sum rounds down to a cut. The search is Gaussian elimination modulo 2 (Koster, Zymolka
// and Kutschka, Algorithms to separate {0, ½}-Chvátal-Gomory cuts).
func zeroHalf(w *workspace) {
	const mostCuts, mostWeight = 200, 0.9
	if !w.node.Thorough { // these cuts slow a small tree more than they shorten it
		return
	}
	system := w.newParitySystem()
	system.eliminate(w)
	found := 0
	for n := range system.rows {
		r := &system.rows[n]
		if !r.odd {
			continue
		}
		weight := r.slack
		r.columns.each(func(k int) { weight += w.variables[system.columns[k]].slack() })
		if weight >= mostWeight {
			continue
		}
		w.combination.clear()
		r.members.each(func(k int) { w.combine(system.rows[k].row, 0.5/w.activity(system.rows[k].row).unit) })
		if w.round(1) || w.round(-1) {
			found++
		}
		if found == mostCuts || !w.hasBudget() {
			return
		}
	}
}

type bitset []uint64

func (b bitset) has(k int) bool { return b[k/64]>>(k%64)&1 != 0 }

func (b bitset) flip(k int) { b[k/64] ^= 1 << (k % 64) }

func (b bitset) add(other bitset) {
	for k, word := range other {
		b[k] ^= word
	}
}

func (b bitset) each(visit func(k int)) {
	for k, word := range b {
		for ; word != 0; word &= word - 1 {
			visit(64*k + bits.TrailingZeros64(word))
		}
	}
}

// parityRow is a sum of rows modulo 2, over the columns that are off their bounds.
type parityRow struct {
	row              int32 // that it began as
	columns, members bitset
	odd, pivoted     bool
	slack            float64
}

type paritySystem struct {
	rows    []parityRow
	columns []int32 // the furthest from its bounds first
}

func (w *workspace) newParitySystem() (s paritySystem) {
	const mostRows, loosest = 4000, 0.5
	for j := range int32(len(w.x)) {
		if v := &w.variables[j]; v.integer && v.slack() > tight {
			s.columns = append(s.columns, j)
		}
	}
	slices.SortStableFunc(s.columns, func(a, b int32) int {
		return cmp.Compare(w.variables[b].slack(), w.variables[a].slack())
	})
	place := make([]int, len(w.x)) // counted from 1
	for k, j := range s.columns {
		place[j] = k + 1
	}
	for i := int32(0); int(i) < len(w.model.Rows) && len(s.rows) < mostRows; i++ {
		activity, row := w.activity(i), w.rows[i]
		if !activity.integer || activity.slack() > loosest ||
			!slices.ContainsFunc(row.Index, func(j int32) bool { return place[j] > 0 }) {
			continue
		}
		r := parityRow{row: i, columns: make(bitset, len(s.columns)/64+1), slack: activity.slack()}
		r.odd = isOdd(activity.nearerBound())
		for k, j := range row.Index {
			if isOdd(row.Value[k] / activity.unit) {
				r.odd = r.odd != isOdd(w.variables[j].nearerBound())
				if place[j] > 0 {
					r.columns.flip(place[j] - 1)
				}
			}
		}
		s.rows = append(s.rows, r)
		w.work += int64(50 + 5*len(row.Index))
	}
	for k := range s.rows {
		s.rows[k].members = make(bitset, len(s.rows)/64+1)
		s.rows[k].members.flip(k)
	}
	return s
}

func isOdd(v float64) bool { return int64(math.RoundToEven(v))&1 != 0 }

func (v *variable) nearerBound() float64 {
	if v.upper-v.value < v.value-v.lower {
		return v.upper
	}
	return v.lower
}

// eliminate pivots on rows without slack, which cost a sum nothing.
func (s *paritySystem) eliminate(w *workspace) {
	for k := 0; k < len(s.columns) && w.hasBudget(); k++ {
		at := slices.IndexFunc(s.rows, func(r parityRow) bool {
			return !r.pivoted && r.slack <= tight && r.columns.has(k)
		})
		if w.work += int64(2 * len(s.rows)); at < 0 {
			continue
		}
		pivot := &s.rows[at]
		pivot.pivoted = true
		for n := range s.rows {
			if r := &s.rows[n]; n != at && r.columns.has(k) {
				r.columns.add(pivot.columns)
				r.members.add(pivot.members)
				r.odd = r.odd != pivot.odd
				w.work += int64(len(r.columns) + len(r.members))
			}
		}
	}
}
