package mip

import (
	"math"

	"github.com/lpabo/lpabo/internal/base/accuracy"
)

// A point is excluded only if it violates a row by more than the allowance, and a row is dropped
// only if it holds to rounding. So no step loses a solution. What the steps let pass is caught
// when a point is checked on the model itself.

const (
	// Integrality is the distance from a whole number within which a value is not worth a branch.
	// No point is a solution for that reason alone.
	Integrality = 1e-6
	// Huge is the magnitude from which a bound would drown a row's other terms in rounding.
	Huge = 1e12
)

// Allowance returns the violation that is put down to the rounding of the data, for terms of the
// given total magnitude. It is too little to be a clear fault.
func Allowance(size float64) float64 {
	const share, amount = 1e-9, accuracy.ClearAmount / 10
	if allowance := share * size; allowance <= amount {
		return allowance
	}
	return max(amount, accuracy.FaintShare/2*size)
}

// IsFractional reports whether a value is worth a branch.
func IsFractional(v float64) bool { return math.Abs(v-math.RoundToEven(v)) > Integrality }

// IsWhole reports whether a datum is a whole number, but for its rounding.
func IsWhole(v float64) bool { return math.Abs(v-math.RoundToEven(v)) <= accuracy.Zero*math.Abs(v) }

// Divisor returns the largest number of which all the values are multiples, but for their rounding.
// It returns 0 if there is none of a useful size.
func Divisor(values []float64) float64 {
	// Beyond these multiples, rounding could make any numbers look commensurable.
	const mostOfLeast, most = 1e6, 1e10
	least, largest := math.Inf(1), 0.0
	for _, v := range values {
		if v != 0 {
			least, largest = min(least, math.Abs(v)), max(largest, math.Abs(v))
		}
	}
	parts := 1.0 // of the least value
	for _, v := range values {
		if ratio := math.Abs(v) / least * parts; !IsWhole(ratio) {
			if parts *= denominator(ratio, mostOfLeast); parts > mostOfLeast {
				return 0
			}
		}
	}
	if largest == 0 || largest/least*parts > most {
		return 0
	}
	return least / parts
}

// denominator follows the continued fraction of v until that gives v, or passes a limit.
func denominator(v, limit float64) float64 {
	before, now := 0.0, 1.0
	for rest := v; now <= limit && !IsWhole(v*now); {
		rest = 1 / (rest - math.Floor(rest))
		before, now = now, math.Floor(rest)*now+before
	}
	return now
}
