// Package arith has the few operations on numbers that every storey needs.
package arith

import (
	"math"
	"slices"
)

// Finite reports whether v is neither infinite nor NaN.
func Finite(v float64) bool { return SizeBits(v) <= math.Float64bits(math.MaxFloat64) }

// Clamp returns the number within bounds that is nearest to v.
func Clamp(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}

// SizeBits returns the bits of a number's magnitude. Those compare as the magnitudes do, and the
// compiler picks between two integers without a branch.
func SizeBits(v float64) uint64 { return math.Float64bits(v) &^ (1 << 63) }

// Exponent returns the exponent that [math.Frexp] gives a normal number, without its tests for other numbers.
func Exponent(v float64) int {
	const mantissaBits, bias = 52, 1022
	return int(SizeBits(v)>>mantissaBits) - bias
}

// Sum is a sum with the total magnitude of its terms, which is what its rounding
// and its violation are measured against.
type Sum struct{ Value, Size float64 }

// Term returns the sum of one term.
func Term(v float64) Sum { return Sum{v, math.Abs(v)} }

// Plus returns the sum with another term. A loop that assigns this keeps its sum in registers, which
// one that calls [Sum.Add] cannot.
func (s Sum) Plus(term float64) Sum { return Sum{s.Value + term, s.Size + math.Abs(term)} }

// Add adds a term.
func (s *Sum) Add(term float64) { s.Value, s.Size = s.Value+term, s.Size+math.Abs(term) }

// LongSum is a [Sum] that carries its rounding error along (Knuth's two-sum), for
// a small difference of large terms.
type LongSum struct{ High, Low, Size float64 }

// Add adds a term.
func (s *LongSum) Add(term float64) { *s = s.Plus(float64(term), 0) } // which keeps a product from fusing

// AddProduct adds x times y, without rounding that.
func (s *LongSum) AddProduct(x, y float64) { *s = s.Plus(Product(x, y)) }

// Product returns x times y as float64 rounds that, and the rest.
func Product(x, y float64) (rounded, rest float64) {
	rounded = float64(x * y) // the conversion forbids fusing
	return rounded, math.FMA(x, y, -rounded)
}

// Plus returns the sum with another term, and with the rest that its rounding has left. See [Sum.Plus].
func (s LongSum) Plus(term, rest float64) LongSum {
	total := s.High + term
	part := total - s.High
	return LongSum{total, s.Low + ((s.High - (total - part)) + (term - part) + rest), s.Size + math.Abs(term)}
}

// Value returns the sum, rounded once.
func (s LongSum) Value() float64 { return s.High + s.Low }

// Times returns the sum times a positive power of two.
func (s LongSum) Times(factor float64) LongSum {
	return LongSum{s.High * factor, s.Low * factor, s.Size * factor}
}

// Pick returns the elements at some indices, or nil if there are none to pick from.
func Pick[T float64 | int32 | string | bool](all []T, indices []int32) []T {
	if len(all) == 0 {
		return nil
	}
	picked := make([]T, len(indices))
	for k, index := range indices {
		picked[k] = all[index]
	}
	return picked
}

// Reserve makes room for n more elements. It doubles, where append would copy a long
// slice five times over.
func Reserve[S ~[]E, E comparable](s S, n int) S {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make(S, 0, 2*len(s)+n), s...)
}

// Resized returns n elements, in the space of s if that is enough. The caller sets them.
func Resized[S ~[]E, E comparable](s S, n int) S { return slices.Grow(s[:0], n)[:n] }

// Zeroed is [Resized] with all elements 0.
func Zeroed[S ~[]E, E comparable](s S, n int) S {
	s = Resized(s, n)
	clear(s)
	return s
}

// New marks a row or a column that has no earlier index.
const New = -1

// Moved writes over space the elements of s that stood at the indices from, and fresh for [New].
func Moved[S ~[]E, E comparable](space, s S, from []int32, fresh E) S {
	space = Resized(space, len(from))
	for k, old := range from {
		if old == New {
			space[k] = fresh
		} else {
			space[k] = s[old]
		}
	}
	return space
}

// Padded returns s with zeros after it, up to the length n.
func Padded[S ~[]E, E comparable](s S, n int) S { return append(s, make(S, n-len(s))...) }
