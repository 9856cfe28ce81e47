package algebra

import (
	"bytes"
	"errors"
	"io"

	"github.com/lpabo/lpabo/internal/text/input"
)

// Lookahead is enough for the longest token.
const Lookahead = input.MaxName + 8

// Scanner is a window on a text whose lines may have any length.
type Scanner struct {
	text   *input.Text
	Window []byte // the unread part of text's buffer
	Line   int
	Spaced bool  // a blank, and no line's end, came last in the space that was skipped
	Err    error // the first one
}

// Fail records an error, unless there is one.
func (s *Scanner) Fail(line int, cause string) {
	if s.Err == nil {
		s.Err = &input.Error{Line: line, Cause: cause}
	}
}

// refill makes the window hold at least one whole token, unless the text ends.
func (s *Scanner) refill() {
	if len(s.Window) >= Lookahead {
		return
	}
	_, _ = s.text.Discard(s.text.Buffered() - len(s.Window)) // these bytes are in the buffer
	_, err := s.text.Peek(Lookahead)
	if err != nil && !errors.Is(err, io.EOF) && s.Err == nil {
		s.Err = err
	}
	s.Window, _ = s.text.Peek(s.text.Buffered())
}

// SkipSpace moves to the next token or comment, and reports whether there is one.
func (s *Scanner) SkipSpace() bool {
	s.Spaced = false
	for s.refill(); s.Err == nil && len(s.Window) > 0; s.refill() {
		switch c := s.Window[0]; {
		case c > ' ':
			return true
		case c == '\n':
			s.Line++
		}
		s.Spaced, s.Window = s.Window[0] != '\n', s.Window[1:]
	}
	return false
}

// skipPast reports false if the text ends before the mark.
func (s *Scanner) skipPast(mark string) bool {
	for s.refill(); s.Err == nil && len(s.Window) >= len(mark); s.refill() {
		at := bytes.Index(s.Window, []byte(mark))
		size := at + len(mark)
		if at < 0 {
			size = len(s.Window) - len(mark) + 1 // the rest may be the mark's start
		}
		s.Line += bytes.Count(s.Window[:size], []byte("\n"))
		s.Window = s.Window[size:]
		if at >= 0 {
			return true
		}
	}
	return false
}

// SkipLine moves to the start of the next line.
func (s *Scanner) SkipLine() { s.skipPast("\n") }

// SkipComment skips a comment in the style of C, and reports whether one opened the window.
func (s *Scanner) SkipComment() bool {
	switch line := s.Line; {
	case HasPrefix(s.Window, "//"):
		s.SkipLine()
	case HasPrefix(s.Window, "/*"):
		s.Window = s.Window[len("/*"):]
		if !s.skipPast("*/") {
			s.Fail(line, "the comment that opens here never ends; close it with */")
		}
	default:
		return false
	}
	return true
}

// HasPrefix is [bytes.HasPrefix] for a string.
func HasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

// IsDigit reports whether the text has a digit at a place, which may be past its end.
func IsDigit(text []byte, at int) bool { return at < len(text) && text[at]-'0' <= 9 }

// NumberLength returns the length of the unsigned decimal that opens the text, or 0.
func NumberLength(text []byte) int {
	if !IsDigit(text, 0) && (!HasPrefix(text, ".") || !IsDigit(text, 1)) {
		return 0
	}
	size := 0
	for IsDigit(text, size) || size < len(text) && text[size] == '.' {
		size++
	}
	if size < len(text) && text[size]|0x20 == 'e' {
		digits := size + 1
		if digits < len(text) && (text[digits] == '+' || text[digits] == '-') {
			digits++
		}
		for ; IsDigit(text, digits); digits++ {
			size = digits + 1
		}
	}
	return size
}
