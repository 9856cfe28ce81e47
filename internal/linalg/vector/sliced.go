package vector

import (
	"github.com/lpabo/lpabo/internal/base/isa"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

const (
	// Columns are sorted by length within windows of this many, so that their
	// products still land close together.
	window = 512
	// A column longer than this has a slice to itself.
	longColumn = 32
)

// Sliced is some columns of a sparse matrix, laid out for their products with a
// vector. A slice interleaves four columns of about equal length, padded with
// zeros. That gives four independent sums, and loops whose ends can be
// predicted: a short column's mispredicted end costs more than its entries do.
type Sliced struct {
	value []float64
	index []int32
	depth []int32 // of each slice: the entries in each lane
	line  []int32 // of each lane: where its sum goes

	// The long columns' slices come last, and their lanes' sums go to parts.
	long   []int32
	longAt int // where their entries start
	parts  []float64
	rows   int
	end    int // the columns are below this
}

// NewSliced lays out the columns [from, to) of a.
func NewSliced(space *workspace.Space, a *csc.Matrix, from, to int) *Sliced {
	s := &Sliced{rows: a.Rows, end: to, line: workspace.Room[int32](space, to-from+lanes)}
	for first := from; first < to; first += window {
		s.sortWindow(a, first, min(to, first+window))
	}
	for len(s.line)%lanes != 0 { // the last column is computed twice
		s.line = append(s.line, s.line[len(s.line)-1])
	}
	short, size := len(s.line)/lanes, 0
	s.depth = workspace.Make[int32](space, short+len(s.long))
	for k, j := range s.line {
		s.depth[k/lanes] = max(s.depth[k/lanes], int32(a.Len(int(j))))
	}
	for k, j := range s.long {
		s.depth[short+k] = int32((a.Len(int(j)) + lanes - 1) / lanes)
	}
	for _, depth := range s.depth {
		size += lanes * int(depth)
	}
	s.value, s.index = workspace.Make[float64](space, size+1), workspace.Make[int32](space, size+1) // never empty
	s.fill(a)
	return s
}

func (s *Sliced) sortWindow(a *csc.Matrix, from, to int) {
	var next [longColumn + 2]int
	for j := from; j < to; j++ {
		if a.Len(j) <= longColumn {
			next[a.Len(j)+1]++
		}
	}
	next[0] = len(s.line)
	for length := range longColumn + 1 {
		next[length+1] += next[length]
	}
	s.line = s.line[:next[longColumn+1]]
	for j := from; j < to; j++ {
		if length := a.Len(j); length <= longColumn {
			s.line[next[length]] = int32(j)
			next[length]++
		} else {
			s.long = append(s.long, int32(j))
		}
	}
}

func (s *Sliced) fill(a *csc.Matrix) {
	at, short := 0, len(s.line)/lanes
	for slice, depth := range s.depth[:short] {
		for lane, j := range s.line[slice*lanes:][:lanes] {
			index, value := a.Column(int(j))
			for p, i := range index {
				s.index[at+p*lanes+lane], s.value[at+p*lanes+lane] = i, value[p]
			}
		}
		at += lanes * int(depth)
	}
	s.longAt = at
	for k, j := range s.long {
		index, value := a.Column(int(j))
		copy(s.index[at:], index)
		copy(s.value[at:], value)
		at += lanes * int(s.depth[short+k])
	}
	s.parts = make([]float64, lanes*len(s.long))
	for k := range s.parts {
		s.line = append(s.line, int32(k))
	}
}

// Dots sets out[j] to the product of column j with x, for each of its columns.
func (s *Sliced) Dots(out, x []float64) {
	if s.rows == 0 {
		x = s.value // no entry is read, but the kernel wants an address
	}
	short := len(s.depth) - len(s.long)
	s.dots(out[:s.end], x[:max(1, s.rows)], 0, short, 0)
	s.dots(s.parts, x, short, len(s.depth), s.longAt)
	for k, j := range s.long {
		part := s.parts[k*lanes:][:lanes]
		out[j] = (part[0] + part[1]) + (part[2] + part[3])
	}
}

// dots does the slices [from, to), whose entries start at at.
func (s *Sliced) dots(out, x []float64, from, to, at int) {
	if from < to && isa.Active != isa.Go {
		dotsSIMD(to-from, &out[0], &x[0], &s.value[at], &s.index[at], &s.depth[from], &s.line[from*lanes])
		return
	}
	for slice := from; slice < to; slice++ {
		var s0, s1, s2, s3 float64
		for range s.depth[slice] {
			index, value := (*[lanes]int32)(s.index[at:]), (*[lanes]float64)(s.value[at:])
			s0 += value[0] * x[index[0]]
			s1 += value[1] * x[index[1]]
			s2 += value[2] * x[index[2]]
			s3 += value[3] * x[index[3]]
			at += lanes
		}
		line := (*[lanes]int32)(s.line[slice*lanes:])
		out[line[0]], out[line[1]], out[line[2]], out[line[3]] = s0, s1, s2, s3
	}
}
