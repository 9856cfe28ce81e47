package lp_test

import (
	"math"
	"strings"
	"testing"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

func TestCheckFollowsTheDefinitions(t *testing.T) {
	// The optimum is x = (1, 3), y = (2, 0), z = (1, 0), with the objective 19.
	m := lptest.Parse(t, "min| 3 x + 2 y + 10|st| a: x + y >= 4| b: x - y <= 5|bounds| x >= 1|end")
	for name, c := range map[string]struct {
		x, y, z           []float64
		primal, dual, gap float64
		worst             string
	}{
		"optimal": {[]float64{1, 3}, []float64{2, 0}, []float64{1, 0}, 0, 0, 0, ""},
		"row violated": {
			[]float64{1, 2}, []float64{2, 0}, []float64{1, 0}, 1.0 / (1 + 4 + 3), 0, 2.0 / 18, `row "a"`,
		},
		"bound violated": {[]float64{0, 4.5}, []float64{2, 0}, []float64{1, 0}, 1.0 / (1 + 1), 0, 0, `column "x"`},
		"residual":       {[]float64{1, 3}, []float64{2, 0}, []float64{1, 1}, 0, 1.0 / (1 + 2 + 2), 0, `column "y"`},
		"z at infinity": {
			[]float64{1, 3}, []float64{3, 0}, []float64{0, -1}, 0, 1.0 / (1 + 2 + 3), 3.0 / 20, `column "y"`,
		},
		"y at infinity": {[]float64{1, 3}, []float64{2, 0.5}, []float64{0.5, 0.5}, 0, 0.5, 0.5 / 20, `row "b"`},
	} {
		for _, sense := range []lp.Sense{lp.Minimize, lp.Maximize} {
			scaled := func(v []float64) []float64 { return []float64{sense.Sign() * v[0], sense.Sign() * v[1]} }
			turned := *m
			turned.Sense, turned.Cost, turned.Offset = sense, scaled(m.Cost), sense.Sign()*m.Offset
			s, err := turned.Check(lp.Point{Value: c.x, Dual: scaled(c.y), ReducedCost: scaled(c.z)})
			e := s.Errors
			if err != nil || e.Primal != c.primal || e.Dual != c.dual || e.Gap != c.gap ||
				!strings.Contains(m.Describe(e.WorstPrimal)+m.Describe(e.WorstDual), c.worst) {
				t.Errorf("%s, %s: %+v, %v", name, sense, e, err)
			}
		}
	}
	for k := range 6 {
		v := []float64{1, 3, 2, 0, 1, 0}
		v[k] = math.NaN()
		if s, _ := m.Check(lp.Point{Value: v[:2], Dual: v[2:4], ReducedCost: v[4:]}); !math.IsInf(s.Errors.Max(), 1) {
			t.Errorf("a NaN at %d gives %+v", k, s.Errors)
		}
	}
	if _, err := m.Check(lp.Point{}); err == nil {
		t.Error("an empty point passed")
	}
}

func TestRays(t *testing.T) {
	infeasible := lptest.Parse(t, "min| x|st| a: x + y >= 4| b: x + y <= 3|end")
	unbounded := lptest.Parse(t, "max| x|st| a: x - y <= 4|end")
	for _, c := range []struct {
		check func([]float64) (lp.RayErrors, error)
		ray   []float64
		holds bool
	}{
		{infeasible.CheckInfeasible, []float64{1, -1}, true},
		{infeasible.CheckInfeasible, []float64{1, -1 + 1e-7}, true},
		{infeasible.CheckInfeasible, []float64{1, -1 + 1e-5}, false},
		{infeasible.CheckInfeasible, []float64{-1, 1}, false},
		{infeasible.CheckInfeasible, []float64{0, 0}, false},
		{infeasible.CheckInfeasible, []float64{math.Inf(1), -1}, false},
		{infeasible.CheckInfeasible, []float64{1, math.NaN()}, false},
		{infeasible.CheckInfeasible, []float64{1}, false},
		{unbounded.CheckUnbounded, []float64{1, 1}, true},
		{unbounded.CheckUnbounded, []float64{1, 0.999}, false},
		{unbounded.CheckUnbounded, []float64{0, 1}, false},
		{unbounded.CheckUnbounded, []float64{1, math.NaN()}, false},
	} {
		if e, err := c.check(c.ray); (err == nil && e.Holds()) != c.holds {
			t.Errorf("%v: %+v, %v", c.ray, e, err)
		}
	}
}

func TestBuilderReportsMistakes(t *testing.T) {
	for want, build := range map[string]func(b *lp.Builder){
		"did not make":               func(b *lp.Builder) { b.AddConstraint("r", 0, 1, lp.Var(3).Times(1)) },
		`variables are named "x"`:    func(b *lp.Builder) { b.AddVar("x", 0, 0, 1); b.AddVar("x", 0, 0, 1) },
		"SetCost uses variable 0":    func(b *lp.Builder) { b.SetCost(0, 1) },
		"SetBounds uses variable -1": func(b *lp.Builder) { b.SetBounds(-1, 0, 1) },
		"SetSides uses constraint 2": func(b *lp.Builder) { b.SetSides(2, 0, 1) },
		"uses constraint 0":          func(b *lp.Builder) { b.AddColumn("x", 0, 0, 1, lp.Constraint(0).Times(1)) },
		"has the cost NaN":           func(b *lp.Builder) { b.AddVar("x", math.NaN(), 0, 1) },
	} {
		var b lp.Builder
		build(&b)
		if _, err := b.Model(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBuilderAddsColumnsAndChangesData(t *testing.T) {
	var b lp.Builder
	x := b.AddVar("x", 1, 0, 1)
	first, second := b.AddConstraint("a", 0, 1, x.Times(2)), b.AddConstraint("b", 0, 1)
	before, _ := b.Model()
	y := b.AddColumn("y", 3, 0, 4, second.Times(5), first.Times(1), second.Times(1))
	b.SetCost(x, 7)
	b.SetBounds(y, -1, 2)
	b.SetSides(second, 3, 9)
	m, err := b.Model()
	if err != nil || !mat.Equal(m.A, mat.NewDense(2, 2, []float64{2, 1, 0, 6})) || m.Cost[x] != 7 ||
		m.ColLower[y] != -1 || m.ColUpper[y] != 2 || m.RowLower[second] != 3 || m.RowUpper[second] != 9 {
		t.Errorf("got %+v, %v", m, err)
	}
	if before.Cost[x] != 1 || before.RowUpper[second] != 1 {
		t.Error("an earlier model has changed")
	}
}

func TestFromMatrix(t *testing.T) {
	dense := mat.NewDense(2, 3, []float64{1, 0, 2, 0, 3, 4})
	coo := sparse.NewCOO(2, 3, []int{1, 0, 0, 1, 1}, []int{2, 2, 0, 1, 2},
		[]float64{1, 2, 1, 3, 3}) // one entry in two parts
	csr := sparse.NewCSR(2, 3, []int{0, 2, 4}, []int{2, 0, 1, 2}, []float64{2, 1, 3, 4})
	cost, sides := make([]float64, 3), make([]float64, 2)
	for _, a := range []mat.Matrix{dense, mat.DenseCopyOf(dense.T()).T(), coo, csr, csr.ToCSC(), csr.ToDOK()} {
		if m, err := lp.FromMatrix(cost, a, sides, sides); err != nil ||
			!mat.Equal(m.A, dense) || m.Size().Nonzeros != 4 {
			t.Errorf("%T: %v", a, err)
		}
	}
	for _, a := range []mat.Matrix{
		nil, (*mat.Dense)(nil), dense.T(), sparse.NewCSR(2, 3, []int{0, 5}, nil, nil),
		sparse.NewCOO(2, 3, []int{2}, []int{0}, []float64{1}),
	} {
		if _, err := lp.FromMatrix(cost, a, sides, sides); err == nil {
			t.Errorf("a bad %T passed", a)
		}
	}
}
