package nl_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/nl"
	"github.com/lpabo/lpabo/lp"
)

const (
	header = "3 1 1 0 # problem|3 3 1 1 1|0 1|0 0|0 0 0|0 0 %d 1|0 1 0 0 0|5 2|0 0|0 0 0 0 0|"
	body   = "S0 1 priority|2 7|C0 #a|n0|C1|n1.5|C2|s0|O0 1|l4|d1|0 0.5|x1|1 2|r|0 1 8|1 4|4 2|b|2 -1|3|0 0 9|k2|2|4|" +
		"J0 2|0 1|1 0.25|J1 2|0 3|1 -1|J2 1|2 1|G0 2|0 1|2 -2|"
	same = "max| a + 0 b - 2 c + 4|st| 1 <= a + 0.25 b <= 8| 3 a - b <= 2.5| c = 2|" +
		"bounds| a >= -1| b free| c <= 9|general| c|end"
)

func textFile(body string) string {
	return strings.ReplaceAll("g"+fmt.Sprintf(header, 0)+body, "|", "\n")
}

func binaryFile(order binary.AppendByteOrder, arithmetic int) string {
	file := []byte(strings.ReplaceAll("b"+fmt.Sprintf(header, arithmetic), "|", "\n"))
	// After a key, i is a whole number, h a short one and f a float.
	for record := range strings.SplitSeq("S i0 i1 i8 priority i2 i7|C i0 n f0|C i1 n f1.5|C i2 s h0|O i0 i1 l i4|"+
		"r 0 f1 f8 1 f4 4 f2|b 2 f-1 3 0 f0 f9|k i2 i2 i4|J i0 i2 i0 f1 i1 f0.25|J i1 i2 i0 f3 i1 f-1|J i2 i1 i2 f1|"+
		"G i0 i2 i0 f1 i2 f-2", "|") {
		for word := range strings.FieldsSeq(record) {
			switch v, err := strconv.ParseFloat(word[1:], 64); {
			case err != nil:
				file = append(file, word...)
			case word[0] == 'i':
				file = order.AppendUint32(file, uint32(v))
			case word[0] == 'h':
				file = order.AppendUint16(file, uint16(v))
			default:
				file = order.AppendUint64(file, math.Float64bits(v))
			}
		}
	}
	return string(file)
}

func read(file string) (*lp.Model, error) {
	text, err := input.Open(strings.NewReader(file))
	if err != nil {
		return nil, err
	}
	m, _, err := nl.Read(text)
	return m, err
}

var files = []string{
	textFile(body), strings.ReplaceAll(textFile(body), "\n", "\r\n"),
	binaryFile(binary.LittleEndian, 1), binaryFile(binary.BigEndian, 2),
}

func TestEveryFormGivesTheModel(t *testing.T) {
	for k, file := range files {
		if m, err := read(file); err != nil || !lptest.Same(m, lptest.Parse(t, same)) {
			t.Errorf("form %d: %+v, %v", k, m, err)
		}
		for size := range len(strings.TrimSpace(file)) {
			if _, err := read(file[:size]); err == nil {
				t.Errorf("form %d reads when it is cut at byte %d", k, size)
			}
		}
	}
}

func TestErrorsGiveLineAndCause(t *testing.T) {
	for body, want := range map[string]string{
		"C0|o44|v0|":         "line 12: nonlinear expressions are not supported",
		"F0 1 -1 f|":         "line 11: nonlinear expressions",
		"L0|":                "line 11: logical constraints",
		"r|5 1 1|":           "line 12: complementarity",
		"S0 1 sos|0 1|":      "line 11: AMPL's own sets",
		"J3 1|0 1|":          "line 11: a whole number below 3",
		"J0 1|3 1|":          "line 12: a whole number below 3",
		"J0 1|0 nan|":        `line 12: "nan" is not a number`,
		"Z|":                 `line 11: "Z" opens no segment`,
		"x400000000|":        "line 12: the file ends before",
		body + "J0 1|2 inf|": "",
	} {
		if _, err := read(textFile(body)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", body, err, want)
		}
	}
}

func TestSolutionEchoesTheOptions(t *testing.T) {
	text, err := input.Open(strings.NewReader(strings.Replace(files[0], "g3 1 1 0", "g3 1 3 0 1e-06", 1)))
	if err != nil {
		t.Fatal(err)
	}
	h, err := nl.ReadHeader(text)
	if err != nil {
		t.Fatal(err)
	}
	var file strings.Builder
	err = h.WriteSolution(&file, "said",
		&lp.Solution{Status: lp.Unbounded, Point: lp.Point{Value: []float64{1, 0.5, 0}}}, lp.Minimize)
	const want = "said||Options|5|1|3|0|3|0|3|3|1e-06|1|0.5|0|objno 0 300|"
	if got := strings.ReplaceAll(file.String(), "\n", "|"); got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAStoppedSolveTellsWhetherItHasAFeasiblePoint(t *testing.T) {
	for want, s := range map[string]lp.Solution{
		"400": {Status: lp.Limit, Point: lp.Point{Value: []float64{1}}},
		"401": {Status: lp.Interrupted, Point: lp.Point{Value: []float64{1}}},
		"470": {Status: lp.Limit, Point: lp.Point{Value: []float64{1}}, Errors: lp.Errors{Primal: 0.1}},
		"471": {Status: lp.Interrupted},
	} {
		var file strings.Builder
		if err := new(nl.Header).WriteSolution(&file, "", &s, lp.Minimize); err != nil ||
			!strings.Contains(file.String(), "objno 0 "+want) {
			t.Errorf("got %q, want %s; %v", &file, want, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, file := range files {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		if m, err := read(file); err == nil && (m.Validate() != nil || len(m.Cost)+len(m.RowLower) > 1000*len(file)) {
			t.Fatalf("got %+v", m)
		}
	})
}
