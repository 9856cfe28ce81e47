package proof_test

import (
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/internal/proof/units"
)

func judge(t *testing.T, model string) *proof.Judge {
	t.Helper()
	return proof.NewJudge(units.Natural(lptest.Parse(t, model)), accuracy.Default)
}

func TestGradeOfFarkasRays(t *testing.T) {
	for _, c := range []struct {
		why, rows string
		y         []float64
		want      proof.Grade
	}{
		{"tiny", "x + y >= 5e-8| x + y <= 1e-8", []float64{1, -1}, proof.Decisive},
		{"10 beside 5e8", "x + y >= 500000010| x + y <= 5e8", []float64{1, -1}, proof.Decisive},
		{"the ninth digit", "x + y >= 1.000000001| x + y <= 1", []float64{1, -1}, proof.Thin},
		{"the last digit", "x + y >= 1.0000000000000002| x + y <= 1", []float64{1, -1}, proof.Worthless},
		{"wrong signs", "x + y >= 2| x + y <= 1", []float64{-1, 1}, proof.Worthless},
		{"noise", "x + y >= 2| x + y <= 1| x - y >= 0", []float64{1, -1, 1e-9}, proof.Decisive},
		{"a large point escapes", "x + 1e-8 y >= 2| x <= 1", []float64{1, -1}, proof.Worthless},
		{
			"rounding times a large bound", "0.1 x - y = 0| 0.2 x - w = 0| 0.3 x - y - w = 0|bounds| x >= 1e10",
			[]float64{-1, -1, 1}, proof.Worthless,
		},
	} {
		j := judge(t, "min| x|st| "+c.rows+"|end")
		if got := j.Grade(proof.Farkas(j.Model, j.NaturalRowRay(c.y))); got != c.want {
			t.Errorf("%s: got the grade %d, want %d", c.why, got, c.want)
		}
	}
}

func TestGradeOfImprovingRays(t *testing.T) {
	for model, want := range map[string]proof.Grade{
		"max| 1000000001 x - 1e9 y|st| x - y <= 5|end":     proof.Decisive,
		"max| 2e-9 x - 1e-9 y|st| x - y <= 5|end":          proof.Decisive,
		"max| 1.000000001 x - y|st| x - y <= 5|end":        proof.Thin,
		"max| 1.0000000000000002 x - y|st| x - y <= 5|end": proof.Worthless,
		"max| 2 x - y|st| 1.00000001 x - y <= 5|end":       proof.Worthless,
		"min| 2 x - y|st| x - y <= 5|end":                  proof.Worthless,
	} {
		j := judge(t, model)
		if got := j.Grade(proof.Improving(j.Model, j.NaturalValues([]float64{1, 1}))); got != want {
			t.Errorf("%s: got the grade %d, want %d", model, got, want)
		}
	}
}

func TestNoiseIsSwept(t *testing.T) {
	m := lptest.Parse(t, "min| x|st| x + y >= 2| x + y <= 1| x <= 9|end")
	noisey := proof.Farkas(m, []float64{1, -1, -1e-7})
	if noisey == nil || !proof.HasNoise(m, noisey) {
		t.Fatalf("got %+v", noisey)
	}
	if swept := proof.WithoutNoise(m, noisey); swept == nil || !slices.Equal(swept.Entries, []float64{1, -1, 0}) {
		t.Errorf("got %+v", swept)
	}
	m = lptest.Parse(t, "min| x|st| x + 1e-6 y >= 2| x <= 1| y <= 9|end")
	if swept := proof.WithoutNoise(m, proof.Farkas(m, []float64{1, -1, -1e-6})); swept != nil {
		t.Errorf("a multiplier that is needed was swept: %+v", swept)
	}
}
