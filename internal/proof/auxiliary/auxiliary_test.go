package auxiliary_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/proof/auxiliary"
	"github.com/lpabo/lpabo/ipm"
	"github.com/lpabo/lpabo/lp"
)

func TestOptimaTellTheStatus(t *testing.T) {
	for _, c := range []struct {
		model          string
		violation, ray float64
	}{
		{"min| x|st| 1 <= x + y <= 2|end", 0, 0},
		{"min| x|st| x + y >= 5| x + y <= 2| x = -1|end", 4, 0},
		{"max| 2 x - y|st| x - y <= 1|end", 0, -1},
		{"min| x|st| y <= -3|bounds| x free|end", 3, -1},
	} {
		m := lptest.Parse(t, c.model)
		violation, ray := lptest.Exactly(auxiliary.Feasibility(m)).Solve(), lptest.Exactly(auxiliary.Ray(m)).Solve()
		if violation.Status != lp.Optimal || violation.Optimum != c.violation {
			t.Errorf("%s: the least violation is %+v", c.model, violation)
		}
		if ray.Status != lp.Optimal || ray.Optimum != c.ray {
			t.Errorf("%s: the best ray is %+v", c.model, ray)
		}
	}
}

func TestSupportKeepsTheRowsOfARay(t *testing.T) {
	m := lptest.Parse(t, "min| x + y|st| x + y >= 5| x <= 9| 2 x + y <= 2|end")
	part, rows := auxiliary.Support(m, []float64{1, 0, -1})
	want := lptest.Parse(t, "min| 0 x + 0 y|st| x + y >= 5| 2 x + y <= 2|end")
	if !lptest.Same(part, want) || !slices.Equal(rows, []int{0, 2}) {
		t.Errorf("got the rows %v of\n%s", rows, lptest.Format(part))
	}
}

func TestAFacesOptimumIsAnOptimumOfTheModelAndAVertexOfTheFace(t *testing.T) {
	count := func(v []float64) (nonzeros int) {
		for _, x := range v {
			if math.Abs(x) > 1e-6 {
				nonzeros++
			}
		}
		return nonzeros
	}
	for _, sense := range []lp.Sense{lp.Minimize, lp.Maximize} {
		// Every value and every dual of the central optimum is off 0, and a vertex has one of each.
		m := lptest.Parse(t, "min|x + y + z|st|x + y + z >= 3|2 x + 2 y + 2 z >= 6|end")
		sign := sense.Sign()
		m.Sense, m.Cost = sense, []float64{sign, sign, sign}
		centre := lp.Point{
			Value: []float64{1, 1, 1}, Dual: []float64{sign / 2, sign / 4}, ReducedCost: make([]float64, 3),
		}
		for k, face := range []auxiliary.Face{auxiliary.PrimalFace(m, centre), auxiliary.DualFace(m, centre)} {
			r, err := ipm.Solve(t.Context(), face.Model, ipm.Options{})
			if err != nil {
				t.Fatal(err)
			}
			p := face.Point(r.Point)
			checked, err := m.Check(p)
			crossed := [][]float64{p.Value, p.Dual}[k]
			if err != nil || checked.Errors.Max() > 1e-7 || count(crossed) != 1 {
				t.Errorf("face %d of %v: %v has %+v, %v", k, sense, p, checked.Errors, err)
			}
		}
	}
}
