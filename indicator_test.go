package lpabo_test

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/lpformat"
	"github.com/lpabo/lpabo/mps"
)

func TestIndicatorsAgreeWithEnumeration(t *testing.T) {
	eachSeed(t, 2000, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.WithIndicators(lptest.RandomInteger(random), random)
		want := lptest.Enumerate(m)
		if seed%10 == 0 {
			checkRelaxation(t, m, seed)
		}
		other, factor := lptest.InOtherUnits(m, random)
		if seed%4 > 0 {
			other, factor = m, 1
		}
		options := lpabo.Options{NoPresolve: seed%3 == 0, Threads: 1, NodeLimit: seed / 4 % 2 * math.MaxInt32}
		if err := agreeInIntegers(t, other, solve(t, other, options), want, factor); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, lptest.Format(other))
		}
	})
}

func TestIndicatorsSurviveBothFormats(t *testing.T) {
	type format struct {
		write func(io.Writer, *lp.Model) ([]string, error)
		read  func(io.Reader) (*lp.Model, []string, error)
	}
	eachSeed(t, 300, func(t *testing.T, seed int, random *rand.Rand) {
		m := lptest.WithIndicators(lptest.RandomInteger(random), random)
		for _, f := range []format{{lpformat.Write, lpformat.Read}, {mps.Write, mps.Read}} {
			var text bytes.Buffer
			if _, err := f.write(&text, m); err != nil {
				t.Fatal(seed, err)
			}
			back, _, err := f.read(bytes.NewReader(text.Bytes()))
			if err != nil || !slices.Equal(back.Indicators, m.Indicators) || !slices.Equal(back.RowUpper, m.RowUpper) {
				t.Fatalf("seed %d: %v\n%s", seed, err, &text)
			}
		}
	})
}

func TestAFaultyIndicatorIsRefused(t *testing.T) {
	for row, want := range map[string]string{
		"x = 1 -> y <= 1":          `column "x" is the indicator of row "R1", so it must be binary`,
		"b = 2 -> y <= 1":          "a binary variable and its value",
		"b >= 1 -> y <= 1":         "a binary variable and its value",
		"b + x = 1 -> y <= 1":      "a binary variable and its value",
		"b = 1 -> b = 0 -> y <= 1": "one condition and one row",
		"b = 1 ->":                 "line",
	} {
		_, _, err := lpformat.Read(strings.NewReader("min\nx + y + b\nst\n" + row + "\nbinary\nb\nend\n"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", row, err)
		}
	}
}

func TestASolverKeepsItsIndicatorsThroughEdits(t *testing.T) {
	inf := math.Inf(1)
	s, err := lpabo.NewSolver(lptest.Parse(t, "max|0 spare + x - 3 on|st|old: spare <= 1|top: x <= 9|bin|on|end"),
		lpabo.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const spare, x, on = 0, 1, 2
	off := s.AddConstraint("off", -inf, 2, lp.Var(x).Times(1))
	for k, step := range []struct {
		edit func()
		want float64
	}{
		{func() {}, 2},
		{func() { s.SetIndicator(off, on, 0) }, 6},
		{func() { s.RemoveVar(spare); s.RemoveConstraint(0) }, 6},
		{func() { s.SetSides(off, -inf, 7) }, 7},
		{func() { s.SetSides(off, -inf, 1) }, 6},
		{func() { s.SetBounds(on, 0, 2) }, math.NaN()},
		{func() { s.RemoveVar(on) }, 1},
	} {
		step.edit()
		r, err := s.Solve(t.Context())
		if math.IsNaN(step.want) != (err != nil) || err == nil && r.Objective != step.want {
			t.Fatalf("step %d: %+v, %v", k, r, err)
		}
	}
}

// No start has an upper bound until there is a makespan. Without the big Ms that this gives, the search takes
// thousands of nodes.
func TestAScheduleGetsItsBoundsFromTheFirstPoint(t *testing.T) {
	const jobs, machines = 6, 6
	random, inf := rand.New(rand.NewPCG(1, 1)), math.Inf(1)
	var b lp.Builder
	var start [jobs][machines]lp.Var
	var takes [jobs][machines]float64
	makespan := b.AddVar("", 1, 0, inf)
	for j := range jobs {
		next := makespan
		for _, m := range random.Perm(machines) {
			start[j][m], takes[j][m] = b.AddVar("", 0, 0, inf), float64(1+random.IntN(99))
			b.AddConstraint("", takes[j][m], inf, next.Times(1), start[j][m].Times(-1))
			next = start[j][m]
			for k := range j {
				first := b.AddVar("", 0, 0, 1)
				b.SetInteger(first, true)
				b.SetIndicator(b.AddConstraint("", takes[j][m], inf, start[k][m].Times(1), next.Times(-1)), first, 1)
				b.SetIndicator(b.AddConstraint("", takes[k][m], inf, start[k][m].Times(-1), next.Times(1)), first, 0)
			}
		}
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	r := solve(t, m, lpabo.Options{NodeLimit: 1000})
	if err := verifies(t, m, r); err != nil || r.Status != lp.Optimal {
		t.Error(err, r.Status, r.Search)
	}
}
