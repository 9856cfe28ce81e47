// Package input turns a model file as people save it into clean text: it
// unpacks it, decodes it to UTF-8 with plain line ends, parses its numbers and
// enforces the limits on its size.
package input

import (
	"bufio"
	"fmt"
	"io"

	"github.com/lpabo/lpabo/internal/model/written"
)

// The limits on a model file. All are far above any real model.
const (
	// MaxName is the length of a name in bytes.
	MaxName = 4096
	// MaxCount bounds the rows, the columns and the nonzeros, each.
	MaxCount = 500_000_000
	// maxBytes bounds the unpacked size.
	maxBytes = 32 << 30
	// Past freeBytes, an archive may unpack to maxRatio times its size. The
	// public sets pack far less well than that, and one repeated line better.
	freeBytes = 64 << 20
	maxRatio  = 200
	// freeCount rows, columns or nonzeros take about as much memory as freeBytes.
	freeCount = 1 << 19
)

// bufferSize keeps a buffer within a core's second-level cache.
const bufferSize = 64 << 10

// Text is the cleaned content of a file.
type Text struct {
	*bufio.Reader
	Format Format // that its opening shows
	// Notes is for the numbers that float64 rounds. Reading is quicker if it is set to nil.
	Notes *written.Notes
	// Exact tells that only an exact solve will follow. A side that is too large for floating point may then
	// bind, and the reader sets NeedsExact if there is one.
	Exact, NeedsExact bool
	// Infinities counts the bounds and sides that are written as numbers, and infinite even in an exact solve.
	Infinities int
	// Dropped also counts the limits that only this solve takes as infinite.
	Dropped int
	// Maximizing tells the reader that the user has asked for that.
	Maximizing bool
	// AllObjectives asks for each objective and free row as an objective of its own, in the file's order.
	AllObjectives bool
	// Threads is how many a reader may use; 0 means one for each processor. It is 1 at first.
	Threads int
	// OtherSign is set by a reader that finds the objective's constant written by a program
	// that means the other sign.
	OtherSign bool

	archive *unpacker // or nil
}

// Open returns the text in r, or an error if that is known to be no model.
// Given a Text, it returns it as it is.
func Open(r io.Reader) (*Text, error) { return open(r, false) }

// OpenMathProg is [Open] for a file whose name says that it is MathProg.
func OpenMathProg(r io.Reader) (*Text, error) { return open(r, true) }

func open(r io.Reader, namedMathProg bool) (*Text, error) {
	if r == nil {
		return nil, &Error{Cause: "the reader is nil"}
	}
	if t, ok := r.(*Text); ok {
		return t, nil
	}
	plain, archive, err := unpack(r)
	if err != nil {
		return nil, err
	}
	t := &Text{Reader: plain, Format: NL, Notes: &written.Notes{}, Threads: 1, archive: archive}
	if head, _ := plain.Peek(plain.Size()); isNL(head, 'b') { // a failed read shows again at the next one
		return t, nil
	}
	t.Reader = bufio.NewReaderSize(&cleaner{source: decode(plain)}, bufferSize)
	return t, t.sniff(namedMathProg)
}

// Count is told how many rows, columns or nonzeros a model has so far. An archive that
// has given many must keep to its ratio from then on, since each of them takes memory.
func (t *Text) Count(n int, what string) error {
	if n < freeCount {
		return nil
	}
	t.KeepToRatio()
	if n >= MaxCount {
		return fmt.Errorf("the model has more than the limit of %d %s", MaxCount, what)
	}
	return nil
}

// KeepToRatio ends an archive's allowance of bytes that may unpack at any ratio.
func (t *Text) KeepToRatio() {
	if t.archive != nil {
		t.archive.free = 0
	}
}

// Finish reads to the end, so that an archive's checksum is tested even when
// the model ends earlier.
func (t *Text) Finish() error {
	_, err := io.Copy(io.Discard, t.Reader)
	return err
}

// Error is a fault in a model file.
type Error struct {
	Line  int // from 1, or 0 for the whole file
	Cause string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Cause
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Cause)
}

// Unsupported refuses a feature, which is named in the plural.
func Unsupported(feature string) error {
	return fmt.Errorf("%s are not supported: lpabo solves linear, integer and convex quadratic programs only", feature)
}

// QuadraticRows is the feature that all readers refuse alike.
const QuadraticRows = "quadratic terms in rows"

// Quote quotes a piece of a file for a message, cut to a readable length.
func Quote(text []byte) string {
	const shown = 60
	if len(text) > shown {
		return fmt.Sprintf("%q...", text[:shown])
	}
	return fmt.Sprintf("%q", text)
}

// Warnings gathers one line for each kind of warning, with a count.
type Warnings struct {
	kinds []warning
}

type warning struct {
	kind, example string
	line, count   int
}

// Add counts one warning about the named thing, which may be nil.
func (w *Warnings) Add(line int, kind string, name []byte) {
	for k := range w.kinds {
		if w.kinds[k].kind == kind {
			w.kinds[k].count++
			return
		}
	}
	first := warning{kind: kind, line: line, count: 1}
	if len(name) > 0 {
		first.example = Quote(name) + ": "
	}
	w.kinds = append(w.kinds, first)
}

// Lines returns the warnings in order of first appearance.
func (w *Warnings) Lines() []string {
	var lines []string
	for _, k := range w.kinds {
		line := fmt.Sprintf("line %d: %s%s", k.line, k.example, k.kind)
		if k.count > 1 {
			line += fmt.Sprintf(" (%d times)", k.count)
		}
		lines = append(lines, line)
	}
	return lines
}

// InfiniteCoefficient is refused by all readers alike.
const InfiniteCoefficient = "an infinite coefficient; only bounds and sides may be infinite, " +
	"and only --exact takes numbers beyond 1e308"

// The warnings for a binary column that has a bound beyond 0 or 1.
const (
	WideBeforeBinary = "a binary column has a wider bound, which is ignored; some solvers keep it"
	WideAfterBinary  = "a later bound lets a binary column go beyond 0 or 1; some solvers ignore it"
)

// UserCuts is the warning for rows that other solvers add only at need.
const UserCuts = "user cuts are taken as lazy rows"
