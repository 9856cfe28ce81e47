package report

import (
	"bytes"
	"errors"
	"math/big"

	"github.com/lpabo/lpabo/internal/text/input"
)

// Fraction is written to JSON as a string, such as "-406659/875" or "4". An infinite or
// absent one is nil, and is left out.
type Fraction big.Rat

// Rat returns f as it is.
func (f *Fraction) Rat() *big.Rat { return (*big.Rat)(f) }

func (f *Fraction) String() string {
	if f == nil {
		return ""
	}
	return f.Rat().RatString()
}

// MarshalText implements [encoding.TextMarshaler].
func (f *Fraction) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText takes decimal digits only: an exponent could ask for any amount of memory.
func (f *Fraction) UnmarshalText(text []byte) error {
	above, below, divided := bytes.Cut(text, []byte("/"))
	if !divided {
		below = []byte("1")
	}
	num, numOK := new(big.Int).SetString(string(above), 10)
	den, denOK := new(big.Int).SetString(string(below), 10)
	if !numOK || !denOK || den.Sign() <= 0 {
		return errors.New(input.Quote(text) + " is no fraction; write one like -20/7 or 4")
	}
	f.Rat().SetFrac(num, den)
	return nil
}

// Rounded returns the nearest number.
func (f *Fraction) Rounded() Number {
	v, _ := f.Rat().Float64()
	return Number(v)
}

// longestFraction is the most characters that a person takes in at a glance.
const longestFraction = 21

// short returns f for people, or nothing if it is absent or long.
func (f *Fraction) short() string {
	const bitsPerDigit = 4 // at most
	if f == nil || f.Rat().Num().BitLen()+f.Rat().Denom().BitLen() > bitsPerDigit*longestFraction {
		return ""
	}
	if text := f.String(); len(text) <= longestFraction {
		return text
	}
	return ""
}
