package mps

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/base/workspace"
)

// The text after ROWS goes through in batches. While the caller reads one that has been
// scanned, and fetches the one after the next, the others scan the next.

const (
	// pieceBytes take some 50 µs to scan, which repays a hand-over.
	pieceBytes = 16 << 10
	// piecesEach gives the workers enough to even out their loads.
	piecesEach = 4
)

// batch is whole lines, and the start of another.
type batch struct {
	buffer []byte
	pieces []piece
	rest   []byte
	err    error // that ended the text, after rest
}

// fetch fills the batch with the text that follows another one.
func (b *batch) fetch(text io.Reader, after *batch) {
	b.pieces, b.rest, b.err = b.pieces[:0], after.rest, after.err
	if b.err != nil {
		return
	}
	size := copy(b.buffer, after.rest)
	for size < len(b.buffer) && b.err == nil {
		var n int
		n, b.err = text.Read(b.buffer[size:])
		size += n
	}
	whole := bytes.LastIndexByte(b.buffer[:size], '\n') + 1
	b.rest = b.buffer[whole:size]
	if whole == 0 && b.err == nil {
		b.err = bufio.ErrBufferFull
	}
	for lines := b.buffer[:whole]; len(lines) > 0; {
		end := min(pieceBytes, len(lines)) - 1
		end += bytes.IndexByte(lines[end:], '\n') + 1
		b.pieces = b.pieces[:len(b.pieces)+1] // with the space that it had last time
		b.pieces[len(b.pieces)-1].text, lines = lines[:end], lines[end:]
	}
}

// readBatches reads the rest of the text. No row may be declared in it.
func (p *parser) readBatches(workers *team.Team) (err error) {
	size := max(piecesEach*workers.Size()*pieceBytes, p.text.Size())
	space := p.space.Part()
	defer space.Close()
	newBatch := func() *batch {
		return &batch{buffer: workspace.Unset[byte](space, size), pieces: make([]piece, 0, size/pieceBytes+1)}
	}
	ready, next, forPairs := newBatch(), newBatch(), true
	scan := func(k, _ int) { p.scan(&next.pieces[k], forPairs) }
	read := func() {
		for k := 0; k < len(ready.pieces) && err == nil; k++ {
			err = p.readPiece(&ready.pieces[k])
		}
		if err == nil && p.section != endSection && ready.err != nil {
			err = p.readLast(ready.rest, ready.err)
		}
		if err == nil {
			ready.fetch(p.text, next)
		}
	}
	next.fetch(p.text, ready)
	for err == nil && p.section != endSection {
		forPairs = p.section <= rhsSection
		workers.RunBeside(read, len(next.pieces), scan)
		ready, next = next, ready
	}
	if last := next.err; err == nil && !errors.Is(last, io.EOF) && !errors.Is(last, bufio.ErrBufferFull) {
		return last // a damaged archive may say so only once
	}
	return err
}
