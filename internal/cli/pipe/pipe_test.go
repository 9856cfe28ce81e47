package pipe

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
)

// message frames a header, with the given arrays listed in it.
func message(fields string, arrays ...array) []byte {
	table, _ := json.Marshal(arrays) // which cannot fail
	header := `{"arrays":` + string(table) + "," + fields + "}"
	data := binary.NativeEndian.AppendUint32([]byte(magic), Version)
	data = binary.NativeEndian.AppendUint32(data, uint32(len(header)))
	data = append(data, header...)
	for _, a := range arrays {
		data = append(data, a.bytes...)
	}
	return data
}

func floats(v ...float64) array {
	return array{Kind: floatKind, Count: int64(len(v)), bytes: bytesOf(v)}
}

func ints(v ...int32) array { return array{Kind: intKind, Count: int64(len(v)), bytes: bytesOf(v)} }

func newServer() *Server {
	return &Server{MostBytes: 1 << 20, NewLog: func(io.Writer) func(lpabo.Progress) { return nil }}
}

// converse sends each message once the one before has its reply.
func converse(t *testing.T, messages ...[]byte) (replies []reply) {
	t.Helper()
	in, requests := io.Pipe()
	answers, out := io.Pipe()
	defer func() { _ = requests.Close() }()
	go func() { out.CloseWithError(newServer().Serve(t.Context(), in, out)) }()
	for _, m := range messages {
		var f frame
		var r reply
		go requests.Write(m) //nolint:errcheck // a failure shows in the reply
		if err := binary.Read(answers, binary.NativeEndian, &f); err != nil {
			t.Fatal(err)
		}
		header := make([]byte, f.Header)
		if fill(answers, header) != nil || json.Unmarshal(header, &r) != nil {
			t.Fatalf("the header is %q", header)
		}
		for k := range r.Arrays {
			r.Arrays[k].allocate()
			if err := fill(answers, r.Arrays[k].bytes); err != nil {
				t.Fatal(err)
			}
		}
		replies = append(replies, r)
	}
	return replies
}

func (r reply) vector(name string) []float64 {
	if k := slices.IndexFunc(r.Arrays, func(a array) bool { return a.Name == name }); k >= 0 {
		return r.Arrays[k].floats
	}
	return nil
}

// workshop asks for the README's model, with a matrix whose arrays are the sixth and later.
func workshop(solver, blocks string, matrix ...array) []byte {
	inf := math.Inf(1)
	vectors := []array{floats(45, 80), floats(0, 0), floats(inf, inf), floats(-inf, -inf), floats(110, 116)}
	return message(`"do":"solve","solver":`+solver+`,"model":{"maximize":true,"cost":1,"lower":2,"upper":3,`+
		`"rowLower":4,"rowUpper":5,"a":[`+blocks+`]}`, append(vectors, matrix...)...)
}

func sparseBlock(layout string) string {
	return `{"layout":"` + layout + `","rows":2,"major":6,"minor":7,"values":8}`
}

const denseBlock = `{"layout":"dense","rows":2,"values":6}`

var layouts = [][]byte{
	workshop("0", denseBlock, floats(2, 5, 3, 4)),
	workshop("0", `{"layout":"dense","rows":1,"values":6},{"layout":"dense","rows":1,"values":7}`,
		floats(2, 5), floats(3, 4)),
	workshop("0", sparseBlock("coo"), ints(1, 0, 0, 1, 0), ints(1, 1, 0, 0, 1), floats(4, 1, 2, 3, 4)),
	workshop("0", sparseBlock("csr"), ints(0, 2, 4), ints(1, 0, 0, 1), floats(5, 2, 3, 4)),
	workshop("0", sparseBlock("csc"), ints(0, 2, 5), ints(0, 1, 0, 1, 1), floats(2, 3, 5, 1, 3)),
}

func TestEachLayoutGivesTheSameModel(t *testing.T) {
	for k, r := range converse(t, layouts...) {
		if !slices.Equal(r.vector("x"), []float64{20, 14}) {
			t.Errorf("layout %d: %+v", k, r)
		}
	}
}

var removal = message(`"do":"solve","solver":7,"edits":[{"kind":"remove columns","columns":1},`+
	`{"kind":"costs","columns":1,"values":2}]`, ints(0), floats(1))

func TestIndicesCloseUpAfterARemoval(t *testing.T) {
	r := converse(t, workshop("7", denseBlock, floats(2, 5, 3, 4)), removal)[1]
	if !slices.Equal(r.vector("x"), []float64{22}) || r.vector("numbers")[0] != 22 {
		t.Errorf("%+v", r)
	}
}

func TestAWrongRequestIsRefusedAndTheNextAnswered(t *testing.T) {
	for want, wrong := range map[string][]byte{
		"out of range":  workshop("0", sparseBlock("coo"), ints(2), ints(0), floats(1)),
		"do not fit":    workshop("0", sparseBlock("csr"), ints(0, 2, 1), ints(0), floats(1)),
		"wrong length":  workshop("0", denseBlock, floats(1)),
		"do not add up": workshop("0", ""), "no layout": workshop("0", sparseBlock("dia"), ints(), ints(), floats()),
		"coefficient NaN": workshop("0", denseBlock, floats(math.NaN(), 1, 1, 1)),
		"no solver 7":     removal, "not known": message(`"do":"dance"`),
		"the pipe itself": message(`"do":"read","path":"-"`),
	} {
		if r := converse(t, wrong, layouts[0]); !strings.Contains(r[0].Error, want) || r[0].Fatal || r[1].Status == "" {
			t.Errorf("got %+v, want %q", r, want)
		}
	}
}

func TestAnUnreadableMessageIsFatal(t *testing.T) {
	huge := array{Kind: floatKind, Count: math.MaxInt64}
	for want, wrong := range map[string][]byte{
		"no message": []byte("GET / HTTP/1.1"), "version 0": append([]byte(magic), make([]byte, 8)...),
		"malformed": message(`"spam":1`), "over the limit": message(`"do":"solve"`, huge),
		"unexpected EOF": layouts[0][:len(layouts[0])-8*4],
	} {
		var out bytes.Buffer
		if err := newServer().Serve(t.Context(), bytes.NewReader(wrong), &out); err == nil ||
			!strings.Contains(out.String(), want) || !strings.Contains(out.String(), `"fatal":true`) {
			t.Errorf("got %v and %q, want %q", err, &out, want)
		}
	}
}

// Whatever comes, each output is a message, and an error is told.
func FuzzRead(f *testing.F) {
	for _, m := range layouts {
		f.Add(m)
	}
	f.Add(append(workshop("7", denseBlock, floats(2, 5, 3, 4)), removal...))
	f.Fuzz(func(t *testing.T, data []byte) {
		if bytes.Contains(bytes.ToLower(data), []byte("path")) {
			t.Skip("it would read this machine's files")
		}
		var out bytes.Buffer
		err := newServer().Serve(t.Context(), bytes.NewReader(data), &out)
		if out.Len() > 0 && !bytes.HasPrefix(out.Bytes(), []byte(magic)) ||
			err != nil && !strings.Contains(out.String(), `"fatal":true`) {
			t.Errorf("%v, %q", err, &out)
		}
	})
}
