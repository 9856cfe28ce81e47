package packed

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/lpabo/lpabo/internal/text/input"
)

// alphabet has the digits of base 92: the printable characters but the colon and the backslash.
const alphabet = "!\"#$%&'()*+,-./0123456789;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~"

const base = len(alphabet)

// digitOf returns base for a character that is no digit.
func digitOf(c byte) int {
	if at := strings.IndexByte(alphabet, c); at >= 0 {
		return at
	}
	return base
}

// checksum returns a line's character in the line of checksums.
func checksum(line string) byte {
	const carry = 1 << 14 // where the lowest bit goes, as the sum turns right
	sum := 0
	for k := range len(line) {
		sum = sum>>1 + sum&1*carry + digitOf(line[k])
	}
	return alphabet[sum%base]
}

// blockLines is the most lines that one line of checksums follows. That opens with a
// space, as no other does.
const blockLines = 71

// lines hands out a block's lines only after it has checked them.
type lines struct {
	text   *input.Text
	read   int      // lines of the text
	block  []string // the rest of it
	number int      // of the line that was handed out last
	err    error
}

func (l *lines) fail(line int, cause string) {
	if l.err == nil {
		l.err = &input.Error{Line: line, Cause: cause + "; the packed file is damaged, so fetch it again"}
	}
}

// raw returns a line of the text, unchecked.
func (l *lines) raw() string {
	line, err := l.text.ReadSlice('\n')
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		l.fail(l.read+1, "the line is too long")
	case errors.Is(err, io.EOF) && len(line) == 0:
		l.fail(l.read, "the file ends before its last checksum")
	case err != nil && !errors.Is(err, io.EOF):
		l.err = cmp.Or(l.err, err)
	}
	l.read++
	return strings.TrimSuffix(string(line), "\n")
}

func (l *lines) readBlock() {
	l.number = l.read
	line := l.raw()
	for ; l.err == nil && len(l.block) < blockLines && !strings.HasPrefix(line, " "); line = l.raw() {
		l.block = append(l.block, line)
	}
	sums, found := strings.CutPrefix(strings.TrimRight(line, " \t"), " ")
	for k, line := range l.block {
		l.block[k] = strings.TrimRight(line, " \t") // which an editor may have added
		if found && k < len(sums) && sums[k] != checksum(line) && sums[k] != checksum(l.block[k]) {
			l.fail(l.number+k+1, "the line fails its checksum")
		}
	}
	if !found || len(sums) != len(l.block) || len(sums) == 0 {
		l.fail(l.read, "the checksums do not fit the lines above")
	}
}

// next returns a checked line. It skips those that open with a colon, which extend MPS.
func (l *lines) next() string {
	for l.err == nil {
		if len(l.block) == 0 {
			l.readBlock()
			continue
		}
		line := l.block[0]
		l.block, l.number = l.block[1:], l.number+1
		if !strings.HasPrefix(line, ":") {
			return line
		}
	}
	return ""
}
