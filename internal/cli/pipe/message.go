// Package pipe answers the Python package, over the standard streams of one lasting process. The protocol is
// private: both of its ends ship in one wheel, and any change to it takes a new [Version].
//
// A message is a frame of 24 bytes, a header in JSON, and the bytes of the header's arrays in the machine's order.
// The header has a Go struct's fields by their names (codec.go). A request gets any number of interim messages,
// with a piece of the log or the progress, and then one reply.
package pipe

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
)

// Version is the protocol's version.
const Version = 3

const magic = "LPAB"

// frame opens each message.
type frame struct {
	Magic        [len(magic)]byte
	Version      uint32
	Header, Data uint64 // their lengths in bytes
}

// readMessage refuses a message of more than mostBytes. It returns [io.EOF] only between messages.
// After any error, the stream is of no more use.
func readMessage[T request | reply](in io.Reader, mostBytes uint64) (*T, error) {
	var f frame
	switch err := binary.Read(in, binary.NativeEndian, &f); {
	case err != nil:
		return nil, err
	case string(f.Magic[:]) != magic:
		return nil, errors.New("this is no message of lpabo's Python package")
	case f.Version != Version:
		return nil, fmt.Errorf("the package speaks version %d of the protocol, and the command version %d; "+
			"install the package again", f.Version, Version)
	case f.Header > mostBytes || f.Data > mostBytes-f.Header:
		return nil, fmt.Errorf("the message is over the limit of %d bytes, a share of the memory", mostBytes)
	}
	header, data := make([]byte, f.Header), bytesOf(reflect.ValueOf(make([]float64, (f.Data+word-1)/word)))[:f.Data]
	for _, part := range [...][]byte{header, data} {
		if _, err := io.ReadFull(in, part); errors.Is(err, io.EOF) {
			return nil, io.ErrUnexpectedEOF
		} else if err != nil {
			return nil, err
		}
	}
	var tree any
	message := new(T)
	if err := cmp.Or(json.Unmarshal(header, &tree), decode(tree, reflect.ValueOf(message).Elem(), data)); err != nil {
		return nil, errors.New("the header is malformed: " + err.Error())
	}
	return message, nil
}

func writeMessage[T request | reply](out io.Writer, message *T) error {
	var e encoder
	e.encode(reflect.ValueOf(message))
	f := frame{[len(magic)]byte([]byte(magic)), Version, uint64(len(e.header)), uint64(e.size)}
	err := binary.Write(out, binary.NativeEndian, f)
	for _, part := range append([][]byte{e.header}, e.arrays...) {
		if err == nil {
			_, err = out.Write(part)
		}
	}
	return err
}
