package nl

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/lpabo/lpabo/internal/model/written"
	"github.com/lpabo/lpabo/internal/text/input"
)

// scanner reads records: a line of text each, or the same fields in binary. After an
// error it yields zeros.
type scanner struct {
	text  *input.Text
	order binary.ByteOrder // nil for text
	line  int              // 0 in binary
	rest  []byte           // of the line
	err   error
}

func (s *scanner) fail(cause string) {
	if s.err == nil {
		s.err = &input.Error{Line: s.line, Cause: cause}
	}
}

// atEnd skips blank lines.
func (s *scanner) atEnd() bool {
	for s.err == nil {
		next, err := s.text.Peek(1)
		if err != nil || s.order != nil || next[0] > ' ' {
			return err != nil // which shows again when the text is finished
		}
		if next[0] == '\n' {
			s.line++
		}
		_, _ = s.text.Discard(1) // it is in the buffer
	}
	return true
}

// record starts the next record.
func (s *scanner) record() {
	if s.order != nil || s.err != nil {
		return
	}
	line, err := s.text.ReadSlice('\n')
	s.line++
	if err != nil && (len(line) == 0 || !errors.Is(err, io.EOF)) {
		s.err = unreadable(s.line, err)
	}
	s.rest, _, _ = bytes.Cut(line, []byte("#"))
}

// take returns the next bytes of a binary file.
func (s *scanner) take(n int) []byte {
	data, err := s.text.Peek(n)
	if err != nil || s.err != nil {
		s.err = cmp.Or(s.err, unreadable(0, err))
		return make([]byte, n)
	}
	_, _ = s.text.Discard(n) // they are in the buffer
	return data
}

func (s *scanner) word() []byte {
	text := bytes.TrimLeft(s.rest, " \t")
	size := 0
	for size < len(text) && text[size] > ' ' {
		size++
	}
	s.rest = text[size:]
	return text[:size]
}

// key starts a record that opens with a character.
func (s *scanner) key() byte {
	s.record()
	if s.order != nil {
		return s.take(1)[0]
	}
	s.rest = bytes.TrimLeft(s.rest, " \t")
	if s.err != nil || len(s.rest) == 0 {
		return 0
	}
	key := s.rest[0]
	s.rest = s.rest[1:]
	return key
}

// index returns a whole number that must be below a limit.
func (s *scanner) index(limit int) int {
	n := -1
	if s.order != nil {
		n = int(int32(s.order.Uint32(s.take(4))))
	} else if parsed, err := strconv.Atoi(string(s.word())); err == nil {
		n = parsed
	}
	if n < 0 || n >= limit {
		s.fail(fmt.Sprintf("a whole number below %d should stand here", limit))
	}
	if s.err != nil {
		return 0
	}
	return n
}

func (s *scanner) count() int { return s.index(input.MaxCount + 1) }

func (s *scanner) number() written.Number {
	if s.order != nil {
		v := math.Float64frombits(s.order.Uint64(s.take(8)))
		if math.IsNaN(v) {
			s.fail("a number is NaN")
		}
		return written.Plain(v + 0)
	}
	word := s.word()
	n, ok := input.Written(word, s.text.Notes)
	if !ok {
		s.fail(input.NotANumber(word).Error())
	}
	return n
}

// whole returns a number that is written in so many bytes in binary.
func (s *scanner) whole(size int) written.Number {
	switch {
	case s.order == nil:
		return s.number()
	case size == 2:
		return written.Plain(float64(int16(s.order.Uint16(s.take(size)))))
	}
	return written.Plain(float64(int32(s.order.Uint32(s.take(size)))))
}

func (s *scanner) name() string {
	const longest = 1024
	if s.order != nil {
		return string(s.take(s.index(longest)))
	}
	return string(s.word())
}
