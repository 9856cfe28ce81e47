package fold

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/base/team"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

func TestFoldingKeepsTheExactAnswer(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		base := lptest.Random(random, 4)
		if _, crossed := base.Crossed(); crossed || len(base.Cost) == 0 {
			continue
		}
		whole := lptest.Lifted(base, random, 2+int(seed%3))
		f := Find(whole, team.New(1))
		if f == nil || len(f.Model.Cost) > len(base.Cost) || len(f.Model.RowLower) > len(base.RowLower) {
			t.Fatalf("seed %d: the copies were not found", seed)
		}
		got, want := lptest.Exactly(f.Model).Solve(), lptest.Exactly(whole).Solve()
		if got.Status != want.Status || !lptest.Near(got.Optimum, want.Optimum, 1e-12) {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
}

func TestWorkersFindTheSameFolding(t *testing.T) {
	whole := lptest.Lifted(lptest.Chain(30), rand.New(rand.NewPCG(1, 0)), 2000)
	workers := team.New(0)
	defer workers.Close()
	alone := Find(whole, team.New(1))
	if !team.Worthwhile(whole.A.NNZ()) || alone == nil || !reflect.DeepEqual(Find(whole, workers), alone) {
		t.Errorf("%d entries were folded in two ways, or not at all", whole.A.NNZ())
	}
}

func TestMultipliersAreShared(t *testing.T) {
	whole := lptest.Parse(t, "min|obj: x + y + z + 2 w|st|x + y + w >= 2|y + z + w >= 2|z + x + w >= 2|end")
	f := Find(whole, team.New(1))
	if a := lptest.Dense(f.Model); len(a) != 1 || !slices.Equal(a[0], []float64{2, 1}) {
		t.Fatalf("the folded model is\n%s", lptest.Format(f.Model))
	}
	p, _ := f.Restore(lp.Point{Value: []float64{1, 0}, Dual: []float64{1.5}, ReducedCost: []float64{0, 0.5}})
	if checked, err := whole.Check(p); err != nil || checked.Errors.Max() != 0 || checked.Objective != 3 {
		t.Errorf("the restored point %v has %+v, %v", p, checked.Errors, err)
	}
}

// The classes of rows have three members and one, so a ray is right only if each is shared out.
func TestRaysAreRestored(t *testing.T) {
	whole := lptest.Parse(t, "min|x + y + z|st|x + y >= 2|y + z >= 2|z + x >= 2|x + y + z <= 2.9|end")
	y, _ := Find(whole, team.New(1)).RestoreRowRay([]float64{3, -2}, nil)
	if e, err := whole.CheckInfeasible(y); err != nil || !e.Holds() || !slices.Equal(y, []float64{1, 1, 1, -2}) {
		t.Errorf("the Farkas ray %v has %+v, %v", y, e, err)
	}
	whole = lptest.Parse(t, "max|x + y + z - w|st|x + y - w <= 2|y + z - w <= 2|z + x - w <= 2|end")
	d, _ := Find(whole, team.New(1)).RestoreColRay([]float64{1, 2})
	if e, err := whole.CheckUnbounded(d); err != nil || !e.Holds() {
		t.Errorf("the improving ray %v has %+v, %v", d, e, err)
	}
}

func TestNearSymmetryDoesNotFold(t *testing.T) {
	for name, m := range map[string]*lp.Model{
		"sides":   lptest.Parse(t, "min|x + y + z|st|x + y >= 2|y + z >= 2.5|z + x >= 3|end"),
		"entries": lptest.Parse(t, "min|x + y|st|x + 2 y >= 1|2 x + 1.0000001 y >= 1|end"),
		"bounds":  lptest.Parse(t, "min|x + y|st|x + 2 y >= 1|2 x + y >= 1|bounds|x <= 9|end"),
		"chain":   lptest.Chain(3000),
	} {
		if f := Find(m, team.New(1)); f != nil {
			t.Errorf("%s: it folded to %+v", name, f.Model.Size())
		}
	}
}

func TestEachFinerFoldingKeepsAnOptimum(t *testing.T) {
	whole := lptest.Triples(3)
	f := Find(whole, team.New(1))
	optimum, _ := f.Restore(lp.Point{Value: []float64{1.0 / 3}, Dual: []float64{9}, ReducedCost: []float64{0}})
	var columns []int
	for f = f.Finer(team.New(1)); f != nil; f = f.Finer(team.New(1)) {
		columns = append(columns, len(f.Model.Cost))
		checked, err := f.Model.Check(f.Fold(optimum))
		if err != nil || checked.Errors.Max() > 1e-14 || !lptest.Near(checked.Objective, 9, 1e-14) {
			t.Errorf("with %d columns: %+v, %v", len(f.Model.Cost), checked.Errors, err)
		}
	}
	if !slices.Equal(columns, []int{2, 4, 10}) { // a point, a line and a plane are singled out
		t.Errorf("the foldings have %v columns", columns)
	}
}

func TestParallelColumnsHaveNoFinerFolding(t *testing.T) {
	whole := lptest.Parse(t, "min|a + b + c + d + e + f + g|st|a + b + c + d + e + f + g >= 1|end")
	if finer := Find(whole, team.New(1)).Finer(team.New(1)); finer != nil {
		t.Errorf("it has\n%s", lptest.Format(finer.Model))
	}
}
