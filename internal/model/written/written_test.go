package written

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

func decimal(t *Notes, text string) Number {
	v, _ := strconv.ParseFloat(text, 64)
	return t.Decimal([]byte(text), v)
}

func TestNumbersAreAsWritten(t *testing.T) {
	notes := &Notes{}
	d := func(text string) Number { return decimal(notes, text) }
	for want, n := range map[string]Number{
		"1/10":                           d("0.1"),
		"-1/10":                          d("0.10000000000000000000").Signed(-1),
		"3/10":                           notes.Sum(d("0.1"), d("0.2")),
		"-7/100":                         notes.Product(d("0.1"), d("0.7")).Signed(-1),
		"1/3":                            notes.Quotient(d("1"), d("3")).Signed(-1).Signed(-1),
		"1":                              notes.Product(notes.Quotient(d("1"), d("49")), d("49")),
		"9007199254740993":               d("9007199254740993"),
		"100000000000000000000000":       d("1e23"),
		"1/1" + strings.Repeat("0", 400): d("1e-400"),
	} {
		if got := n.Rat().RatString(); got != want {
			t.Errorf("got %.40s, want %.40s", got, want)
		}
	}
}

func TestAbsurdNumbersHaveNoFraction(t *testing.T) {
	notes := &Notes{}
	tiny := decimal(notes, "1e-999999999")
	for _, n := range []Number{tiny, tiny.Signed(-1), notes.Sum(tiny, Plain(1))} {
		if n.Rat() != nil {
			t.Errorf("%v has a fraction", n.Value)
		}
	}
}

func TestANoteEndsWithItsNumber(t *testing.T) {
	notes, at := &Notes{}, Place{Row: 1, Col: 2}
	notes.Keep(at, decimal(notes, "0.5"))
	if notes.IfAny() != nil {
		t.Error("a short decimal has a note")
	}
	v := notes.Keep(at, notes.Quotient(Plain(1), Plain(3)))
	if got := notes.At(at, v).Rat().String() + " " + notes.At(at, 0.25).Rat().String(); got != "1/3 1/4" {
		t.Errorf("got %s", got)
	}
	notes.Keep(at, decimal(notes, "1e-400"))
	if got := slices.Collect(notes.Vanished()); !slices.Equal(got, []Place{at}) {
		t.Errorf("%v vanished", got)
	}
}
