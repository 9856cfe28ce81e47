package mip

import (
	"math"
	"slices"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/discrete"
)

// A deduction may exclude a point only if that violates a row by more than the row's [Leeway]. So no deduction
// loses a point that the model's rule (package discrete) accepts. What the deductions let pass is caught
// when a point is checked on the model itself.

const (
	// Integrality is the distance from a whole number within which a value is not worth a branch.
	// No point is a solution for that reason alone.
	Integrality = 1e-6
	// Huge is the magnitude from which a bound would drown a row's other terms in rounding.
	Huge = 1e12
)

// Drift is what presolve's arithmetic has done to a row.
type Drift struct {
	// Doubt is the most by which rounding can have made a point of the model violate the row.
	Doubt float64
	// Bulk is the total magnitude of the terms that have moved into the sides.
	Bulk float64
}

// Shift moves a constant term into a row's sides.
func (d *Drift) Shift(lower, upper *float64, term arith.Ball) {
	if term == (arith.Ball{}) {
		return
	}
	a, b := arith.Datum(*lower).Minus(term).Snapped(), arith.Datum(*upper).Minus(term).Snapped()
	*lower, *upper = a.Value, b.Value
	d.Doubt, d.Bulk = d.Doubt+max(a.Error, b.Error), d.Bulk+math.Abs(term.Value)
}

// Leeway is the violation of a row from which a deduction may exclude a point.
type Leeway struct {
	Drift
	rounding      float64 // of the row's numbers and their sum, as a share of the terms
	whole, strict bool
}

// NewLeeway takes a row's length, and whether its sides and its coefficients are whole, on integer columns alone.
func NewLeeway(drift Drift, length int, whole bool) Leeway {
	const others = 8 // the roundings of the data, and of the deduction's last steps
	return Leeway{drift, float64(length+others) * arith.Epsilon, whole, whole}
}

// LeewayOf returns the leeway of one of the problem's rows.
func (p *Problem) LeewayOf(row *Row) Leeway {
	whole := HasWholeSides(row.Lower, row.Upper)
	for k := 0; whole && k < len(row.Index); k++ {
		whole = p.Integer[row.Index[k]] && arith.IsWhole(row.Value[k])
	}
	return NewLeeway(row.Drift, len(row.Index), whole)
}

// HasWholeSides reports whether each side is whole or infinite.
func HasWholeSides(lower, upper float64) bool {
	return lower == math.Trunc(lower) && upper == math.Trunc(upper)
}

// IsWhole reports whether the row has only whole numbers and integer columns.
func (l *Leeway) IsWhole() bool { return l.whole }

// Strict returns the leeway for rounding alone, as the objective has it.
func (l Leeway) Strict() Leeway {
	l.strict = true
	return l
}

// At returns the leeway where the magnitudes of the side and of the terms at their bounds add up to size.
func (l *Leeway) At(size float64) float64 {
	if l.strict {
		return l.Rounding(size)
	}
	const tight = 2 // a term that moves until the row is tight can double the size
	return l.Rounding(size) + discrete.Accepted(tight*size+l.Bulk)
}

// Rounding returns the part of the leeway that a point which satisfies the model exactly may need.
func (l *Leeway) Rounding(size float64) float64 {
	if l.whole && size < arith.MostWhole {
		return l.Doubt
	}
	return l.Doubt + l.rounding*size
}

// Reach returns the magnitude at which the error of a column's coefficient is weighed. Where a bound is far or
// absent, no error is small enough for every value, so the reach is one that few solutions pass.
func Reach(lower, upper float64) float64 {
	const usual = 1e3 // in natural units
	if reach := max(-lower, upper); reach <= accuracy.Far {
		return reach
	}
	return usual + math.Abs(arith.Clamp(0, lower, upper))
}

// IsFractional reports whether a value is worth a branch.
func IsFractional(v float64) bool { return math.Abs(v-math.RoundToEven(v)) > Integrality }

// IsNearlyWhole reports whether a ratio of data is a whole number, but for their rounding.
func IsNearlyWhole(v float64) bool {
	return math.Abs(v-math.RoundToEven(v)) <= accuracy.Zero*math.Abs(v)
}

// Divisor returns the largest number of which all the values are multiples: exactly if they are whole, and
// otherwise but for their rounding. It returns 0 if there is none of a useful size.
func Divisor(values []float64) float64 {
	if !slices.ContainsFunc(values, func(v float64) bool { return !arith.IsWhole(v) }) {
		return wholeDivisor(values)
	}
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
		if ratio := math.Abs(v) / least * parts; !IsNearlyWhole(ratio) {
			if parts *= denominator(ratio, mostOfLeast); parts > mostOfLeast {
				return 0
			}
		}
	}
	if largest/least*parts > most {
		return 0
	}
	return least / parts
}

// wholeDivisor is Euclid's algorithm. A remainder of floats is exact.
func wholeDivisor(values []float64) (divisor float64) {
	for k := 0; k < len(values) && divisor != 1; k++ {
		for rest := math.Abs(values[k]); rest != 0 && rest != divisor; {
			divisor, rest = rest, math.Mod(divisor, rest)
		}
	}
	return divisor
}

// denominator follows the continued fraction of v until that gives v, or passes a limit.
func denominator(v, limit float64) float64 {
	before, now := 0.0, 1.0
	for rest := v; now <= limit && !IsNearlyWhole(v*now); {
		rest = 1 / (rest - math.Floor(rest))
		before, now = now, math.Floor(rest)*now+before
	}
	return now
}
