package arith

import "math"

const (
	// Epsilon is the most that one rounding to float64 changes a number by, as a share of the number.
	Epsilon = 0x1p-53
	// MostWhole is the magnitude up to which float64 holds every whole number.
	MostWhole = 0x1p53
)

// IsWhole reports whether v is a finite whole number.
func IsWhole(v float64) bool { return v == math.Trunc(v) && Finite(v) }

// RoundingOf returns the most that rounding to float64 can have changed a number by. A whole number
// below [MostWhole] has not been rounded.
func RoundingOf(v float64) float64 {
	if size := math.Abs(v); size >= MostWhole || v != math.Trunc(v) {
		return Epsilon * size
	}
	return 0
}

// Ball is a number whose true value is within Error of Value. Its arithmetic adds up the rounding
// that really happens, so a sum or a product of whole numbers keeps the error 0.
// An infinite value has no error.
type Ball struct{ Value, Error float64 }

// Datum returns the ball of one of a model's numbers. A number with a short mantissa counts as exact, since
// it is what a power of two makes of a whole number.
func Datum(v float64) Ball {
	const lastBits, roundings = 1<<21 - 1, 2 // a modelling tool has often computed the number
	if math.Float64bits(v)&lastBits == 0 {
		return Ball{Value: v}
	}
	return Ball{v, roundings * RoundingOf(v)}
}

// Times returns the ball times another.
func (a Ball) Times(b Ball) Ball {
	product := float64(a.Value * b.Value) // the conversion forbids fusing
	lost := math.Abs(math.FMA(a.Value, b.Value, -product))
	return ball(product, lost+a.Error*math.Abs(b.Value)+b.Error*(math.Abs(a.Value)+a.Error))
}

// Over returns the ball divided by another, which must not hold 0.
func (a Ball) Over(b Ball) Ball {
	quotient := a.Value / b.Value
	remainder := math.Abs(math.FMA(quotient, b.Value, -a.Value))
	return ball(quotient, (remainder+a.Error+b.Error*math.Abs(quotient))/(math.Abs(b.Value)-b.Error))
}

// Plus returns the sum of two balls.
func (a Ball) Plus(b Ball) Ball {
	sum := a.Value + b.Value
	part := sum - a.Value
	return ball(sum, math.Abs((a.Value-(sum-part))+(b.Value-part))+a.Error+b.Error)
}

// Minus returns their difference.
func (a Ball) Minus(b Ball) Ball { return a.Plus(Ball{0 - b.Value, b.Error}) }

func ball(value, radius float64) Ball {
	if math.IsInf(value, 0) {
		return Ball{Value: value}
	}
	return Ball{value, radius}
}

// Widened returns the ball with more error.
func (a Ball) Widened(by float64) Ball { return ball(a.Value, a.Error+by) }

// Upper returns a number that the true value does not pass.
func (a Ball) Upper() float64 {
	if a.Error == 0 {
		return a.Value
	}
	return math.Nextafter(a.Value+a.Error, math.Inf(1))
}

// Snapped returns a ball about 0 if the true value may be 0, and otherwise the ball itself.
func (a Ball) Snapped() Ball {
	if size := math.Abs(a.Value); size <= a.Error {
		return Ball{0, a.Error + size}
	}
	return a
}
