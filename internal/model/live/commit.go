package live

import (
	"github.com/james-bowman/sparse/blas"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/lp"
)

// entry is a change of the matrix, by the indices before the commit.
type entry struct {
	row, column int32
	next        int32 // of the same column, counted from 1
	replaces    bool  // the old value, to which it is otherwise added
	value       float64
}

// pending is the changes of the matrix since the last commit, and the space to merge them in.
type pending struct {
	reshaped bool
	entries  []entry

	first   []int32 // of each column's entries, counted from 1
	placeOf []int   // of each row in the column that is being merged, counted from 1
	merged  blas.SparseMatrix
	change  Change
}

// Change is what a commit has done to the rows and columns. It holds until the next one.
type Change struct {
	// From has the earlier number of each column and then each row, or [arith.New]. Rows
	// were numbered after the columns too. Those that remain keep their order, and new ones follow.
	From []int32
	// RowFrom and ColFrom are the same by the earlier indices.
	RowFrom, ColFrom []int32
	// Altered lists the columns in which a coefficient was set.
	Altered []int32
}

// Commit brings the matrix up to date. It returns nil if it was.
func (m *Model) Commit() *Change {
	if !m.reshaped {
		return nil
	}
	rows, cols, c := &m.Rows, &m.Columns, &m.change
	rowsBefore, colsBefore := rows.settled, int32(cols.settled)
	rowsMoved, colsMoved := rows.commit(), cols.commit()
	if rowsMoved {
		m.RowLower, m.RowUpper = closeUp(rows, m.RowLower), closeUp(rows, m.RowUpper)
		m.RowNames, m.Lazy = closeUp(rows, m.RowNames), nil // whose numbers no longer hold, and were only a hint
	}
	if colsMoved {
		m.ColLower, m.ColUpper = closeUp(cols, m.ColLower), closeUp(cols, m.ColUpper)
		m.ColNames = closeUp(cols, m.ColNames)
		m.Cost, m.Integer = closeUp(cols, m.Cost), closeUp(cols, m.Integer)
		m.Threshold = closeUp(cols, m.Threshold)
		m.renumberSets()
	}
	if rowsMoved || colsMoved {
		m.renumberIndicators()
		m.Written = (*lp.Written)(m.notes().Renumbered(
			func(i int) int { return int(rows.to[i]) }, func(j int) int { return int(cols.to[j]) }))
	}
	m.Q = csc.Principal(m.Q, cols.from)
	c.RowFrom, c.ColFrom, c.From = rows.from, cols.from, append(c.From[:0], cols.from...)
	for _, i := range rows.from {
		if i != arith.New {
			i += colsBefore
		}
		c.From = append(c.From, i)
	}
	m.mergeMatrix(rowsBefore > 0 && int(rows.to[rowsBefore-1]) != rowsBefore-1)
	m.reshaped, m.entries = false, m.entries[:0]
	return c
}

// mergeMatrix writes the new matrix, and keeps the old one's space for the next time.
func (m *Model) mergeMatrix(renumbers bool) {
	old, a := m.A.RawMatrix(), &m.merged
	m.first, m.placeOf = arith.Zeroed(m.first, len(m.Columns.to)), arith.Zeroed(m.placeOf, len(m.RowLower))
	for k := len(m.entries) - 1; k >= 0; k-- {
		e := &m.entries[k]
		e.next, m.first[e.column] = m.first[e.column], int32(k+1)
	}
	a.I, a.J, a.Indptr, a.Ind, a.Data = len(m.Cost), len(m.RowLower), append(a.Indptr[:0], 0), a.Ind[:0], a.Data[:0]
	m.change.Altered = m.change.Altered[:0]
	for j, now := range m.Columns.to {
		if now == Vacant {
			continue
		}
		if j < old.I {
			m.copyColumn(old.Ind[old.Indptr[j]:old.Indptr[j+1]], old.Data[old.Indptr[j]:old.Indptr[j+1]], renumbers)
		}
		if m.first[j] != 0 && m.mergeColumn(m.first[j]) {
			m.change.Altered = append(m.change.Altered, now)
		}
		a.Indptr = append(a.Indptr, len(a.Ind))
	}
	*old, *a = *a, *old
}

func (m *Model) copyColumn(rows []int, values []float64, renumbers bool) {
	a := &m.merged
	if !renumbers {
		a.Ind, a.Data = append(a.Ind, rows...), append(a.Data, values...)
		return
	}
	for p, i := range rows {
		if now := m.Rows.to[i]; now != Vacant {
			a.Ind, a.Data = append(a.Ind, int(now)), append(a.Data, values[p])
		}
	}
}

// mergeColumn applies a list of entries to the last column, and drops its zeros. It reports
// whether one has replaced a coefficient.
func (m *Model) mergeColumn(first int32) (altered bool) {
	a := &m.merged
	start := a.Indptr[len(a.Indptr)-1]
	for p := start; p < len(a.Ind); p++ {
		m.placeOf[a.Ind[p]] = p + 1
	}
	for k := first; k != 0; k = m.entries[k-1].next {
		e := &m.entries[k-1]
		i := m.Rows.to[e.row]
		if i == Vacant {
			continue
		}
		if m.placeOf[i] == 0 {
			a.Ind, a.Data = append(a.Ind, int(i)), append(a.Data, 0)
			m.placeOf[i] = len(a.Ind)
		}
		if value := &a.Data[m.placeOf[i]-1]; e.replaces {
			*value, altered = e.value, altered || *value != e.value
		} else {
			*value += e.value
		}
	}
	end := start
	for p := start; p < len(a.Ind); p++ {
		if m.placeOf[a.Ind[p]] = 0; a.Data[p] != 0 {
			a.Ind[end], a.Data[end] = a.Ind[p], a.Data[p]
			end++
		}
	}
	a.Ind, a.Data = a.Ind[:end], a.Data[:end]
	return altered
}
