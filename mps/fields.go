package mps

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strings"
)

// maxFields is one more than a line can need, so that an excess shows.
const maxFields = 7

// fields are the words of a line. They point into the line.
type fields struct {
	text    [maxFields][]byte
	count   int
	longest int
}

// split cuts a line at white space. It takes one bit for each byte that belongs to a word,
// whose runs are the words. That spares a mispredicted branch at every word's start and end.
func (f *fields) split(line []byte) {
	f.count, f.longest = 0, 0
	if len(line) >= window {
		f.splitLong(line)
		return
	}
	mask := wordMask(line)
	for edges := mask ^ mask<<1; edges != 0 && f.count < maxFields; f.count++ {
		from := bits.TrailingZeros64(edges)
		edges &= edges - 1
		to := bits.TrailingZeros64(edges)
		edges &= edges - 1
		f.text[f.count] = line[from:to]
	}
}

func (f *fields) splitLong(line []byte) {
	var carry uint64
	for base, from := 0, -1; base <= len(line); base += window {
		mask := wordMask(line[base:min(base+window, len(line))])
		for edges := mask ^ (mask<<1 | carry); edges != 0 && f.count < maxFields; edges &= edges - 1 {
			at := base + bits.TrailingZeros64(edges)
			if from < 0 {
				from = at
				continue
			}
			f.text[f.count], f.longest, from = line[from:at], max(f.longest, at-from), -1
			f.count++
		}
		carry = mask >> (window - 1)
	}
}

// window is the bytes that one mask covers.
const window = 64

// wordMask returns the bits of at most a window of text.
func wordMask(text []byte) (mask uint64) {
	padded := text[:cap(text)]
	if len(padded) < window {
		var room [window]byte
		copy(room[:], text)
		padded = room[:]
	}
	// All of the window is looked at, since the end of a loop over the text could not be predicted.
	all := (*[window]byte)(padded)
	at := func(k int) uint64 { return wordBits(binary.LittleEndian.Uint64(all[k:])) << k }
	mask = at(0) | at(8) | at(16) | at(24) | at(32) | at(40) | at(48) | at(56)
	return mask & (1<<len(text) - 1)
}

// wordBits returns a bit for each of eight bytes, set if it is above the space.
func wordBits(eight uint64) uint64 {
	const (
		ones   = 0x0101010101010101
		gather = 0x0102040810204080 // moves each byte's low bit into the top byte
	)
	above := (eight&(0x7f*ones) + (0x7f-' ')*ones | eight) >> 7 & ones
	return above * gather >> 56
}

// fixedFields are the character positions of the six fields of fixed format.
var fixedFields = [...]struct{ from, to int }{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// cut takes the fields from their positions in fixed format, leaving out the
// empty ones. It changes nothing and reports false unless the line fits those
// positions and has a name with a space, the one thing that words cannot give.
func (f *fields) cut(line []byte, in section) bool {
	if in < rowsSection || bytes.IndexByte(line, '\t') >= 0 {
		return false
	}
	rest := []rune(string(bytes.TrimSpace(append([]byte{'|'}, line...))))[1:]
	part := func(from, to int) string {
		return strings.TrimSpace(string(rest[min(from, len(rest)):min(to, len(rest))]))
	}
	var found fields
	end, spaced := 0, false
	for _, field := range fixedFields {
		if part(end, field.from) != "" {
			return false
		}
		if text := part(field.from, field.to); text != "" {
			found.text[found.count] = []byte(text)
			found.count++
			spaced = spaced || strings.Contains(text, " ")
		}
		end = field.to
	}
	if len(rest) > end || !spaced {
		return false
	}
	*f = found
	return true
}

// is reports whether word is the upper-case keyword, in any case.
func is(word []byte, keyword string) bool {
	if len(word) != len(keyword) {
		return false
	}
	for k, c := range word {
		if 'a' <= c && c <= 'z' {
			c -= 'a' - 'A'
		}
		if c != keyword[k] {
			return false
		}
	}
	return true
}
