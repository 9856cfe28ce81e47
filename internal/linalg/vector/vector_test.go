package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lpabo/lpabo/internal/base/isa"
	"github.com/lpabo/lpabo/internal/linalg/csc"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	defer func(path isa.Path) { isa.Active = path }(isa.Active)
	for name, kernel := range map[string]func(v [][]float64) []float64{
		"Invert":  func(v [][]float64) []float64 { Invert(v[0], v[1], v[2], v[3], v[4]); return nil },
		"Correct": func(v [][]float64) []float64 { Correct(v[0], v[1], v[2], v[3], v[4], 0.3); return nil },
		"Centre": func(v [][]float64) []float64 {
			Centre(v[0], v[1], v[2], v[3], v[4], v[5], 0.4, 0.7, 0.1, 0.5)
			return nil
		},
		"Multiply": func(v [][]float64) []float64 { Multiply(v[0], v[1], v[2]); return nil },
		"MulSub":   func(v [][]float64) []float64 { MulSub(v[0], v[1], v[2]); return nil },
		"Mix":      func(v [][]float64) []float64 { Mix(v[0], v[1], 0.25, -3); return nil },
		"Products": func(v [][]float64) []float64 { return []float64{Products(v[0], v[1], v[2], v[3], 0.4, 0.7)} },
		"Shares":   func(v [][]float64) []float64 { shares := Shares(v[0], v[1], v[2]); return shares[:] },
		"Recover": func(v [][]float64) []float64 {
			primal, dual := Recover(v[0], v[1], v[2], v[3], v[4])
			return []float64{primal, dual}
		},
	} {
		for n := range 40 {
			run := func(path isa.Path) []float64 {
				random, v := rand.New(rand.NewPCG(uint64(n), 0)), make([][]float64, 6)
				for k := range 6 * n {
					v[k/n] = append(v[k/n], random.NormFloat64())
				}
				isa.Active = path
				results := kernel(v)
				return append(slices.Concat(v...), results...)
			}
			for _, path := range isa.Available() {
				if !floats.EqualApprox(run(path), run(isa.Go), 1e-13) {
					t.Errorf("%s on %s differs for length %d", name, path, n)
				}
			}
		}
	}
}

func TestSlicedDots(t *testing.T) {
	defer func(path isa.Path) { isa.Active = path }(isa.Active)
	random := rand.New(rand.NewPCG(1, 1))
	const rows, cols = 90, 1300
	x, want := make([]float64, rows), make([]float64, cols)
	for i := range x {
		x[i] = float64(random.IntN(9) - 4)
	}
	a := csc.New(nil, rows, cols, 0)
	for j := range cols {
		for _, i := range random.Perm(rows)[:random.IntN(1+random.IntN(rows))] {
			v := float64(random.IntN(9))
			a.Push(int32(i), v)
			want[j] += v * x[i]
		}
		a.EndColumn()
	}
	for _, isa.Active = range isa.Available() {
		got := slices.Repeat([]float64{math.NaN()}, cols)
		for _, part := range [][2]int{{0, 0}, {0, 1}, {1, 702}, {702, cols}} {
			NewSliced(nil, a, part[0], part[1]).Dots(got, x)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gives other products", isa.Active)
		}
	}
}

func TestLargest(t *testing.T) {
	if Largest([]float64{1, -7, 3}) != 7 || Largest(nil) != 0 ||
		!math.IsNaN(Largest([]float64{math.NaN(), math.Inf(1)})) {
		t.Error("a wrong maximum")
	}
}
