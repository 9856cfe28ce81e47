// Package written keeps the numbers of a model file as they were written.
//
// A float64 stands for the shortest decimal that gives it, so 0.1 is one tenth. That
// restores nearly every number of a file. The others get a note: those of more than 15
// digits, fractions, and sums such as a range's other side.
package written

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// MaxDigits bounds a number's digits and its exponent, so that a few bytes of a file
// cannot ask for unbounded work.
const MaxDigits = 10_000

// tooLong is the text of a number beyond that.
const tooLong = "?"

// Number is a float64 that knows what it was rounded from.
type Number struct {
	Value float64
	text  string // a decimal or a fraction; empty for Value's shortest decimal
}

// Plain returns the number that v stands for.
func Plain(v float64) Number { return Number{Value: v} }

// Fraction returns the number of a fraction, with the nearest float64.
func Fraction(r *big.Rat) Number {
	v, _ := r.Float64()
	if n := Plain(v); math.IsInf(v, 0) || n.Rat().Cmp(r) == 0 {
		return n
	}
	return Number{v, r.RatString()}
}

// standIn is the float64 of a number that is too large for one. It leaves room to add some up.
const standIn = 1e300

// Long returns the number of a decimal or a fraction whose digits float64 cannot hold.
func Long(text []byte) (Number, bool) {
	if _, exponent := significant(nil, text); isTooLong(text, exponent) {
		return Number{}, false
	}
	r, ok := new(big.Rat).SetString(string(text))
	if !ok {
		return Number{}, false
	} else if n := Fraction(r); !math.IsInf(n.Value, 0) {
		return n, true
	}
	return Number{math.Copysign(standIn, float64(r.Sign())), strings.TrimPrefix(string(text), "+")}, true
}

// IsStandIn reports whether only an exact solve can take the number.
func (n Number) IsStandIn() bool { return n.text != "" && math.Abs(n.Value) == standIn }

// IsPowerOfTen reports whether the number's magnitude is one.
func (n Number) IsPowerOfTen() bool {
	digits, _ := significant(nil, []byte(cmp.Or(n.text, strconv.FormatFloat(n.Value, 'e', -1, 64))))
	return string(digits) == "1" && !strings.Contains(n.text, "/")
}

// Beyond returns a bound or a side that floating point takes for infinite, but an exact solve as it is.
func (n Number) Beyond() Number {
	beyond := Number{math.Copysign(math.Inf(1), n.Value), tooLong}
	if r := n.Rat(); r != nil {
		beyond.text = r.RatString()
	}
	return beyond
}

// Toward returns such a number as a lower side, for −1, or as an upper one. Floating point then ignores it.
func (n Number) Toward(sign int) Number { return Number{math.Inf(sign), n.text} }

// IsBeyond reports whether n is such a number.
func (n Number) IsBeyond() bool { return n.text != "" && math.IsInf(n.Value, 0) }

// Rat returns the number exactly, or nil if it is infinite or too long.
func (n Number) Rat() *big.Rat {
	if n.whole() {
		return new(big.Rat).SetInt64(int64(n.Value))
	}
	text := n.text
	if text == "" {
		text = strconv.FormatFloat(n.Value, 'e', -1, 64)
	}
	r, _ := new(big.Rat).SetString(text)
	return r
}

// whole reports whether n is a whole number that float64 holds exactly.
func (n Number) whole() bool {
	const wholeUpTo = 1 << 53
	return n.text == "" && math.Abs(n.Value) < wholeUpTo && n.Value == math.Trunc(n.Value)
}

// Signed returns n or −n, for a sign of 1 or −1.
func (n Number) Signed(sign float64) Number {
	if sign > 0 {
		return n
	}
	n.Value = 0 - n.Value // never −0
	if rest, negative := strings.CutPrefix(n.text, "-"); negative {
		n.text = rest
	} else if n.text != "" && n.text != tooLong {
		n.text = "-" + n.text
	}
	return n
}

// Decimal returns the number of a well-formed decimal, which rounds to value.
func (t *Notes) Decimal(text []byte, value float64) Number {
	const (
		keptDigits = 15        // float64 tells apart all decimals of this many
		leastFull  = 0x1p-1022 // below which it has fewer
	)
	size := math.Abs(value)
	if t == nil || len(text) <= keptDigits && size >= leastFull || math.IsInf(value, 0) {
		return Plain(value)
	}
	var mine, shortest, formatted [32]byte
	digits, exponent := significant(mine[:0], text)
	want, _ := significant(shortest[:0], strconv.AppendFloat(formatted[:0], value, 'e', -1, 64))
	if bytes.Equal(digits, want) {
		return Plain(value)
	}
	if isTooLong(text, exponent) {
		return Number{value, tooLong}
	}
	return Number{value, strings.TrimPrefix(strings.ReplaceAll(strings.ToLower(string(text)), "d", "e"), "+")}
}

// isTooLong reports whether a number's text or its exponent passes [MaxDigits].
func isTooLong(text, exponent []byte) bool {
	e, err := strconv.Atoi(string(exponent))
	return len(text) > MaxDigits || len(exponent) > 0 && (err != nil || max(e, -e) > MaxDigits)
}

// significant appends a decimal's digits from its first nonzero one to its last.
func significant(digits, text []byte) (_, exponent []byte) {
	for k, c := range text {
		if c > '9' {
			exponent = text[k+1:]
			break
		}
		if c > '0' || c == '0' && len(digits) > 0 {
			digits = append(digits, c)
		}
	}
	return bytes.TrimRight(digits, "0"), exponent
}

// Sum returns a + b. Its Value is the sum of theirs, like those of Product and Quotient.
func (t *Notes) Sum(a, b Number) Number {
	switch {
	case a == Number{}:
		return b
	case b == Number{}:
		return a
	case a.whole() && b.whole() && Plain(a.Value+b.Value).whole():
		return Plain(a.Value + b.Value)
	}
	return t.combine(a.Value+b.Value, (*big.Rat).Add, a, b)
}

// Product returns a · b.
func (t *Notes) Product(a, b Number) Number {
	if a == Plain(1) {
		return b
	}
	return t.combine(a.Value*b.Value, (*big.Rat).Mul, a, b)
}

// Quotient returns a / b.
func (t *Notes) Quotient(a, b Number) Number {
	return t.combine(a.Value/b.Value, (*big.Rat).Quo, a, b)
}

func (t *Notes) combine(value float64, operation func(z, a, b *big.Rat) *big.Rat, a, b Number) Number {
	n := Plain(value)
	if t != nil && math.IsInf(value, 0) && (a.IsBeyond() || b.IsBeyond()) && a.Rat() != nil && b.Rat() != nil {
		return Number{value, operation(new(big.Rat), a.Rat(), b.Rat()).RatString()}
	}
	if t == nil || math.IsNaN(value) || math.IsInf(value, 0) || math.IsInf(b.Value, 0) {
		return n
	}
	x, y := a.Rat(), b.Rat()
	if x == nil || y == nil {
		return Number{value, tooLong}
	}
	if operation(x, x, y).Cmp(n.Rat()) != 0 {
		n.text = x.RatString()
	}
	if len(n.text) > MaxDigits {
		n.text = tooLong
	}
	return n
}

// Residue returns the shortest decimal of v less v, to full precision. It is 0 for a decimal of more than 15
// digits, which is likely to be a result of arithmetic, and for one beyond the powers of ten that float64 holds.
func Residue(v float64) float64 {
	const mostDigits, exactPowers = 1e15, 22
	for scale, k := 1.0, 0; k <= exactPowers && math.Abs(v)*scale < mostDigits; scale, k = 10*scale, k+1 {
		if digits := math.Round(v * scale); digits/scale == v {
			return math.FMA(-v, scale, digits) / scale
		}
	}
	return 0
}
