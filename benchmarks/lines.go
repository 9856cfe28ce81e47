package benchmarks

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/lpabo/lpabo/internal/base/limit"
)

// The limits on a result file and on a file of optima. A row of results takes under a kibibyte,
// unless it lists a conflict.
const (
	mostLines    = 250_000
	longestFirst = 64 << 10 // of the lines, which tells a wrong file at once
	resultBytes  = 256 << 20
	optimaBytes  = 32 << 20
)

// readLines visits each line of a file, with its newline if it has one, and its number.
func readLines(ctx context.Context, path string, mostBytes int, visit func(line []byte, number int) error) error {
	return limit.Await(ctx, func() error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := scanLines(watched{ctx, file}, mostBytes, visit); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		return nil
	})
}

func scanLines(r io.Reader, mostBytes int, visit func(line []byte, number int) error) error {
	source := bufio.NewReaderSize(r, longestFirst)
	var line []byte
	for number, size := 1, 0; ; {
		piece, err := source.ReadSlice('\n')
		line, size = append(line, piece...), size+len(piece)
		goesOn := errors.Is(err, bufio.ErrBufferFull)
		switch {
		case bytes.IndexByte(piece, 0) >= 0 && number == 1:
			return errors.New("this is binary data or UTF-16, and not plain text")
		case goesOn && number == 1:
			return fmt.Errorf("its first line is longer than the limit of %d bytes", longestFirst)
		case size > mostBytes || number > mostLines:
			return fmt.Errorf("it is longer than the limit of %d MiB or %d lines", mostBytes>>20, mostLines)
		case goesOn:
			continue
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case len(line) == 0:
			return nil
		}
		if err := visit(line, number); err != nil {
			return err
		}
		line, number = line[:0], number+1
	}
}

// watched is a reader that fails once a context has ended.
type watched struct {
	ctx    context.Context
	source io.Reader
}

func (w watched) Read(p []byte) (int, error) {
	if w.ctx.Err() != nil {
		return 0, context.Cause(w.ctx)
	}
	return w.source.Read(p)
}
