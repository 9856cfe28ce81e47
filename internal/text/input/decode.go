package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// decode converts UTF-16, known by its byte-order mark or by its zero bytes.
func decode(r *bufio.Reader) io.Reader {
	head, _ := r.Peek(4) // a short or failed read shows again at the next one
	if len(head) < 4 {
		return r
	}
	switch {
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r)
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(r)
	}
	return r
}

// cleaner yields valid UTF-8 with "\n" for every kind of line end, a plain
// space for every typographic one, and "-" for the Unicode minus. A byte that
// is not UTF-8 is read as Windows-1252. Plain ASCII passes without a copy.
type cleaner struct {
	source  io.Reader
	raw     []byte // read, but possibly the start of a longer sequence
	clean   []byte
	sent    int // bytes of clean already returned
	afterCR bool
	err     error
}

func (c *cleaner) Read(p []byte) (int, error) {
	for c.sent == len(c.clean) {
		if c.err != nil {
			return 0, c.err
		}
		var n int
		n, c.err = c.source.Read(p)
		if len(c.raw) == 0 && !c.afterCR && plain(p[:n]) {
			return n, c.err
		}
		c.raw = append(c.raw, p[:n]...)
		c.convert()
	}
	n := copy(p, c.clean[c.sent:])
	c.sent += n
	return n, nil
}

// plain reports whether text is ASCII without carriage returns.
func plain(text []byte) bool {
	if bytes.IndexByte(text, '\r') >= 0 {
		return false
	}
	var seen uint64
	for ; len(text) >= 16; text = text[16:] {
		seen |= binary.LittleEndian.Uint64(text) | binary.LittleEndian.Uint64(text[8:])
	}
	for _, b := range text {
		seen |= uint64(b)
	}
	return seen&0x8080808080808080 == 0
}

func (c *cleaner) convert() {
	c.clean, c.sent = c.clean[:0], 0
	raw := c.raw
	for len(raw) > 0 {
		b, size := raw[0], 1
		switch {
		case b == '\r':
			c.clean = append(c.clean, '\n')
		case b == '\n' && c.afterCR:
		case b < utf8.RuneSelf:
			c.clean = append(c.clean, b)
		case !utf8.FullRune(raw) && c.err == nil:
			c.raw = c.raw[:copy(c.raw, raw)]
			return
		default:
			var r rune
			r, size = utf8.DecodeRune(raw)
			if size == 1 {
				r = charmap.Windows1252.DecodeByte(b)
			}
			c.clean = appendPlain(c.clean, r)
		}
		c.afterCR, raw = b == '\r', raw[size:]
	}
	c.raw = c.raw[:0]
}

func appendPlain(text []byte, r rune) []byte {
	switch r {
	case '\ufeff', '\u200b': // byte-order mark, zero-width space
		return text
	case '\u00a0', '\u2007', '\u2009', '\u202f': // non-breaking and thin spaces
		return append(text, ' ')
	case '\u2212':
		return append(text, '-')
	}
	return utf8.AppendRune(text, r)
}
