// Package nl reads linear and quadratic models in AMPL's .nl format, text and binary, and writes the .sol
// files that answer them. David Gay's "Writing .nl Files" describes the format.
package nl

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
)

// Header is what the ten lines of text at the top say.
type Header struct {
	// Options are echoed in the answer, with the tolerance that one of them announces.
	Options   []int
	Tolerance string

	Columns, Rows int
	objectives    int
	integers      int // the last columns
	// The first columns are nonlinear: in rows and objectives, in rows, and in objectives. Each group
	// has its integers last.
	groups    [3]struct{ end, integers int }
	entries   int              // of the rows
	costs     int              // of all objectives
	byteOrder binary.ByteOrder // nil for text
}

// ReadHeader consumes the header. It refuses nothing that is well formed.
func ReadHeader(text *input.Text) (*Header, error) {
	if text.Format != input.NL {
		return nil, &input.Error{Cause: "this is no .nl file, which opens with g or b and ten lines of counts"}
	}
	h := &Header{}
	var ignored, binaries, arithmetic int
	isBinary, g := false, &h.groups
	for k, targets := range [headerLines][]*int{
		1: {&h.Columns, &h.Rows, &h.objectives}, 4: {&g[1].end, &g[2].end, &g[0].end},
		5: {&ignored, &ignored, &arithmetic},
		6: {&binaries, &h.integers, &g[0].integers, &g[1].integers, &g[2].integers}, 7: {&h.entries, &h.costs},
	} {
		line, err := text.ReadSlice('\n')
		if err != nil {
			return nil, unreadable(k+1, err)
		}
		line, _, _ = bytes.Cut(line, []byte("#"))
		words := strings.Fields(string(line))
		if k == 0 {
			isBinary = line[0] == 'b'
			h.readOptions(strings.Fields(string(line[1:])))
		}
		for n := range min(len(words), len(targets)) {
			count, err := strconv.Atoi(words[n])
			if err != nil || count < 0 || count > input.MaxCount {
				cause := fmt.Sprintf("%s is no count of up to %d", input.Quote([]byte(words[n])), input.MaxCount)
				return nil, &input.Error{Line: k + 1, Cause: cause}
			}
			*targets[n] = count
		}
	}
	h.integers += binaries
	const bigEndian = 2
	if isBinary && arithmetic == bigEndian {
		h.byteOrder = binary.BigEndian
	} else if isBinary {
		h.byteOrder = binary.LittleEndian
	}
	return h, nil
}

const headerLines = 10

func (h *Header) isInteger(j int) bool {
	for _, g := range h.groups {
		if j < g.end && j >= g.end-g.integers {
			return true
		}
	}
	return j >= h.Columns-h.integers
}

// readOptions takes a count and that many numbers.
func (h *Header) readOptions(words []string) {
	const announcesTolerance = 3 // as the second option
	if len(words) == 0 {
		return
	}
	count, _ := strconv.Atoi(words[0]) // what is no number is no option
	count = max(0, min(count, len(words)-1))
	for _, word := range words[1 : 1+count] {
		option, _ := strconv.Atoi(word)
		h.Options = append(h.Options, option)
	}
	if count > 1 && h.Options[1] == announcesTolerance {
		h.Tolerance = append(words, "0")[1+count]
	}
}

const cutShort = "the file ends before the model does; it may have been cut short"

func unreadable(line int, err error) error {
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		return &input.Error{Line: line, Cause: "the line is too long"}
	case err == io.EOF, err == io.ErrUnexpectedEOF: //nolint:errorlint // a wrapped one is an archive's
		return &input.Error{Line: line, Cause: cutShort}
	}
	return err
}
