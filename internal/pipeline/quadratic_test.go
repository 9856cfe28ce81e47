package pipeline

import (
	"testing"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

// A predictive controller solves one model again and again, from a new state.
func TestLastingQuadraticIsAnalysedOnce(t *testing.T) {
	options := Options{Options: api.Options{
		Method: api.MethodIPM, Tolerance: 1e-8, MemoryLimit: 1 << 30,
	}}
	l, err := NewLasting(lptest.Control(200), options.Options)
	if err != nil {
		t.Fatal(err)
	}
	agrees := func() {
		t.Helper()
		l.Commit()
		r, err := l.SolveQuadratic(t.Context())
		cold, _ := SolveQuadratic(t.Context(), &l.Model.Model, options)
		if err != nil || r.Status != lp.Optimal || !lptest.Near(r.Objective, cold.Objective, 1e-9) {
			t.Fatalf("%s %v, %v; from scratch %v", r.Status, r.Objective, err, cold.Objective)
		}
	}
	for step := range 4 {
		position := 0.15 * float64(step)
		if l.Model.SetSides(0, position, position) != nil || l.Model.SetCost(20, 1e3*position) != nil ||
			l.Model.SetCoefficient(13, 13, 1+position) != nil {
			t.Fatal("a change was refused")
		}
		agrees()
	}
	if l.Memo.Analyses != 1 {
		t.Errorf("%d analyses for one pattern", l.Memo.Analyses)
	}
	if err := l.Model.RemoveRow(5); err != nil {
		t.Fatal(err)
	}
	agrees()
	if l.Memo.Analyses != 2 {
		t.Errorf("%d analyses for two patterns", l.Memo.Analyses)
	}
}
