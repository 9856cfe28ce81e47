package input

import (
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/memory"

	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
)

// Unpack returns the bytes of r, unpacked if they are compressed.
func Unpack(r io.Reader) (*bufio.Reader, error) {
	plain, _, err := unpack(r)
	return plain, err
}

func unpack(r io.Reader) (*bufio.Reader, *unpacker, error) {
	const longestMagic = 6
	packed := &counter{source: r}
	buffered := bufio.NewReader(packed)
	head, err := buffered.Peek(longestMagic)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	for _, a := range archives {
		if !a.opens(head) {
			continue
		}
		PrepareArchives()
		plain, err := a.open(buffered)
		if err != nil {
			return nil, nil, unreadable(a.name, err)
		}
		u := &unpacker{name: a.name, plain: counter{source: plain}, packed: packed, free: freeBytes}
		return bufio.NewReader(u), u, nil
	}
	return buffered, nil, nil
}

func unreadable(archive string, err error) error {
	feature, valid := errors.AsType[lacking](err)
	switch {
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		feature = lacking(fmt.Sprintf("a window of over %d MiB, which is the limit", maxWindow>>20))
	case errors.Is(err, zstd.ErrUnknownDictionary):
		feature = "a separate dictionary"
	case !valid:
		return fmt.Errorf("the %s data is damaged or cut short; fetch the file again: %w", archive, err)
	}
	return errors.New("the " + archive + " data uses " + string(feature) + "; unpack it with " + archive + " first")
}

// counter counts what is read, and stops an endless stream.
type counter struct {
	source io.Reader
	count  int64
}

// longest is maxBytes, or less if the memory could not hold a model of so much text.
func longest() int64 {
	const textPerByte = 2 // of memory, at most, even where names and numbers are long
	return textPerByte * min(maxBytes/textPerByte, memory.Total())
}

func (c *counter) Read(p []byte) (int, error) {
	if c.count > maxBytes {
		return 0, &Error{Cause: fmt.Sprintf("the model is longer than the limit of %d GiB", maxBytes>>30)}
	} else if c.count > longest() {
		return 0, limit.Memory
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
	free   int64 // bytes, whatever their ratio
	err    error // which stays, since a caller that only peeks may drop it
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.plain.count > u.free && u.plain.count > maxRatio*u.packed.count {
		return 0, &Error{Cause: fmt.Sprintf(
			"the %s data unpacks to more than the limit of %d times its size; if it is a real model, unpack it first",
			u.name, maxRatio)}
	}
	if u.err != nil {
		return 0, u.err
	}
	n, err := u.plain.Read(p)
	if ignoreEOF(err) != nil && u.plain.count <= longest() {
		err = unreadable(u.name, err)
	}
	u.err = err
	return n, err
}
