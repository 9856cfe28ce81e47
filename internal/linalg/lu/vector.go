package lu

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/workspace"
)

// Vector is a dense vector with a list of its nonzeros.
type Vector struct {
	Value []float64
	Index []int32
	// Drop is the magnitude at or below which a solve takes an entry for 0.
	Drop float64

	density float64 // of its recent solves, which predicts the next one's
}

// NewVector returns a vector of n zeros.
func NewVector(space *workspace.Space, n int, drop float64) *Vector {
	v := &Vector{Drop: drop}
	v.Resize(space, n)
	return v
}

// Resize makes the vector n zeros.
func (v *Vector) Resize(space *workspace.Space, n int) {
	v.Value, v.Index = workspace.Zeroed(space, v.Value, n), workspace.Resized(space, v.Index, n+1)[:0]
}

// Clear sets the vector to 0.
func (v *Vector) Clear() {
	const wordsPerStore = 8 // clearing all is that much quicker for each entry
	if wordsPerStore*len(v.Index) > len(v.Value) {
		clear(v.Value)
	} else {
		for _, k := range v.Index {
			v.Value[k] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Set gives a value to an entry that is not listed yet.
func (v *Vector) Set(k int32, value float64) {
	if value != 0 {
		v.Value[k], v.Index = value, append(v.Index, k)
	}
}

// listedZero stands for an entry that has cancelled, but is still in the list.
const listedZero = 1e-100

// AddSparse adds a multiple of a sparse vector.
func (v *Vector) AddSparse(multiple float64, index []int32, values []float64) {
	x, list, count := v.Value, v.Index[:cap(v.Index)], len(v.Index)
	values = values[:len(index)]
	for p, k := range index {
		// Each entry is written and only the new ones are counted, which needs no branch.
		list[count] = k
		fresh := 0
		if math.Float64bits(x[k]) == 0 {
			fresh = 1
		}
		count += fresh
		x[k] += multiple * values[p]
		if x[k] == 0 {
			x[k] = listedZero
		}
	}
	v.Index = list[:count]
}

// List makes the list anew after the values have been written directly, and drops
// the small ones.
func (v *Vector) List() {
	list, count, drop := v.Index[:cap(v.Index)], 0, math.Float64bits(v.Drop)
	for k, x := range v.Value {
		list[count] = int32(k)
		bits := math.Float64bits(x)
		kept := (drop - bits<<1>>1) >> 63 // magnitudes compare as their bits do
		count += int(kept)
		v.Value[k] = math.Float64frombits(bits & -kept)
	}
	v.Index = list[:count]
}

// packed is a sparse vector by slots.
type packed struct {
	index []int32
	value []float64
}
