package picture

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
)

func TestTheWindowHasTheCornersAndLeavesOutWhatIsFar(t *testing.T) {
	limits := limitsOf(lptest.Parse(t, "max x + y|st| x + 2y <= 8| 3x + y <= 9| x + y <= 1e6|end"))
	w := frame(limits, nil)
	region := cut(w.corners(), limits...)
	for _, corner := range []r2.Vec{{}, {X: 3}, {X: 2, Y: 3}, {Y: 4}} {
		if !slices.ContainsFunc(region, func(v r2.Vec) bool { return r2.Norm(r2.Sub(v, corner)) < 1e-12 }) {
			t.Errorf("the region %v lacks %v", region, corner)
		}
	}
	if len(region) != 4 || w.To.X > 10 || w.To.Y > 10 {
		t.Errorf("got %v in %v", region, w)
	}
}

func TestTheCentralPathRunsFromTheCentreToTheOptimum(t *testing.T) {
	m := lptest.Parse(t, "max x + 2y|st| x + y <= 3|end")
	path := centralPath(objectiveOf(m), limitsOf(m), r2.Vec{X: 0.1, Y: 0.2}, 6)
	if r2.Norm(r2.Sub(path[0], r2.Vec{X: 1, Y: 1})) > 1e-3 || r2.Norm(r2.Sub(path[len(path)-1], r2.Vec{Y: 3})) > 1e-4 {
		t.Errorf("it runs from %v to %v", path[0], path[len(path)-1])
	}
}

func TestTheLatticeHasTheIntegerPoints(t *testing.T) {
	m := lptest.Parse(t, "max x + y|st| 2x + 3y <= 6|general| x y|end")
	if l := latticeOf(m, limitsOf(m), Window{r2.Vec{X: -0.5, Y: -0.5}, r2.Vec{X: 4, Y: 3}}); len(l.inside) != 7 {
		t.Errorf("got %v", l.inside)
	}
}

// Random models have empty, flat and open regions, rows of zeros, and bounds of up to 1e12.
func TestAnyPlaneCanBeDrawn(t *testing.T) {
	path, statuses := filepath.Join(t.TempDir(), "plane.svg"), map[lp.Status]int{}
	for seed, drawn := uint64(0), 0; drawn < 120; seed++ {
		m := lptest.Random(rand.New(rand.NewPCG(seed, 2)), 5)
		if len(m.Cost) != 2 {
			continue
		}
		drawn++
		m.Integer = []bool{seed%3 == 0, seed%2 == 0}
		plane := Plane{Model: m, Central: true}
		plane.Relaxed, _ = lpabo.Solve(t.Context(), m, lpabo.Options{Relax: true, IIS: true})
		if m.IsInteger() {
			plane.Integer, _ = lpabo.Solve(t.Context(), m, lpabo.Options{})
		}
		err := plane.Save(path)
		if text, _ := os.ReadFile(path); err != nil || bytes.Contains(text, []byte("NaN")) || len(text) > 1<<22 {
			t.Errorf("seed %d: %v, in %d bytes\n%s", seed, err, len(text), lptest.Format(m))
		}
		statuses[plane.Relaxed.Status]++
	}
	if len(statuses) < 3 {
		t.Errorf("only %v were drawn", statuses)
	}
}

func TestTicksAreRound(t *testing.T) {
	ticks := roundTicks{}.Ticks(-0.07, 0.93)
	if len(ticks) != 5 || ticks[3].Label != "0.6" || math.Abs(ticks[4].Value-0.8) > 1e-15 {
		t.Errorf("got %v", ticks)
	}
}
