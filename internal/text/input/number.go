package input

import (
	"bytes"
	"errors"
	"math"
	"strconv"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/model/written"
)

// Whole numbers of up to exactDigits digits, and the powers of ten below, are
// exact in a float64, so one division or product of them rounds correctly.
const exactDigits = 15

var powersOfTen = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// Number parses a decimal number, whose exponent may be marked E or D, or
// "inf" or "infinity" in any case. It refuses NaN and hexadecimal numbers.
func Number(text []byte) (float64, bool) {
	negative, rest := cutSign(text)
	var mantissa uint64
	digits, point, at := 0, -1, 0
	for ; at < len(rest); at++ {
		if d := rest[at] - '0'; d <= 9 {
			mantissa = mantissa*10 + uint64(d)
			digits++
		} else if rest[at] == '.' && point < 0 {
			point = digits
		} else {
			break
		}
	}
	var v float64
	switch exponent, ok := parseExponent(rest[at:]); {
	case digits == 0 && IsInfinity(rest):
		v = math.Inf(1)
	case digits == 0 || !ok:
		return 0, false
	default:
		if point >= 0 {
			exponent -= digits - point
		}
		switch {
		case digits > exactDigits || max(exponent, -exponent) >= len(powersOfTen):
			v = roundCorrectly(rest, at)
		case exponent < 0:
			v = float64(int64(mantissa)) / powersOfTen[-exponent]
		default:
			v = float64(int64(mantissa)) * powersOfTen[exponent]
		}
	}
	if negative {
		v = 0 - v // never −0
	}
	return v, true
}

// Written parses a number as [Number] does, or a fraction such as 9/10.
func Written(text []byte, notes *written.Notes) (written.Number, bool) {
	if v, ok := Number(text); ok {
		return notes.Decimal(text, v), true
	}
	above, below, _ := bytes.Cut(text, []byte("/"))
	a, aboveOK := Number(above)
	b, belowOK := Number(below)
	if !aboveOK || !belowOK || !(b > 0) {
		return written.Number{}, false
	} else if !arith.Finite(a) || !arith.Finite(b) {
		return written.Long(text)
	}
	return notes.Quotient(notes.Decimal(above, a), notes.Decimal(below, b)), true
}

// Written is the function [Written] for a number that the file has. An exact solve takes one that float64 cannot hold.
func (t *Text) Written(text []byte) (written.Number, bool) {
	n, ok := Written(text, t.Notes)
	if ok && t.Exact && math.IsInf(n.Value, 0) {
		if long, ok := written.Long(text); ok {
			return long, true
		}
	}
	return n, ok
}

// Coefficient reports whether a number can be a coefficient.
func (t *Text) Coefficient(n written.Number) bool {
	t.NeedsExact = t.NeedsExact || n.IsStandIn()
	return arith.Finite(n.Value) && (t.Exact || !n.IsStandIn())
}

// spellsInfinity reports whether a number is one that programs write for it: 1e20, 1e30, a power of ten beyond any
// measurement, or about the largest float64.
func spellsInfinity(n written.Number) bool {
	const otherInfinity, immeasurable, largest = 1e30, 1e100, 1e308
	size := math.Abs(n.Value)
	return n.IsPowerOfTen() && (size == accuracy.Infinity || size == otherInfinity || size >= immeasurable) ||
		size >= largest
}

// Bound returns n, or an infinity if n stands for one as a bound or a side. An exact solve takes it so only
// if it spells infinity.
func Bound(n written.Number) written.Number {
	switch {
	case !(math.Abs(n.Value) >= accuracy.Infinity) || n.IsBeyond():
		return n
	case spellsInfinity(n):
		return written.Plain(accuracy.Bound(n.Value))
	}
	return n.Beyond()
}

// Bound is the function [Bound] for a number that the file has, and counts those that are taken as infinite.
func (t *Text) Bound(n written.Number) written.Number {
	bound := Bound(n)
	if bound.Value != n.Value && !math.IsNaN(n.Value) {
		t.Dropped++
		if !bound.IsBeyond() {
			t.Infinities++
		}
	}
	return bound
}

// DroppedWarning is for an unbounded model that had some of those.
func DroppedWarning(count int) string {
	return "bounds and sides of 1e20 or more that are taken as infinite: " + strconv.Itoa(count) +
		"; if one is meant to bind, choose larger units"
}

// Heeds reports whether a bound is too large for floating point, but the solve will take it as it is.
func (t *Text) Heeds(bound written.Number) bool { return t.Exact && bound.IsBeyond() }

// LostSide is the warning for a side that matters.
const LostSide = "a side of 1e20 or more is taken as infinite; if it is meant to bind, divide the row by a power of ten"

// SideMatters reports whether a finite side that is taken as infinite may not be meant so: it is no usual spelling of
// infinity, or it is within reach of its row's largest entry. A side of 0 stands for none.
func SideMatters(side, entry float64) bool {
	const reach = 1e16 // beyond which float64 holds no value to the unit
	return side != 0 &&
		(!spellsInfinity(written.Plain(side)) || math.Abs(side) <= reach*entry || math.IsInf(accuracy.Bound(entry), 0))
}

// IsInfinity reports whether text spells infinity.
func IsInfinity(text []byte) bool {
	return bytes.EqualFold(text, []byte("inf")) || bytes.EqualFold(text, []byte("infinity"))
}

func cutSign(text []byte) (negative bool, rest []byte) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	return false, text
}

func parseExponent(text []byte) (int, bool) {
	const saturated = 1 << 20 // beyond any float64, and safe from overflow
	if len(text) == 0 {
		return 0, true
	}
	if mark := text[0] | 0x20; mark != 'e' && mark != 'd' {
		return 0, false
	}
	negative, digits := cutSign(text[1:])
	exponent := 0
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, false
		}
		exponent = min(exponent*10+int(c-'0'), saturated)
	}
	if negative {
		exponent = -exponent
	}
	return exponent, len(digits) > 0
}

// roundCorrectly parses a well-formed number whose exponent, if any, starts at mark.
func roundCorrectly(text []byte, mark int) float64 {
	if mark < len(text) && text[mark]|0x20 == 'd' {
		text = bytes.Clone(text)
		text[mark] = 'e'
	}
	v, _ := strconv.ParseFloat(string(text), 64) // only overflow can fail, and it gives infinity
	return v
}

// NotANumber explains why text is no number.
func NotANumber(text []byte) error {
	_, ok := Number(bytes.Replace(bytes.ReplaceAll(text, []byte("."), nil), []byte(","), []byte("."), 1))
	if ok && bytes.ContainsRune(text, ',') {
		return errors.New(Quote(text) + " has a decimal comma; write numbers with a point and no separators")
	}
	return errors.New(Quote(text) + " is not a number; write one like 12, -0.5 or 1.5e3")
}

// AppendNumber writes the shortest text that reads back as v.
func AppendNumber(text []byte, v float64) []byte {
	const smallest, largest = 1e-4, 1e15 // between them, plain digits are easier to read
	if size := math.Abs(v); size >= smallest && size < largest || v == 0 {
		return strconv.AppendFloat(text, v+0, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'g', -1, 64)
}
