package report

import (
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

func TestNumbersReadBackExactly(t *testing.T) {
	m := lptest.Parse(t, "min| a + b + c + d|end")
	values := []float64{0.1 + 0.2, -math.SmallestNonzeroFloat64, math.MaxFloat64, 1.0 / 3}
	var file bytes.Buffer
	if err := NewSolution(Report{Format: Format}, m,
		&api.Result{Solution: lp.Solution{Point: lp.Point{Value: values}}}).WriteJSON(&file); err != nil {
		t.Fatal(err)
	}
	s, err := ReadSolution(&file)
	if err != nil {
		t.Fatal(err)
	}
	if v := s.Vectors(); !slices.Equal(v.Value, values) || !math.IsNaN(v.ReducedCost[0]) || v.ColRay != nil {
		t.Errorf("got %+v", v)
	}
}

func TestCSVText(t *testing.T) {
	for name, want := range map[string]string{
		"x": "x", "=A1": "'=A1", "-x": "'-x", "@x": "'@x", "007": "'007", "1e5": "'1e5", "'x": "''x", "\tx": `\tx`,
	} {
		if got := CSVText(name); got != want {
			t.Errorf("%q gives %q", name, got)
		}
	}
}

// A later release may add columns to the CSV, but only at the end.
func TestCSVKeepsTheColumnsOfFormat1(t *testing.T) {
	stored, _ := os.ReadFile("../../../testdata/format1/solution.csv")
	heading, _, found := strings.Cut(string(stored), "\n")
	var file strings.Builder
	if err := new(Solution).WriteCSV(&file); err != nil || !found || !strings.HasPrefix(file.String(), heading) {
		t.Errorf("%v: %s", err, &file)
	}
}

func FuzzReadSolution(f *testing.F) {
	paths, _ := filepath.Glob("../../../testdata/format1/*.json")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		s, err := ReadSolution(bytes.NewReader(text))
		if err != nil {
			return
		}
		if v := s.Vectors(); len(v.Value) != len(s.Columns) || v.RowRay != nil && len(v.RowRay) != len(s.Rows) {
			t.Errorf("the vectors do not fit: %+v", v)
		}
		if err := s.WriteJSON(io.Discard); err != nil {
			t.Error(err)
		}
	})
}
