package input

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"math/bits"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/lpabo/lpabo/internal/base/memory"
)

// maxWindow bounds the memory that a zstd header may ask for. It is the
// window of zstd's highest level.
const maxWindow = 128 << 20

// PrepareArchives is called before each use of a library that packs or unpacks. The command sets it,
// since it keeps those libraries from initialising themselves at its start.
var PrepareArchives = func() {}

type archive struct {
	name  string
	opens func(head []byte) bool
	open  func(*bufio.Reader) (io.Reader, error)
}

func magic(prefix string) func([]byte) bool {
	return func(head []byte) bool { return bytes.HasPrefix(head, []byte(prefix)) }
}

var archives = [...]archive{
	{"gzip", magic("\x1f\x8b"), openGzip},
	{"bzip2", magic("BZh"), func(r *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }},
	{"xz", magic("\xfd7zXZ\x00"), openXZ},
	{"zstd", isZstd, func(r *bufio.Reader) (io.Reader, error) {
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	}},
}

// isZstd also knows the skippable frame with which pzstd opens.
func isZstd(head []byte) bool {
	return magic("\x28\xb5\x2f\xfd")(head) || len(head) > 0 && head[0]>>4 == 5 && magic("\x2a\x4d\x18")(head[1:])
}

// members reads gzip's members one by one, so that zeros may pad them.
type members struct {
	*gzip.Reader
	source *bufio.Reader
}

func openGzip(r *bufio.Reader) (io.Reader, error) {
	first, err := gzip.NewReader(r)
	return &members{first, r}, err
}

func (m *members) Read(p []byte) (int, error) {
	for {
		m.Multistream(false)
		n, err := m.Reader.Read(p)
		if err == nil || n > 0 || ignoreEOF(err) != nil {
			return n, ignoreEOF(err)
		}
		for c := byte(0); c == 0; {
			c, err = m.source.ReadByte()
			if err != nil {
				return 0, err
			}
		}
		if err := cmp.Or(m.source.UnreadByte(), m.Reset(m.source)); err != nil {
			return 0, err
		}
	}
}

func ignoreEOF(err error) error {
	if err == io.EOF { //nolint:errorlint // a wrapped EOF is no clean end
		return nil
	}
	return err
}

// lacking is the error for a valid archive that needs more than this reader has.
type lacking string

func (l lacking) Error() string { return string(l) }

// openXZ looks at the first block's header, since the library takes an unknown filter for
// damage, and allocates whatever window is asked for.
func openXZ(r *bufio.Reader) (io.Reader, error) {
	const streamHeader, lzma2, longestHeader = 12, 0x21, 1024
	head, _ := r.Peek(streamHeader + longestHeader) // a short one fails below
	if len(head) <= streamHeader || head[streamHeader] == 0 || len(head) < streamHeader+4*(int(head[streamHeader])+1) {
		return xz.NewReader(r)
	}
	block := head[streamHeader:][:4*int(head[streamHeader])]
	if crc32.ChecksumIEEE(block) != binary.LittleEndian.Uint32(head[streamHeader+len(block):]) {
		return xz.NewReader(r)
	}
	flags, filter := block[1], block[2:]
	for range bits.OnesCount8(flags >> 6) { // the block's two sizes
		_, size := binary.Uvarint(filter)
		filter = filter[max(size, 0):]
	}
	switch {
	case len(filter) < 3 || filter[0] != lzma2:
		return nil, lacking("a filter that lpabo lacks")
	case math.Ldexp(float64(2|filter[2]&1), int(filter[2]/2+11)) > float64(memory.Total()/2):
		return nil, lacking("a window that is too large for the memory")
	}
	return xz.NewReader(r)
}
