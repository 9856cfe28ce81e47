package live_test

import (
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/arith"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/model/live"
	"github.com/lpabo/lpabo/lp"
)

// A solver keeps its factors unless it is told of a change, and its refinement would hide that it was not.
func TestCommitTellsWhatHasChanged(t *testing.T) {
	m := live.New(lptest.Parse(t, "min| x + y + z|st| a: x + 2 y <= 4| b: 3 y + z <= 5|end"))
	if m.Commit() != nil {
		t.Error("a new model has a change")
	}
	_, err := m.AddRow("", 0, 1, []lp.Term{{Var: 2, Coefficient: 7}})
	for _, err := range []error{err, m.RemoveColumn(0), m.SetCoefficient(1, 1, 6), m.SetCoefficient(1, 2, 1)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	change := m.Commit()
	if !slices.Equal(change.Altered, []int32{0}) || !slices.Equal(change.From, []int32{1, 2, 3, 4, arith.New}) {
		t.Errorf("the change is %+v", change)
	}
	if want := [][]float64{{2, 0}, {6, 1}, {0, 7}}; !slices.EqualFunc(lptest.Dense(&m.Model), want, slices.Equal) {
		t.Errorf("the matrix is %v", lptest.Dense(&m.Model))
	}
}
