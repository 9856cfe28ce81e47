package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpabo/lpabo/internal/linalg/csc"
	"github.com/lpabo/lpabo/internal/lptest"
)

func TestShortlistAlwaysHasTheBest(t *testing.T) {
	const n = 5000
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() float64 { return float64(random.IntN(2) * random.IntN(300)) } // with zeros and ties
	var l shortlist
	l.reset(nil, n)
	for k := range l.merit {
		l.merit[k] = draw()
	}
	for step := 0; slices.Max(l.merit) > 0; step++ {
		best := l.best()
		if best == none || l.merit[best] != slices.Max(l.merit) {
			t.Fatalf("step %d chose %d", step, best)
		}
		changes := 0
		if step < 1000 {
			changes = []int{1, 3, 3, 40, 900}[step%200/40]
		}
		l.expect(changes + 1)
		for range changes {
			l.set(random.Int32N(n), draw())
		}
		l.set(best, 0)
	}
	if l.best() != none {
		t.Error("it chose a merit of 0")
	}
}

func TestByRowFollowsTheMoves(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	a := csc.From(nil, lptest.Generic(t, random, 8, 20).A)
	ways := make([]way, a.Cols())
	for j := range ways {
		ways[j] = way(random.IntN(2))
	}
	rows, all := new(byRow), a.Transpose(nil)
	rows.load(nil, a, ways)
	for range 200 {
		j := random.IntN(len(ways))
		ways[j] ^= rise
		rows.move(a, int32(j), ways[j] != 0)
		for i := range a.Rows {
			got, want := make([]float64, len(ways)), make([]float64, len(ways))
			index, value := rows.row(int32(i))
			csc.AddScaled(got, 1, index, value)
			index, value = all.Column(i)
			for p, k := range index {
				want[k] = value[p] * float64(ways[k])
			}
			if !slices.Equal(got, want) {
				t.Fatalf("row %d is %v, and not %v", i, got, want)
			}
		}
	}
}

func TestFurthestFirst(t *testing.T) {
	distance := []float64{0.5, math.Inf(1), 3, 1e-300, 2, 9}
	if got := furthestFirst(nil, []int32{0, 1, 2, 3, 4}, distance); !slices.Equal(got, []int32{1, 2, 4, 0, 3}) {
		t.Errorf("got %v", got)
	}
}
