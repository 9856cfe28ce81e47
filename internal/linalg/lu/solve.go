package lu

import (
	"math"
	"math/bits"

	"github.com/lpabo/lpabo/internal/linalg/csc"
)

// Vector is a dense vector with a list of its nonzeros.
type Vector struct {
	Value []float64
	Index []int32
	// Drop is the magnitude at or below which a solve takes an entry for 0.
	Drop float64
}

// NewVector returns a vector of n zeros.
func NewVector(n int, drop float64) *Vector { return &Vector{Value: make([]float64, n), Drop: drop} }

// Clear sets the vector to 0.
func (v *Vector) Clear() {
	for _, k := range v.Index {
		v.Value[k] = 0
	}
	v.Index = v.Index[:0]
}

// Set gives a value to an entry that is not listed yet.
func (v *Vector) Set(k int32, value float64) {
	if value != 0 {
		v.Value[k], v.Index = value, append(v.Index, k)
	}
}

// sweep is a vector with a bit for each entry that may be nonzero. Scanning the
// bits visits those in order, which is all that a triangular solve needs.
type sweep struct {
	value []float64
	marks []uint64
	drop  float64
	work  int
}

func newSweep(n int) sweep { return sweep{value: make([]float64, n), marks: make([]uint64, n/64+1)} }

func (s *sweep) mark(k int32) { s.marks[k>>6] |= 1 << (k & 63) }

// load moves v in, renumbered unless number is nil.
func (s *sweep) load(v *Vector, number []int32) {
	s.drop, s.work = v.Drop, len(s.marks)
	for _, k := range v.Index {
		to := k
		if number != nil {
			to = number[k]
		}
		s.value[to] = v.Value[k]
		s.mark(to)
	}
	v.Clear()
}

// store moves the result out, renumbered unless number is nil.
func (s *sweep) store(v *Vector, number []int32) {
	for w, word := range s.marks {
		for ; word != 0; word &= word - 1 {
			k := int32(w<<6 + bits.TrailingZeros64(word))
			value := s.value[k]
			s.value[k] = 0
			if number != nil {
				k = number[k]
			}
			if !(math.Abs(value) <= s.drop) {
				v.Set(k, value)
			}
		}
	}
	clear(s.marks)
	s.work += entryWork / 4 * len(v.Index)
}

// eliminate finishes entry k, and subtracts its multiple of a column of t.
func (s *sweep) eliminate(k int, pivot float64, t *csc.Matrix, column int) {
	if math.Abs(s.value[k]) <= s.drop {
		s.value[k] = 0
		return
	}
	solved := s.value[k] / pivot
	s.value[k] = solved
	index, value := t.Column(column)
	for p, i := range index {
		s.value[i] -= solved * value[p]
		s.mark(i)
	}
	s.work += len(index)
}

func pivotAt(pivots []float64, k int) float64 {
	if pivots == nil {
		return 1
	}
	return pivots[k]
}

// forward solves with a lower triangle. Its diagonal is 1 if pivots is nil.
func (s *sweep) forward(t *csc.Matrix, pivots []float64) {
	for w := range s.marks {
		for rest := s.marks[w]; rest != 0; {
			bit := bits.TrailingZeros64(rest)
			k := w<<6 + bit
			s.eliminate(k, pivotAt(pivots, k), t, k)
			rest = s.marks[w] &^ (2<<bit - 1)
		}
	}
}

// backward solves with an upper triangle.
func (s *sweep) backward(t *csc.Matrix, pivots []float64) {
	for w := len(s.marks) - 1; w >= 0; w-- {
		for rest := s.marks[w]; rest != 0; {
			bit := bits.Len64(rest) - 1
			k := w<<6 + bit
			s.eliminate(k, pivotAt(pivots, k), t, k)
			rest = s.marks[w] & (1<<bit - 1)
		}
	}
}

// Solve replaces v, which is indexed by row, with B⁻¹v, indexed by position.
func (f *Factors) Solve(v *Vector) {
	s := &f.scratch
	s.load(v, f.positionOf)
	s.forward(f.lower, nil)
	s.backward(f.upper, f.pivots)
	before := s.work
	for e, k := range f.etaPosition {
		s.eliminate(int(k), f.etaPivot[e], f.etas, e)
	}
	s.work += len(f.etaPivot)
	f.etaWork += int64(s.work - before)
	s.store(v, nil)
	f.Work += int64(s.work)
}

// SolveTransposed replaces v, indexed by position, with B⁻ᵀv, indexed by row.
func (f *Factors) SolveTransposed(v *Vector) {
	s := &f.scratch
	s.load(v, nil)
	for e := len(f.etaPosition) - 1; e >= 0; e-- {
		k := f.etaPosition[e]
		index, value := f.etas.Column(e)
		rest := s.value[k]
		for p, i := range index {
			rest -= value[p] * s.value[i]
		}
		s.value[k] = rest
		if rest != 0 {
			s.value[k] /= f.etaPivot[e]
			s.mark(k)
		}
	}
	etaWork := len(f.etas.Index) + len(f.etaPivot)
	f.etaWork += int64(etaWork)
	s.forward(f.upperRows, f.pivots)
	s.backward(f.lowerRows, nil)
	s.store(v, f.rowAt)
	f.Work += int64(s.work + etaWork)
}
