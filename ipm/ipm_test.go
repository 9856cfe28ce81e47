package ipm

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/method/guide"
	"github.com/lpabo/lpabo/lp"
)

// The iteration alone, with no recovery behind it, must cope with dependent rows,
// free columns and the lack of an interior.
func TestPlantedOptima(t *testing.T) {
	for seed := range uint64(1000) {
		m, optimum := lptest.Planted(rand.New(rand.NewPCG(seed, 9)), 5+int(seed%60), false)
		r, err := Solve(t.Context(), m, Options{Guide: guide.Barrier{Cautious: seed%4 == 0}})
		if err != nil {
			t.Fatal(err)
		}
		s, _ := m.Check(r.Point)
		if r.Status != lp.Optimal || s.Errors.Max() > 1e-6 || !lptest.Near(s.Objective, optimum, 1e-6) {
			t.Errorf("seed %d: %s %v for %v, %+v", seed, r.Status, s.Objective, optimum, s.Errors)
		}
	}
}

func TestDivergenceGivesRays(t *testing.T) {
	m := lptest.Parse(t, "min| x + y|st| x + 2 y >= 5| 2 x + y >= 5| x + y <= 3|end")
	r, _ := Solve(t.Context(), m, Options{})
	if e, err := m.CheckInfeasible(r.RowRay); r.Status != lp.Infeasible || err != nil || !e.Holds() {
		t.Errorf("%s, %+v, %v", r.Status, e, err)
	}
	m = lptest.Parse(t, "max| x + y|st| x - 2 y <= 5| y - 2 x <= 5|end")
	r, _ = Solve(t.Context(), m, Options{})
	if e, err := m.CheckUnbounded(r.ColRay); err != nil || !e.Holds() {
		t.Errorf("%s, %+v, %v", r.Status, e, err)
	}
}

// regression fits a few coefficients to many points in the 1-norm, so its
// normal equations would be full.
func regression(tb testing.TB, points int) *lp.Model {
	tb.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	var b lp.Builder
	inf := math.Inf(1)
	slope, level := b.AddVar("", 0, -inf, inf), b.AddVar("", 0, -inf, inf)
	for range points {
		x, noise := random.Float64(), random.NormFloat64()
		b.AddConstraint("", 3*x+noise, 3*x+noise, slope.Times(x), level.Times(1),
			b.AddVar("", 1, 0, inf).Times(1), b.AddVar("", 1, 0, inf).Times(-1))
	}
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestDenseColumnsStayOutOfTheNormalEquations(t *testing.T) {
	const points = 5000
	r, err := Solve(t.Context(), regression(t, points), Options{})
	if err != nil || r.Status != lp.Optimal || r.FactorNonzeros > 4*points || math.Abs(r.Value[0]-3) > 0.2 {
		t.Errorf("%s with %v nonzeros in the factor, %v", r.Status, r.FactorNonzeros, err)
	}
}

func TestIterationAllocatesNothing(t *testing.T) {
	s := started(t, regression(t, 500))
	step := func() {
		s.measure()
		if s.decide() != nil || s.iterate() != nil {
			t.Fatal("the iteration ended")
		}
	}
	if n := testing.AllocsPerRun(3, step); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestTinyEntriesDoNotSetAColumnsUnit(t *testing.T) {
	f := newForm(nil, lptest.Parse(t, "min|x + y|st|x + 1e-12 y >= 1|x + y >= 2|x - y <= 3|end"), false)
	f.scale(false, false)
	for _, o := range f.origins {
		if math.Abs(o.scale) != 1 {
			t.Errorf("variable %d has the unit %v", o.variable, o.scale)
		}
	}
}
