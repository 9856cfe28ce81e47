package postsolve_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/postsolve"
	"github.com/lpabo/lpabo/presolve"
)

// The row fixes b at 2. That leaves a² − 6 a, so a is 3, and the row's dual is b's slope, 2 b − a.
func TestAFixedColumnLeavesQ(t *testing.T) {
	const text = "min|a^2 - a * b + b^2 - 4 a|st|b = 2|end"
	m := lptest.Parse(t, text)
	r, err := presolve.Run(t.Context(), m, presolve.Options{Checkable: true})
	if err != nil || !lptest.Same(r.Model, lptest.Parse(t, "min|a^2 - 6 a + 4|st|end")) {
		t.Fatalf("%v\n%s", err, lptest.Format(r.Model))
	}
	optimum := lp.Point{Value: []float64{3}, ReducedCost: []float64{0}}
	if err := r.History.Check(t.Context(), m, optimum, 1e-12); err != nil {
		t.Error(err)
	}
	wrong := lp.Point{Value: []float64{2}, ReducedCost: []float64{0}}
	if err := r.History.Check(t.Context(), m, wrong, 1e-6); err == nil || !strings.Contains(err.Error(), "dual") {
		t.Errorf("a point off the optimum gave %v", err)
	}
	// The check must not take the record's word for Q.
	other := lptest.Parse(t, strings.Replace(text, "b^2", "3 b^2", 1))
	if err := r.History.Check(t.Context(), other, optimum, 1e-6); err == nil ||
		!strings.Contains(err.Error(), "quadratic terms") {
		t.Errorf("another Q gave %v", err)
	}

	var file bytes.Buffer
	if err := r.History.Write(&file, m); err != nil {
		t.Fatal(err)
	}
	if _, err := postsolve.Read(bytes.NewReader(file.Bytes()), other); err == nil {
		t.Error("the history was read for another Q")
	}
	history, err := postsolve.Read(&file, m)
	if err != nil {
		t.Fatal(err)
	}
	if p, _ := history.Restore(optimum); !slices.Equal(p.Value, []float64{3, 2}) || p.Dual[0] != 1 {
		t.Errorf("the point is %+v", p)
	}
}
