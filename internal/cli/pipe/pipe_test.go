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

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/pipeline"
)

func message(r request) []byte {
	var data bytes.Buffer
	_ = writeMessage(&data, &r) // a buffer takes all
	return data.Bytes()
}

func framed(header string, data uint64) []byte {
	f := frame{[4]byte([]byte(magic)), Version, uint64(len(header)), data}
	text, _ := binary.Append(nil, binary.NativeEndian, f)
	return append(text, header...)
}

func newServer() *Server {
	return &Server{MostBytes: 1 << 20, NewLog: func(io.Writer) func(api.Progress) { return nil }}
}

// converse sends each request once the one before has its reply.
func converse(t *testing.T, all ...request) (replies []*reply) {
	t.Helper()
	in, requests := io.Pipe()
	answers, out := io.Pipe()
	defer func() { _ = requests.Close() }()
	go func() { out.CloseWithError(newServer().Serve(t.Context(), in, out)) }()
	for k, r := range all {
		go requests.Write(message(r)) //nolint:errcheck // a failure shows in the reply
		for len(replies) == k {
			if answer, err := readMessage[reply](answers, 1<<20); err != nil {
				t.Fatal(err)
			} else if !answer.Interim {
				replies = append(replies, answer)
			}
		}
	}
	return replies
}

// workshop asks for the README's model.
func workshop(solver int, matrix ...block) request {
	inf := math.Inf(1)
	return request{Do: "solve", Solver: solver, Flags: [][]string{}, Model: &model{
		Maximize: true, Cost: []float64{45, 80}, Lower: []float64{0, 0}, Upper: []float64{inf, inf},
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{110, 116}, A: matrix,
	}}
}

func dense(rows int, values ...float64) block {
	return block{Layout: "dense", Rows: rows, Values: values}
}

var layouts = []request{
	workshop(0, dense(2, 2, 5, 3, 4)),
	workshop(0, dense(1, 2, 5), dense(1, 3, 4)),
	workshop(0, block{"coo", 2, []int32{1, 0, 0, 1, 0}, []int32{1, 1, 0, 0, 1}, []float64{4, 1, 2, 3, 4}}),
	workshop(0, block{"csr", 2, []int32{0, 2, 4}, []int32{1, 0, 0, 1}, []float64{5, 2, 3, 4}}),
	workshop(0, block{"csc", 2, []int32{0, 2, 5}, []int32{0, 1, 0, 1, 1}, []float64{2, 3, 5, 1, 3}}),
}

func TestEachLayoutGivesTheSameModel(t *testing.T) {
	for k, r := range converse(t, layouts...) {
		if r.Result == nil || !slices.Equal(r.Result.Value, []float64{20, 14}) {
			t.Errorf("layout %d: %+v", k, r)
		}
	}
}

func TestAResultComesBackWhole(t *testing.T) {
	m := lptest.Parse(t, "max| 3 x + 3 y|st| 3 x + 3 y <= 1| x <= 0.25|end")
	options := api.Options{Exact: true, Ranging: true, TwoSided: true, Optima: 2}
	want, _ := pipeline.Run(t.Context(), pipeline.Request{Model: m, Options: options})
	got, err := readMessage[request](bytes.NewReader(message(request{Result: want})), 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	a, _ := json.Marshal(want)
	if b, _ := json.Marshal(got.Result); !bytes.Equal(a, b) || len(got.Result.Optima.Vertices) != 2 {
		t.Errorf("sent %s\n got %s", a, b)
	}
}

var removal = request{Do: "solve", Solver: 7, Edits: []edit{
	{Kind: "remove columns", Columns: []int32{0}}, {Kind: "costs", Columns: []int32{0}, Values: []float64{1}},
}}

func TestIndicesCloseUpAfterARemoval(t *testing.T) {
	r := converse(t, workshop(7, dense(2, 2, 5, 3, 4)), removal)[1]
	if r.Result == nil || !slices.Equal(r.Result.Value, []float64{22}) || r.Result.Objective != 22 {
		t.Errorf("%+v", r)
	}
}

func TestAWrongRequestIsRefusedAndTheNextAnswered(t *testing.T) {
	flagged, dancing := layouts[0], layouts[0]
	flagged.Flags, dancing.Do = [][]string{{"time-limit", "-1"}}, "dance"
	for want, wrong := range map[string]request{
		"out of range":  workshop(0, block{"coo", 2, []int32{2}, []int32{0}, []float64{1}}),
		"do not fit":    workshop(0, block{"csr", 2, []int32{0, 2, 1}, []int32{0}, []float64{1}}),
		"wrong length":  workshop(0, dense(2, 1)),
		"do not add up": workshop(0), "no layout": workshop(0, block{Layout: "dia", Rows: 2}),
		"coefficient NaN": workshop(0, dense(2, math.NaN(), 1, 1, 1)),
		"no solver 7":     removal, "not known": dancing, "`time_limit` cannot be": flagged,
		"the pipe itself": {Do: "read", File: "-"},
	} {
		r := converse(t, wrong, layouts[0])
		if !strings.Contains(r[0].Error, want) || r[0].Fatal || r[1].Result == nil {
			t.Errorf("got %+v, want %q", r[0], want)
		}
	}
}

func TestAnUnreadableMessageIsFatal(t *testing.T) {
	whole := message(layouts[0])
	for want, wrong := range map[string][]byte{
		"no message": []byte("GET / HTTP/1.1 and so on, and on"),
		"version 0":  append([]byte(magic), make([]byte, 20)...),
		"no field":   framed(`{"spam":1}`, 0), "over the limit": framed(`{}`, math.MaxUint64),
		"is no []float64": framed(`{"Guess":{"$":["f8",0,8]}}`, 0), "unexpected EOF": whole[:len(whole)-8],
	} {
		var out bytes.Buffer
		if err := newServer().Serve(t.Context(), bytes.NewReader(wrong), &out); err == nil ||
			!strings.Contains(out.String(), want) || !strings.Contains(out.String(), `"Fatal":true`) {
			t.Errorf("got %v and %q, want %q", err, &out, want)
		}
	}
}

// Whatever comes, each output is a message, and an error is told.
func FuzzRead(f *testing.F) {
	for _, r := range layouts {
		f.Add(message(r))
	}
	f.Add(append(message(workshop(7, dense(2, 2, 5, 3, 4))), message(removal)...))
	f.Fuzz(func(t *testing.T, data []byte) {
		for in := bytes.NewReader(data); ; {
			if r, err := readMessage[request](in, 1<<20); err != nil {
				break
			} else if r.Do != "solve" || r.File != "" || len(r.Flags) > 0 {
				t.Skip("it might read or write this machine's files")
			}
		}
		var out bytes.Buffer
		err := newServer().Serve(t.Context(), bytes.NewReader(data), &out)
		if out.Len() > 0 && !bytes.HasPrefix(out.Bytes(), []byte(magic)) ||
			err != nil && !strings.Contains(out.String(), `"Fatal":true`) {
			t.Errorf("%v, %q", err, &out)
		}
	})
}
