package dense

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lpabo/lpabo/internal/base/isa"
)

func TestLUSolvesBothWays(t *testing.T) {
	defer func(path isa.Path) { isa.Active = path }(isa.Active)
	var f LU
	for _, isa.Active = range isa.Available() {
		for _, n := range []int{1, 7, 8, 33, 150} {
			random := rand.New(rand.NewPCG(uint64(n), 0))
			// Every third candidate repeats the one before, and so has to be skipped.
			candidates := mat.NewDense(n, 2*n, nil)
			candidates.Apply(func(i, j int, _ float64) float64 {
				if j%3 == 2 {
					return candidates.At(i, j-1)
				}
				return random.NormFloat64()
			}, candidates)
			load := func(j int, column []float64, placeOf []int32) {
				for i, place := range placeOf {
					column[place] = candidates.At(i, j)
				}
			}
			taken := f.Factor(n, 2*n, load, 1e-9, func() bool { return false })
			if len(taken) != n || slices.ContainsFunc(taken, func(j int32) bool { return j%3 == 2 }) {
				t.Fatalf("%s, order %d: it took %v", isa.Active, n, taken)
			}
			b, inverse := mat.NewDense(n, n, nil), make([]float64, n)
			b.Apply(func(i, j int, _ float64) float64 { return candidates.At(int(f.Rows[i]), int(taken[j])) }, b)
			for k, pivot := range f.Pivots {
				inverse[k] = 1 / pivot
			}
			x, y := make([]float64, f.Width), make([]float64, f.Width)
			mat.Col(x[:n], n/2, b)
			mat.Row(y[:n], n/2, b)
			f.Lower(x)
			f.Upper(x, inverse)
			f.UpperTransposed(y, inverse)
			f.LowerTransposed(y)
			x[n/2]--
			y[n/2]--
			if miss := floats.Norm(x, 1) + floats.Norm(y, 1); !(miss < 1e-9) {
				t.Errorf("%s, order %d: the unit vectors are off by %g", isa.Active, n, miss)
			}
		}
	}
}
