package proof_test

import (
	"testing"

	"github.com/lpabo/lpabo/internal/proof"
)

func TestMendingClearsADoubtOnlyIfTheRowsCanBeMet(t *testing.T) {
	for side, feasible := range map[string]bool{"2": true, "0.99999": false} {
		j := judge(t, "min| 0 x|st| x - y = 0| y - w = 0| w >= 1| x <= "+side+"|end")
		p := j.Measure(j.WithoutDuals(j.NaturalValues([]float64{0.99999, 0.99999, 1})))
		mended := (&proof.Mender{Judge: j}).RowDoubt(p)
		if p.Rows.Doubt <= 1 || (mended <= 1) != feasible {
			t.Errorf("x <= %s: the doubt went from %v to %v", side, p.Rows.Doubt, mended)
		}
	}
}

func TestMendingClearsADoubtOnlyIfTheObjectiveIsBounded(t *testing.T) {
	for model, bounded := range map[string]bool{
		"max| x - 2 y|st| x - y <= 1|end": true, "max| x - 0.99999 y|st| x - y <= 1|end": false,
		"min| 2 y - x|st| y - x >= -1|end": true, "min| 0.99999 y - x|st| y - x >= -1|end": false,
	} {
		j := judge(t, model)
		p := j.Measure(j.NaturalPoint(point([]float64{0, 0}, []float64{0.99999}, []float64{0, 0})))
		mended := (&proof.Mender{Judge: j}).ColumnDoubt(p)
		if p.Columns.Doubt <= 1 || (mended <= 1) != bounded {
			t.Errorf("%s: the doubt went from %v to %v", model, p.Columns.Doubt, mended)
		}
	}
}
