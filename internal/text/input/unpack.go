package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxWindow bounds the memory that a zstd header may ask for. It is the
// window of zstd's highest level.
const maxWindow = 128 << 20

var archives = []struct {
	name, magic string
	open        func(io.Reader) (io.Reader, error)
}{
	{"gzip", "\x1f\x8b", func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }},
	{"bzip2", "BZh", func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }},
	{"xz", "\xfd7zXZ\x00", func(r io.Reader) (io.Reader, error) { return xz.NewReader(r) }},
	{"zstd", "\x28\xb5\x2f\xfd", func(r io.Reader) (io.Reader, error) {
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	}},
}

// Unpack returns the bytes of r, unpacked if they are compressed.
func Unpack(r io.Reader) (*bufio.Reader, error) {
	const longestMagic = 6
	packed := &counter{source: r}
	buffered := bufio.NewReader(packed)
	head, err := buffered.Peek(longestMagic)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, a := range archives {
		if !bytes.HasPrefix(head, []byte(a.magic)) {
			continue
		}
		plain, err := a.open(buffered)
		if err != nil {
			return nil, damaged(a.name, err)
		}
		return bufio.NewReader(&unpacker{name: a.name, plain: counter{source: plain}, packed: packed}), nil
	}
	return buffered, nil
}

func damaged(archive string, err error) error {
	return fmt.Errorf("the %s data is damaged or cut short; fetch the file again: %w", archive, err)
}

// counter counts what is read, and stops at maxBytes.
type counter struct {
	source io.Reader
	count  int64
}

func (c *counter) Read(p []byte) (int, error) {
	if c.count > maxBytes {
		return 0, &Error{Cause: fmt.Sprintf("the model is longer than the limit of %d GiB", maxBytes>>30)}
	}
	n, err := c.source.Read(p)
	c.count += int64(n)
	return n, err
}

// unpacker reads an archive, and refuses one that unpacks without end.
type unpacker struct {
	name   string
	plain  counter
	packed *counter
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.plain.count > freeBytes && u.plain.count > maxRatio*u.packed.count {
		return 0, &Error{Cause: fmt.Sprintf(
			"the %s data unpacks to more than the limit of %d times its size; if it is a real model, unpack it first",
			u.name, maxRatio)}
	}
	n, err := u.plain.Read(p)
	if err != nil && err != io.EOF && u.plain.count <= maxBytes { //nolint:errorlint // a wrapped EOF is no clean end
		err = damaged(u.name, err)
	}
	return n, err
}
