package pipe

import (
	"math"
	"slices"
	"sync"

	"github.com/james-bowman/sparse"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/linalg/vector"
)

// block is some rows of a matrix, in the layout that the caller has them in.
type block struct {
	Layout string // "dense" by rows, or SciPy's "coo", "csr" or "csc"
	Rows   int
	// For "coo", Major has the rows and Minor the columns. Otherwise they are the pointers and the indices.
	Major, Minor []int32
	Values       []float64
}

// blocksOf returns no block for a nil matrix.
func blocksOf(m *sparse.CSC) []block {
	if m == nil {
		return nil
	}
	a := m.RawMatrix()
	return []block{{"csc", a.J, converted[int32](a.Indptr), converted[int32](a.Ind), a.Data}}
}

// entries is a checked block, with a row, a column and a value for each entry.
type entries struct {
	rows, columns []int32
	values        []float64
}

func (r *request) entries(b block, cols int) (e entries) {
	e.values = b.Values
	switch b.Layout {
	case "dense":
		dense := sized(r, b.Values, b.Rows*cols)
		e.values = dense[:0]
		for k, v := range dense {
			if v != 0 {
				e = entries{append(e.rows, int32(k/cols)), append(e.columns, int32(k%cols)), append(e.values, v)}
			}
		}
	case "coo":
		e.rows, e.columns = r.indices(b.Major, len(e.values), b.Rows), r.indices(b.Minor, len(e.values), cols)
	case "csr":
		e.rows, e.columns = expanded(r.pointers(b, b.Rows)), r.indices(b.Minor, len(e.values), cols)
	case "csc":
		e.columns, e.rows = expanded(r.pointers(b, cols)), r.indices(b.Minor, len(e.values), b.Rows)
	default:
		r.fail("the request is malformed: there is no layout %q", b.Layout)
	}
	return e
}

// pointers returns the start of each line of a compressed block, and its end.
func (r *request) pointers(b block, lines int) []int32 {
	count, start := len(b.Values), sized(r, b.Major, lines+1)
	if r.err == nil && (start[0] != 0 || int(start[lines]) != count || !slices.IsSorted(start)) {
		r.fail("the pointers of a matrix in the layout %s do not fit its entries", b.Layout)
	}
	if r.err != nil {
		return []int32{0}
	}
	return start
}

// expanded returns the line of each entry.
func expanded(start []int32) []int32 {
	lines := make([]int32, start[len(start)-1])
	for k, end := range start[1:] {
		for p := range lines[start[k]:end] {
			lines[int(start[k])+p] = int32(k)
		}
	}
	return lines
}

func converted[To, From int | int32](from []From) []To {
	to := make([]To, len(from))
	for k, v := range from {
		to[k] = To(v)
	}
	return to
}

// matrix stacks blocks. Entries at one place add up, as they do in SciPy.
func (r *request) matrix(blocks []block, rows, cols int) *sparse.CSC {
	left := rows
	for _, b := range blocks {
		if left -= b.Rows; b.Rows < 0 || left < 0 {
			left = -1
			break
		}
	}
	if left != 0 {
		r.fail("the request is malformed: %s", "the blocks of a matrix do not add up to its rows")
		return nil
	}
	if at := slices.IndexFunc(blocks, func(b block) bool { return b.Rows == rows }); at >= 0 &&
		blocks[at].Layout == "csc" { // which is in order already
		b := blocks[at]
		values, start := b.Values, r.pointers(b, cols)
		if index := r.indices(b.Minor, len(values), rows); r.err == nil {
			return merged(rows, converted[int](start), converted[int](index), values)
		}
	}
	parts := make([]entries, len(blocks))
	for k, b := range blocks {
		parts[k] = r.entries(b, cols)
	}
	if r.err != nil {
		return nil
	}
	return byColumn(blocks, parts, rows, cols)
}

// byColumn sorts the entries. That is bound by cache misses, so the values and the rows each get a core.
func byColumn(blocks []block, parts []entries, rows, cols int) *sparse.CSC {
	const sharedFrom = 20_000 // entries, below which waking a thread takes longer
	start := make([]int, cols+1)
	for _, part := range parts {
		for _, j := range part.columns {
			start[j+1]++
		}
	}
	for j := range cols {
		start[j+1] += start[j]
	}
	var value []float64
	sortValues := func() {
		sorted, next := make([]float64, start[cols]), slices.Clone(start)
		for _, part := range parts {
			for k, j := range part.columns {
				sorted[next[j]] = part.values[k]
				next[j]++
			}
		}
		value = sorted
	}
	var other sync.WaitGroup
	if start[cols] < sharedFrom {
		sortValues()
	} else {
		other.Go(sortValues)
	}
	index, next, first := make([]int, start[cols]), slices.Clone(start), 0
	for n, part := range parts {
		for k, j := range part.columns {
			index[next[j]] = first + int(part.rows[k])
			next[j]++
		}
		first += blocks[n].Rows
	}
	other.Wait()
	return merged(rows, start, index, value)
}

// merged has nothing to add up if each column's rows ascend.
func merged(rows int, start, index []int, value []float64) *sparse.CSC {
	for j, end := range start[1:] {
		last := -1
		for _, i := range index[start[j]:end] {
			if i <= last {
				return csc.Merged(rows, start, index, value)
			}
			last = i
		}
	}
	return sparse.NewCSC(rows, len(start)-1, start, index, value)
}

// symmetric evens out the rounding that a product such as BᵀB leaves between its triangles. It
// refuses more than that, since the caller may have meant one triangle for both.
func (r *request) symmetric(blocks []block, n int) *sparse.CSC {
	const rounding = 1e-9
	if blocks == nil {
		return nil
	}
	q := r.matrix(blocks, n, n)
	if q == nil {
		return nil
	}
	var sum, difference csc.Triplets
	sum.Reserve(2 * q.NNZ())
	difference.Reserve(q.NNZ())
	q.DoNonZero(func(i, j int, v float64) {
		if i == j {
			sum.Add(i, j, v)
			return
		}
		sum.AddProduct(i, j, v/2)
		difference.Add(max(i, j), min(i, j), v*math.Copysign(1, float64(i-j)))
	})
	if vector.Largest(difference.Compress(n, n).RawMatrix().Data) > rounding*vector.Largest(q.RawMatrix().Data) {
		r.fail("%s is not symmetric; give both of its triangles", "Q")
	}
	return sum.Square(n)
}
