package kkt

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/linalg/csc"
)

const (
	// mostDense bounds the dense columns of a tree. Each adds a full row to its factor.
	mostDense = 20
	// An entry is weak up to this share of its row's ground, for each edge that leaving it out spares.
	// Twice as much doubles the time of a flow of several commodities.
	weakShare = 0.5
)

// terms make up the preconditioner: P = matrix · weight · matrixᵀ + diagonal.
type terms struct {
	matrix           *csc.Matrix
	weight, diagonal []float64
	complete         bool // no column was left out for the cycle that it would close
}

// chooseTerms is Kruskal's method, for columns of any length. Those that close cycles may have
// spare entries in all.
//
// A row's ground is the part of its diagonal that comes from terms with no other entry. An entry
// that is small beside that ties its row to the others only weakly, so it is left out. If
// that leaves one entry in its column, that row is grounded in turn.
func chooseTerms(e *normal, spare int) *terms {
	a := e.matrix
	b := &terms{matrix: csc.New(nil, a.Rows, a.Rows, 2*a.Rows), weight: make([]float64, 0, a.Rows), complete: true}
	ground := e.ground()
	b.diagonal = slices.Clone(ground)
	trees, dense := newForest(a.Rows), 0
	var rowSpace [denseLength]int32
	var valueSpace [denseLength]float64
	for _, j := range heaviestFirst(a, e.weight) {
		weight := e.weight[j]
		rows, values := a.Column(int(j))
		if len(rows) < 2 {
			continue
		}
		if len(rows) > denseLength {
			dense++
			b.add(dense <= mostDense, weight, rows, values)
			continue
		}
		strongRows, strongValues := rowSpace[:0], valueSpace[:0]
		weakness := weakShare * float64(len(rows)-1)
		for p, i := range rows {
			if square := weight * values[p] * values[p]; square > weakness*ground[i] {
				strongRows, strongValues = append(strongRows, i), append(strongValues, values[p])
			} else {
				b.diagonal[i] += square
			}
		}
		whole := len(strongRows) > 1
		switch {
		case !whole:
			addSquares(ground, weight, strongRows, strongValues)
		case !trees.hasCycleWith(strongRows):
			trees.join(strongRows)
		case spare >= len(strongRows):
			spare -= len(strongRows)
			trees.join(strongRows)
		default:
			whole, b.complete = false, false
		}
		b.add(whole, weight, strongRows, strongValues)
	}
	return b
}

// add takes a column whole, or only its part of the diagonal.
func (b *terms) add(whole bool, weight float64, rows []int32, values []float64) {
	if !whole {
		addSquares(b.diagonal, weight, rows, values)
		return
	}
	b.matrix.Append(rows, values)
	b.weight = append(b.weight, weight)
}

// heaviestFirst orders the columns by θ ‖a‖², to within a quarter, in linear time.
func heaviestFirst(a *csc.Matrix, theta []float64) []int32 {
	const classBits = 11 + 2 // a float's exponent, and the start of its mantissa
	class, start := make([]uint16, len(theta)), make([]int32, 1<<classBits+1)
	for j, weight := range theta {
		_, values := a.Column(j)
		sum := 0.0
		for _, v := range values {
			sum += v * v
		}
		class[j] = uint16(^math.Float64bits(weight*sum) << 1 >> (64 - classBits))
		start[class[j]+1]++
	}
	for c := range len(start) - 1 {
		start[c+1] += start[c]
	}
	order := make([]int32, len(theta))
	for j, c := range class {
		order[start[c]] = int32(j)
		start[c]++
	}
	return order
}

// forest holds for each row another one of its tree, or itself if it is the root.
type forest []int32

func newForest(rows int) forest {
	f := make(forest, rows)
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// hasCycleWith reports whether two of a short column's rows are in one tree.
func (f forest) hasCycleWith(rows []int32) bool {
	var roots [denseLength]int32
	for k, i := range rows {
		roots[k] = f.root(i)
		if slices.Contains(roots[:k], roots[k]) {
			return true
		}
	}
	return false
}

func (f forest) join(rows []int32) {
	root := f.root(rows[0])
	for _, i := range rows[1:] {
		f[f.root(i)] = root
	}
}
