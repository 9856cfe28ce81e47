package proof_test

import (
	"math"
	"testing"

	"github.com/lpabo/lpabo/internal/base/accuracy"
	"github.com/lpabo/lpabo/internal/proof"
	"github.com/lpabo/lpabo/lp"
)

func point(x, y, z []float64) lp.Point { return lp.Point{Value: x, Dual: y, ReducedCost: z} }

func passesQuickly(t *testing.T, j *proof.Judge, p lp.Point) bool {
	basic := lp.Solution{Point: j.NaturalPoint(p)}
	checked, err := j.Model.Check(basic.Point)
	if err != nil {
		t.Fatal(err)
	}
	basic.Activity = checked.Activity
	_, passed := new(proof.QuickJudge).Vertex(j.Scaled, j.Tolerance, basic, accuracy.FaintShare)
	return passed
}

func TestQuickJudgePassesOnlyTheOptimum(t *testing.T) {
	j := judge(t, "max|45 x + 80 y + w|st|5 x + 20 y + w <= 400|10 x + 15 y + w <= 450|end")
	x, y, z := []float64{24, 14, 0}, []float64{1, 4}, []float64{0, 0, -4}
	if !passesQuickly(t, j, point(x, y, z)) {
		t.Error("the optimum does not pass")
	}
	for _, v := range [][]float64{x, y, z} {
		for k, right := range v {
			if v[k] += 1e-7; passesQuickly(t, j, point(x, y, z)) {
				t.Errorf("it passes with %v", v)
			}
			v[k] = right
		}
	}
}

// Each of these points passes the published tests.
func TestWrongOptimaAreCaught(t *testing.T) {
	for model, p := range map[string]lp.Point{
		"min| 0 x|st| x >= 5e-8| x <= 1e-8|end":        point([]float64{1e-8}, []float64{0, 0}, []float64{0}),
		"min| 0 x|st| x >= 500000010| x <= 5e8|end":    point([]float64{5e8}, []float64{0, 0}, []float64{0}),
		"max| 1e-10 x|st| x <= 1e10|end":               point([]float64{0}, []float64{0}, []float64{0}),
		"min| 1e-9 x|st| x >= 1|end":                   point([]float64{2}, []float64{1e-9}, []float64{0}),
		"max| 1000000001 x - 1e9 y|st| x - y <= 0|end": point([]float64{0, 0}, []float64{1e9}, []float64{0, 0}),
	} {
		j := judge(t, model)
		acceptable := j.Tolerance.Acceptable()
		if checked, err := j.Given.Check(p); err != nil || checked.Errors.Max() > acceptable {
			t.Fatalf("%s: %+v, %v", model, checked.Errors, err)
		}
		if measured := j.Denoise(j.NaturalPoint(p)); j.Judgement(measured) <= acceptable {
			t.Errorf("%s: it passes, with the error %v and the doubt %v", model, measured.Error(), measured.Doubt())
		}
		if passesQuickly(t, j, p) {
			t.Errorf("%s: it passes the quick judge", model)
		}
	}
}

func TestRoundingIsNoViolation(t *testing.T) {
	j := judge(t, "min| x|st| 0.1 x - y = 0| 0.2 x - w = 0| 0.3 x - y - w = 0|bounds| x >= 1e10|end")
	p := j.DenoiseVertex(j.NaturalPoint(point([]float64{1e10, 1e9, 2.0000000000000002e9},
		make([]float64, 3), []float64{1, 0, 0})))
	if violations := j.Violations(p, true, true); j.Judgement(p) > float64(j.Tolerance) || violations != nil {
		t.Errorf("the judgement is %v, with the violations %v", j.Judgement(p), violations)
	}
}

func TestViolationsAreInTheUsersUnits(t *testing.T) {
	j := judge(t, "min| 0 x + 0 y|st| x >= 1000.000001| 1e-6 y <= 0.99999999e-6|end")
	got := j.Violations(j.Measure(j.WithoutDuals(j.NaturalValues([]float64{1000, 1}))), true, false)
	if len(got) != 2 || got[0].Index != 1 || math.Abs(got[0].Amount/1e-14-1) > 1e-6 ||
		math.Abs(got[1].Amount/-1e-6-1) > 1e-6 {
		t.Errorf("got %v", got)
	}
}

func TestDenoiseGivesAResidualToANearBound(t *testing.T) {
	j := judge(t, "min| x|st| x >= 1| w - v = 0| w + v <= 1|bounds| w <= 1| v <= 1|end")
	p := j.Denoise(j.NaturalPoint(point([]float64{1, 0.5, 0.5}, []float64{1, 2e-8, 0}, []float64{0, 0, 0})))
	if p.Columns.Error != 0 || p.Error() > 1e-7 {
		t.Errorf("the columns have the error %v, and the gap %v", p.Columns.Error, p.Gap.Error)
	}
}

func TestDenoiseSweepsARowOfNoise(t *testing.T) {
	j := judge(t, "min| x + y + w|st| x >= 1| y - 2 w = 0|end")
	p := j.Denoise(j.NaturalPoint(point([]float64{1, 1e-13, 1e-13}, []float64{1, 0}, []float64{0, 1, 1})))
	if p.Value[1] != 0 || p.Value[2] != 0 || p.Error() != 0 {
		t.Errorf("got %v, with the error %v", p.Value, p.Error())
	}
}

func TestNaNNeverPasses(t *testing.T) {
	j := judge(t, "min| x|st| x >= 1|end")
	for _, p := range []lp.Point{
		point([]float64{math.NaN()}, []float64{1}, []float64{0}),
		point([]float64{1}, []float64{math.Inf(1)}, []float64{0}),
	} {
		if judgement := j.Judgement(j.Measure(p)); !math.IsInf(judgement, 1) {
			t.Errorf("%v has the judgement %v", p, judgement)
		}
	}
}
