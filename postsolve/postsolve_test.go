package postsolve_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/face/report"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/method/record"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
	"github.com/lpabo/lpabo/presolve"
)

func reduce(tb testing.TB, m *lp.Model) (*presolve.Result, []byte) {
	tb.Helper()
	r, err := presolve.Run(tb.Context(), m, presolve.Options{Checkable: true})
	var file bytes.Buffer
	if err != nil || r.History.Write(&file, m) != nil {
		tb.Fatal(err)
	}
	return r, file.Bytes()
}

func tapeOf(h *postsolve.History) *record.Tape { return (*record.Log)(h).Tape() }

func TestCheckNamesABrokenBasis(t *testing.T) {
	m := lptest.Parse(t, "min| 3 a + 2 b|st| floor: 2 a >= 6| mix: a + 2 b >= 7| cap: 3 a - b >= 1|end")
	r, _ := reduce(t, m)
	optimum := lp.Point{Value: []float64{3, 2}, Dual: []float64{1, 0}, ReducedCost: []float64{2, 0}}
	const basic, lower = lp.Basic, lp.AtLower
	for want, states := range map[string][]lp.Basis{
		"<nil>":                        {lower, basic, lower, basic},
		`column "a" has a basis error`: {basic, basic, lower, basic},
		`row "cap" has a basis error`:  {lower, basic, lower, lower},
	} {
		log := (*record.Log)(r.History).WithBasis(states[:2], states[2:])
		err := (*postsolve.History)(log).Check(t.Context(), m, optimum, 1e-9)
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v: got %v", states, err)
		}
		if b := log.Tape().Basis; err == nil && (!b.BasicCols[0] || b.RowSides[0] != record.Lower) {
			t.Errorf("the basis came back as %+v", b)
		}
	}
}

func TestCheckNamesABrokenRecord(t *testing.T) {
	m := lptest.Parse(t, "min| 3 x + y|st| a: 2 x >= 8| b: y >= 1|end")
	r, _ := reduce(t, m)
	if err := r.History.Check(t.Context(), m, lp.Point{}, 1e-9); err != nil {
		t.Fatal(err)
	}
	tapeOf(r.History).Records[0].Side = record.Upper // the multiplier now stays on the bound
	err := r.History.Check(t.Context(), m, lp.Point{}, 1e-9)
	if err == nil || !strings.Contains(err.Error(), `record 1 of 6 (singleton row: row "a"`) ||
		!strings.Contains(err.Error(), `column "x" has a complementarity error`) {
		t.Errorf("got %v", err)
	}
}

func TestFileRoundTrip(t *testing.T) {
	m, _ := lptest.Planted(rand.New(rand.NewPCG(3, 3)), 40, false)
	r, file := reduce(t, m)
	read, err := postsolve.Read(bytes.NewReader(file), m)
	tapeOf(r.History).Edits = nil
	if err != nil || fmt.Sprint(*tapeOf(read)) != fmt.Sprint(*tapeOf(r.History)) {
		t.Fatalf("the history changed, or %v", err)
	}
	if err := read.Check(t.Context(), m, lp.Point{}, 1); err == nil {
		t.Error("a stored history claims to be checkable")
	}
	for k := range file {
		damaged := bytes.Clone(file)
		damaged[k] ^= 1
		for _, bad := range [][]byte{file[:k], damaged} {
			if _, err := postsolve.Read(bytes.NewReader(bad), m); err == nil {
				t.Fatalf("damage at byte %d passed", k)
			}
		}
	}
	m.Cost[0]++
	if _, err := postsolve.Read(bytes.NewReader(file), m); err == nil ||
		!strings.Contains(err.Error(), "another model") {
		t.Errorf("another model gave %v", err)
	}
}

func fixture(tb testing.TB) (*lp.Model, []byte) {
	tb.Helper()
	m, _, err := lpabo.ReadFile("../testdata/format1/model.lp")
	file, readErr := os.ReadFile("../testdata/format1/model.history")
	if err != nil || readErr != nil {
		tb.Fatal(err, readErr)
	}
	return m, file
}

// The fixture has every kind of record. It must never be made anew.
func TestFormat1StillOpens(t *testing.T) {
	m, file := fixture(t)
	history, err := postsolve.Read(bytes.NewReader(file), m)
	stored, openErr := os.ReadFile("../testdata/format1/reduced.json")
	if err != nil || openErr != nil {
		t.Fatal(err, openErr)
	}
	reduced, err := report.ReadSolution(bytes.NewReader(stored))
	if err != nil {
		t.Fatal(err)
	}
	point, err := history.Restore(reduced.Vectors().Point)
	s, _ := m.Check(point)
	if err != nil || s.Errors.Max() > 1e-9 || !lptest.Near(s.Objective, float64(reduced.Objective), 1e-9) {
		t.Errorf("the objective is %v, with %+v (%v)", s.Objective, s.Errors, err)
	}
	kinds := map[record.Kind]bool{}
	for _, r := range tapeOf(history).Records {
		kinds[r.Kind] = true
	}
	if len(kinds) != int(record.PinRow)+1 {
		t.Errorf("the fixture has only the kinds %v", kinds)
	}
}

func FuzzRead(f *testing.F) {
	m, file := fixture(f)
	f.Add(file[:len(file)-4])
	f.Fuzz(func(t *testing.T, body []byte) {
		// With a true checksum, the damage reaches the code behind it.
		h, err := postsolve.Read(bytes.NewReader(binary.LittleEndian.AppendUint32(body, crc32.ChecksumIEEE(body))), m)
		if err != nil {
			return
		}
		rows, cols := make([]float64, len(tapeOf(h).KeptRows)), make([]float64, len(tapeOf(h).KeptCols))
		point, err := h.Restore(lp.Point{Value: cols, Dual: rows, ReducedCost: cols})
		lines, explainErr := h.Explain(m)
		if err != nil || explainErr != nil || len(point.Value) != len(m.Cost) || len(lines) != len(tapeOf(h).Records) {
			t.Errorf("a history that was read cannot be used: %v, %v", err, explainErr)
		}
	})
}
