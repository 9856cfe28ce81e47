package padic

import "slices"

// residue is an entry modulo the prime, in Montgomery's form.
type residue struct {
	index int32
	value uint64
}

const residueBytes = 16

// step is one pivot of an LU factorisation modulo the prime.
type step struct {
	row, column  int32
	reciprocal   uint64
	lower, upper []residue // the multiples of the row that other rows lost, and the rest of the row
}

// modular is such a factorisation. Nothing is rounded, so only sparsity chooses the pivots.
type modular struct {
	*prime
	steps []step
}

// solve sets x to B⁻¹b, and spoils b.
func (f *modular) solve(x, b []uint64) {
	for k := range f.steps {
		f.spread(b, b[f.steps[k].row], f.steps[k].lower)
	}
	for k := len(f.steps) - 1; k >= 0; k-- {
		s := &f.steps[k]
		x[s.column] = f.times(f.gather(b[s.row], x, s.upper), s.reciprocal)
	}
}

// solveTransposed sets y to B⁻ᵀc, and spoils c.
func (f *modular) solveTransposed(y, c []uint64) {
	for k := range f.steps {
		s := &f.steps[k]
		y[s.row] = f.times(c[s.column], s.reciprocal)
		f.spread(c, y[s.row], s.upper)
	}
	for k := len(f.steps) - 1; k >= 0; k-- {
		s := &f.steps[k]
		y[s.row] = f.gather(y[s.row], y, s.lower)
	}
}

// spread takes a times a line from v.
func (f *modular) spread(v []uint64, a uint64, line []residue) {
	if a == 0 {
		return
	}
	m := *f.prime // in registers
	for _, e := range line {
		v[e.index] = m.minus(v[e.index], m.times(e.value, a))
	}
}

// gather takes the product of a line and v from a.
func (f *modular) gather(a uint64, v []uint64, line []residue) uint64 {
	m := *f.prime
	for _, e := range line {
		a = m.minus(a, m.times(e.value, v[e.index]))
	}
	return a
}

// elimination is the part of a matrix that has no pivots yet.
type elimination struct {
	modular
	rows             [][]residue
	inColumn         [][]int32 // may list a row twice, or after its entry is gone
	rowSize, colSize sizes
	pivotRow         []uint64 // by column; 0 elsewhere
	met              []int    // the last update that had an entry in each column
	updates, entries int
}

// factor finds pivots for as many columns as are independent modulo the prime.
func factor(m *prime, columns []Line, rows int, watch Watch) (*modular, error) {
	e := &elimination{
		modular: modular{m, make([]step, 0, rows)}, rows: make([][]residue, rows),
		inColumn: make([][]int32, len(columns)), rowSize: newSizes(rows), colSize: newSizes(len(columns)),
		pivotRow: make([]uint64, len(columns)), met: make([]int, len(columns)),
	}
	for j, column := range columns {
		for _, entry := range column {
			if v := m.montgomery(entry.Value); v != 0 {
				e.fill(entry.Index, int32(j), v)
			}
		}
		e.colSize.file(int32(j))
	}
	for i, row := range e.rows {
		e.rowSize.of[i] = len(row)
		e.rowSize.file(int32(i))
	}
	for e.colSize.least() != none {
		if err := watch(residueBytes * e.entries); err != nil {
			return nil, err
		}
		e.eliminate(e.choose())
	}
	return &modular{m, e.steps}, nil
}

func (e *elimination) fill(i, j int32, v uint64) {
	e.rows[i], e.inColumn[j] = append(e.rows[i], residue{j, v}), append(e.inColumn[j], i)
	e.colSize.of[j]++
	e.entries++
}

func find(row []residue, j int32) int {
	return slices.IndexFunc(row, func(e residue) bool { return e.index == j })
}

// choose returns the pivot of least Markowitz count in a shortest column or a shortest row.
func (e *elimination) choose() (row, column int32) {
	count := func(i, j int32) int { return (e.rowSize.of[i] - 1) * (e.colSize.of[j] - 1) }
	row, column = none, e.colSize.least()
	for _, i := range e.inColumn[column] {
		if (row == none || len(e.rows[i]) < len(e.rows[row])) && find(e.rows[i], column) >= 0 {
			row = i
		}
	}
	shortest := e.rowSize.least()
	for _, entry := range e.rows[shortest] {
		if count(shortest, entry.index) < count(row, column) {
			row, column = shortest, entry.index
		}
	}
	return row, column
}

// take removes the entry of a row in a column and returns it, or 0 if there is none.
func (e *elimination) take(i, j int32) uint64 {
	row := e.rows[i]
	k := find(row, j)
	if k < 0 {
		return 0
	}
	v := row[k].value
	row[k] = row[len(row)-1]
	e.rows[i] = row[:len(row)-1]
	return v
}

func (e *elimination) eliminate(row, column int32) {
	s := step{row: row, column: column, reciprocal: e.reciprocal(e.take(row, column))}
	s.upper, e.rows[row] = e.rows[row], nil
	e.rowSize.of[row], e.colSize.of[column] = 0, 0
	for _, entry := range s.upper {
		e.pivotRow[entry.index] = entry.value
	}
	for _, i := range e.inColumn[column] {
		if v := e.take(i, column); v != 0 {
			multiple := e.times(v, s.reciprocal)
			s.lower = append(s.lower, residue{i, multiple})
			e.update(i, multiple, s.upper)
			e.rowSize.of[i] = len(e.rows[i])
			e.rowSize.file(i)
		}
	}
	for _, entry := range s.upper {
		e.pivotRow[entry.index] = 0
		e.colSize.of[entry.index]--
		e.colSize.file(entry.index)
	}
	e.inColumn[column], e.steps = nil, append(e.steps, s)
}

// update takes a multiple of the pivot's row from row i.
func (e *elimination) update(i int32, multiple uint64, pivotRow []residue) {
	if len(pivotRow) == 0 {
		return
	}
	e.updates++
	kept := e.rows[i][:0]
	for _, entry := range e.rows[i] {
		if v := e.pivotRow[entry.index]; v != 0 {
			entry.value, e.met[entry.index] = e.minus(entry.value, e.times(multiple, v)), e.updates
		}
		if entry.value != 0 {
			kept = append(kept, entry)
		} else {
			e.colSize.of[entry.index]--
		}
	}
	e.rows[i] = kept
	for _, entry := range pivotRow {
		if e.met[entry.index] != e.updates {
			e.fill(i, entry.index, e.minus(0, e.times(multiple, entry.value)))
		}
	}
}

const none = -1

// sizes finds a shortest line that is not empty. A line is filed anew when its size has
// changed, and the old record is dropped when it is met.
type sizes struct {
	of     []int
	bySize [][]int32
	lowest int
}

func newSizes(lines int) sizes { return sizes{of: make([]int, lines)} }

func (s *sizes) file(line int32) {
	size := s.of[line]
	for len(s.bySize) <= size {
		s.bySize = append(s.bySize, nil)
	}
	if size > 0 {
		s.bySize[size], s.lowest = append(s.bySize[size], line), min(s.lowest, size)
	}
}

func (s *sizes) least() int32 {
	for ; s.lowest < len(s.bySize); s.lowest++ {
		for filed := &s.bySize[s.lowest]; len(*filed) > 0; *filed = (*filed)[:len(*filed)-1] {
			if line := (*filed)[len(*filed)-1]; s.of[line] == s.lowest {
				return line
			}
		}
	}
	return none
}
