// Package pipe answers the Python package, over the standard streams of one lasting process. The protocol is
// private: both of its ends ship in one wheel, and any change to it takes a new [Version].
//
// A message is a frame of 12 bytes, a header in JSON, and the arrays that the header lists, in the machine's
// byte order. A request gets any number of messages with a line of the log, and then one reply.
package pipe

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unsafe"
)

// Version is that of the protocol.
const Version = 1

const (
	magic = "LPAB"
	// mostHeader is ample, since all that grows with a model is in the arrays.
	mostHeader = 64 << 20
)

// frame opens each message.
type frame struct {
	Magic           [len(magic)]byte
	Version, Header uint32
}

// array is one of a message. Its kind is as NumPy spells it, and says which of the slices it has.
type array struct {
	Name  string `json:"name"`
	Kind  string `json:"kind"`
	Count int64  `json:"count"`

	floats []float64
	ints   []int32
	bytes  []byte
}

const floatKind, intKind, byteKind = "f8", "i4", "u1"

var itemBytes = map[string]int64{floatKind: 8, intKind: 4, byteKind: 1}

func bytesOf[T float64 | int32](v []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(v))), len(v)*int(unsafe.Sizeof(v[0])))
}

// allocate makes the slice of the array's kind, and a view of that in bytes.
func (a *array) allocate() {
	switch a.Kind {
	case floatKind:
		a.floats = make([]float64, a.Count)
		a.bytes = bytesOf(a.floats)
	case intKind:
		a.ints = make([]int32, a.Count)
		a.bytes = bytesOf(a.ints)
	default:
		a.bytes = make([]byte, a.Count)
	}
}

// readRequest refuses one whose arrays have more than mostBytes. It returns [io.EOF] only between messages.
// After any error, the stream is of no more use.
func readRequest(in io.Reader, mostBytes int64) (*request, error) {
	var f frame
	switch err := binary.Read(in, binary.NativeEndian, &f); {
	case err != nil:
		return nil, err
	case string(f.Magic[:]) != magic:
		return nil, errors.New("this is no message of lpabo's Python package")
	case f.Version != Version:
		return nil, fmt.Errorf("the package speaks version %d of the protocol, and the command version %d; "+
			"install the package again", f.Version, Version)
	case f.Header > mostHeader:
		return nil, fmt.Errorf("a header of %d bytes is over the limit of %d", f.Header, mostHeader)
	}
	header, r := make([]byte, f.Header), &request{}
	if err := fill(in, header); err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(header))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(r); err != nil {
		return nil, errors.New("the header is malformed: " + err.Error())
	}
	left := mostBytes
	for _, a := range r.Arrays {
		switch size := itemBytes[a.Kind]; {
		case size == 0 || a.Count < 0:
			return nil, fmt.Errorf("the header is malformed: it lists %d items of the kind %q", a.Count, a.Kind)
		case a.Count > left/size:
			return nil, fmt.Errorf("the arrays are over the limit of %d bytes, a share of the memory", mostBytes)
		default:
			left -= a.Count * size
		}
	}
	for k := range r.Arrays {
		r.Arrays[k].allocate()
		if err := fill(in, r.Arrays[k].bytes); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func fill(in io.Reader, part []byte) error {
	_, err := io.ReadFull(in, part)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (r *reply) write(out io.Writer) error {
	header, err := json.Marshal(r)
	if err != nil {
		return err
	}
	err = binary.Write(out, binary.NativeEndian, frame{[len(magic)]byte([]byte(magic)), Version, uint32(len(header))})
	if err == nil {
		_, err = out.Write(header)
	}
	for k := 0; k < len(r.Arrays) && err == nil; k++ {
		_, err = out.Write(r.Arrays[k].bytes)
	}
	return err
}
