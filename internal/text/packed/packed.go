// Package packed reads the form of MPS in which Netlib serves its models. David Gay
// devised it, and his program emps defines it.
//
// After the NAME line come two lines of counts, a table of the numbers that occur often,
// a line for each row, and the entries of COLUMNS, RHS, RANGES and BOUNDS. An entry is an
// index and a number in base 92. The index 0 is followed by the next column's or set's name.
package packed

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
)

// Sink takes what would be a line of MPS, with the number of the packed line that gave it.
// A header is one word, or two for NAME.
type Sink func(line int, header bool, words ...string) error

type decoder struct {
	lines
	sink          Sink
	rest          string // of the line
	numbers       []string
	rows, columns []string
}

// Read passes a model's lines to a sink, up to ENDATA.
func Read(text *input.Text, sink Sink) error {
	d := &decoder{lines: lines{text: text}, sink: sink}
	name, found := "", false
	for !found && d.err == nil {
		name, found = strings.CutPrefix(d.raw(), "NAME")
	}
	var rows, entries, sides, ranges, bounds, numbers, unused int
	_, err := fmt.Sscan(d.raw()+" "+d.raw(),
		&rows, &unused, &unused, &entries, &unused, &sides, &unused, &ranges, &unused, &bounds, &numbers)
	if err != nil {
		d.fail(d.read, "the counts cannot be read")
	}
	d.emit(true, "NAME", name)
	for len(d.numbers) < numbers && d.err == nil {
		d.numbers = append(d.numbers, d.value())
		d.err = cmp.Or(d.err, text.Count(len(d.numbers), "numbers"))
	}
	d.readRows(rows)
	d.readEntries("COLUMNS", entries)
	d.readEntries("RHS", sides)
	d.readEntries("RANGES", ranges)
	d.readEntries("BOUNDS", bounds)
	d.endLine()
	if slices.ContainsFunc(d.block, func(line string) bool { return !strings.HasPrefix(line, ":") }) {
		d.fail(d.number+1, miscounted)
	}
	d.emit(true, "ENDATA")
	return d.err
}

const miscounted = "the lines do not fit the counts at the top"

func (d *decoder) emit(header bool, words ...string) {
	if d.err == nil {
		d.err = d.sink(d.number, header, slices.DeleteFunc(words, func(word string) bool { return word == "" })...)
	}
}

func (d *decoder) endLine() {
	if d.rest != "" {
		d.fail(d.number, miscounted)
	}
}

func (d *decoder) readRows(count int) {
	d.endLine()
	d.emit(true, "ROWS")
	for len(d.rows) < count && d.err == nil {
		line := d.next() + " "
		d.rows = append(d.rows, strings.TrimSpace(line[1:]))
		d.emit(false, line[:1], strings.TrimSpace(line[1:]))
	}
}

var boundKinds = []string{"UP", "LO", "FX", "FR", "MI", "PL"}

const valuedKinds = 3 // the first ones

func (d *decoder) readEntries(section string, count int) {
	d.endLine()
	d.emit(true, section)
	for name := ""; count > 0 && d.err == nil; {
		switch k := d.index(); {
		case k == 0:
			name, d.rest = strings.TrimSpace(d.rest), ""
			if section == "COLUMNS" {
				d.columns = append(d.columns, name)
				d.err = cmp.Or(d.err, d.text.Count(len(d.columns), "columns"))
			}
			continue
		case section != "BOUNDS":
			d.emit(false, name, d.pick(d.rows, k), d.value())
		case k <= valuedKinds:
			d.emit(false, d.pick(boundKinds, k), name, d.pick(d.columns, d.index()), d.value())
		default:
			d.emit(false, d.pick(boundKinds, k), name, d.pick(d.columns, d.index()))
		}
		count--
	}
}

// pick counts from 1.
func (d *decoder) pick(list []string, k int) string {
	if k < 1 || k > len(list) {
		d.fail(d.number, miscounted)
		return ""
	}
	return list[k-1]
}

// peek returns the first digit of an index or a number, which lies within one line.
func (d *decoder) peek() int {
	if d.rest == "" {
		d.rest = d.next()
	}
	if d.rest == "" {
		return base
	}
	return digitOf(d.rest[0])
}

func (d *decoder) digit() int {
	if d.rest == "" || digitOf(d.rest[0]) == base {
		d.fail(d.number, miscounted)
		return half // which ends any number
	}
	digit := digitOf(d.rest[0])
	d.rest = d.rest[1:]
	return digit
}

// A first digit tells what follows it:
//
//	 0 to 22   an index goes on in base 46, until a digit of 46 or more
//	23 to 45   an index of 0 to 22
//	46 to 56   a decimal: an exponent, and 1 to 11 digits of base 92
//	57 to 62   a whole number goes on as an index does
//	63 to 68   a whole number of 0 to 5
//	69 to 91   the negatives of the last three
const (
	half         = base / 2
	quarter      = base / 4
	decimalKinds = 11
	wholeKinds   = 6
	exponentBias = 50
)

// whole reads the rest of a number whose first digit was of one of so many kinds, or of
// as many more that end it.
func (d *decoder) whole(first, kinds int) int {
	if first >= kinds {
		return first - kinds
	}
	for n := first; n < math.MaxInt/base; {
		digit := d.digit()
		n = n*half + digit%half
		if digit >= half {
			return n
		}
	}
	d.fail(d.number, "a number is too long")
	return 0
}

func (d *decoder) index() int {
	if d.peek() >= half {
		d.fail(d.number, miscounted)
		return 0
	}
	return d.whole(d.digit(), quarter)
}

// value returns a number as a decimal.
func (d *decoder) value() string {
	if d.peek() < half {
		return d.pick(d.numbers, d.index())
	}
	first := d.digit() - half
	sign, kind := [...]string{"", "-"}[first/quarter], first%quarter
	if kind >= decimalKinds {
		return sign + strconv.Itoa(d.whole(kind-decimalKinds, wholeKinds))
	}
	exponent := d.digit() - exponentBias
	// The mantissa is cut in two where it would pass 32 bits. The second part has a 1 in
	// front, which keeps its leading zeros.
	const cutFrom = 100_000_000
	high, low := "", int64(d.digit())
	for range kind {
		if low >= cutFrom {
			high, low = strconv.FormatInt(low, 10), 0
		}
		low = low*int64(base) + int64(d.digit())
	}
	digits := strconv.FormatInt(low, 10)
	if high != "" {
		digits = high + digits[1:]
	}
	return sign + digits + "e" + strconv.Itoa(exponent)
}
