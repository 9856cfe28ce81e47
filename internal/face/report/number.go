package report

import (
	"math"
	"strconv"

	"github.com/lpabo/lpabo/internal/text/input"
)

// Number is written to JSON so that it reads back exactly. An infinite or
// absent one is null, which reads back as NaN.
type Number float64

// Absent is a number that does not exist.
var Absent = Number(math.NaN())

// Finite reports whether n is neither absent nor infinite.
func (n Number) Finite() bool { return math.Abs(float64(n)) <= math.MaxFloat64 }

// MarshalJSON implements [encoding/json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Finite() {
		return []byte("null"), nil
	}
	return input.AppendNumber(nil, float64(n)), nil
}

// UnmarshalJSON implements [encoding/json.Unmarshaler].
func (n *Number) UnmarshalJSON(text []byte) error {
	v, ok := input.Number(text)
	if string(text) == "null" {
		v = math.NaN()
	} else if !ok {
		return input.NotANumber(text)
	}
	*n = Number(v)
	return nil
}

// Exact returns the shortest text that reads back as n, or nothing if n is absent.
func (n Number) Exact() string {
	if n.Finite() {
		return string(input.AppendNumber(nil, float64(n)))
	}
	return n.Rounded(0)
}

// Rounded returns n to the given significant digits, or nothing if n is absent.
func (n Number) Rounded(digits int) string {
	switch v := float64(n); {
	case math.IsNaN(v):
		return ""
	case math.IsInf(v, 1):
		return "inf"
	case math.IsInf(v, -1):
		return "-inf"
	default:
		return strconv.FormatFloat(v+0, 'g', digits, 64)
	}
}
