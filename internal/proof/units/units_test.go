package units_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/internal/proof/units"
	"github.com/lpabo/lpabo/lp"
)

func numbers(m *lp.Model) []float64 {
	return slices.Concat(m.A.RawMatrix().Data, m.Cost, m.RowLower, m.RowUpper, m.ColLower, m.ColUpper)
}

func TestScaleIsTheSameInAnyUnits(t *testing.T) {
	const farthest = 64 // each of a number's units may be off by a few powers of two
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := lptest.Generic(t, random, 5+int(seed%20), 30)
		changed := lptest.NewUnitChange(random, m, lptest.AllUnits).Within(m).Apply(m)
		want := numbers(units.Natural(m).Model)
		for k, got := range numbers(units.Natural(changed).Model) {
			if ratio := got / want[k]; got != want[k] && !(ratio <= farthest && ratio >= 1.0/farthest) {
				t.Fatalf("seed %d: %v became %v", seed, want[k], got)
			}
		}
	}
}

func TestConversionsRoundNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	m := lptest.Generic(t, random, 6, 9)
	m = lptest.NewUnitChange(random, m, lptest.AllUnits).Within(m).Apply(m)
	draw := func(n int) []float64 {
		v := make([]float64, n)
		for k := range v {
			v[k] = random.NormFloat64()
		}
		return v
	}
	s, p := units.Natural(m), lp.Point{Value: draw(9), Dual: draw(6), ReducedCost: draw(9)}
	if back := s.NaturalPoint(s.GivenPoint(p)); !reflect.DeepEqual(back, p) {
		t.Errorf("%v came back as %v", p, back)
	}
	if back := s.NaturalRowRay(s.GivenRowRay(p.Dual)); !slices.Equal(back, p.Dual) {
		t.Errorf("%v came back as %v", p.Dual, back)
	}
	natural, _ := s.Model.Check(p)
	given, _ := m.Check(s.GivenPoint(p))
	if natural.Objective*s.Objective != given.Objective || natural.Activity[2]*s.Row[2] != given.Activity[2] {
		t.Errorf("the natural point gives %+v, and the given one %+v", natural, given)
	}
}

func TestStandInsForInfinityDoNotSetTheScale(t *testing.T) {
	m := lptest.Parse(t,
		"min| x + y + z|st| x + y >= 2| y + z >= 3| x + z >= 4|bounds| x <= 1e15| y <= 1e15| z <= 1e30|end")
	m.ColUpper[2] = 1e30
	natural := units.Natural(m).Model
	side := natural.RowLower[1]
	if side < 0.1 || side > 10 || !math.IsInf(natural.ColUpper[2], 1) || m.ColUpper[2] != 1e30 {
		t.Errorf("the sides are %v, and the bounds %v", natural.RowLower, natural.ColUpper)
	}
}

func TestExtremeModelIsLeftAlone(t *testing.T) {
	m := lptest.Parse(t, "min| x + y|st| 1e-290 x + 1e290 y >= 1| 1e290 x + 1e-290 y >= 1|end")
	if s := units.Natural(m); !slices.Equal(numbers(s.Model), numbers(m)) || s.Objective != 1 {
		t.Errorf("it became %v", numbers(s.Model))
	}
}

func TestThreadsFindTheSameUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := lptest.Disguise(lptest.Assignments(8, 60), random, lptest.UpTo30(random), false)
	alone, shared := units.Natural(m), units.NaturalOn(2, m)
	if !team.Worthwhile(m.A.NNZ()) || !slices.Equal(alone.Row, shared.Row) || !slices.Equal(alone.Col, shared.Col) {
		t.Fatalf("with %d nonzeros, the units differ or the work is not shared", m.A.NNZ())
	}
	if entries := shared.Model.A.RawMatrix().Data; slices.Max(entries) > 4 || slices.Min(entries) < -4 {
		t.Errorf("the entries, which were 1, are from %v to %v", slices.Min(entries), slices.Max(entries))
	}
}
